import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDataset, writeDataset } from "../../src/formats/netcdf/file.ts";
import { variable } from "../../src/formats/netcdf/variables.ts";
import {
  landFraction,
  makeGrid,
  normalWind,
  openField,
  readMesh,
  remap,
  smooth,
  toLonLat,
  writeMesh,
} from "../../src/index.ts";
import { cornerMeans, faceAreas } from "../../src/mesh/geometry.ts";
import { createMesh } from "../../src/mesh/mesh.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { cellsOf } from "../../src/regrid/cells.ts";
import { pointAt } from "../../src/sphere/vector.ts";
import { orbmesh, refused, scratch, succeeds } from "../support/cli.js";

const path = scratch();
const RADIAN = Math.PI / 180;
const seeded = { seed: 14, numRuns: 25 };
const dot = (a, b) => a.reduce((total, value, k) => total + value * b[k], 0);
const named = (mesh, name) => mesh.fields.find((field) => field.name === name);
const onFaces = (values, more) => ({ name: "q", location: "face", values: Float64Array.from(values), ...more });

/** Rectangles of the plane between these lines. */
function rectangles(xs, ys = [0, 1]) {
  const at = (i, j) => j * xs.length + i;
  const faces = ys
    .slice(1)
    .flatMap((_, j) => xs.slice(1).map((_, i) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
  return createMesh({
    surface: "plane",
    vertices: Float64Array.from(ys.flatMap((y) => xs.flatMap((x) => [x, y, 0]))),
    faceOffsets: Int32Array.from({ length: faces.length + 1 }, (_, k) => 4 * k),
    faceVertices: Int32Array.from(faces.flat()),
  });
}
const upTo = (count) => Array.from({ length: count + 1 }, (_, k) => k);
const strip = (xs, values, more) => ({ mesh: rectangles(xs), field: onFaces(values, more) });

/** A file of 3° cells, with variables as [type, name, function of degrees, attributes]. */
async function raster(name, ...variables) {
  const [lon, lat] = [upTo(119).map((i) => 3 * i + 1.5), upTo(59).map((j) => 3 * j - 88.5)];
  await writeDataset(path(name), {
    dimensions: { lon: 120, lat: 60 },
    attributes: {},
    variables: [
      variable("double", "lon", ["lon"], Float64Array.from(lon), { units: "degrees_east" }),
      variable("double", "lat", ["lat"], Float64Array.from(lat), { units: "degrees_north" }),
      ...variables.map(([type, name, valueAt, attributes]) =>
        variable(
          type,
          name,
          ["lat", "lon"],
          Float64Array.from(lat.flatMap((y) => lon.map((x) => valueAt(x, y)))),
          attributes,
        ),
      ),
    ],
  });
  return path(name);
}

describe("name, scale and limits", () => {
  const source = strip([0, 1, 2, 3, 4], [-30, 10, 20, 40], { units: "m" });
  const target = rectangles([0, 2, 4]);
  const values = (options) => [...remap(source, target, options).fields[0].values];

  test("clip limits the scaled means, and clipSource the data", () => {
    expect(values({ clip: [0, 25] })).toEqual([0, 25]);
    expect(values({ clipSource: [0, Infinity] })).toEqual([5, 30]);
    expect(values({ scale: -2, clip: [-50, Infinity] })).toEqual([20, -50]);
    expect(() => values({ clip: [3, 1] })).toThrow(/a low one and then a high one/);
  });

  test("units that a scale makes wrong are dropped, with a note", () => {
    const notes = [];
    const [field] = remap(source, target, { as: "phis", scale: 9.8, note: (text) => notes.push(text) }).fields;
    expect([field.name, field.units]).toEqual(["phis", undefined]);
    expect(notes.join()).toMatch(/no longer "m". `units`/);
    expect(remap(source, target, { scale: 9.8, units: "m2 s-2" }).fields[0].units).toBe("m2 s-2");
  });

  test("the variance is weighted by area, skips gaps, and keeps its digits beside a large mean", () => {
    const high = strip([0, 1, 4, 5, 6], [1e9, 1e9 + 4, Number.NaN, 7], { units: "m" });
    const field = named(remap(high, rectangles([0, 5, 6, 7]), { variance: true, scale: -1 }), "q_variance");
    expect(field.values[0]).toBeCloseTo(3, 6);
    expect([field.values[1], field.values[2], field.units]).toEqual([0, Number.NaN, "m2"]);
  });

  test("--depth gives fort.14 its depths, and without it a note names the option", async () => {
    const file = await raster("z.nc", ["short", "z", (_, lat) => (lat > 0 ? 300 : -4000), { units: "m" }]);
    const words = ["remap", file, "--onto", "R2B0", "-o", path("fort.14")];
    expect(orbmesh(...words).stderr).toMatch(/Give --depth LEAST/);
    succeeds(...words, "--depth", 5);
    const nodes = readFileSync(path("fort.14"), "utf8")
      .split("\n")
      .slice(2, 44)
      .map((line) => line.split(" ").map(Number));
    for (const [, , lat, depth] of nodes.filter(([, , lat]) => Math.abs(lat) > 25))
      expect(depth).toBeCloseTo(lat > 0 ? 5 : 4000, 8);
  });

  test("options that would be ignored are refused", () => {
    const words = ["--onto", "C2", "-o", path("no.nc")];
    expect(refused("remap", "earth", "--variance", ...words)).toMatch(/does not take --variance/);
    expect(refused("remap", "f.nc", "--field", "a", "--field", "b", "--as", "c", ...words)).toMatch(/names one field/);
    expect(refused("remap", "f.nc", "--clip", "5", ...words)).toMatch(/not LOW,HIGH/);
  });
});

describe("categories", () => {
  test("the majority is by area, not by count, and a tie goes to the least", () => {
    const source = strip([0, 1, 2, 5, 6, 7], [3, 3, 9, 8, 2]);
    const [field] = remap(source, rectangles([0, 5, 7, 8]), { method: "majority" }).fields;
    expect([field.type, ...field.values]).toEqual(["int", 9, 2, Number.NaN]);
    expect(remap(source, rectangles([0, 7, 8]), { method: "majority", fill: true }).fields[0].values[1]).toBe(2);
    expect(() => remap(strip([0, 1], [0.5]), source.mesh, { method: "majority" })).toThrow(/not hold categories/);
  });

  test("bytes get a note when they are averaged, and stay bytes with their meanings when they are not", async () => {
    const flags = { flag_values: Int8Array.of(1, 7), flag_meanings: "forest ice" };
    const source = await openField(await raster("cover.nc", ["byte", "cover", (_, lat) => (lat > 50 ? 7 : 1), flags]));
    const [mesh, notes] = [await makeGrid("ne3"), []];
    expect(remap(source, mesh, { note: (text) => notes.push(text) }).fields[0].type).toBeUndefined();
    expect(notes.join()).toMatch(/method: "majority"/);
    for (const method of ["majority", "nearest"]) {
      const { fields } = remap(source, mesh, { method });
      expect(fields[0]).toMatchObject({ type: "byte", flags: { values: [1, 7], meanings: "forest ice" } });
      expect(new Set(fields[0].values)).toEqual(new Set([1, 7]));
    }
  });

  test.each(["ugrid", "scrip", "esmf", "mpas"])("%s stores integers, as wide as they need", async (format) => {
    const mesh = await makeGrid("icosahedral", { n: 1, dual: true });
    const cases = { byte: 5, short: -127, int: 40000, double: 0.5 };
    const fields = Object.entries(cases).map(([type, value]) =>
      onFaces([Number.NaN, value, ...Array(10).fill(1)], { name: `as_${type}`, type: "byte" }),
    );
    await writeMesh(path("types.nc"), { ...mesh, fields }, { format });
    const types = await withDataset(path("types.nc"), ({ variables }) =>
      fields.map(({ name }) => variables.get(name).type),
    );
    expect(types).toEqual(Object.keys(cases));
    const read = await readMesh(path("types.nc"));
    for (const { name, values } of fields) expect(named(read, name).values).toEqual(values);
    expect(named(read, "as_short").type).toBe("short");
  });
});

describe("land fraction", () => {
  const box = (w, e, s, n) => [
    [w, s],
    [e, s],
    [e, n],
    [w, n],
  ];

  test("is the exact overlap of a box with each rectangle", () => {
    const mesh = rectangles(upTo(4), upTo(4));
    const side = fc
      .tuple(fc.integer({ min: -4, max: 14 }), fc.integer({ min: 1, max: 12 }))
      .map(([a, b]) => [a / 4, (a + b) / 4]);
    const within = ([from, to], k) => Math.max(0, Math.min(to, k + 1) - Math.max(from, k));
    fc.assert(
      fc.property(side, side, fc.boolean(), (x, y, isClockwise) => {
        const ring = box(...x, ...y);
        landFraction([[isClockwise ? ring.reverse() : ring]], mesh).fields[0].values.forEach((share, k) => {
          expect(share).toBeCloseTo(within(x, k % 4) * within(y, k >> 2), 10);
        });
      }),
      seeded,
    );
  });

  test("counts overlapping polygons once, and leaves out holes", () => {
    const polygons = [[box(1, 5, 1, 5), box(2, 3, 2, 3)], [box(4, 7, 4, 7)]];
    expect(landFraction(polygons, rectangles([0, 10], [0, 10])).fields[0].values[0]).toBeCloseTo(0.23, 6);
  });

  test.each([
    ["C1", "face"],
    ["ne3np4", "node"],
    ["R2B1", "vertex"],
  ])("on %s at each %s, it sums to a cap and a box across 180°", async (name, at) => {
    const mesh = await makeGrid(name);
    const { values } = landFraction([[box(-180, 180, -90, -60)], [box(170, 200, 10, 40)]], mesh, { at }).fields[0];
    const exact = (360 * (1 - Math.sin(60 * RADIAN)) + 30 * (Math.sin(40 * RADIAN) - Math.sin(10 * RADIAN))) * RADIAN;
    expect(dot(values, cellsOf(mesh, at).areas) / exact).toBeCloseTo(1, 5);
  });

  test("the command gives a mask of integers from a file", async () => {
    writeFileSync(path("north.json"), JSON.stringify({ type: "Polygon", coordinates: [box(-180, 180, 1, 90)] }));
    succeeds("remap", path("north.json"), "--fraction", "--method", "majority", "--onto", "C2", "-o", path("mask.nc"));
    const masked = await readMesh(path("mask.nc"));
    const north = cornerMeans(masked)
      .filter((_, k) => k % 3 === 2)
      .map((z) => Number(z > 0));
    expect(masked.fields[0]).toMatchObject({ name: "landmask", type: "int", values: north });
  });
});

describe("smoothing by cells", () => {
  test.each([4, 12])("halves a wave %i cells long, on squares of any size", (cells) => {
    for (const width of [1, 1000]) {
      const mesh = rectangles(...[24, 40].map((count) => upTo(count).map((k) => k * width)));
      const wave = onFaces(upTo(24 * 40 - 1).map((k) => Math.cos((2 * Math.PI * ((k % 24) + 0.5)) / cells)));
      const middle = 20 * 24 + 12;
      expect(smooth(mesh, wave, { cells }).values[middle] / wave.values[middle]).toBeCloseTo(0.5, 2);
    }
  });

  test("keeps the integral, the bounds and the gaps on a stretched mesh", async () => {
    const mesh = await makeGrid("icosahedral", { n: 4, stretch: 4, dual: true });
    const areas = faceAreas(mesh);
    const data = fc.array(fc.integer({ min: 0, max: 1 }), { minLength: areas.length, maxLength: areas.length });
    fc.assert(
      fc.property(data, fc.integer({ min: 2, max: 9 }), (given, cells) => {
        const { values } = smooth(mesh, onFaces(given.with(5, Number.NaN)), { cells });
        expect(values[5]).toBeNaN();
        expect(dot(values.with(5, 0), areas)).toBeCloseTo(dot(given.with(5, 0), areas), 12);
        expect(values.with(5, 0).every((value) => value >= 0 && value <= 1)).toBe(true);
      }),
      seeded,
    );
  });
});

test("a wind over the poles crosses each edge by the difference of its stream function", async () => {
  // Rotation about the x axis, whose stream function is -x.
  const u = ["double", "u", (lon, lat) => -Math.sin(lat * RADIAN) * Math.cos(lon * RADIAN)];
  const file = await raster("wind.nc", u, ["double", "v", (lon) => Math.sin(lon * RADIAN)]);
  succeeds("remap", file, "--normal", "u,v", "--as", "u", "--onto", "R2B2", "-o", path("edges.nc"));
  const mesh = await readMesh(path("edges.nc"));
  const cube = await makeGrid("ne5np6");
  const parts = [u[2], (lon) => Math.sin(lon * RADIAN)].map((valueAt) => ({
    mesh: cube,
    field: {
      name: "part",
      location: "node",
      values: upTo(cube.nodes.positions.length / 3 - 1).map((k) =>
        valueAt(...toLonLat(pointAt(cube.nodes.positions, k))),
      ),
    },
  }));
  const { vertices } = edgesOf(mesh);
  for (const { values, oriented } of [named(mesh, "u"), named(normalWind(...parts, mesh), "normalVelocity")]) {
    const errors = values.map((value, edge) => {
      const [from, to] = [0, 1].map((end) => pointAt(mesh.vertices, vertices[2 * edge + end]));
      return Math.abs(value - (to[0] - from[0]) / Math.hypot(...to.map((x, k) => x - from[k])));
    });
    expect(Math.max(...errors)).toBeLessThan(1e-3);
    expect(oriented).toBe(true);
  }
});
