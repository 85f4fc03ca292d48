import fc from "fast-check";
import { expect, test } from "vitest";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { icosahedral } from "../../src/grids/icosahedral.ts";
import { curveOrder } from "../../src/mesh/curve.ts";
import { interpolant } from "../../src/mesh/evaluate.ts";
import { cornerMeans } from "../../src/mesh/geometry.ts";
import { withNodes } from "../../src/mesh/nodes.ts";
import { curvePartition, graphOf, partitionReport } from "../../src/mesh/partition.ts";
import { reorder } from "../../src/mesh/reorder.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { pointsOf } from "../../src/regrid/sites.ts";
import { pointAt } from "../../src/sphere/vector.ts";
import { expectSphere } from "../support/valid.js";
import { facesOf, filledEll, spiral, squares } from "./specimens.js";

const measured = (mesh, parts, depth, at) =>
  partitionReport(graphOf(mesh, at), curvePartition(mesh, parts, at), parts, depth);

test("the curve steps from each square to a neighbour, and closes on the sphere", () => {
  for (const [mesh, closes] of [
    [cubedSphere(8), 1],
    [squares(16), 0],
  ]) {
    const order = curveOrder(mesh.surface, cornerMeans(mesh));
    const faces = facesOf(mesh);
    const shared = (k) =>
      faces[order[k]].filter((vertex) => faces[order[(k + 1) % order.length]].includes(vertex)).length;
    expect(
      Array.from({ length: order.length - 1 + closes }, (_, k) => shared(k)).filter((count) => count !== 2),
    ).toEqual([]);
  }
});

test("six parts of a cubed sphere are its panels", () => {
  const each = (value) => Array(6).fill(value);
  expect(measured(cubedSphere(5), 6, 2)).toEqual({
    parts: 6,
    sizes: each(25),
    imbalance: 1,
    edgeCut: 12 * 5,
    halos: each(4 * 5 * 2),
    neighbours: each(4),
    pieces: each(1),
  });
});

test("parts differ in size by at most one", () => {
  const mesh = icosahedral(4);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 162 }), fc.constantFrom("face", "vertex"), (parts, at) => {
      const { sizes } = measured(mesh, parts, 1, at);
      expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    }),
  );
  expect(() => curvePartition(mesh, 321)).toThrow("320 faces cannot make 321 parts");
  expect(() => curvePartition(mesh, 1.5)).toThrow("whole number");
});

test("faces that share two edges are neighbours once", () => {
  const mesh = filledEll;
  expect(graphOf(mesh)).toEqual({ offsets: Int32Array.of(0, 1, 2), neighbours: Int32Array.of(1, 0) });
});

test("reordering keeps every field, centre and boundary in its place", () => {
  const base = withNodes(icosahedral(3), { order: 3 });
  const fields = ["face", "vertex", "node"].map((location) => ({
    name: location,
    location,
    values: pointsOf({ mesh: base, location }).filter((_, k) => k % 3 === 0),
  }));
  const before = {
    ...base,
    fields,
    centres: cornerMeans(base),
    boundaries: [{ name: "line", edges: base.faceVertices.slice(30, 32) }],
  };
  const after = reorder(before);
  expect(expectSphere(after)).toEqual(expectSphere(before));
  expect(after.centres).toEqual(cornerMeans(after));
  expect(after.nodes.positions.subarray(0, after.vertices.length)).toEqual(after.vertices);
  const [from, to] = [before, after].map((mesh) =>
    [...mesh.boundaries[0].edges].map((vertex) => pointAt(mesh.vertices, vertex)),
  );
  expect(to).toEqual(from);
  for (const k of fields.keys()) {
    const [old, renumbered] = [before, after].map((mesh) => spiral(40).slice(1).map(interpolant(mesh, mesh.fields[k])));
    expect(renumbered).toEqual(old);
  }
  expect([...curvePartition(after, 7)]).toEqual([...curvePartition(after, 7).toSorted()]);
});

test("a ring grid keeps its points in their rings", async () => {
  const mesh = await makeGrid("O4");
  expect(reorder(mesh).vertices).toEqual(mesh.vertices);
});
