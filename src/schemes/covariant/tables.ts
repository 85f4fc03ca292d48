/** Fills the kernels' tables of operators and geometry. */
import type { Problem } from "../../cases/case.js";
import { lineInterpolation } from "../../element/line.js";
import { apply, dense, invert, transpose } from "../../numerics/dense.js";
import type { Rule } from "../../numerics/jacobi.js";
import type { Arena } from "../../runtime/arena.js";
import { forEachLane } from "../../spaces/elements/element-mesh.js";
import { storeMatrix } from "../../spaces/elements/matrix.js";
import { massMatrix, quadratureOf } from "../../spaces/elements/quadrature.js";
import { dot, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import { sideTables } from "../dg/geometry.js";
import { Plan as DgPlan } from "../dg/layout.js";
import { combine, type Frame } from "./chart.js";
import { Plan, Point, Side } from "./layout.js";
import type { Triangles } from "./triangles.js";

/** The covariant components of each side's outward normal, over the Jacobian, for a coordinate from -1 to 1 along it. */
export const SIDE_NORMALS: readonly (readonly [number, number])[] = [
  [0, -0.5],
  [0.5, 0.5],
  [-0.5, 0],
];

/** Writes one lane of record `index` of a table whose records are as long as `values`. */
function putLane(table: Float64Array, index: number, lane: number, values: readonly number[]): void {
  for (let k = 0; k < values.length; k++) table[2 * (index * values.length + k) + lane] = values[k];
}

/** The plan's entries for integrals over elements. `groundOf` gives the orography at a face's nodes. */
export function volumeEntries(
  arena: Arena,
  { block, element, chartOf }: Triangles,
  problem: Problem,
  groundOf: (face: number) => Float64Array,
): Record<number, number> {
  const { size, cubature } = element;
  const { weights, value, byR, byS } = quadratureOf(element, cubature.degree);
  const count = weights.length;
  const geometry = arena.doubles(2 * Point.Size * count * block.pairs);
  const inverseMass = arena.doubles(2 * size * size * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    const frames = chartOf(face).framesAt(cubature.points);
    const areas = weights.map((weight, i) => weight * frames[i].jacobian);
    const [groundR, groundS] = [apply(byR[0], groundOf(face)), apply(byS[0], groundOf(face))];
    frames.forEach(({ point, dual: [r, s], jacobian, bend }, i) => {
      const put = (slot: Point, entry: number): void => {
        geometry[2 * ((pair * count + i) * Point.Size + slot) + lane] = entry;
      };
      put(Point.Area, areas[i]);
      put(Point.MetricRR, dot(r, r));
      put(Point.MetricRS, dot(r, s));
      put(Point.MetricSS, dot(s, s));
      put(Point.BendR, 2 * bend[0]);
      put(Point.BendS, 2 * bend[1]);
      put(Point.Coriolis, problem.coriolis(point) * jacobian);
      put(Point.GroundR, problem.gravity * groundR[i]);
      put(Point.GroundS, problem.gravity * groundS[i]);
    });
    const { data } = invert(massMatrix(value, areas));
    for (let k = 0; k < data.length; k++) inverseMass[2 * (pair * data.length + k) + lane] = data[k];
  });
  const stacked = dense(3 * count, size);
  for (const [k, [{ data }]] of [value, byR, byS].entries()) stacked.data.set(data, k * data.length);
  return {
    [Plan.Points]: count,
    [Plan.PointGeometry]: geometry.byteOffset,
    [Plan.InverseMass]: inverseMass.byteOffset,
    [Plan.Value]: storeMatrix(arena, value[0]),
    [Plan.Test]: storeMatrix(arena, transpose(stacked)),
  };
}

/** The plan's entries for integrals along sides, which `rule` takes of the interpolant of the flux. */
export function sideEntries(
  arena: Arena,
  { elements, block, element, chartOf }: Triangles,
  rule: Rule,
): Record<number, number> {
  const { order, sides, points } = element;
  const geometry = arena.doubles(2 * Side.Size * 3 * (order + 1) * block.pairs);
  const framesAlong = (face: number, side: number): Frame[] => {
    const chart = chartOf(face);
    return Array.from(sides[side], (node) => chart.frameAt(points[2 * node], points[2 * node + 1]));
  };
  forEachLane(block, (face, pair, lane) => {
    SIDE_NORMALS.forEach(([alongR, alongS], side) => {
      const across = elements.across[3 * face + side];
      const facing = across < 0 ? undefined : framesAlong(across >> 2, across & 3).reverse();
      framesAlong(face, side).forEach(({ basis, dual, jacobian }, i) => {
        const lowered = [alongR * jacobian, alongS * jacobian] as const;
        const normal = combine(dual, ...lowered);
        const theirs = facing?.[i].basis ?? basis.map((vector) => mirrored(vector, normal));
        const turn = dual.flatMap((gradient) => theirs.map((vector) => dot(gradient, vector)));
        const raised = dual.map((gradient) => dot(gradient, normal));
        putLane(geometry, (3 * pair + side) * (order + 1) + i, lane, [...turn, ...lowered, ...raised]);
      });
    });
  });
  const links = sideTables(arena, elements, block);
  return {
    [Plan.SideNodes]: 3 * (order + 1),
    [Plan.SideTest]: storeMatrix(
      arena,
      massMatrix(
        [lineInterpolation(element.sidePoints, rule.points)],
        rule.weights.map((weight) => -weight),
      ),
    ),
    [Plan.SideGeometry]: geometry.byteOffset,
    [Plan.SideIndices]: links[DgPlan.SideIndices],
    [Plan.Across]: links[DgPlan.Across],
  };
}

function mirrored(vector: Vec3, normal: Vec3): Vec3 {
  return subtract(vector, scale(normal, (2 * dot(vector, normal)) / dot(normal, normal)));
}
