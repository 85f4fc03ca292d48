/**
 * A penalty on kinks: the squares by which the elements' gradients at a shared node differ from their mean.
 *
 * Continuous elements have modes that the discrete gradient and divergence do not see. Truncation errors collect in
 * them, which costs an order of accuracy. They are sharply kinked, while a smooth field's kinks are of the size of its
 * truncation error, so this damps them at no cost in order, as a filter of each element's modes cannot.
 */

import type { Element } from "../../mesh/nodes.js";
import { fromRows, transpose } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { storeMatrix } from "../../spaces/elements/matrix.js";
import { cross, dot, scale } from "../../sphere/vector.js";
import { putVector, vectorAt } from "../dg/geometry.js";
import type { PlannedBlock } from "./block-plan.js";
import { Kinks, Plan, Rim } from "./layout.js";
import { rimOf, type SharedNodes } from "./shared-nodes.js";

/** A function that has the elements write the integrals of the penalty's slope at a level, for the mass solver. */
export function kinkPenalty(
  pool: ThreadPool,
  elements: ElementMesh,
  shared: SharedNodes,
  blocks: readonly PlannedBlock[],
): (level: Float64Array) => void {
  const { arena } = pool;
  const means = [0, 1, 2].map(() => arena.doubles(4 * shared.rimCount));
  const geometries = blocks.map((block, b) => rimGeometry(arena, elements, block, shared.pieces[b]));
  shared.sum(means[0]);
  const planned = blocks.map((block, b) => {
    const rim = rimOf(block.element);
    // The weight is an area times a squared length. That length is the node's own, which keeps the penalty symmetric.
    forEachLane(block, (face, pair, lane) => {
      if (pair < block.own) return;
      rim.forEach((node, k) => {
        const at = pair * rim.length + k;
        geometries[b][2 * (Rim.Size * at + Rim.Weight) + lane] =
          block.rimDiagonal[2 * at + lane] / means[0][4 * shared.entryAt(face, node)];
      });
    });
    const plan = arena.plan(Kinks.Slots, {
      ...slopeTables(arena, block.element),
      [Kinks.Block]: block.plan.address,
      [Kinks.Geometry]: geometries[b].byteOffset,
      [Kinks.MeanX]: means[0].byteOffset,
      [Kinks.MeanY]: means[1].byteOffset,
      [Kinks.MeanZ]: means[2].byteOffset,
    });
    return { ...block, plan };
  });
  const [shareGradient, integrateKinks] = ["shareGradient", "integrateKinks"].map((name) =>
    pool.loop(kernelModule(import.meta.url), name),
  );

  return (level) => {
    for (const { plan } of blocks) plan.set(Plan.Input, level.byteOffset);
    means.forEach((mean, component) => {
      for (const { plan } of planned) plan.set(Kinks.Component, component);
      shared.sweep(shareGradient, planned);
      shared.sum(mean);
    });
    shared.sweep(integrateKinks, planned);
  };
}

/** `Rim` without its weights. `pieces` gets those of each node's mean steepness, which is 1 over a squared length. */
function rimGeometry(arena: Arena, elements: ElementMesh, block: PlannedBlock, pieces: Float64Array): Float64Array {
  const rim = rimOf(block.element);
  const geometry = arena.doubles(2 * Rim.Size * rim.length * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    const { byR, byS, normal, jacobian } = elements.metricOf(face);
    rim.forEach((node, k) => {
      const at = pair * rim.length + k;
      const r = scale(cross(vectorAt(byS, node), vectorAt(normal, node)), 1 / jacobian[node]);
      const s = scale(cross(vectorAt(normal, node), vectorAt(byR, node)), 1 / jacobian[node]);
      putVector(geometry, 2 * (Rim.Size * at + Rim.Rx) + lane, r);
      putVector(geometry, 2 * (Rim.Size * at + Rim.Sx) + lane, s);
      const squares = dot(r, r) + dot(s, s);
      // A triangle has a third coordinate, 1 - r - s, and each spans half as much as a square's.
      const steepness = block.element.shape === "quad" ? squares : (squares + dot(r, s)) / 2;
      pieces[4 * (2 * at + lane)] = block.rimDiagonal[2 * at + lane] * steepness;
    });
  });
  return geometry;
}

function slopeTables(arena: Arena, element: Element): Record<number, number> {
  const { size } = element;
  const rim = rimOf(element);
  const [unit, ...slopes] = [0, 1, 2].map(() => new Float64Array(size));
  const [testR, testS] = slopes.map((slope) =>
    fromRows(size, rim.length, (node) => {
      unit.fill(0)[node] = 1;
      element.differentiate(unit, slopes[0], slopes[1]);
      return Array.from(rim, (k) => slope[k]);
    }),
  );
  return {
    [Kinks.SlopeR]: storeMatrix(arena, transpose(testR)),
    [Kinks.SlopeS]: storeMatrix(arena, transpose(testS)),
    [Kinks.TestR]: storeMatrix(arena, testR),
    [Kinks.TestS]: storeMatrix(arena, testS),
  };
}
