/** Fills the kernels' tables of operators and geometry. */
import type { Problem } from "../../cases/case.js";
import { lineInterpolation } from "../../element/line.js";
import { apply, dense, invert, transpose } from "../../numerics/dense.js";
import type { Rule } from "../../numerics/jacobi.js";
import type { Host } from "../../runtime/kernels.js";
import { forEachLane } from "../../spaces/elements/element-mesh.js";
import { storeMatrix } from "../../spaces/elements/matrix.js";
import { massMatrix, quadratureOf } from "../../spaces/elements/quadrature.js";
import { putLane, sideLinks } from "../../spaces/elements/tables.js";
import { dot, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import { type ChartFrame, combine } from "./chart.js";
import { CovariantPoint, CovariantSide } from "./layout.js";
import type { Triangles } from "./triangles.js";

/** The covariant components of each side's outward normal, over the Jacobian, for a coordinate from -1 to 1 along it. */
export const SIDE_NORMALS: readonly (readonly [number, number])[] = [
  [0, -0.5],
  [0.5, 0.5],
  [-0.5, 0],
];

/** The arguments for integrals over elements. `hs` has the orography at each face's nodes. */
export function volumeTables(pool: Host, { block, element, chartOf }: Triangles, problem: Problem, hs: Float64Array) {
  const { size, cubature } = element;
  const { weights, value, byR, byS } = quadratureOf(element, cubature.degree);
  const count = weights.length;
  const geometry = pool.arena.doubles(2 * CovariantPoint.Size * count * block.pairs);
  const inverseMass = pool.arena.doubles(2 * size * size * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    const frames = chartOf(face).framesAt(cubature.points);
    const areas = weights.map((weight, i) => weight * frames[i].jacobian);
    const [orographyR, orographyS] = [byR, byS].map(([by]) => apply(by, hs.subarray(face * size, (face + 1) * size)));
    frames.forEach(({ point, dual: [r, s], jacobian, christoffel }, i) => {
      const put = (slot: CovariantPoint, entry: number): void => {
        geometry[2 * ((pair * count + i) * CovariantPoint.Size + slot) + lane] = entry;
      };
      put(CovariantPoint.Area, areas[i]);
      put(CovariantPoint.MetricRR, dot(r, r));
      put(CovariantPoint.MetricRS, dot(r, s));
      put(CovariantPoint.MetricSS, dot(s, s));
      put(CovariantPoint.ChristoffelR, 2 * christoffel[0]);
      put(CovariantPoint.ChristoffelS, 2 * christoffel[1]);
      put(CovariantPoint.Coriolis, problem.coriolis(point) * jacobian);
      put(CovariantPoint.OrographyR, problem.gravity * orographyR[i]);
      put(CovariantPoint.OrographyS, problem.gravity * orographyS[i]);
    });
    putLane(inverseMass, pair, lane, invert(massMatrix(value, areas)).data);
  });
  const stacked = dense(3 * count, size);
  for (const [k, [{ data }]] of [value, byR, byS].entries()) stacked.data.set(data, k * data.length);
  return {
    points: count,
    pointGeometry: geometry,
    inverseMass,
    value: storeMatrix(pool, value[0]),
    test: storeMatrix(pool, transpose(stacked)),
  };
}

/** The arguments for integrals along sides, which `rule` takes of the interpolant of the flux. */
export function sideTables(pool: Host, { elements, block, element, chartOf }: Triangles, rule: Rule) {
  const { order, sides, points } = element;
  const geometry = pool.arena.doubles(2 * CovariantSide.Size * 3 * (order + 1) * block.pairs);
  const framesAlong = (face: number, side: number): ChartFrame[] => {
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
        const transform = dual.flatMap((gradient) => theirs.map((vector) => dot(gradient, vector)));
        const raised = dual.map((gradient) => dot(gradient, normal));
        putLane(geometry, (3 * pair + side) * (order + 1) + i, lane, [...transform, ...lowered, ...raised]);
      });
    });
  });
  return {
    sideNodes: 3 * (order + 1),
    sideTest: storeMatrix(
      pool,
      massMatrix(
        [lineInterpolation(element.sidePoints, rule.points)],
        rule.weights.map((weight) => -weight),
      ),
    ),
    sideGeometry: geometry,
    ...sideLinks(pool.arena, elements, block),
  };
}

function mirrored(vector: Vec3, normal: Vec3): Vec3 {
  return subtract(vector, scale(normal, (2 * dot(vector, normal)) / dot(normal, normal)));
}
