/**
 * The gradient-jump penalty: the squares by which the elements' gradients at a shared node differ from their mean.
 *
 * Continuous elements have modes that the discrete gradient and divergence do not see. Truncation errors collect in
 * them, which costs an order of accuracy. Their gradients jump, while a smooth field's jumps are of the size of its
 * truncation error, so this damps them at no cost in order, as a filter of each element's modes cannot.
 */

import type { Element } from "../../mesh/nodes.js";
import { fromRows, transpose } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { storeMatrix } from "../../spaces/elements/matrix.js";
import { putVector, vectorAt } from "../../spaces/elements/tables.js";
import { cross, dot, scale } from "../../sphere/vector.js";
import { kernels, PenaltyArgs } from "./arguments.js";
import { type Dss, rimOf } from "./dss.js";
import { RimGeometry } from "./layout.js";
import type { SeBlock } from "./tables.js";

/** A function that has the elements write the integrals of the penalty's derivative at a level, for the mass solver. */
export function jumpPenalty(pool: ThreadPool, dss: Dss, blocks: readonly SeBlock[]): (level: Float64Array) => void {
  const [{ arena }, { elements }] = [pool, dss];
  const means = [0, 1, 2].map(() => arena.doubles(4 * dss.rimCount));
  const geometries = blocks.map((block, b) => rimGeometry(arena, elements, block, dss.pieces[b]));
  dss.sum(means[0]);
  const bound = blocks.map((block, b) => {
    const rim = rimOf(block.element);
    // The weight is an area times a squared length. That length is the node's own, which keeps the penalty symmetric.
    forEachLane(block, (face, pair, lane) => {
      if (pair < block.own) return;
      rim.forEach((node, k) => {
        const at = pair * rim.length + k;
        geometries[b][2 * (RimGeometry.Size * at + RimGeometry.Weight) + lane] =
          block.args.values.rimDiagonal[2 * at + lane] / means[0][4 * dss.entryAt(face, node)];
      });
    });
    const sizes = { pairs: block.pairs, rimNodes: rim.length, entries: dss.rimCount, component: 0 };
    return PenaltyArgs.bind(pool, {
      ...sizes,
      ...rimDerivatives(pool, block.element),
      block: block.args,
      geometry: geometries[b],
      means,
    });
  });
  const [shareGradient, integrateJumps] = [kernels.loop(pool, "shareGradient"), kernels.loop(pool, "integrateJumps")];

  return (input) => {
    for (const { args } of blocks) args.set({ input });
    means.forEach((mean, component) => {
      for (const args of bound) args.set({ component });
      dss.sweep(shareGradient, bound);
      dss.sum(mean);
    });
    dss.sweep(integrateJumps, bound);
  };
}

/** `RimGeometry` without its weights. `pieces` gets those of each node's mean steepness, which is 1 over a squared length. */
function rimGeometry(arena: Arena, elements: ElementMesh, block: SeBlock, pieces: Float64Array): Float64Array {
  const rim = rimOf(block.element);
  const geometry = arena.doubles(2 * RimGeometry.Size * rim.length * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    const { byR, byS, normal, jacobian } = elements.metricOf(face);
    rim.forEach((node, k) => {
      const at = pair * rim.length + k;
      const r = scale(cross(vectorAt(byS, node), vectorAt(normal, node)), 1 / jacobian[node]);
      const s = scale(cross(vectorAt(normal, node), vectorAt(byR, node)), 1 / jacobian[node]);
      putVector(geometry, 2 * (RimGeometry.Size * at + RimGeometry.Rx) + lane, r);
      putVector(geometry, 2 * (RimGeometry.Size * at + RimGeometry.Sx) + lane, s);
      const squares = dot(r, r) + dot(s, s);
      // A triangle has a third coordinate, 1 - r - s, and each spans half as much as a square's.
      const steepness = block.element.shape === "quad" ? squares : (squares + dot(r, s)) / 2;
      pieces[4 * (2 * at + lane)] = block.args.values.rimDiagonal[2 * at + lane] * steepness;
    });
  });
  return geometry;
}

function rimDerivatives(pool: ThreadPool, element: Element) {
  const { size } = element;
  const rim = rimOf(element);
  const [unit, ...derivatives] = [0, 1, 2].map(() => new Float64Array(size));
  const [testR, testS] = derivatives.map((derivative) =>
    fromRows(size, rim.length, (node) => {
      unit.fill(0)[node] = 1;
      element.differentiate(unit, derivatives[0], derivatives[1]);
      return Array.from(rim, (k) => derivative[k]);
    }),
  );
  return {
    derivativeR: storeMatrix(pool, transpose(testR)),
    derivativeS: storeMatrix(pool, transpose(testS)),
    testR: storeMatrix(pool, testR),
    testS: storeMatrix(pool, testS),
  };
}
