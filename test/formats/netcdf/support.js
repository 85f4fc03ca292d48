import fc from "fast-check";
import { expect } from "vitest";
import { withDataset, writeDataset } from "../../../src/formats/netcdf/file.ts";
import { readMesh } from "../../../src/formats/read.ts";
import { createMesh, faceCorners, faceCount } from "../../../src/mesh/mesh.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { maxDifference } from "../../support/valid.js";

const ARRAYS = { int: Int32Array, short: Int16Array, byte: Int8Array, float: Float32Array, double: Float64Array };

/** Writes a file from `{ name: ["type dim dim", values, attributes] }`. A plain number as an attribute is a double. */
export async function writeFile(path, dimensions, variables, attributes = {}, options = {}) {
  const typed = (given = {}) =>
    Object.fromEntries(Object.entries(given).map(([key, v]) => [key, typeof v === "number" ? Float64Array.of(v) : v]));
  const described = Object.entries(variables).map(([name, [declaration, values, own]]) => {
    const [type, ...names] = declaration.split(" ");
    const data = type === "char" ? new TextEncoder().encode(values) : ARRAYS[type].from([values].flat(3));
    return { name, type, dimensions: names, data, attributes: typed(own) };
  });
  await writeDataset(path, { dimensions, attributes: typed(attributes), variables: described }, options);
  return path;
}

/** A file as a `Content`, which can be changed and written again. */
export const contentOf = (path) =>
  withDataset(path, ({ dimensions, recordDimension, attributes, variables }) => ({
    dimensions: Object.fromEntries(dimensions),
    recordDimension,
    attributes,
    variables: [...variables.values()].map((variable) => ({ ...variable, data: variable.read() })),
  }));

/** The values of every variable, by name. */
export async function valuesOf(path) {
  return Object.fromEntries((await contentOf(path)).variables.map(({ name, data }) => [name, data]));
}

/** Rewrites a file after `change(variables by name, content)` has altered it. */
export async function alter(path, change) {
  const content = await contentOf(path);
  const byName = Object.fromEntries(content.variables.map((variable) => [variable.name, variable]));
  change(byName, content);
  await writeDataset(path, { ...content, variables: Object.values(byName) });
  return path;
}

export async function readNoting(path, options) {
  const notes = [];
  const mesh = await readMesh(path, { ...options, note: (text) => notes.push(text) });
  return { mesh, notes: notes.join("\n") };
}

/** Checks that two meshes have the same faces in the same order, whichever corner each starts from. */
export function expectSameFaces(found, expected, tolerance = 1e-14) {
  expect(found.surface).toBe(expected.surface);
  expect(found.faceOffsets).toEqual(expected.faceOffsets);
  expect(found.vertices.length).toBe(expected.vertices.length);
  const xyz = (mesh, corners) => corners.flatMap((v) => [...mesh.vertices.subarray(3 * v, 3 * v + 3)]);
  let worst = 0;
  for (let face = 0; face < faceCount(expected); face++) {
    const [a, b] = [found, expected].map((mesh) => xyz(mesh, [...faceCorners(mesh, face)]));
    const gap = (turn) => Math.max(...b.map((x, i) => Math.abs(x - a[(i + 3 * turn) % a.length])));
    worst = Math.max(worst, Math.min(...Array.from({ length: a.length / 3 }, (_, turn) => gap(turn))));
  }
  expect(worst).toBeLessThanOrEqual(tolerance);
}

export function expectClose(found, expected, tolerance) {
  expect(maxDifference(found, expected)).toBeLessThanOrEqual(tolerance);
}

/** A house on the plane: a square, a triangle and a pentagon, with a named floor and roof. */
export const house = () =>
  createMesh({
    surface: "plane",
    vertices: Float64Array.from(
      [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 2, 2, 0, 3, 0.5, 2, 1].flatMap((x, i) => (i % 2 ? [1e3 * x, 0] : [1e3 * x])),
    ),
    faceOffsets: Int32Array.of(0, 4, 7, 12),
    faceVertices: Int32Array.of(0, 1, 2, 3, 3, 2, 4, 1, 5, 6, 7, 2),
    boundaries: [
      { name: "floor", edges: Int32Array.of(0, 1, 1, 5) },
      { name: "the roof", edges: Int32Array.of(2, 4, 4, 3) },
    ],
    fields: [
      { name: "height", location: "vertex", values: Float64Array.of(0, 0, 1, 1, 2, 0, 0.5, Number.NaN) },
      { name: "room", location: "face", values: Float64Array.of(7, 8, 9) },
    ],
  });

/** Promises of small meshes of the whole sphere, turned and stretched at random. */
export const anyGlobe = fc
  .record({
    base: fc.constantFrom(
      ["icosahedral"],
      ["cubed-sphere"],
      ["icosahedral", { dual: true }],
      ["platonic", { solid: "octahedron", dual: true }],
    ),
    n: fc.integer({ min: 1, max: 3 }),
    stretch: fc.constantFrom(undefined, 1.5),
    rotate: fc.option(fc.tuple(fc.integer({ min: -180, max: 180 }), fc.integer({ min: -90, max: 90 })).map(String), {
      nil: undefined,
    }),
  })
  .map(({ base: [family, own], ...options }) => makeGrid(family, { ...own, ...options }));
