import fc from "fast-check";
import { expect, test } from "vitest";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { icosahedral } from "../../src/grids/icosahedral.ts";
import { dual } from "../../src/mesh/dual.ts";
import { nodeWeights } from "../../src/mesh/metric.ts";
import { withNodes } from "../../src/mesh/nodes.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { openGrid } from "../../src/pipeline/open-data.ts";
import { sitesOf } from "../../src/pipeline/regrid/make-map.ts";
import { threadedOverlaps } from "../../src/pipeline/regrid/threaded-overlaps.ts";
import { firstOrderPlan } from "../../src/regrid/first-order.ts";
import { allOverlaps } from "../../src/regrid/overlap-job.ts";
import { remapping } from "../../src/regrid/remap.ts";
import { secondOrderPlan } from "../../src/regrid/second-order.ts";
import { applyMatrix } from "../../src/regrid/sparse.ts";
import { meshOf, warped } from "../mesh/specimens.js";
import { maxDifference } from "../support/valid.js";
import { errorsOf, exactly, FIELDS } from "./fields.js";

const named = async (name) => sitesOf(await openGrid(name)).sites;
const faces = (mesh) => ({ mesh, location: "face" });
const nodes = (mesh, order) => ({ mesh: withNodes(mesh, { order }), location: "node" });
const integral = (values, areas) => sum(values.map((value, k) => (value || 0) * areas[k]));

function mapBetween(source, target) {
  const { job, finish } = secondOrderPlan({ sites: source }, { sites: target });
  return finish(allOverlaps(job));
}

test.each([
  ["cubes onto boxes", (n) => [faces(cubedSphere(2 * n)), named(`r${12 * n}x${6 * n}`)], 2.8],
  ["boxes onto hexagons", (n) => [named(`${60 / n}deg`), faces(dual(icosahedral(2 * n)))], 2.8],
  ["nodes onto boxes", (n) => [nodes(cubedSphere(n), 3), named(`r${10 * n}x${5 * n}`)], 3.5],
  ["hexagons onto nodes", (n) => [faces(dual(icosahedral(n))), nodes(cubedSphere(n), 2)], 2.5],
])("%s converge at third order, or the elements' own", async (_, pair, order) => {
  const errors = [];
  for (const n of [3, 6]) {
    const [source, target] = await Promise.all(pair(n));
    const map = mapBetween(source, target);
    const values = applyMatrix(map.matrix, exactly(source, FIELDS.Y22));
    errors.push(errorsOf(values, exactly(target, FIELDS.Y22), map.target.areas)[1]);
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order);
});

test("the mean of z over a box is that of its parallels' sines", async () => {
  const source = nodes(cubedSphere(3), 5);
  const means = applyMatrix(
    mapBetween(source, await named("30deg")).matrix,
    exactly(source, (_x, _y, z) => z),
  );
  const sine = (row) => Math.sin(((row - 3) * Math.PI) / 6);
  const exact = means.map((_, k) => (sine(Math.floor(k / 12)) + sine(Math.floor(k / 12) + 1)) / 2);
  expect(maxDifference(means, exact)).toBeLessThan(1e-6);
});

test("every pair keeps constants, and the integral under areas or the nodes' weights", async () => {
  const all = [
    faces(cubedSphere(1)),
    faces(warped(dual(icosahedral(2)), 2)),
    { mesh: icosahedral(2), location: "vertex" },
    { mesh: await makeGrid("O2"), location: "vertex" },
    await named("r9x5"),
    nodes(warped(cubedSphere(2), 1.5), 3),
    nodes(icosahedral(1), 2),
  ];
  const any = fc.constantFrom(...all.keys()).map((k) => all[k]);
  fc.assert(
    fc.property(any, any, (source, target) => {
      const map = mapBetween(source, target);
      const [from, to] = [source, target].map(({ mesh, location }, k) =>
        location === "node" ? nodeWeights(mesh, mesh.nodes) : [map.source, map.target][k].areas,
      );
      const rough = from.map((_, k) => 2 + Math.sin(k * k));
      expect(Math.abs(integral(applyMatrix(map.matrix, rough), to) / integral(rough, from) - 1)).toBeLessThan(1e-13);
      expect(maxDifference(applyMatrix(map.matrix, rough.fill(1)), to.slice().fill(1))).toBeLessThan(1e-13);
    }),
    { numRuns: 25 },
  );
});

test("bounded results keep a step's range and its integral, and a gap loses nothing", async () => {
  const mesh = cubedSphere(6);
  const values = exactly(faces(mesh), (x, _, z) => (x > 0.8 ? Number.NaN : Number(z > 0.3))).map(Math.round);
  const from = { mesh, field: { name: "f", location: "face", values } };
  const [free, bounded] = [false, true].map((bounded) =>
    remapping(from, icosahedral(6), { method: "conservative2", bounded }),
  );
  const range = ({ field }) => [Math.min, Math.max].map((f) => f(...field.values.filter(Number.isFinite)));
  expect(range(free)[0]).toBeLessThan(-0.02);
  expect(range(bounded)).toEqual([0, 1]);
  for (const { target, source } of [free, bounded])
    expect(Math.abs(target.integral / integral(values, source.areas) - 1)).toBeLessThan(1e-13);
});

test("on the plane, a quadratic is exact away from the boundary", async () => {
  const mesh = await makeGrid("box", { nx: 6, ny: 6, extent: "0,6,0,6", cells: "quad" });
  const f = (x, y) => x * y + x * x;
  const triangle = { ...meshOf([1.5, 1.2, 0, 4.6, 2, 0, 2, 4.9, 0], [[0, 1, 2]]), surface: "plane" };
  const window = {
    ...meshOf(
      [0, 0, 0, 6, 0, 0, 6, 6, 0, 0, 6, 0, ...triangle.vertices],
      [
        [4, 5, 6],
        [0, 1, 5, 4],
        [1, 2, 6, 5],
        [2, 3, 0, 4, 6],
      ],
    ),
    surface: "plane",
  };
  const from = { mesh, field: { name: "f", location: "face", values: exactly(faces(mesh), f) } };
  const [mean] = remapping(from, window, { method: "conservative2" }).field.values;
  // Over a triangle, the mean of a quadratic is that at the middles of its sides.
  expect(mean).toBeCloseTo((f(3.05, 1.6) + f(3.3, 3.45) + f(1.75, 3.05)) / 3, 11);
});

test("sides that start tangent to a parallel tile the boxes, to the same bits on two threads", async () => {
  const { job, finish } = firstOrderPlan({ sites: faces(cubedSphere(40)) }, { sites: await named("0.75deg") });
  const [one, two] = [finish(allOverlaps(job)), finish(await threadedOverlaps(job, 2))];
  expect(one.target.fractions.every((share) => Math.abs(share - 1) < 1e-11)).toBe(true);
  expect(Buffer.from(two.matrix.values.buffer).equals(Buffer.from(one.matrix.values.buffer))).toBe(true);
});
