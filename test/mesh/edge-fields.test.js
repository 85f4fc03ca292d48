import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { drawFigure } from "../../src/figures/plot.ts";
import { readMesh } from "../../src/formats/read.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { dual } from "../../src/mesh/dual.ts";
import { diamondsOf, edgeMidpoints } from "../../src/mesh/edge-fields.ts";
import { interpolant } from "../../src/mesh/evaluate.ts";
import { faceAreas, faceCentres } from "../../src/mesh/geometry.ts";
import { meshShaper } from "../../src/mesh/mesh-options.ts";
import { reorder } from "../../src/mesh/reorder.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { remap } from "../../src/regrid/remap.ts";
import { pointAt } from "../../src/sphere/vector.ts";
import { alter } from "../formats/netcdf/support.js";
import { ROOT, scratch } from "../support/cli.js";

const path = scratch();
const height = ([x, y, z]) => x + 2 * y + 4 * z;

/** `rise` is the change of a function along each edge, and `middle` its value half way. */
function withEdgeFields(mesh) {
  const { count, vertices } = edgesOf(mesh);
  const atEnd = (k) => height(pointAt(mesh.vertices, vertices[k]));
  const points = edgeMidpoints(mesh);
  const values = (valueAt) => Float64Array.from({ length: count }, (_, edge) => valueAt(edge));
  const fields = [
    { name: "rise", location: "edge", oriented: true, values: values((e) => atEnd(2 * e + 1) - atEnd(2 * e)) },
    { name: "middle", location: "edge", values: values((edge) => height(pointAt(points, edge))) },
  ];
  return { ...mesh, fields };
}

function expectRight(mesh) {
  const expected = withEdgeFields(mesh).fields;
  expect(mesh.fields.map(({ values, ...rest }) => rest)).toEqual(expected.map(({ values, ...rest }) => rest));
  for (const [k, { values }] of expected.entries()) {
    expect(Array.from(mesh.fields[k].values)).toEqual(Array.from(values, (value) => expect.closeTo(value, 12)));
  }
}

const triangles = await makeGrid("icosahedral", { n: 3 });
const cells = withEdgeFields(dual(triangles));

async function noting(work) {
  const notes = [];
  return [await work((text) => notes.push(text)), notes.join("\n")];
}

test("renumbering keeps each value on its edge, with its sign", async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 4 }), fc.boolean(), async (n, dual) => {
      expectRight(reorder(withEdgeFields(await makeGrid("icosahedral", { n, dual }))));
    }),
    { seed: 1, numRuns: 8 },
  );
});

test.each(["ugrid", "mpas"])("the %s file gives them back", async (format) => {
  await writeMesh(path("edges.nc"), cells, { format });
  expectRight(await readMesh(path("edges.nc")));
});

test("a stored file of version 2 opens whole", async () => {
  expectRight(await readMesh(join(ROOT, "test/fixtures/native-v2-edges.nc")));
});

test("edges that run another way are refused in a native file, and turned round in plain UGRID", async () => {
  await writeMesh(path("turned.nc"), cells);
  await alter(path("turned.nc"), ({ edge_vertices, rise, middle }) => {
    for (const { data } of [edge_vertices, rise, middle]) data.reverse();
    rise.data.set(rise.data.map((value) => -value));
  });
  await expect(readMesh(path("turned.nc"))).rejects.toThrow(/edge_vertices disagrees with the faces/);
  await alter(path("turned.nc"), (_, { attributes }) => Reflect.deleteProperty(attributes, "orbmesh_format"));
  const [mesh, notes] = await noting((note) => readMesh(path("turned.nc"), { note }));
  expectRight(mesh);
  expect(notes).toContain('"rise" (signed by direction), "middle" (a scalar)');
});

test.each(["scrip", "esmf", "exodus", "gmsh", "vtu", "geojson", "obj", "fort14", "csv"])(
  "the %s writer names them as left out",
  async (format) => {
    const [, notes] = await noting((note) => writeMesh(path(format), withEdgeFields(triangles), { format, note }));
    expect(notes).toContain('the fields "rise", "middle"');
  },
);

test.each([{ dual: true }, { triangulate: true }, { relax: "lloyd", relaxSteps: 1 }])(
  "%j names them as left out",
  async (options) => {
    const [mesh, notes] = await noting((note) => meshShaper(options, note)(cells));
    expect(mesh.fields).toEqual([]);
    expect(notes).toContain('fields on the old edges: "rise", "middle"');
  },
);

test("a value holds over its edge's diamond, in a figure and as the source of remapping", () => {
  const [rise, middle] = cells.fields;
  expect(sum(faceAreas(diamondsOf(cells)))).toBeCloseTo(4 * Math.PI, 12);
  expect(interpolant(cells, middle)(pointAt(edgeMidpoints(cells), 17))).toBe(middle.values[17]);
  const centres = faceCentres(triangles);
  const [{ values }] = remap({ mesh: cells, field: middle }, triangles).fields;
  expect(Math.max(...values.map((value, k) => Math.abs(value - height(pointAt(centres, k)))))).toBeLessThan(0.2);
  expect(() => remap({ mesh: cells, field: rise }, triangles)).toThrow(/follows the direction of each edge/);
  expect(JSON.stringify(drawFigure(cells, { field: "rise", histogram: true }))).toContain("edges");
});
