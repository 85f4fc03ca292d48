/** The operators and geometry of exact.as.ts. */
import type { Problem } from "../../cases/case.js";
import { lineInterpolation } from "../../element/line.js";
import { apply, type Dense, dense, invert } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import type { BoundTo, Host } from "../../runtime/kernels.js";
import { checkJacobian, type ElementBlock, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { storeMatrix, storeOperator } from "../../spaces/elements/matrix.js";
import {
  applyOperator,
  lineRule,
  massMatrix,
  type Quadrature,
  quadratureOf,
  transposed,
} from "../../spaces/elements/quadrature.js";
import { orographyAt, putLane, putVector, vectorAt } from "../../spaces/elements/tables.js";
import { cross, dot, normalise, scale } from "../../sphere/vector.js";
import { CubatureArgs } from "./arguments.js";
import { sideTangent } from "./geometry.js";
import { DgPoint, NORMAL } from "./layout.js";
import { restDepths } from "./rest-depths.js";

/** The arguments for integration by a cubature of this degree. `areas` gets each node's area by that cubature. */
export function exactTables(
  pool: Host,
  elements: ElementMesh,
  block: ElementBlock,
  problem: Problem,
  { degree, ...flags }: { degree: number; weighted: boolean; rebalanced: boolean },
  areas: Float64Array,
): BoundTo<typeof CubatureArgs> {
  const [{ arena }, { element, pairs }, { weighted }] = [pool, block, flags];
  // A square's rule of degree 2N has only as many points as nodes, and none near enough to a shallow corner.
  const quadrature = quadratureOf(element, weighted && element.shape === "quad" ? 4 * element.order : degree);
  const rule = lineRule(degree);
  const count = rule.weights.length;
  const sideValue = lineInterpolation(element.sidePoints, rule.points);
  const n = element.order + 1;
  const sideTest = dense(n, count, (i, k) => -sideValue.data[k * n + i] * rule.weights[k]);
  const needsDepths = weighted || problem.equations === "linear";
  const depths = needsDepths ? restDepths(arena, elements, block, problem, quadrature, sideValue) : undefined;
  return CubatureArgs.bind(pool, {
    ...pointTables(arena, elements, block, problem, quadrature, areas, weighted ? depths?.pointDepths : undefined),
    sideNormals: sideNormals(arena, elements, block, problem.radius, sideValue),
    ...(depths ?? { pointDepths: null, sideDepths: null, sideRelief: null }),
    sidePointWeights: arena.copyOf(Float64Array.from(element.sides.flatMap(() => [...rule.weights]))),
    ...{ ...flags, pairs, nodes: element.size, sides: element.sides.length },
    points: quadrature.weights.length,
    sidePoints: count,
    value: storeOperator(pool, quadrature.value),
    valueR: storeOperator(pool, quadrature.byR),
    valueS: storeOperator(pool, quadrature.byS),
    test: storeOperator(pool, transposed(quadrature.value)),
    testR: storeOperator(pool, transposed(quadrature.byR)),
    testS: storeOperator(pool, transposed(quadrature.byS)),
    sideValue: storeMatrix(pool, sideValue),
    sideTest: storeMatrix(pool, sideTest),
  });
}

/** Position is left as the polynomial gives it, a little off the sphere, so that A and B are polynomials too. */
function pointTables(
  arena: Arena,
  elements: ElementMesh,
  block: ElementBlock,
  problem: Problem,
  quadrature: Quadrature,
  areas: Float64Array,
  depths?: Float64Array,
): Record<"geometry" | "inverseMass" | "momentumMass", Float64Array> {
  const { weights, value } = quadrature;
  const { size } = block.element;
  const { radius } = problem;
  const onSphere = elements.mesh.surface === "sphere";
  const inverseMass = arena.doubles(2 * size * size * block.pairs);
  const momentumMass = depths ? arena.doubles(inverseMass.length) : inverseMass;
  const geometry = arena.doubles(2 * DgPoint.Size * weights.length * block.pairs);
  const test = transposed(value);
  forEachLane(block, (face, pair, lane) => {
    const metric = elements.metricOf(face);
    const [position, byR, byS, normal] = [metric.position, metric.byR, metric.byS, metric.normal].map((components) =>
      components.map((values) => applyOperator(value, values)),
    );
    const orography = orographyAt(metric, problem);
    const [orographyR, orographyS] = [quadrature.byR, quadrature.byS].map((derivative) =>
      applyOperator(derivative, orography),
    );
    const pointAreas = weights.map((weight, i) => {
      const at = 2 * DgPoint.Size * (pair * weights.length + i) + lane;
      const [alongR, alongS, up, point] = [byR, byS, normal, position].map((components) => vectorAt(components, i));
      const area = weight * radius * radius * dot(up, cross(alongR, alongS));
      const coriolis = problem.coriolis(onSphere ? normalise(point) : point);
      putVector(geometry, at + 2 * DgPoint.Ax, scale(cross(alongS, up), weight * radius));
      putVector(geometry, at + 2 * DgPoint.Bx, scale(cross(up, alongR), weight * radius));
      putVector(geometry, at + 2 * DgPoint.Cx, scale(cross(alongS, alongR), onSphere ? 2 * weight * radius : 0));
      geometry[at + 2 * DgPoint.OrographyR] = orographyR[i];
      geometry[at + 2 * DgPoint.OrographyS] = orographyS[i];
      geometry[at + 2 * DgPoint.Coriolis] = coriolis / weight;
      return area;
    });
    checkJacobian(
      elements.mesh,
      face,
      pointAreas.map((area, i) => area / weights[i]),
    );
    const storeInverse = (table: Float64Array, shares: Float64Array): void =>
      putLane(table, pair, lane, invert(massMatrix(value, shares)).data);
    storeInverse(inverseMass, pointAreas);
    if (depths)
      storeInverse(
        momentumMass,
        pointAreas.map((area, i) => area / depths[2 * (pair * weights.length + i) + lane]),
      );
    putLane(areas, pair, lane, applyOperator(test, pointAreas));
  });
  return { geometry, inverseMass, momentumMass };
}

function sideNormals(
  arena: Arena,
  elements: ElementMesh,
  block: ElementBlock,
  radius: number,
  sideValue: Dense,
): Float64Array {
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
  return normals;
}
