import fc from "fast-check";
import { expect, test } from "vitest";
import { readMesh } from "../../../src/formats/read.ts";
import { writeMesh } from "../../../src/formats/write.ts";
import { faceCount, nodeCount, vertexCount, withField } from "../../../src/mesh/mesh.ts";
import { sum } from "../../../src/numerics/sum.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { orbmesh, refused, scratch } from "../../support/cli.js";
import { expectSphere } from "../../support/valid.js";
import { alter, anyGlobe, contentOf, expectClose, expectSameFaces, house, readNoting, valuesOf } from "./support.js";

const path = scratch();

async function written(mesh, format, options) {
  const notes = [];
  await writeMesh(path("out.nc"), mesh, { format, ...options, note: (text) => notes.push(text) });
  return { file: path("out.nc"), notes: notes.join("\n") };
}

test.each(["scrip", "esmf", "exodus", "mpas"])("%s gives back any mesh and its fields", async (format) => {
  await fc.assert(
    fc.asyncProperty(anyGlobe, fc.nat(4), async (promised, draw) => {
      const bare = await promised;
      fc.pre(format !== "mpas" || bare.faceVertices.length > 3 * faceCount(bare));
      const values = Float64Array.from({ length: faceCount(bare) }, (_, face) => (face === 1 ? Number.NaN : face / 3));
      const mesh = withField(bare, { name: "height", location: "face", values });
      const found = await readMesh((await written(mesh, format, { compress: draw === 0 })).file);
      expectSameFaces(found, mesh);
      expect(found.fields).toEqual(mesh.fields);
      if (mesh.centres && format !== "exodus") expectClose(found.centres, mesh.centres, 1e-14);
    }),
    { numRuns: 12 },
  );
});

test.each(["esmf", "exodus"])("%s holds a plane", async (format) => {
  const found = await readMesh((await written(house(), format)).file);
  expectSameFaces(found, house(), 0);
  expect(found.fields).toEqual(house().fields);
});

test("Exodus has one block for each shape, and keeps the faces' order and the boundaries", async () => {
  const { file } = await written(house(), "exodus");
  const { variables } = await contentOf(file);
  expect(variables.flatMap(({ attributes }) => attributes.elem_type ?? [])).toEqual(["TRI3", "QUAD4", "NSIDED"]);
  expect(await valuesOf(file)).toMatchObject({ elem_ss2: Int32Array.of(1, 1), side_ss2: Int32Array.of(2, 3) });
  expect((await readMesh(file)).boundaries).toEqual(house().boundaries);

  const globe = await makeGrid("latlon", { nlon: 6, nlat: 4 });
  const { dimensions } = await contentOf((await written(globe, "exodus")).file);
  expect(dimensions).toMatchObject({
    num_el_blk: 2,
    num_el_in_blk1: 12,
    num_nod_per_el1: 3,
    num_el_in_blk2: 6,
    num_nod_per_el2: 4,
  });
});

test.each(["poles", "offset", "interior", "gaussian"])("a lat-lon grid (%s) has rank 2 in SCRIP", async (latitudes) => {
  const { file } = await written(await makeGrid("latlon", { nlon: 8, nlat: 5, latitudes }), "scrip");
  const { grid_dims, grid_area, grid_center_lon } = await valuesOf(file);
  expect(grid_dims).toEqual(Int32Array.of(8, 5));
  expect(sum(grid_area)).toBeCloseTo(4 * Math.PI, 12);
  expectClose(grid_center_lon.slice(0, 8), grid_center_lon.slice(16, 24), 1e-12);
  const boxes = await readMesh(file);
  expect(expectSphere(boxes).faces).toBe(40);
  expect((await valuesOf((await written(boxes, "scrip")).file)).grid_dims).toEqual(Int32Array.of(8, 5));
});

test("a reduced grid has a box for each point in SCRIP, and rank 1", async () => {
  const grid = await makeGrid("O4");
  const { grid_dims, grid_area } = await valuesOf((await written(grid, "scrip")).file);
  expect(grid_dims).toEqual(Int32Array.of(vertexCount(grid)));
  expect(sum(grid_area)).toBeCloseTo(4 * Math.PI, 12);
});

test("the field mask is the format's own mask", async () => {
  const mask = { name: "mask", location: "face", values: Float64Array.of(1, 0, 0, 1, 1, 1) };
  const mesh = withField(await makeGrid("C1"), mask);
  for (const [format, name] of [
    ["scrip", "grid_imask"],
    ["esmf", "elementMask"],
  ]) {
    const { file } = await written(mesh, format);
    expect((await valuesOf(file))[name]).toEqual(Int32Array.from(mask.values));
    expect((await readMesh(file)).fields).toEqual([mask]);
  }
});

test("SCRIP in radians, without areas, clockwise or in single precision is the same mesh", async () => {
  const mesh = await makeGrid("icosahedral", { n: 3, dual: true });
  const angles = (v) => Object.values(v).filter(({ name }) => /_l(on|at)$/.test(name));
  const variant = async (change) => readNoting(await alter((await written(mesh, "scrip")).file, change));
  const inRadians = await variant((v) => {
    Reflect.deleteProperty(v, "grid_area");
    for (const one of angles(v))
      Object.assign(one, { data: one.data.map((x) => (x * Math.PI) / 180), attributes: { units: "radians" } });
  });
  expectSameFaces(inRadians.mesh, mesh);
  const clockwise = await variant((v) => {
    for (const { data } of [v.grid_corner_lon, v.grid_corner_lat])
      for (let i = 0; i < data.length; i += 6) data.subarray(i, i + 6).reverse();
  });
  expectSameFaces(clockwise.mesh, mesh);
  expect(clockwise.notes).toMatch(/92 of 92 faces ran clockwise/);
  const single = await variant((v) => {
    v.grid_corner_lon.data = v.grid_corner_lon.data.map((lon, i) => (i % 2 ? lon - 360 : lon));
    for (const one of angles(v)) one.type = "float";
  });
  expectSameFaces(single.mesh, mesh, 1e-6);
});

test("a writer says what it leaves out, and refuses what it cannot hold", async () => {
  const { notes } = await written(
    withField(await makeGrid("ne2np3"), { name: "z", location: "vertex", values: new Float64Array(26) }),
    "scrip",
  );
  expect(notes).toMatch(/a cell for each of the 98 nodes.*leaves out the field "z"/s);
  await expect(written(house(), "scrip")).rejects.toThrow(/only meshes of the sphere/);
  const points = { ...house(), faceOffsets: Int32Array.of(0), faceVertices: new Int32Array(0) };
  for (const format of ["esmf", "exodus", "mpas"]) await expect(written(points, format)).rejects.toThrow(/needs faces/);
});

test("convert chooses the format, applies mesh options and records itself", async () => {
  await writeMesh(path("c2.exo"), { ...(await makeGrid("C2")), history: ["first"] });
  expect(orbmesh("convert", path("c2.exo"), path("c2.nc"), "--order", 3).stderr).toBe("");
  expect(nodeCount(await readMesh(path("c2.nc")))).toBe(218);
  expect((await readMesh(path("c2.nc"))).history).toEqual(["first", expect.stringMatching(/--order 3/)]);
  expect(refused("convert", "C2", path("x.nc"), "--to", "scripp")).toMatch(/did you mean "scrip"/);
  await expect(writeMesh(path("x.obj"), house(), { compress: true })).rejects.toThrow(/for the NetCDF formats/);
});
