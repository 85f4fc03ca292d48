import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeDataset } from "../../../src/formats/netcdf/file.ts";
import { fieldAttributes, nativeContent } from "../../../src/formats/netcdf/native.ts";
import { readMesh } from "../../../src/formats/read.ts";
import { writeMesh } from "../../../src/formats/write.ts";
import { createMesh, faceCount, nodeCount, vertexCount } from "../../../src/mesh/mesh.ts";
import { sum } from "../../../src/numerics/sum.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { ROOT, scratch } from "../../support/cli.js";
import { alter, anyGlobe, expectSameFaces, house, valuesOf } from "./support.js";

const path = scratch();

/** A value with each array as its bytes, so that -0 and the payload of a NaN count. */
const bits = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      ArrayBuffer.isView(part)
        ? `${part.constructor.name} ${Buffer.from(part.buffer, part.byteOffset, part.byteLength).toString("base64")}`
        : part,
    ),
  );

async function expectRoundTrip(mesh, options) {
  await writeMesh(path("mesh.nc"), mesh, options);
  expect(bits(await readMesh(path("mesh.nc")))).toEqual(bits(mesh));
}

const points = createMesh({
  vertices: Float64Array.of(0, 0, 1, -0, 0.6, 0.8),
  faceOffsets: Int32Array.of(0),
  faceVertices: new Int32Array(0),
});

test.each([
  ["nodes on a stretched cubed sphere", () => makeGrid("cubed-sphere", { n: 2, order: 3, stretch: 2, focus: "10,20" })],
  ["one cell a panel at order 1", () => makeGrid("cubed-sphere", { n: 1, order: 1 })],
  ["rings with both shapes of nodes", () => makeGrid("latlon", { nlon: 6, nlat: 5, order: 2 })],
  ["a rotated reduced grid", () => makeGrid("O4", { rotate: "30,40" })],
  ["HEALPix", () => makeGrid("H2")],
  ["a dual with its centres", () => makeGrid("icosahedral", { n: 2, dual: true })],
  ["a plane with boundaries and fields", house],
  ["a boundary with no edges", () => ({ ...house(), boundaries: [{ name: "", edges: new Int32Array(0) }] })],
  ["points with no faces", () => points],
])("%s comes back bit for bit", async (_, make) => {
  for (const compress of [false, true]) await expectRoundTrip(await make(), { compress });
});

test("any fields and any history come back bit for bit", async () => {
  const anyText = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("mesh", "n_face", "node_weight", "a b", "a_b", "time", "__proto__", "a\nb"),
  );
  const label = fc.option(fc.string({ unit: "grapheme" }), { nil: undefined });
  const anyField = fc.record({
    name: anyText,
    location: fc.constantFrom("vertex", "face", "node"),
    units: label,
    longName: label,
  });
  const anyFields = fc.uniqueArray(anyField, { selector: ({ name }) => name, maxLength: 5 });
  const base = await makeGrid("platonic", { solid: "tetrahedron", order: 2 });
  const counts = { vertex: vertexCount(base), face: faceCount(base), node: nodeCount(base) };
  const anyBits = fc.uint32Array({ minLength: 20, maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(
      anyFields,
      fc.array(anyText),
      anyBits,
      fc.boolean(),
      async (described, history, words, compress) => {
        words.set([1, 0xfff00000]);
        const fields = described.map((field) => ({
          ...field,
          values: new Float64Array(words.buffer, 0, counts[field.location]),
        }));
        await expectRoundTrip({ ...base, fields, history }, { compress });
      },
    ),
  );
});

test("any grid comes back bit for bit", async () => {
  await fc.assert(
    fc.asyncProperty(anyGlobe, async (mesh) => expectRoundTrip(await mesh)),
    { numRuns: 15 },
  );
});

// Never write this file again: it stands for those that users have stored.
test("a file of format version 1 still opens, with all its parts", async () => {
  const expected = JSON.parse(readFileSync(join(ROOT, "test/fixtures/native-v1.json"), "utf8"));
  for (const name of Object.keys(expected)) {
    const mesh = await readMesh(join(ROOT, "test/fixtures", name));
    const plain = JSON.stringify(mesh, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part));
    expect(JSON.parse(plain)).toEqual(expected[name]);
  }
});

test("other tools get the nodes' weights, which integrate z squared", async () => {
  await writeMesh(path("weights.nc"), await makeGrid("cubed-sphere", { n: 2, order: 8 }));
  const { node_weight: weights, node_lat: latitudes } = await valuesOf(path("weights.nc"));
  expect(sum(weights)).toBeCloseTo(4 * Math.PI, 12);
  expect(sum(weights.map((w, i) => w * Math.sin((latitudes[i] * Math.PI) / 180) ** 2))).toBeCloseTo(
    (4 * Math.PI) / 3,
    8,
  );
});

test("a field with a time is read at its last level, and other variables are ignored", async () => {
  const mesh = await makeGrid("platonic", { solid: "tetrahedron", order: 1 });
  const content = nativeContent(mesh);
  const attributes = fieldAttributes(mesh, { location: "node", units: "m" });
  const added = [
    {
      name: "h",
      type: "float",
      dimensions: ["time", "n_node"],
      attributes,
      data: Float32Array.of(1, 2, 3, 4, 5, 6, 7, 8),
    },
    { name: "state", type: "double", dimensions: ["n_node"], attributes: {} },
  ];
  await writeDataset(path("run.nc"), {
    ...content,
    dimensions: { ...content.dimensions, time: 2 },
    recordDimension: "time",
    variables: [...content.variables, ...added],
  });
  const { fields } = await readMesh(path("run.nc"));
  expect(fields).toEqual([{ name: "h", location: "node", units: "m", values: Float64Array.of(5, 6, 7, 8) }]);
});

test.each([
  [/version 3 .* newer orbmesh/, (_, { attributes }) => attributes.orbmesh_format.fill(3)],
  [/row 1 .* "vertex_xyz" is \(NaN/, (v) => v.vertex_xyz.data.fill(Number.NaN, 3, 4)],
  [/row 0 .* "face_vertices" holds 99/, (v) => v.face_vertices.data.fill(99, 0, 1)],
  [/"face_nodes" holds -7/, (v) => v.face_nodes.data.fill(-7, 0, 1)],
  [/"face_nodes" does not have the nodes/, (v) => v.face_nodes.attributes.order.fill(3)],
  [/"ring_count" sums to/, (v) => v.ring_count.data.fill(2, 0, 1)],
  [/"warp_factor" is 0/, (v) => v.warp_factor.data.fill(0)],
  [/lacks the variable "line_points"/, (v) => Reflect.deleteProperty(v, "line_points")],
  [/vertex_lon and vertex_lat disagree with vertex_xyz/, (v) => v.vertex_lon.data.fill(5)],
])("a changed file is refused: %s", async (message, change) => {
  await writeMesh(path("bad.nc"), await makeGrid("latlon", { nlon: 4, nlat: 4, order: 2, stretch: 2 }));
  await expect(readMesh(await alter(path("bad.nc"), change))).rejects.toThrow(message);
});

test("the file is plain UGRID too", async () => {
  await writeMesh(path("plain.nc"), house());
  await alter(path("plain.nc"), (_, { attributes }) => Reflect.deleteProperty(attributes, "orbmesh_format"));
  const mesh = await readMesh(path("plain.nc"));
  expectSameFaces(mesh, house(), 0);
  expect(mesh.fields).toEqual(house().fields);
  expect(mesh.boundaries.map(({ edges }) => edges)).toEqual(house().boundaries.map(({ edges }) => edges));
});

test("a field of the wrong length is refused", async () => {
  const fields = [{ name: "h", location: "node", values: Float64Array.of(1) }];
  await expect(writeMesh(path("x.nc"), { ...house(), fields })).rejects.toThrow(/"h" has 1 values/);
});

test("the file can be made in a browser", () => {
  const entryPoints = ["native", "classic-encode"].map((name) => join(ROOT, `dist/formats/netcdf/${name}.js`));
  const { errors } = buildSync({ entryPoints, bundle: true, platform: "browser", write: false, outdir: path() });
  expect(errors).toEqual([]);
});
