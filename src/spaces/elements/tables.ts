/** What the element schemes share in filling their kernels' tables. */
import type { Problem } from "../../cases/case.js";
import type { FaceMetric } from "../../mesh/metric.js";
import type { Arena } from "../../runtime/arena.js";
import type { Vec3 } from "../../sphere/vector.js";
import { type ElementBlock, type ElementMesh, forEachLane, stateIndex } from "./element-mesh.js";

/** Entry `index` of three arrays of components. */
export function vectorAt(components: readonly Float64Array[], index: number): Vec3 {
  return [components[0][index], components[1][index], components[2][index]];
}

/** Writes one lane of three consecutive vectors, the first of which is at double `at`. */
export function putVector(table: Float64Array, at: number, [x, y, z]: Vec3): void {
  table[at] = x;
  table[at + 2] = y;
  table[at + 4] = z;
}

/** The orography at a face's nodes. */
export function orographyAt({ position }: FaceMetric, problem: Problem): Float64Array {
  return position[0].map((_, i) => problem.orography(vectorAt(position, i)));
}

/** Writes one lane of entry `index` of a table whose entries each have as many vectors as there are `values`. */
export function putLane(table: Float64Array, index: number, lane: number, values: ArrayLike<number>): void {
  for (let k = 0; k < values.length; k++) table[2 * (index * values.length + k) + lane] = values[k];
}

/**
 * For each node of each side, `sideIndices` has its index in the element. For each pair, such node and lane, `across`
 * has the offset in bytes, within a copy of the state, of the node that faces it.
 */
export function sideLinks(
  arena: Arena,
  elements: ElementMesh,
  block: ElementBlock,
): Record<"sideIndices" | "across", Int32Array> {
  const { sides, order } = block.element;
  const offsets = arena.integers(2 * (order + 1) * sides.length * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    for (let side = 0; side < sides.length; side++) {
      const across = elements.across[elements.mesh.faceOffsets[face] + side];
      // A wall faces its own nodes. A neighbour runs along the same side the other way.
      const other = across < 0 ? face : across >> 2;
      for (let i = 0; i <= order; i++) {
        const facing = across < 0 ? sides[side][i] : elements.elementOf(other).sides[across & 3][order - i];
        offsets[2 * ((pair * sides.length + side) * (order + 1) + i) + lane] = 8 * stateIndex(elements, other, facing);
      }
    }
  });
  return { across: offsets, sideIndices: arena.copyOf(Int32Array.from(sides.flatMap((nodes) => [...nodes]))) };
}
