import { geoDelaunay } from "d3-geo-voronoi";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { delaunay } from "../../src/mesh/delaunay/delaunay.ts";
import { insertAll } from "../../src/mesh/delaunay/insert.ts";
import { sweepBackwards } from "../../src/mesh/delaunay/patch.ts";
import { sweep } from "../../src/mesh/delaunay/plane.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { createMesh } from "../../src/mesh/mesh.ts";
import { rotate } from "../../src/mesh/stretch.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { sum } from "../../src/numerics/sum.ts";
import { delaunay as onTwoCores } from "../../src/pipeline/delaunay.ts";
import { planarPolygonArea } from "../../src/sphere/area.ts";
import { chord, cross, dot, normalise, pointAt, subtract, toLonLat } from "../../src/sphere/vector.ts";
import { scattered, triangleKeys, uniform, xyzOf } from "../support/points.js";
import { expectManifold, expectSphere } from "../support/valid.js";

const range = (count, item) => Array.from({ length: count }, (_, k) => item(k));
const pointSet = (vertices, more) =>
  createMesh({ vertices, faceOffsets: new Int32Array(1), faceVertices: new Int32Array(0), ...more });
const degrees = (limit) => fc.integer({ min: -10 * limit, max: 10 * limit }).map((tenths) => tenths / 10);
const turns = fc.record({ lon: degrees(180), lat: degrees(90), roll: degrees(180) });
const turned = (points, turn) => rotate(pointSet(points), turn).vertices;
const anyTurn = (check, numRuns = 10) => fc.assert(fc.property(turns, check), { numRuns, examples: [[{}]] });

function longestEdge(mesh) {
  const { vertices: ends, count } = edgesOf(mesh);
  return range(count, (e) => chord(mesh.vertices, ends[2 * e], ends[2 * e + 1])).reduce((a, b) => Math.max(a, b));
}

/** How far any triangle's neighbour reaches above its plane. */
function worstBulge(mesh) {
  const { faces, count } = edgesOf(mesh);
  const corner = (face, k) => pointAt(mesh.vertices, mesh.faceVertices[3 * face + k]);
  let worst = 0;
  for (let edge = 0; edge < count; edge++) {
    const [face, other] = [faces[2 * edge], faces[2 * edge + 1]];
    const a = corner(face, 0);
    const normal = normalise(cross(subtract(corner(face, 1), a), subtract(corner(face, 2), a)));
    for (let k = 0; k < 3 && other >= 0; k++) worst = Math.max(worst, dot(subtract(corner(other, k), a), normal));
  }
  return worst;
}

test("global points get the triangles of d3-geo-voronoi", () => {
  fc.assert(
    fc.property(fc.integer({ min: 30, max: 400 }), fc.nat(), (count, seed) => {
      const points = scattered(count, seed);
      const theirs = geoDelaunay(range(count, (i) => toLonLat(pointAt(points, i)))).triangles;
      expect(triangleKeys(delaunay(points).faceVertices)).toEqual(triangleKeys(theirs.flatMap((t) => t.toReversed())));
    }),
    { numRuns: 15 },
  );
});

describe("a set large enough for patches", () => {
  test("covers the sphere once, and is the same whoever sweeps them", () => {
    const points = scattered(150_000, 1);
    const mesh = delaunay(points);
    expect(mesh.faceVertices.length / 3).toBe(299_996);
    expect(sum(faceAreas(mesh).map(Math.abs))).toBeCloseTo(4 * Math.PI, 12);
    const same = (other) => other.faceVertices.every((vertex, k) => vertex === mesh.faceVertices[k]);
    expect(same(delaunay(points, { secondThread: () => sweepBackwards }))).toBe(true);
    expect(same(onTwoCores(points))).toBe(true);
    const repeated = new Float64Array(points.length + 30);
    repeated.set(points);
    repeated.set(points.subarray(300, 330), points.length);
    expect(same(delaunay(repeated, { secondThread: () => sweepBackwards }))).toBe(true);
  });

  test.each(["sphere", "plane"])("on a %s, has one near repeat merged wherever it lies", (surface) => {
    const points = scattered(150_000, 3, surface === "plane" ? 80 : undefined);
    if (surface === "plane") for (let at = 2; at < points.length; at += 3) points[at] = 0;
    for (const [twin, gap] of [
      [5, 1e-15],
      [70_001, 1e-11],
      [149_999, 5e-9],
    ]) {
      const [x, y, z] = points.subarray(3 * twin, 3 * twin + 3);
      const vertices = new Float64Array(points.length + 3);
      vertices.set(points);
      vertices.set([x - gap * y, y + gap * x, z], points.length);
      const set = createMesh({ surface, vertices, faceOffsets: new Int32Array(1), faceVertices: new Int32Array(0) });
      expect(delaunay(set).vertices.length).toBe(points.length);
    }
  });

  test("is Delaunay across their seams, and may be a region", () => {
    const mesh = delaunay(scattered(34_000, 2, 80));
    expect(expectManifold(mesh).euler).toBe(1);
    expect(worstBulge(mesh)).toBeLessThan(1e-13);
  });
});

test("insertion agrees with the sweep, and copes with exact rows and circles", () => {
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 200 }), fc.nat(), (count, seed) => {
      const xy = Float64Array.from(range(2 * count, uniform(seed)));
      expect(triangleKeys(insertAll(xy).triangles)).toEqual(triangleKeys(sweep(xy).triangles));
    }),
  );
  const lattice = range(144, (k) => [k % 12, Math.floor(k / 12)]);
  const { triangles } = insertAll(Float64Array.from(lattice.flat()));
  const points = lattice.flatMap(([x, y]) => [y, x, 0]);
  expect(range(triangles.length / 3, (t) => planarPolygonArea(points, triangles, 3 * t, 3 * t + 3))).toEqual(
    range(242, () => 0.5),
  );
});

describe("awkward points", () => {
  test.each([
    [[], /only 0 distinct points/],
    [[[5, 5]], /only 1 distinct point,/],
    [
      [
        [0, 0],
        [180, 0],
      ],
      /only 2 distinct/,
    ],
    [
      [
        [0, 90],
        [10, 90],
        [5, 5],
      ],
      /only 2 distinct/,
    ],
    [
      [
        [0, 0],
        [180, 0],
        [33, 44],
      ],
      /one great circle/,
    ],
    [
      [
        [90, 45],
        [90, -45],
        [-90, 45],
        [-90, -45],
      ],
      /one great circle/,
    ],
    [range(50, (k) => [7.2 * k, 0]), /one great circle/],
    [range(9, (k) => [10, 50 + k / 1000]), /one great circle/],
  ])("%j are refused", (places, message) => {
    anyTurn((turn) => void expect(() => delaunay(turned(xyzOf(places), turn))).toThrow(message));
  });

  test("so are points that are not unit vectors", () => {
    expect(() => delaunay(Float64Array.of(1, 0, 0, 0, 2, 0, 0, 0, 1))).toThrow(/point 1 .* not a unit vector/);
    expect(() => delaunay(Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, NaN))).toThrow(/point 2 .* not finite/);
  });

  test.each([
    [
      "three points",
      [
        [0, 0],
        [0, 90],
        [90, 0],
      ],
      Math.PI / 2,
    ],
    [
      "a lune",
      [
        [0, 90],
        [0, -90],
        [0, 0],
        [90, 0],
      ],
      Math.PI,
    ],
    ["a whole hemisphere", [[0, 90], ...range(12, (k) => [30 * k, 0])], 2 * Math.PI],
  ])("%s: a region of the exact area", (_, places, area) => {
    anyTurn((turn) => {
      const counts = expectManifold(delaunay(turned(xyzOf(places), turn)));
      expect(counts.euler).toBe(1);
      expect(counts.area).toBeCloseTo(area, 12);
    });
  });

  test.each([
    [6, 1],
    [700, 89.955],
    [700, 89.9999],
  ])("%i points north of %f, turned any way, make a region that uses them all", (count, lat) => {
    anyTurn((turn) => {
      const counts = expectManifold(delaunay(turned(scattered(count, 3, lat), turn)));
      expect(counts).toMatchObject({ euler: 1, vertices: expect.closeTo(count, -1.5) });
      expect(counts.area).toBeLessThan(2 * Math.PI * (1 - Math.sin((lat * Math.PI) / 180)));
    });
  });

  test("17 points on a small circle fill their polygon once", () => {
    const [half, radius] = [Math.PI / 17, Math.PI / 6];
    const area = 17 * (2 * half + 2 * Math.atan(1 / (Math.cos(radius) * Math.tan(half))) - Math.PI);
    anyTurn((turn) => {
      const counts = expectManifold(delaunay(turned(xyzOf(range(17, (k) => [(360 * k) / 17, 60])), turn)));
      expect(counts).toMatchObject({ faces: 15, boundary: 17, area: expect.closeTo(area, 12) });
    });
  });

  test("a turned lattice gets two triangles a square, and no sliver along its sides", () => {
    const steps = fc.constantFrom(1e-3, 0.1, 1);
    fc.assert(
      fc.property(
        degrees(180),
        degrees(50),
        steps,
        fc.integer({ min: 3, max: 15 }),
        fc.boolean(),
        (angle, lat, step, n, round) => {
          const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
          const places = range(n * n, (k) => {
            const [x, y] = [step * (k % n), step * Math.floor(k / n)];
            return [175 + x * cos - y * sin, lat + x * sin + y * cos].map((v) => (round ? Number(v.toFixed(6)) : v));
          });
          const mesh = delaunay(xyzOf(places));
          expect(expectManifold(mesh).euler).toBe(1);
          expect(longestEdge(mesh)).toBeLessThan((2.3 * step * Math.PI) / 180);
        },
      ),
    );
  });

  test("so does one on the plane", () => {
    fc.assert(
      fc.property(degrees(3), fc.integer({ min: 2, max: 20 }), (angle, n) => {
        const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
        const points = range(n * n, (k) => [k % n, Math.floor(k / n)]).map(([x, y]) => [
          9e3 + x * cos - y * sin,
          x * sin + y * cos,
          0,
        ]);
        const counts = expectManifold(delaunay(pointSet(Float64Array.from(points.flat()), { surface: "plane" })));
        expect(counts).toMatchObject({ faces: 2 * (n - 1) ** 2, area: expect.closeTo((n - 1) ** 2, 8) });
      }),
    );
  });

  test("a lat-lon list with repeated poles and seam is merged, with a note, and keeps its field", () => {
    const places = range(37 * 19, (k) => [10 * (k % 37) - 180, 10 * Math.floor(k / 37) - 90]);
    const fields = [{ name: "lat", location: "vertex", values: Float64Array.from(places, ([, lat]) => lat) }];
    const notes = [];
    const mesh = delaunay(pointSet(xyzOf(places), { fields }), { note: (text) => notes.push(text) });
    expect(expectSphere(mesh)).toMatchObject({ vertices: 614, faces: 2 * 614 - 4 });
    expect(notes).toEqual(["merged 89 duplicate points, which leaves 614"]);
    expect(
      mesh.fields[0].values.every((lat, i) => Math.abs(toLonLat(pointAt(mesh.vertices, i))[1] - lat) < 1e-12),
    ).toBe(true);
  });

  test("rings of thousands round a pole stay Delaunay", () => {
    const rings = [89, 60, -60].flatMap((lat) => range(1500, (k) => [0.24 * k, lat]));
    const mesh = delaunay(xyzOf([[0, 90], ...rings]));
    expectSphere(mesh);
    expect(worstBulge(mesh)).toBeLessThan(1e-10);
  });

  test("a twin of any point, at any distance and in any order, leaves a closed mesh", () => {
    fc.assert(
      fc.property(fc.constantFrom(0, 1e-15, 1e-9, 9e-9, 1.1e-8, 1e-7), fc.nat(), (gap, seed) => {
        const points = range(60, (i) => pointAt(scattered(60, seed), i));
        const step = normalise(cross(points[0], points[1]));
        const twin = normalise(points[0].map((value, k) => value + gap * step[k]));
        const next = uniform(seed);
        const shuffled = [...points, twin].map((point) => [seed % 2 ? next() : 0, point]).sort((a, b) => a[0] - b[0]);
        const mesh = delaunay(Float64Array.from(shuffled.flatMap(([, point]) => point)));
        expect(expectSphere(mesh).vertices).toBe(gap < 1e-8 ? 60 : 61);
      }),
    );
  });
});
