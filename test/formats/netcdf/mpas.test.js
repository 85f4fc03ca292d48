import { expect, test } from "vitest";
import { repairMesh } from "../../../src/formats/repair.ts";
import { writeMesh } from "../../../src/formats/write.ts";
import { delaunay } from "../../../src/mesh/delaunay/delaunay.ts";
import { dual } from "../../../src/mesh/dual.ts";
import { createMesh, evenOffsets } from "../../../src/mesh/mesh.ts";
import { sum } from "../../../src/numerics/sum.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { cross, dot, normalise, pointAt, subtract } from "../../../src/sphere/vector.ts";
import { scratch } from "../../support/cli.js";
import { contentOf, expectClose, valuesOf } from "./support.js";

const path = scratch();

/** The file's variables, with `at(kind, id)` for a position and `row(name, id)` for a row, counting from 1. */
async function mpas(mesh) {
  const notes = [];
  await writeMesh(path("m.nc"), mesh, { format: "mpas", note: (text) => notes.push(text) });
  const [v, { dimensions, variables }] = [await valuesOf(path("m.nc")), await contentOf(path("m.nc"))];
  const widths = Object.fromEntries(variables.map(({ name, shape }) => [name, shape[1]]));
  const row = (name, id) => [...v[name].subarray((id - 1) * widths[name], id * widths[name])];
  const at = (kind, id) => ["x", "y", "z"].map((axis) => v[axis + kind][id - 1]);
  const ids = (name) => Array.from({ length: dimensions[name] }, (_, i) => i + 1);
  return { ...v, row, at, ids, notes: notes.join("\n"), dimensions };
}

const sorted = (list) => list.toSorted((a, b) => a - b);
const triangles = await makeGrid("icosahedral", { n: 4, rotate: "10,20,30" });
const globe = await mpas(triangles);
const northern = [...triangles.vertices.keys()].filter((i) => triangles.vertices[i - (i % 3) + 2] > 0.2);
const cap = await mpas(delaunay(Float64Array.from(northern, (i) => triangles.vertices[i])));

test.each([
  ["a globe", globe],
  ["a region", cap],
])("%s obeys the ordering rules", (_, m) => {
  const turn = (origin, a, b) => dot(origin, cross(subtract(a, origin), subtract(b, origin)));
  for (const edge of m.ids("nEdges")) {
    const [[first], [a, b]] = [m.row("cellsOnEdge", edge), m.row("verticesOnEdge", edge)];
    expect(turn(m.at("Cell", first), m.at("Vertex", a), m.at("Vertex", b))).toBeGreaterThan(0);
  }
  for (const cell of m.ids("nCells")) {
    const n = m.nEdgesOnCell[cell - 1];
    const [vertices, edges, cells] = ["vertices", "edges", "cells"].map((kind) => m.row(`${kind}OnCell`, cell));
    for (let k = 0; k < n; k++) {
      expect(sorted(m.row("verticesOnEdge", edges[k]))).toEqual(sorted([vertices[(k + n - 1) % n], vertices[k]]));
      expect(sorted(m.row("cellsOnEdge", edges[k]))).toEqual(sorted([cell, cells[k]]));
    }
  }
  for (const vertex of m.ids("nVertices")) {
    const [cells, edges] = [m.row("cellsOnVertex", vertex), m.row("edgesOnVertex", vertex)];
    for (let k = 0; k < 3; k++) {
      expect(edges[k] ? sorted(m.row("cellsOnEdge", edges[k])) : [0, 0]).toEqual(
        sorted([cells[(k + 2) % 3], cells[k]]),
      );
    }
    if (!cells.includes(0)) expect(turn(...cells.map((cell) => m.at("Cell", cell)))).toBeGreaterThan(0);
    expect(m.boundaryVertex[vertex - 1]).toBe(cells.includes(0) ? 1 : 0);
  }
});

test.each([
  ["a globe", globe],
  ["a region", cap],
])("the kites of %s tile its cells and its triangles", (_, m) => {
  const byCell = new Float64Array(m.areaCell.length + 1);
  for (const [slot, cell] of m.cellsOnVertex.entries()) byCell[cell] += m.kiteAreasOnVertex[slot];
  expectClose(byCell, [0, ...m.areaCell], 1e-15);
  expectClose(
    m.areaTriangle,
    m.ids("nVertices").map((vertex) => sum(m.row("kiteAreasOnVertex", vertex))),
    1e-15,
  );
});

test("a coast keeps the lengths, angles and kites that it had in the whole globe", async () => {
  const { vertices, centres, faceOffsets, faceVertices } = dual(triangles);
  const half = { faceOffsets: faceOffsets.slice(0, 81), faceVertices: faceVertices.slice(0, faceOffsets[80]) };
  const cap = await mpas(repairMesh({ points: vertices, centres: centres.slice(0, 240), ...half }, "half", {}).mesh);
  const twin = (kind, id) =>
    globe
      .ids(kind === "Edge" ? "nEdges" : "nVertices")
      .find((other) => dot(globe.at(kind, other), cap.at(kind, id)) > 1 - 1e-12);
  const coast = cap.ids("nEdges").filter((edge) => cap.row("cellsOnEdge", edge)[1] === 0);
  expect(coast.length).toBeGreaterThan(20);
  for (const edge of coast) {
    expect(cap.dcEdge[edge - 1]).toBeCloseTo(globe.dcEdge[twin("Edge", edge) - 1], 12);
    expect(Math.sin(cap.angleEdge[edge - 1] - globe.angleEdge[twin("Edge", edge) - 1])).toBeCloseTo(0, 12);
    const [vertex] = cap.row("verticesOnEdge", edge);
    const [kite] = cap.row("kiteAreasOnVertex", vertex);
    expect(globe.row("kiteAreasOnVertex", twin("Vertex", vertex))).toContainEqual(expect.closeTo(kite, 14));
  }
});

test("the weights conserve energy: they are antisymmetric once scaled (Thuburn et al. 2009)", () => {
  const scaled = (from, to) =>
    (globe.row("weightsOnEdge", from)[globe.row("edgesOnEdge", from).indexOf(to)] * globe.dcEdge[from - 1]) /
    globe.dvEdge[to - 1];
  const sums = globe.ids("nEdges").flatMap((edge) =>
    globe
      .row("edgesOnEdge", edge)
      .filter(Boolean)
      .map((other) => scaled(edge, other) + scaled(other, edge)),
  );
  expect(Math.max(...sums.map(Math.abs))).toBeLessThan(1e-14);
  expect(sum(globe.areaCell)).toBeCloseTo(4 * Math.PI, 12);
});

test("on regular hexagons the weights turn a uniform flow's normal parts into its tangential ones exactly", async () => {
  const n = 7;
  const vertices = Float64Array.from({ length: 3 * n * n }, (_, k) => {
    const [i, j] = [Math.floor(k / 3) % n, Math.floor(k / 3 / n)];
    return [1e3 * (i + j / 2), 1e3 * j * Math.sqrt(0.75), 0][k % 3];
  });
  const corners = [...Array(n * (n - 1)).keys()]
    .filter((v) => v % n < n - 1)
    .flatMap((v) => [v, v + 1, v + n, v + 1, v + n + 1, v + n]);
  const m = await mpas(
    createMesh({
      surface: "plane",
      vertices,
      faceOffsets: evenOffsets(corners.length / 3, 3),
      faceVertices: Int32Array.from(corners),
    }),
  );
  expect(m.dimensions.nCells).toBe(25);
  expect(m.notes).toMatch(/24 cells have their centre on the boundary/);
  expectClose(
    m.dcEdge,
    m.dcEdge.map(() => 1e3),
    1e-9,
  );
  for (const edge of m.ids("nEdges").filter((e) => m.nEdgesOnEdge[e - 1] === 10)) {
    const parts = m
      .row("edgesOnEdge", edge)
      .slice(0, 10)
      .map((other, k) => m.row("weightsOnEdge", edge)[k] * Math.cos(m.angleEdge[other - 1] - 0.3));
    expect(sum(parts)).toBeCloseTo(-Math.sin(m.angleEdge[edge - 1] - 0.3), 12);
  }
});

test.each(["0", "0,31.7", "0,58.282525588538995"])(
  "angleEdge gives the normal, next to a pole and on it (rotated by %s)",
  async (rotate) => {
    const m = await mpas(await makeGrid("icosahedral", { n: 1, rotate }));
    for (const edge of m.ids("nEdges")) {
      const [lon, lat, angle] = [m.lonEdge, m.latEdge, m.angleEdge].map((values) => values[edge - 1]);
      const east = [-Math.sin(lon), Math.cos(lon), 0];
      const north = [-Math.sin(lat) * Math.cos(lon), -Math.sin(lat) * Math.sin(lon), Math.cos(lat)];
      const [first, second] = m.row("cellsOnEdge", edge).map((cell) => m.at("Cell", cell));
      expectClose(
        east.map((x, k) => x * Math.cos(angle) + north[k] * Math.sin(angle)),
        normalise(subtract(second, first)),
        1e-13,
      );
    }
  },
);

test("the cells are round the vertices, in order; cells that are not Voronoi get a note", async () => {
  expect(globe.at("Cell", 17)).toEqual(pointAt(triangles.vertices, 16));
  expect(globe.notes).not.toMatch(/not Voronoi/);
  const cube = await mpas(await makeGrid("C4"));
  expect(cube.notes).toMatch(/not Voronoi.*\nvertexDegree is 4/);
  expect(cube.dimensions.vertexDegree).toBe(4);
  expect(sum(cube.areaTriangle)).toBeCloseTo(4 * Math.PI, 12);
});
