import type { Problem } from "../../cases/case.js";
import type { FaceMetric } from "../../mesh/metric.js";
import type { Setup } from "../../model/scheme.js";
import { apply, transpose } from "../../numerics/dense.js";
import { type BoundTo, later } from "../../runtime/kernels.js";
import { checkJacobian, type ElementBlock, forEachLane } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { storeOperator } from "../../spaces/elements/matrix.js";
import { filterOf, massMatrix } from "../../spaces/elements/quadrature.js";
import { orographyAt, putLane, putVector, vectorAt } from "../../spaces/elements/tables.js";
import { cross, dot, norm, scale } from "../../sphere/vector.js";
import { SeArgs } from "./arguments.js";
import { condense } from "./condense.js";
import { type Dss, rimOf } from "./dss.js";
import { integrationOf, type SeIntegration } from "./integration.js";
import { DescentTotal, SCRATCH_LISTS, SePoint } from "./layout.js";

export interface SeBlock extends ElementBlock {
  readonly args: BoundTo<typeof SeArgs>;
  /** A vector for each pair and node: the integral of the node's polynomial, in m². */
  readonly nodeAreas: Float64Array;
}

export function seBlock({ pool, problem }: Setup, dss: Dss, block: ElementBlock, atNodes: boolean): SeBlock {
  const [{ arena, threads }, { elements }] = [pool, dss];
  const { element, pairs } = block;
  const { size } = element;
  const integration = integrationOf(pool, element, atNodes);
  const { weights, value } = integration;
  const test = value && transpose(value);
  const rim = rimOf(element);
  const vectors = (count: number): Float64Array => arena.doubles(2 * count * pairs);
  const [geometry, areas] = [vectors(SePoint.Size * weights.length), vectors(weights.length)];
  const [rimDiagonal, totals] = [vectors(rim.length), vectors(DescentTotal.Size)];
  const [elimination, condensed] = [size * (size - rim.length), rim.length ** 2].map((n) => vectors(value ? n : 0));
  const nodeAreas = value ? new Float64Array(2 * size * pairs) : areas;

  forEachLane(block, (face, pair, lane) => {
    const fill = (table: Float64Array, values: ArrayLike<number>): void => putLane(table, pair, lane, values);
    const metric = elements.metricOf(face);
    checkJacobian(elements.mesh, face, metric.jacobian);
    const own = putGeometry(geometry, 2 * SePoint.Size * weights.length * pair + lane, metric, integration, problem);
    fill(areas, own);
    if (!(value && test)) {
      fill(
        rimDiagonal,
        Array.from(rim, (node) => own[node]),
      );
      return;
    }
    checkJacobian(
      elements.mesh,
      face,
      own.map((area, k) => area / weights[k]),
    );
    const parts = condense(massMatrix([value], own), rim.length);
    fill(nodeAreas, apply(test, own));
    fill(elimination, parts.elimination.data);
    fill(condensed, parts.condensed.data);
    fill(
      rimDiagonal,
      Array.from(rim, (node) => parts.condensed.data[node * (rim.length + 1)]),
    );
  });

  // A triangle's fluxes are tested against four nodes at a time, which may overrun its last node.
  const listRecords = Math.max(size, weights.length) + 3;
  const args = SeArgs.bind(pool, {
    ...dss.blockTables(block),
    ...integration.operators,
    ...{ pairs, nodes: size, points: weights.length, square: element.shape === "quad", diagonal: !value },
    ...{ geometry, areas, elimination, condensed, rimDiagonal, totals, listRecords },
    input: later,
    advection: false,
    gravity: problem.gravity,
    coupled: !atNodes && elements.blocks.some((one) => one.element.shape === "triangle"),
    scratch: arena.doubles((threads * SCRATCH_LISTS * listRecords * RECORD) / 8),
    filter: storeOperator(pool, filterOf(element)),
  });
  return { ...block, args, nodeAreas };
}

/**
 * Writes one lane of `SePoint` from double `first` on, and returns each point's area. On the sphere the element is the
 * radial projection of the polynomial through its nodes.
 */
function putGeometry(
  geometry: Float64Array,
  first: number,
  metric: FaceMetric,
  { weights, value }: SeIntegration,
  problem: Problem,
): Float64Array {
  const atPoints = (values: Float64Array): Float64Array => (value ? apply(value, values) : values);
  const [position, byR, byS] = [metric.position, metric.byR, metric.byS].map((vector) => vector.map(atPoints));
  const orography = atPoints(orographyAt(metric, problem));
  const onSphere = problem.surface === "sphere";
  return weights.map((weight, i) => {
    const at = first + 2 * SePoint.Size * i;
    const shrink = onSphere ? 1 / norm(vectorAt(position, i)) : 1;
    const point = scale(vectorAt(position, i), shrink);
    const up = onSphere ? point : vectorAt(metric.normal, 0);
    const [alongR, alongS] = [byR, byS].map((derivative) => scale(vectorAt(derivative, i), shrink * problem.radius));
    putVector(geometry, at + 2 * SePoint.Ax, scale(cross(alongS, up), weight));
    putVector(geometry, at + 2 * SePoint.Bx, scale(cross(up, alongR), weight));
    geometry[at + 2 * SePoint.Coriolis] = problem.coriolis(point) / weight;
    geometry[at + 2 * SePoint.Orography] = orography[i];
    return weight * dot(up, cross(alongR, alongS));
  });
}
