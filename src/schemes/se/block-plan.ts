import type { Problem } from "../../cases/case.js";
import type { FaceMetric } from "../../mesh/metric.js";
import type { Setup } from "../../model/scheme.js";
import { apply, transpose } from "../../numerics/dense.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { type Block, checkJacobian, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { massMatrix } from "../../spaces/elements/quadrature.js";
import { cross, dot, norm, scale } from "../../sphere/vector.js";
import { orographyAt, putVector, vectorAt } from "../dg/geometry.js";
import { condense } from "./condense.js";
import { type Integration, integrationOf } from "./integration.js";
import { Plan, Point, SCRATCH_LISTS, Total } from "./layout.js";
import { rimOf } from "./shared-nodes.js";

/** A block of elements with the kernels' tables for it. */
export interface PlannedBlock extends Block {
  readonly plan: KernelPlan;
  /** Whether its mass matrices are diagonal. */
  readonly diagonal: boolean;
  /** A vector for each pair and node: the integral of the node's polynomial, in m². */
  readonly nodeAreas: Float64Array;
  readonly rimDiagonal: Float64Array;
  readonly totals: Float64Array;
}

/** `links` holds the plan's entries that lead to the fields. */
export function planBlock(
  { pool: { arena, threads }, problem }: Setup,
  elements: ElementMesh,
  block: Block,
  links: Record<number, number>,
  atNodes: boolean,
): PlannedBlock {
  const { element, pairs } = block;
  const { size } = element;
  const integration = integrationOf(arena, element, atNodes);
  const { weights, value } = integration;
  const test = value && transpose(value);
  const rim = rimOf(element);
  const vectors = (count: number): Float64Array => arena.doubles(2 * count * pairs);
  const [geometry, areas] = [vectors(Point.Size * weights.length), vectors(weights.length)];
  const [rimDiagonal, totals] = [vectors(rim.length), vectors(Total.Size)];
  const [elimination, condensed] = [size * (size - rim.length), rim.length ** 2].map((n) => vectors(value ? n : 0));
  const nodeAreas = value ? new Float64Array(2 * size * pairs) : areas;

  forEachLane(block, (face, pair, lane) => {
    const fill = (table: Float64Array, values: ArrayLike<number>): void => {
      for (let k = 0; k < values.length; k++) table[2 * (pair * values.length + k) + lane] = values[k];
    };
    const metric = elements.metricOf(face);
    checkJacobian(elements.mesh, face, metric.jacobian);
    const own = putGeometry(geometry, 2 * Point.Size * weights.length * pair + lane, metric, integration, problem);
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
  const listBytes = (Math.max(size, weights.length) + 3) * RECORD;
  const plan = arena.plan(Plan.Slots, {
    ...links,
    ...integration.tables,
    [Plan.Nodes]: size,
    [Plan.Points]: weights.length,
    [Plan.Diagonal]: Number(!value),
    [Plan.Coupled]: Number(!atNodes && elements.blocks.some((one) => one.element.shape === "triangle")),
    [Plan.Gravity]: problem.gravity,
    [Plan.Scratch]: arena.doubles((threads * SCRATCH_LISTS * listBytes) / 8).byteOffset,
    [Plan.ListBytes]: listBytes,
    [Plan.Geometry]: geometry.byteOffset,
    [Plan.Areas]: areas.byteOffset,
    [Plan.Elimination]: elimination.byteOffset,
    [Plan.Condensed]: condensed.byteOffset,
    [Plan.RimDiagonal]: rimDiagonal.byteOffset,
    [Plan.Totals]: totals.byteOffset,
  });
  return { ...block, plan, diagonal: !value, nodeAreas, rimDiagonal, totals };
}

/**
 * Writes one lane of `Point` from double `first` on, and returns each point's area. On the sphere the element is the
 * radial projection of the polynomial through its nodes.
 */
function putGeometry(
  geometry: Float64Array,
  first: number,
  metric: FaceMetric,
  { weights, value }: Integration,
  problem: Problem,
): Float64Array {
  const atPoints = (values: Float64Array): Float64Array => (value ? apply(value, values) : values);
  const [position, byR, byS] = [metric.position, metric.byR, metric.byS].map((vector) => vector.map(atPoints));
  const ground = atPoints(orographyAt(metric, problem));
  const onSphere = problem.surface === "sphere";
  return weights.map((weight, i) => {
    const at = first + 2 * Point.Size * i;
    const shrink = onSphere ? 1 / norm(vectorAt(position, i)) : 1;
    const point = scale(vectorAt(position, i), shrink);
    const up = onSphere ? point : vectorAt(metric.normal, 0);
    const [alongR, alongS] = [byR, byS].map((slope) => scale(vectorAt(slope, i), shrink * problem.radius));
    putVector(geometry, at + 2 * Point.Ax, scale(cross(alongS, up), weight));
    putVector(geometry, at + 2 * Point.Bx, scale(cross(up, alongR), weight));
    geometry[at + 2 * Point.Coriolis] = problem.coriolis(point) / weight;
    geometry[at + 2 * Point.Ground] = ground[i];
    return weight * dot(up, cross(alongR, alongS));
  });
}

/** Visits each node of each of a block's own faces, whose index is `k`, with the node's share of that face's area. */
export function forEachArea(block: PlannedBlock, visit: (area: number, k: number, node: number) => void): void {
  const { size } = block.element;
  for (let k = 2 * block.own; k < block.faces.length; k++) {
    for (let i = 0; i < size; i++) visit(block.nodeAreas[2 * ((k >> 1) * size + i) + (k & 1)], k, i);
  }
}
