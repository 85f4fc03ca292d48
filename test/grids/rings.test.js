import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { healpix } from "../../src/grids/healpix.ts";
import { ringLatitudes } from "../../src/grids/latitudes.ts";
import { latlon } from "../../src/grids/latlon.ts";
import { recipeOfName } from "../../src/grids/names.ts";
import { reduced } from "../../src/grids/reduced.ts";
import { cornerMeans, faceAreas } from "../../src/mesh/geometry.ts";
import { faceCount, faceSize, nodeCount, vertexCount } from "../../src/mesh/mesh.ts";
import { ringCells } from "../../src/mesh/ring-cells.ts";
import { stretch } from "../../src/mesh/stretch.ts";
import { triangulate } from "../../src/mesh/triangulate.ts";
import { gauss } from "../../src/numerics/jacobi.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { arc, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { refused, scratch, succeeds } from "../support/cli.js";
import { xyzOf } from "../support/points.js";
import { expectSphere, maxDifference } from "../support/valid.js";

const path = scratch();
const kinds = fc.constantFrom("poles", "offset", "interior", "gaussian");
const DEGREE = Math.PI / 180;

describe("latitudes", () => {
  test("each rule integrates the powers of the sine that it should", () => {
    fc.assert(
      fc.property(kinds, fc.integer({ min: 3, max: 40 }), (kind, count) => {
        const { latitudes, weights } = ringLatitudes(kind, count);
        for (let power = 0; power < (kind === "gaussian" ? 2 : 1) * count; power++) {
          const integral = sum(weights.map((weight, j) => weight * Math.sin(latitudes[j]) ** power));
          expect(integral).toBeCloseTo(power % 2 ? 0 : 2 / (power + 1), 14);
        }
      }),
    );
  });

  test.each([
    ["poles", [90, 0, -90]],
    ["offset", [60, 0, -60]],
    ["interior", [45, 0, -45]],
  ])("%s are %j", (kind, expected) => {
    expect(
      maxDifference(
        ringLatitudes(kind, 3).latitudes,
        expected.map((lat) => lat * DEGREE),
      ),
    ).toBeLessThan(1e-15);
  });

  test("Gaussian ones agree with the Jacobi roots, and with Bessel's limit at 8000 rings", () => {
    const { latitudes, weights } = ringLatitudes("gaussian", 64);
    expect(
      maxDifference(
        latitudes.map((lat) => -Math.sin(lat)),
        gauss(64).points,
      ),
    ).toBeLessThan(1e-15);
    expect(maxDifference(weights, gauss(64).weights)).toBeLessThan(1e-15);
    const fine = ringLatitudes("gaussian", 8000);
    const firstZeroOfJ0 = 2.404825557695773;
    expect(Math.PI / 2 - fine.latitudes[0]).toBeCloseTo(firstZeroOfJ0 / Math.sqrt(8000.5 ** 2 + 1 / 12), 15);
    expect(sum(fine.weights)).toBeCloseTo(2, 13);
  });
});

describe("ring grids", () => {
  const placesOf = ({ latitudes, counts }) =>
    Array.from(counts).flatMap((count, j) =>
      Array.from({ length: count }, (_, i) => [(360 * i) / count, latitudes[j] / DEGREE]),
    );

  test("latlon covers the sphere with the points that its rings describe, and so do its boxes", () => {
    fc.assert(
      fc.property(kinds, fc.integer({ min: 3, max: 20 }), fc.integer({ min: 3, max: 12 }), (latitudes, nlon, nlat) => {
        const mesh = latlon(nlon, nlat, { latitudes });
        const points = latitudes === "poles" ? nlon * (nlat - 2) + 2 : nlon * nlat;
        expect(expectSphere(mesh).vertices).toBe(points);
        expect(maxDifference(mesh.vertices, xyzOf(placesOf(mesh.rings)))).toBeLessThan(2e-15);
        expect(expectSphere(ringCells(mesh)).faces).toBe(points);
      }),
    );
  });

  test("every rule covers the sphere, and so do its conforming boxes", () => {
    fc.assert(
      fc.property(
        fc.constantFrom("skipped", "thin", "octahedral"),
        kinds,
        fc.integer({ min: 2, max: 14 }),
        (rule, latitudes, half) => {
          fc.pre(rule !== "octahedral" || latitudes !== "poles");
          const mesh = reduced({ rule, latitudes, nlat: 2 * half });
          expect(maxDifference(mesh.vertices, xyzOf(placesOf(mesh.rings)))).toBeLessThan(2e-15);
          expect(expectSphere(ringCells(mesh, { conforming: true })).faces).toBe(expectSphere(mesh).vertices);
        },
      ),
    );
  });

  test.each([
    [17, 402],
    [33, 1586],
    [65, 6386],
    [129, 25714],
  ])("the skipped grid of %i rings has Layton's %i points", (nlat, points) => {
    expect(vertexCount(reduced({ rule: "skipped", nlat }))).toBe(points);
  });

  test("the grids of Giraldo and Warburton (2005), Fig. 3, have 1600 and 1044 triangles", () => {
    expect(faceCount(triangulate(latlon(40, 22)))).toBe(1600);
    expect(faceCount(triangulate(reduced({ rule: "thin", nlat: 22, nlon: 40 })))).toBe(1044);
  });

  test("--triangulate gives the triangles of the library's two steps", async () => {
    const options = { rule: "skipped", nlat: 17 };
    expect(await makeGrid("reduced", { ...options, triangulate: true })).toEqual(triangulate(reduced(options)));
  });

  test("sizes may be listed whole, or for the north alone", () => {
    expect(reduced({ sizes: [20, 24], nlat: 4 })).toEqual(reduced({ rule: "octahedral", nlat: 4 }));
    expect(expectSphere(reduced({ sizes: [1, 5, 9, 7, 1] })).vertices).toBe(23);
    expect(() => reduced({ sizes: [8, 2, 8] })).toThrow(/size of ring 2/);
    expect(() => reduced({ sizes: [30, 30, 3, 30, 30, 30, 30, 30, 30] })).toThrow(/faces overlap/);
  });

  test("a box lies midway between points, has four corners, and follows the stretching", () => {
    const mesh = reduced({ rule: "octahedral", nlat: 6, latitudes: "offset" });
    const boxes = ringCells(mesh);
    expect([faceSize(boxes, 0), faceSize(boxes, 20)]).toEqual([3, 4]);
    const corners = Array.from(boxes.faceVertices.subarray(60, 64), (v) => pointAt(boxes.vertices, v)).flat();
    expect(
      maxDifference(
        corners,
        xyzOf([
          [-7.5, 30],
          [7.5, 30],
          [7.5, 60],
          [-7.5, 60],
        ]),
      ),
    ).toBeLessThan(1e-15);
    const how = { factor: 2, focus: [5, 45] };
    expect(ringCells(stretch(mesh, how))).toEqual(stretch(boxes, how));
  });
});

describe("HEALPix", () => {
  test.each([1, 2, 3, 8])("nside %i covers the sphere with pixels round their centres", (nside) => {
    const mesh = healpix(nside);
    expect(expectSphere(mesh).faces).toBe(12 * nside ** 2);
    const means = cornerMeans(mesh);
    faceAreas(mesh).forEach((area, pixel) => {
      expect(Math.abs((area * 3 * nside ** 2) / Math.PI - 1)).toBeLessThan(0.2);
      expect(arc(pointAt(means, pixel), pointAt(mesh.centres, pixel))).toBeLessThan(0.15 / nside);
    });
  });

  test("has the numbering of Górski et al. (2005), Fig. 4", () => {
    const [ring, nested] = [healpix(2), healpix(2, { ordering: "nested" })];
    const nestedOfRing = [
      3, 7, 11, 15, 2, 1, 6, 5, 10, 9, 14, 13, 19, 0, 23, 4, 27, 8, 31, 12, 17, 22, 21, 26, 25, 30, 29, 18, 16, 35,
    ];
    nestedOfRing.forEach((pixel, k) => void expect(pointAt(nested.centres, pixel)).toEqual(pointAt(ring.centres, k)));
    expect(toLonLat(pointAt(ring.centres, 0))).toEqual([
      expect.closeTo(45, 12),
      expect.closeTo(Math.asin(11 / 12) / DEGREE, 12),
    ]);
    expectSphere(healpix(8, { ordering: "nested" }));
  });
});

describe("names", () => {
  test.each([
    ["ne4np4", 866, 96],
    ["C48", 13826, 13824],
    ["R2B4", 10242, 20480],
    ["R3B1", 362, 720],
    ["O32", 5248, 10348],
    ["TCo31", 5248, 10348],
    ["F16", 2048, 2108],
    ["H16", 3074, 3072],
  ])("%s has %i points and %i faces", async (name, points, faces) => {
    const mesh = await makeGrid(name);
    expect([nodeCount(mesh), faceCount(mesh)]).toEqual([points, faces]);
  });

  test("truncations have their customary rings", () => {
    const customary = {
      T21: 32,
      T31: 48,
      T42: 64,
      T63: 96,
      T85: 128,
      T106: 160,
      T170: 256,
      T213: 320,
      T341: 512,
      TL159: 160,
      TL255: 256,
    };
    for (const [name, nlat] of Object.entries(customary))
      expect(recipeOfName(name).options).toMatchObject({ nlat, nlon: 2 * nlat });
  });
});

describe("the grid command", () => {
  test("help explains each family's options", () => {
    expect(succeeds("grid", "--help")).toMatch(/healpix: .*\n\s+--nside N/);
  });

  test("writes rings and stretching that come back unchanged", async () => {
    succeeds("grid", "O4", "--stretch", 2, "--focus", "-90,30", "--rotate", "5", "-o", path("o4.nc"));
    const { readMesh } = await import("../../src/index.ts");
    const [read, made] = [
      await readMesh(path("o4.nc")),
      await makeGrid("O4", { stretch: 2, focus: "-90,30", rotate: "5" }),
    ];
    expect([read.rings, read.warps, read.vertices]).toEqual([made.rings, made.warps, made.vertices]);
  });

  test.each([
    [["latlon", "--nside", 4], /latlon does not take --nside, which belongs to healpix/],
    [["healpx"], /did you mean "healpix"/],
    [["C48", "-n", 4], /C48 means cubed-sphere -n 48/],
    [["O100000"], /needs about [\d.]+ TB/],
  ])("refuses %j", (words, message) => {
    expect(refused("grid", ...words, "-o", path("no.nc"))).toMatch(message);
  });
});

test("--rotate with no value turns the pole to the focus, and a negative value is no flag", () => {
  const rows = (...words) => {
    succeeds("grid", "ne1np3", ...words, "-o", path("turned.csv"));
    return readFileSync(path("turned.csv"), "utf8");
  };
  expect(rows("--rotate", "--focus", "20,30")).toBe(rows("--focus", "20,30"));
  expect(rows("--rotate", "-10,20")).toMatch(/^(350|349\.9999+\d*),(20|19\.9999)/m);
  expect(refused("grid", "ne1", "-o", path("turned.csv"), "--rotate")).toContain("--rotate needs LON,LAT");
});
