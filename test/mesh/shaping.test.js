import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { latlon } from "../../src/grids/latlon.ts";
import { cubedSphere, icosahedral, withNodes } from "../../src/index.ts";
import { delaunay } from "../../src/mesh/delaunay/delaunay.ts";
import { dual } from "../../src/mesh/dual.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { createMesh, faceCorners, faceCount, vertexCount } from "../../src/mesh/mesh.ts";
import { relax } from "../../src/mesh/relax/relax.ts";
import { rotate, stretch } from "../../src/mesh/stretch.ts";
import { boundaryEdges, edgesOf } from "../../src/mesh/topology.ts";
import { triangulate } from "../../src/mesh/triangulate.ts";
import { sum } from "../../src/numerics/sum.ts";
import {
  add,
  arc,
  chord,
  cross,
  dot,
  fromLonLat,
  norm,
  normalise,
  pointAt,
  scale,
  subtract,
} from "../../src/sphere/vector.ts";
import { scattered, triangleKeys, uniform, xyzOf } from "../support/points.js";
import { expectManifold, expectSphere, maxDifference } from "../support/valid.js";

const range = (count, item = (k) => k) => Array.from({ length: count }, (_, k) => item(k));
const places = fc.tuple(fc.integer({ min: -180, max: 360 }), fc.integer({ min: -90, max: 90 }));
const polygon = (vertices, surface = "sphere") =>
  createMesh({
    surface,
    vertices,
    faceOffsets: Int32Array.of(0, vertices.length / 3),
    faceVertices: Int32Array.from(range(vertices.length / 3)),
  });
const planar = (xy) => polygon(Float64Array.from(xy.flatMap(([x, y]) => [x, y, 0])), "plane");
const field = (location, count) => ({ name: location, location, values: Float64Array.from(range(count)) });
const edgeLengths = (mesh, ends = edgesOf(mesh).vertices) =>
  range(ends.length / 2, (e) => chord(mesh.vertices, ends[2 * e], ends[2 * e + 1]));
const spread = (values) => Math.max(...values) / Math.min(...values);

function planarPatch(count, seed) {
  const next = uniform(seed);
  const { vertices } = planar(range(count, () => [1000 * next(), 300 * next()]));
  return delaunay(
    createMesh({ surface: "plane", vertices, faceOffsets: new Int32Array(1), faceVertices: new Int32Array(0) }),
  );
}

describe("stretching", () => {
  test("follows Schmidt's formula, and refines at the focus", () => {
    fc.assert(
      fc.property(places, fc.constantFrom(0.5, 2, 2.5, 10), (focus, c) => {
        const plain = latlon(8, 9);
        const { vertices } = stretch(plain, { factor: c, focus });
        for (let i = 0; i < vertexCount(plain); i++) {
          const mu = plain.vertices[3 * i + 2];
          const expected = (c * c - 1 + mu * (c * c + 1)) / (c * c + 1 + mu * (c * c - 1));
          expect(dot(pointAt(vertices, i), fromLonLat(...focus))).toBeCloseTo(expected, 13);
        }
      }),
      { numRuns: 10 },
    );
  });

  test("gives the same nodes whether they come before or after", () => {
    const move = (mesh) => rotate(stretch(mesh, { factor: 3, focus: [270, 30] }), { lon: 10, lat: 20, roll: 30 });
    for (const mesh of [cubedSphere(2), icosahedral(2)]) {
      const [early, late] = [move(withNodes(mesh, { order: 4 })), withNodes(move(mesh), { order: 4 })];
      expect(maxDifference(early.nodes.positions, late.nodes.positions)).toBeLessThan(1e-14);
      expect(late.warps).toHaveLength(1);
    }
  });

  test("leaves areas that sum to 4π, with cells over a pole or larger than a hemisphere", () => {
    const hemisphere = Math.sqrt(2 + Math.sqrt(3));
    fc.assert(
      fc.property(
        places,
        fc.constantFrom(1, 2, 3),
        fc.constantFrom(1, hemisphere, 2.5, 10, 100),
        (focus, n, factor) => {
          expectSphere(stretch(cubedSphere(n), { factor, focus }));
        },
      ),
    );
  });

  test("gives the far face of a one-cell cubed sphere its true area", () => {
    const radius = 2 * Math.atan(10 * Math.tan(Math.acos(1 / Math.sqrt(3)) / 2));
    const area = 8 * (Math.PI / 2 - Math.atan(Math.cos(radius))) - 2 * Math.PI;
    expect(faceAreas(stretch(cubedSphere(1), { factor: 10, focus: [0, -90] }))[4]).toBeCloseTo(area, 13);
  });

  test("says so if it folds a face, and refuses what it cannot do", () => {
    const notes = [];
    stretch(triangulate(cubedSphere(1)), { factor: 10, note: (text) => notes.push(text) });
    expect(notes.join()).toMatch(/inside out/);
    expect(() => stretch(cubedSphere(1), { factor: 0 })).toThrow(/from 0.0001 to 10000/);
    expect(() => stretch(cubedSphere(1), { factor: 2, focus: [30, 270] })).toThrow(/latitude/);
    expect(() => rotate(planarPatch(5, 1), { lon: 5 })).toThrow(/planar/);
  });

  test("rotation carries (0, 0) to its place, centres too, and rolls counter-clockwise", () => {
    const mesh = {
      ...polygon(
        xyzOf([
          [0, 0],
          [10, 0],
          [0, 10],
        ]),
      ),
      centres: xyzOf([[0, 0]]),
    };
    const moved = rotate(mesh, { lon: 40, lat: 50, roll: 90 });
    expect(
      maxDifference(
        moved.vertices.subarray(0, 6),
        xyzOf([
          [40, 50],
          [40, 60],
        ]),
      ),
    ).toBeLessThan(1e-15);
    expect(maxDifference(moved.centres, xyzOf([[40, 50]]))).toBeLessThan(1e-15);
  });
});

describe("triangulation", () => {
  const comb = [
    [0, 0],
    [1, 0],
    [2, 0],
    [5, 0],
    [5, 3],
    [4, 3],
    [4, 1],
    [3, 1],
    [3, 3],
    [2, 3],
    [2, 1],
    [1, 1],
    [1, 3],
    [0, 3],
    [0, 1],
  ];
  test.each([
    [
      "a dart",
      [
        [0, 0],
        [2, 1],
        [4, 0],
        [2, 4],
      ],
      6,
    ],
    [
      "a triangle with a corner on a side",
      [
        [0, 0],
        [1, 0],
        [2, 0],
        [1, 1],
      ],
      1,
    ],
    [
      "a triangle with corners on every side",
      [
        [0, 0],
        [1, 0],
        [2, 0],
        [3, 0],
        [2, 1],
        [1, 2],
        [0, 3],
        [0, 1],
      ],
      4.5,
    ],
    ["a comb", comb, 11],
  ])("of %s uses every corner and makes no sliver, from any start, on both surfaces", (_, corners, area) => {
    for (let start = 0; start < corners.length; start++) {
      const xy = [...corners.slice(start), ...corners.slice(0, start)];
      expect(expectManifold(triangulate(planar(xy)))).toMatchObject({ faces: xy.length - 2, area });
      const whole = rotate(polygon(Float64Array.from(xy.flatMap(([x, y]) => normalise([2, x - 2, y - 1])))), {
        lat: 80,
        roll: 17,
      });
      expect(expectManifold(triangulate(whole)).area).toBeCloseTo(faceAreas(whole)[0], 13);
      expect(Math.min(...faceAreas(triangulate(whole)))).toBeGreaterThan(1e-3);
    }
  });

  test("of any star-shaped polygon covers it once", () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 5, max: 80 }), { minLength: 4, maxLength: 40 }), (lats) => {
        const whole = polygon(xyzOf(lats.map((lat, k) => [(360 * k) / lats.length, lat])));
        expect(expectManifold(triangulate(whole)).area).toBeCloseTo(faceAreas(whole)[0], 12);
      }),
    );
  });

  test("keeps rings and fields, and says that it drops nodes", () => {
    const plain = latlon(6, 5);
    const mesh = withNodes({ ...plain, fields: [field("face", faceCount(plain))] }, { order: 2 });
    const notes = [];
    const cut = triangulate(mesh, { note: (text) => notes.push(text) });
    expect([cut.rings, cut.nodes, notes.length]).toEqual([plain.rings, undefined, 1]);
    const total = (one) => sum(faceAreas(one).map((area, face) => area * one.fields[0].values[face]));
    expect(total(cut)).toBeCloseTo(total(mesh), 12);
  });
});

describe("the dual", () => {
  /** Whether no corner of a cell is nearer to another centre than to its own. */
  function isVoronoi(cells) {
    const from = (vertex, face) => norm(subtract(pointAt(cells.vertices, vertex), pointAt(cells.centres, face)));
    const faces = range(faceCount(cells));
    // A corner on the boundary may stand for one that was next to it.
    const edges = edgesOf(cells);
    const open = new Set(boundaryEdges(edges).map((edge) => edges.vertices[2 * edge]));
    return faces.every((face) =>
      faceCorners(cells, face).every((v) =>
        faces.every((other) => from(v, face) <= from(v, other) * (open.has(v) ? 1.05 : 1 + 1e-9)),
      ),
    );
  }

  test("of Delaunay triangles is Voronoi, cut off at any boundary", () => {
    const kinds = fc.constantFrom(
      (n, seed) => delaunay(scattered(n, seed)),
      (n, seed) => delaunay(scattered(n, seed, 40)),
      planarPatch,
    );
    fc.assert(
      fc.property(kinds, fc.integer({ min: 4, max: 50 }), fc.nat(), (make, count, seed) => {
        const mesh = make(count, seed);
        const [before, cells] = [expectManifold(mesh), dual(mesh)];
        const after = expectManifold(cells);
        expect(after).toMatchObject({ faces: count, euler: before.euler });
        expect(after.area / before.area).toBeCloseTo(1, 11);
        expect(cells.centres).toEqual(mesh.vertices);
        expect(isVoronoi(cells)).toBe(true);
      }),
    );
  });

  test("taken twice is the first mesh, fields and all", () => {
    const mesh = { ...delaunay(scattered(100, 5)), fields: [field("vertex", 100), field("face", 196)] };
    const back = dual(dual(mesh));
    expect([back.vertices, back.fields]).toEqual([mesh.vertices, mesh.fields]);
    expect(triangleKeys(back.faceVertices)).toEqual(triangleKeys(mesh.faceVertices));
  });

  test("makes one corner of the circumcentres of points on one circle", () => {
    expect(expectSphere(dual(triangulate(latlon(12, 6, { latitudes: "offset" }))))).toMatchObject({
      faces: 72,
      vertices: 62,
    });
  });

  test("of other meshes covers the sphere", () => {
    const squashed = delaunay(scattered(300, 6));
    const vertices = Float64Array.from(
      range(300, (i) => normalise(pointAt(squashed.vertices, i).map((v, k) => v * 5 ** k))).flat(),
    );
    for (const mesh of [cubedSphere(5), stretch(cubedSphere(1), { factor: 10 }), { ...squashed, vertices }]) {
      expect(expectSphere(dual(mesh)).faces).toBe(vertexCount(mesh));
    }
  });

  test("keeps each named boundary, at its full length", () => {
    const mesh = planarPatch(60, 7);
    const edges = edgesOf(mesh);
    const pairs = boundaryEdges(edges).flatMap((edge) => [...edges.vertices.subarray(2 * edge, 2 * edge + 2)]);
    const boundaries = [pairs.slice(0, 6), pairs.slice(6)].map((part, k) => ({
      name: `part${k}`,
      edges: Int32Array.from(part),
    }));
    const cells = dual({ ...mesh, boundaries });
    boundaries.forEach((boundary, k) => {
      expect(sum(edgeLengths(cells, cells.boundaries[k].edges))).toBeCloseTo(sum(edgeLengths(mesh, boundary.edges)), 9);
    });
  });
});

describe("relaxation", () => {
  /** The largest angle between a cell's centre and its centroid. */
  function worstOffset(cells) {
    const offsets = range(faceCount(cells), (face) => {
      const corners = Array.from(faceCorners(cells, face), (v) => pointAt(cells.vertices, v));
      const moments = corners.map((a, k) => {
        const b = corners[(k + 1) % corners.length];
        return scale(normalise(cross(a, b)), arc(a, b));
      });
      return arc(moments.reduce(add), pointAt(cells.centres, face));
    });
    return Math.max(...offsets);
  }

  test("Lloyd's method makes Voronoi cells centroidal, from triangles or from the cells", () => {
    for (const mesh of [icosahedral(6), delaunay(scattered(200, 8))]) {
      expect(worstOffset(dual(mesh))).toBeGreaterThan(1e-3);
      for (const cells of [dual(relax(mesh)), relax(dual(mesh))]) {
        expect(expectSphere(cells).faces).toBe(vertexCount(mesh));
        expect(worstOffset(cells)).toBeLessThan(1e-7);
      }
    }
  });

  test("springs even out the edges and keep the faces", () => {
    for (const mesh of [icosahedral(8), cubedSphere(8, { projection: "equidistant" })]) {
      const relaxed = relax(mesh, { method: "spring" });
      expectSphere(relaxed);
      expect(relaxed.faceVertices).toEqual(mesh.faceVertices);
      expect(spread(faceAreas(relaxed))).toBeLessThan(0.85 * spread(faceAreas(mesh)));
    }
  });

  test.each(["lloyd", "spring"])("%s keeps a boundary, and any stretching", (method) => {
    for (const mesh of [planarPatch(80, 9), delaunay(scattered(80, 9, 50))]) {
      const [before, after] = [expectManifold(mesh), expectManifold(relax(mesh, { method }))];
      expect(after).toEqual({ ...before, area: expect.closeTo(before.area, 8) });
    }
    const move = (mesh) => stretch(mesh, { factor: 2, focus: [10, 20] });
    const [early, late] = [move(relax(icosahedral(3), { method })), relax(move(icosahedral(3)), { method })];
    expect(maxDifference(early.vertices, late.vertices)).toBeLessThan(1e-9);
  });

  test("says when it stops short", () => {
    const notes = [];
    relax(icosahedral(8), { steps: 2, note: (text) => notes.push(text) });
    expect(notes.join()).toMatch(/after 2 steps/);
  });
});
