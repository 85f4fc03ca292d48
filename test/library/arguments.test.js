import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { isChecked } from "../../src/base/checked.ts";
import * as core from "../../src/core.ts";
import * as library from "../../src/index.ts";
import { scratch } from "../support/cli.js";
import { goodCalls } from "./calls.js";

const { InputError, icosahedral, latlon, makeGrid, readMesh, resume, rotate, solve, writeMesh } = library;
const exported = { ...library };
const path = scratch();
const [mesh, rings] = [icosahedral(2), latlon(16, 8, { latitudes: "gaussian" })];
const steady = { case: "williamson2", until: 1200 };
let calls;
beforeAll(async () => {
  calls = await goodCalls(library, path);
});

/** The message of a call that must be refused as bad input. */
async function refusal(call) {
  const error = await (async () => call())().then(
    () => undefined,
    (error) => error,
  );
  expect(error, String(call)).toBeInstanceOf(InputError);
  expect(error.message).not.toMatch(/--|\[object/);
  return error.message;
}

const functionsIn = (object) => Object.entries(object).filter(([, value]) => typeof value === "function");

test.each([
  ["orbmesh", library],
  ["orbmesh/core", core],
])("every function of %s checks its arguments", async (_, entry) => {
  for (const [name, call] of functionsIn(entry).filter(([, value]) => !(value.prototype instanceof Error))) {
    expect(isChecked(call), `export ${name} through checked or checkedAsync`).toBe(true);
    expect(await refusal(() => call(Symbol.iterator))).toMatch(new RegExp(`^${name}\\(`));
  }
});

test("the released calls work, and the functions that they return are checked too", async () => {
  for (const [name, ...values] of calls) {
    const result = await exported[name](...values);
    const returned = typeof result === "function" ? [["", result]] : functionsIn(result ?? {});
    for (const [key, method] of returned) expect(isChecked(method), `${name}().${key}`).toBe(true);
  }
});

test("each argument and option is refused if it has the wrong type, and a misspelt key is named", async () => {
  for (const [name, ...values] of calls) {
    for (const [k, value] of values.entries()) {
      const refusalOf = (other) => refusal(() => exported[name](...values.with(k, other)));
      await refusalOf(new Date(0));
      if (value.constructor !== Object || ["vertices", "values", "mesh"].some((key) => key in value)) continue;
      for (const [key, given] of Object.entries(value)) {
        expect(await refusalOf({ ...value, [key]: new Map() })).toContain(key);
        if (key.length > 2)
          expect(await refusalOf({ ...value, [`${key}x`]: given })).toContain(`did you mean "${key}"`);
      }
    }
  }
});

test.each([
  [() => solve(rings, { case: "williamson2", day: 0.1 }), /"day" \(did you mean "days"/],
  [() => solve(rings, { ...steady, viscocity: 1e5 }), /did you mean "viscosity"/],
  [() => solve(rings, { ...steady, until: "6h" }), /until must be a number, such as 21600, not the text "6h"/],
  [() => solve(rings, { ...steady, days: 1 }), /give `days` or `until`, not both/],
  [() => solve("ne2np4", steady), /mesh must be a mesh, not text: await makeGrid/],
  [() => solve(makeGrid("T5"), steady), /a promise: await it/],
  [() => solve(rings), /give either `case`/],
  [() => solve(mesh, steady), /Add them: withNodes\(mesh, \{ order: 4 \}\)/],
  [() => solve({ ...rings, fields: undefined }, steady), /mesh.fields is required/],
  [() => writeMesh(mesh, path("x.nc")), /swapped: give path before mesh/],
  [() => writeMesh(path("x.nc"), mesh, { to: "scrip" }), /did you mean "format"/],
  [() => rotate(mesh, [10, 20]), /an object such as \{ lon, lat, roll \}, not a list of 2/],
  [() => icosahedral(2, { order: 4 }), /use withNodes/],
  [() => library.faceAreas(mesh, 6371e3), /takes 1 argument, not 2/],
  [() => library.interpolant(mesh, { name: "a", location: "face", values: new Float64Array(80) })(10, 20), /takes 1/],
  [() => makeGrid("latlon", { nlats: 4 }), /did you mean "nlat"/],
  [() => makeGrid("latlon", { nside: 4 }), /latlon does not take `nside`, which belongs to healpix/],
  [() => resume(path("run.nc"), { dt: 100 }), /"dt" differs/],
  [() => resume(path("run.nc"), { case: "williamson5" }), /"case" differs/],
  [async () => (await solve(rings, steady)).sample(10, 20), /lon must be a list of numbers, not 10/],
  [async () => (await library.readRun(path("run.nc"))).field(0, "h"), /swapped: give name before level/],
])("a slip is refused: %#", async (call, message) => {
  expect(await refusal(call)).toMatch(message);
});

test("a mesh with any one part spoilt is refused by the name of that part", async () => {
  const sound = { ...library.withNodes(rings, { order: 2 }), rings: rings.rings };
  const spoilers = [
    (list) => list.slice(0, -1),
    (list, k) => Array.from(list).with(k % list.length, -2.5),
    () => undefined,
    () => "1,2,3",
  ];
  const parts = ["vertices", "faceVertices", "faceOffsets", "nodes.faceNodes", "nodes.faceOffsets", "rings.counts"];
  const property = fc.asyncProperty(
    fc.constantFrom(...parts),
    fc.constantFrom(...spoilers),
    fc.nat(),
    async (part, spoil, k) => {
      const [key, inner] = part.split(".");
      const spoilt = inner ? { ...sound[key], [inner]: spoil(sound[key][inner], k) } : spoil(sound[key], k);
      expect(await refusal(() => library.dual({ ...sound, [key]: spoilt }))).toContain(
        `mesh.${key === "faceVertices" ? "face" : key}`,
      );
    },
  );
  await fc.assert(property);
});

test.each(["vtu", "msh", "geojson", "nc"])(
  "a field of any numeric type is written to .%s, if its length fits",
  async (ending) => {
    const file = path(`field.${ending}`);
    const withValues = (values) => ({ ...mesh, fields: [{ name: "a", location: "face", values }] });
    expect(await refusal(() => writeMesh(file, withValues(new Float64Array(42))))).toMatch(/"a" has 42 values.* 80/);
    expect(existsSync(file)).toBe(false);
    const values = Array.from({ length: 80 }, (_, k) => k);
    for (const list of [values, Float32Array.from(values), Uint8Array.from(values)]) {
      await writeMesh(file, withValues(list));
      expect([...(await readMesh(file)).fields.find(({ name }) => name === "a").values]).toEqual(values);
    }
  },
);

test("looser calls that have one meaning work", async () => {
  expect([1, 2].map(icosahedral)[1]).toEqual(mesh);
  const { surface, vertices, faceOffsets, faceVertices } = mesh;
  const plain = {
    surface,
    vertices: [...vertices],
    faceOffsets: [...faceOffsets],
    faceVertices: Uint32Array.from(faceVertices),
  };
  expect(library.faceAreas(plain)).toEqual(library.faceAreas(mesh));
  expect(rotate(mesh, { lon: 10, lat: undefined, roll: null, note() {} })).toEqual(rotate(mesh, { lon: 10 }));
  expect((await readMesh(pathToFileURL(path("mesh.nc")))).vertices).toEqual(mesh.vertices);
  const options = {
    case: "williamson2",
    days: "0.125",
    alpha: "45deg",
    dt: 1000,
    every: 3600,
    output: path("same.nc"),
  };
  expect((await solve(rings, options)).time).toBe(10800);
  expect((await resume(path("same.nc"), { ...options, days: 0.25 })).time).toBe(21600);
});

test("a list of numbers may be any ArrayLike", () => {
  const sizes = [4, 8, 8, 4];
  expect(library.reduced({ sizes: { ...sizes, length: 4 } })).toEqual(library.reduced({ sizes }));
  expect(() => library.reduced({ sizes: { length: 4 } })).toThrow(/a list of numbers/);
});

test("fields, regions and bands may hold keys of the caller's own, but no misspelt one", async () => {
  const field = { name: "a", location: "vertex", values: new Float64Array(42).fill(0.5) };
  const write = (more) => writeMesh(path("own.nc"), { ...mesh, fields: [{ ...field, ...more }] });
  await write({ type: "temperature", flags: 3 });
  expect((await readMesh(path("own.nc"))).fields).toMatchObject([field]);
  expect(await refusal(() => write({ type: "int32" }))).toMatch(/byte, short, int/);

  const graded = (more) =>
    library.graded({
      spacing: 4e6,
      refine: [{ centre: [0, 10], radius: 1e6, spacing: 3e6, ...more }],
      bands: [{ south: 0, north: 10, spacing: 3e6, ...more }],
    });
  expect(graded({ name: "Sahel", note: "dry" })).toEqual(graded({}));
  expect(await refusal(() => graded({ centre: undefined, center: [0, 10] }))).toMatch(/did you mean "centre"/);
});

test("options of a wider type serve, with a note of what has no effect", async () => {
  const notes = [];
  const shared = { spacing: 4e6, coastSpacing: 1e6, note: (text) => notes.push(text) };
  expect(library.graded(shared)).toEqual(library.graded({ spacing: 4e6 }));
  expect(notes).toContain('"coastSpacing" is for ocean, and has no effect here');
  await writeMesh(path("shared.nc"), mesh);
  await readMesh(path("shared.nc"), { time: 0, note: shared.note });
  expect(notes).toContain('"time" is for openField, and has no effect here');
  const { nodes } = library.withNodes(mesh, { order: 2 });
  expect(library.withNodes(mesh, nodes).nodes).toEqual(nodes);
});
