import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withDataset } from "../../src/formats/netcdf/open.ts";
import { cut, faceAreas, makeGrid, meshReport, readMesh, writeMesh } from "../../src/index.ts";
import { edgeMidpoints } from "../../src/mesh/edge-fields.ts";
import { faceCentres } from "../../src/mesh/geometry.ts";
import { faceCount } from "../../src/mesh/mesh.ts";
import { boundaryEdges, edgesOf } from "../../src/mesh/topology.ts";
import { sum } from "../../src/numerics/sum.ts";
import { refused, scratch, succeeds } from "../support/cli.js";

const path = scratch();
const disc = (lon, lat, km) => ({ centre: [lon, lat], radius: 1000 * km });
const xOf = (points) => points.filter((_, k) => k % 3 === 0);
const cells = await makeGrid("icosahedral", { n: 12, dual: true });
const MESHES = [
  cells,
  await makeGrid("icosahedral", { n: 5, order: 3 }),
  await makeGrid("ne5np4"),
  await makeGrid("stereographic", { centre: "0,90", spacing: "800km", nx: 16 }),
];

function fieldsOfX(mesh) {
  const ends = edgesOf(mesh).vertices;
  const rise = xOf(edgeMidpoints(mesh)).map(
    (_, e) => mesh.vertices[3 * ends[2 * e + 1]] - mesh.vertices[3 * ends[2 * e]],
  );
  return [
    { name: "vertex", location: "vertex", values: xOf(mesh.vertices) },
    { name: "face", location: "face", values: xOf(faceCentres(mesh)) },
    { name: "rise", location: "edge", oriented: true, values: rise },
    ...(mesh.nodes ? [{ name: "node", location: "node", values: xOf(mesh.nodes.positions) }] : []),
  ];
}

test("fields stay at their points, and the boundary is named whole and does not touch itself", () => {
  const regions = fc.tuple(fc.nat(359), fc.integer({ min: 40, max: 90 }), fc.integer({ min: 1500, max: 4000 }));
  fc.assert(
    fc.property(fc.nat(MESHES.length - 1), regions, fc.nat(1), (k, region, rim) => {
      const pairs = (mesh, edges = edgesOf(mesh)) =>
        boundaryEdges(edges).map((edge) => [...edges.vertices.subarray(2 * edge, 2 * edge + 2)]);
      const coast = { name: "coast", edges: Int32Array.from(pairs(MESHES[k]).flat()) };
      const part = cut({ ...MESHES[k], fields: fieldsOfX(MESHES[k]), boundaries: [coast] }, disc(...region), { rim });
      const wanted = fieldsOfX(part);
      expect(part.fields.slice(0, wanted.length).map(({ values }) => values.map((value) => value + 0))).toEqual(
        wanted.map(({ values }) => values.map((value) => value + 0)),
      );
      const named = part.boundaries.flatMap(({ edges }) => Array.from(pairsAsText(edges)));
      expect(named.sort()).toEqual(pairs(part).map(String).sort());
      expect(new Set(pairs(part).map(([from]) => from)).size).toBe(named.length);
      expect(part.boundaries.at(-1).name).toBe("open-cut");
      expect(meshReport(part).faults).toEqual([]);
    }),
    { numRuns: 24 },
  );
});

function* pairsAsText(edges) {
  for (let k = 0; k < edges.length; k += 2) yield `${edges[k]},${edges[k + 1]}`;
}

test("a box along the lines of a plane takes its own faces, and each ring one more all round", async () => {
  const part = await makeGrid("box", { nx: 10, extent: "0,10,0,10", cells: "quad", cut: "3,6,4,6", rim: 2 });
  const counts = [0, 1, 2].map((ring) => part.fields[0].values.filter((value) => value === ring).length);
  expect(counts).toEqual([3 * 2, 5 * 4 - 3 * 2, 7 * 6 - 5 * 4]);
  expect(sum(faceAreas(part))).toBeCloseTo(42, 10);
});

test("a file of polygons is the same region as its box", async () => {
  const ring = [
    [-20, 0],
    [20, 0],
    [20, 30],
    [-20, 30],
    [-20, 0],
  ];
  writeFileSync(path("box.json"), JSON.stringify({ type: "Polygon", coordinates: [ring] }));
  const [a, b] = await Promise.all([path("box.json"), "-20,20,0,30"].map((region) => makeGrid("ne4", { cut: region })));
  expect(a.vertices).toEqual(b.vertices);
  expect(faceCount(a)).toBeLessThan(12);
});

test("a region that is empty, too large or too small is refused with the remedy", async () => {
  const write = (mesh, format = "mpas") => writeMesh(path("no.nc"), mesh, { format });
  expect(() => cut(cells, disc(3, 3, 1))).toThrow(/holds no point of the mesh.*widen the region/);
  expect(() => cut(cells, disc(0, 0, 18000), { rim: 7 })).toThrow(/nothing is left to cut off/);
  await expect(write(cut(cells, disc(0, 90, 100), { rim: 7 }))).rejects.toThrow(/too small for its 7 rings.*Widen/);
  const twice = cut(cut(cells, disc(0, 90, 4000)), disc(0, 90, 2000), { rim: 7 });
  await expect(write(twice)).rejects.toThrow(/room for only \d of the 7 rings/);
  const triangles = cut(MESHES[1], disc(0, 90, 2000));
  await expect(write(triangles)).rejects.toThrow(/take the dual first/);
  await expect(write(triangles, "icon")).rejects.toThrow(/too small for its boundary rows/);
  await expect(write(cells, "icon")).rejects.toThrow(/only triangles/);
  await expect(makeGrid("ne2", { rim: 2 })).rejects.toThrow(/needs/);
});

test("a cut that was stored is refused as MPAS, since the uncut mesh is gone", async () => {
  await writeMesh(path("stored.nc"), cut(cells, disc(0, 90, 2000), { rim: 7 }));
  expect(refused("convert", path("stored.nc"), path("no.nc"), "--to", "mpas")).toMatch(
    /with the uncut mesh as its input/,
  );
});

test("a field that is added after the cut reaches the MPAS file, beside the masks", async () => {
  const part = cut(cells, disc(0, 90, 2000), { rim: 7 });
  await writeMesh(path("part.nc"), { ...part, fields: [...part.fields, ...fieldsOfX(part)] }, { format: "mpas" });
  const read = await readMesh(path("part.nc"));
  const values = (mesh, name) => mesh.fields.find((field) => field.name === name).values;
  expect(values(read, "bdyMaskCell")).toEqual(values(part, "rim"));
  for (const field of fieldsOfX(part)) expect(values(read, field.name)).toEqual(field.values);
});

test("the graph of a partition for MPAS is that of the cells in the file", async () => {
  succeeds("partition", "R2B1", "--parts", 4, "--to", "mpas", "-o", path("parts.nc"), "--graph", path("graph.info"));
  const lines = (name) => readFileSync(path(name), "utf8").trim().split("\n");
  const [table, parts] = await withDataset(path("parts.nc"), ({ variables }) =>
    ["cellsOnCell", "part"].map((name) => [...variables.get(name).read()]),
  );
  const [header, ...rows] = lines("graph.info");
  expect(header).toBe("162 480");
  expect(rows.map((row) => row.split(" ").map(Number).sort())).toEqual(
    parts.map((_, cell) =>
      table
        .slice(6 * cell, 6 * cell + 6)
        .filter(Boolean)
        .sort(),
    ),
  );
  expect(lines("graph.info.part.4").map(Number)).toEqual(parts);
});

test.each([
  ["R3B1", {}, "grid.nc", [3, 1]],
  ["R2B3", { cut: "0,90,4000km" }, "grid.nc", [2, 3]],
])("an ICON file of %s %j has its root and level", async (name, options, file, wanted) => {
  await writeMesh(path(file), await makeGrid(name, options), { format: "icon" });
  const found = await withDataset(path(file), ({ attributes }) => [attributes.grid_root[0], attributes.grid_level[0]]);
  expect(found).toEqual(wanted);
});
