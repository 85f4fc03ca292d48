/** The operators and geometry of exact.as.ts. */
import type { Problem } from "../../cases/case.js";
import { lineInterpolation } from "../../element/line.js";
import { apply, type Dense, dense, invert } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import { type Block, checkJacobian, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { storeMatrix } from "../../spaces/elements/matrix.js";
import {
  applyOperator,
  lineRule,
  massMatrix,
  type Quadrature,
  quadratureOf,
  transposed,
} from "../../spaces/elements/quadrature.js";
import { cross, dot, normalise, scale } from "../../sphere/vector.js";
import { orographyAt, putVector, sideTangent, vectorAt } from "./geometry.js";
import { NORMAL, Plan, Point } from "./layout.js";
import { restDepths } from "./rest-depths.js";

/** The plan's entries for integration by a cubature of this degree. `areas` gets each node's area by that cubature. */
export function exactTables(
  arena: Arena,
  elements: ElementMesh,
  block: Block,
  problem: Problem,
  { degree, weighted }: { degree: number; weighted: boolean },
  areas: Float64Array,
): Record<number, number> {
  const { element } = block;
  // A square's rule of degree 2N has only as many points as nodes, and none near enough to a shallow corner.
  const quadrature = quadratureOf(element, weighted && element.shape === "quad" ? 4 * element.order : degree);
  const rule = lineRule(degree);
  const count = rule.weights.length;
  const sideValue = lineInterpolation(element.sidePoints, rule.points);
  const n = element.order + 1;
  const sideTest = dense(n, count, (i, k) => -sideValue.data[k * n + i] * rule.weights[k]);
  const needsDepths = weighted || problem.equations === "linear";
  const depths = needsDepths ? restDepths(arena, elements, block, problem, quadrature, sideValue) : undefined;
  return {
    ...pointTables(arena, elements, block, problem, quadrature, areas, weighted ? depths?.atPoints : undefined),
    [Plan.SideNormals]: sideNormals(arena, elements, block, problem.radius, sideValue),
    ...depths?.tables,
    [Plan.SidePointWeights]: arena.store(Float64Array.from(element.sides.flatMap(() => [...rule.weights]))),
    [Plan.Exact]: 1,
    [Plan.Weighted]: Number(weighted),
    [Plan.Points]: quadrature.weights.length,
    [Plan.SidePoints]: count,
    [Plan.Value]: storeMatrix(arena, ...quadrature.value),
    [Plan.ValueR]: storeMatrix(arena, ...quadrature.byR),
    [Plan.ValueS]: storeMatrix(arena, ...quadrature.byS),
    [Plan.Test]: storeMatrix(arena, ...transposed(quadrature.value)),
    [Plan.TestR]: storeMatrix(arena, ...transposed(quadrature.byR)),
    [Plan.TestS]: storeMatrix(arena, ...transposed(quadrature.byS)),
    [Plan.SideValue]: storeMatrix(arena, sideValue),
    [Plan.SideTest]: storeMatrix(arena, sideTest),
  };
}

/** Position is left as the polynomial gives it, a little off the sphere, so that A and B are polynomials too. */
function pointTables(
  arena: Arena,
  elements: ElementMesh,
  block: Block,
  problem: Problem,
  quadrature: Quadrature,
  areas: Float64Array,
  depths?: Float64Array,
): Record<number, number> {
  const { weights, value } = quadrature;
  const { size } = block.element;
  const { radius } = problem;
  const onSphere = elements.mesh.surface === "sphere";
  const inverseMass = arena.doubles(2 * size * size * block.pairs);
  const momentumMass = depths ? arena.doubles(inverseMass.length) : inverseMass;
  const geometry = arena.doubles(2 * Point.Size * weights.length * block.pairs);
  const test = transposed(value);
  forEachLane(block, (face, pair, lane) => {
    const metric = elements.metricOf(face);
    const [position, byR, byS, normal] = [metric.position, metric.byR, metric.byS, metric.normal].map((components) =>
      components.map((values) => applyOperator(value, values)),
    );
    const ground = orographyAt(metric, problem);
    const [groundR, groundS] = [quadrature.byR, quadrature.byS].map((slope) => applyOperator(slope, ground));
    const pointAreas = weights.map((weight, i) => {
      const at = 2 * Point.Size * (pair * weights.length + i) + lane;
      const [alongR, alongS, up, point] = [byR, byS, normal, position].map((components) => vectorAt(components, i));
      const area = weight * radius * radius * dot(up, cross(alongR, alongS));
      const coriolis = problem.coriolis(onSphere ? normalise(point) : point);
      putVector(geometry, at + 2 * Point.Ax, scale(cross(alongS, up), weight * radius));
      putVector(geometry, at + 2 * Point.Bx, scale(cross(up, alongR), weight * radius));
      putVector(geometry, at + 2 * Point.Cx, scale(cross(alongS, alongR), onSphere ? 2 * weight * radius : 0));
      geometry[at + 2 * Point.GroundR] = groundR[i];
      geometry[at + 2 * Point.GroundS] = groundS[i];
      geometry[at + 2 * Point.Coriolis] = coriolis / weight;
      return area;
    });
    checkJacobian(
      elements.mesh,
      face,
      pointAreas.map((area, i) => area / weights[i]),
    );
    const storeInverse = (table: Float64Array, shares: Float64Array): void =>
      invert(massMatrix(value, shares)).data.forEach((entry, k) => {
        table[2 * (pair * size * size + k) + lane] = entry;
      });
    storeInverse(inverseMass, pointAreas);
    if (depths)
      storeInverse(
        momentumMass,
        pointAreas.map((area, i) => area / depths[2 * (pair * weights.length + i) + lane]),
      );
    applyOperator(test, pointAreas).forEach((area, i) => {
      areas[2 * (pair * size + i) + lane] = area;
    });
  });
  return {
    [Plan.PointGeometry]: geometry.byteOffset,
    [Plan.InverseMass]: inverseMass.byteOffset,
    [Plan.MomentumMass]: momentumMass.byteOffset,
  };
}

function sideNormals(arena: Arena, elements: ElementMesh, block: Block, radius: number, sideValue: Dense): number {
  const { sides } = block.element;
  const normals = arena.doubles((NORMAL / 8) * sideValue.rows * sides.length * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    const metric = elements.metricOf(face);
    sides.forEach((nodes, side) => {
      const tangent = sideTangent(metric, side).map((values) => apply(sideValue, values));
      const up = metric.normal.map((values) =>
        apply(
          sideValue,
          Array.from(nodes, (node) => values[node]),
        ),
      );
      for (let i = 0; i < sideValue.rows; i++) {
        const at = (NORMAL / 8) * ((pair * sides.length + side) * sideValue.rows + i) + lane;
        putVector(normals, at, scale(cross(vectorAt(tangent, i), vectorAt(up, i)), radius));
      }
    });
  });
  return normals.byteOffset;
}
