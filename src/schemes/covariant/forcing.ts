import type { Problem } from "../../cases/case.js";
import type { Arena } from "../../runtime/arena.js";
import { forEachLane } from "../../spaces/elements/element-mesh.js";
import { pointAt } from "../../sphere/vector.js";
import { FORCING } from "./layout.js";
import type { Triangles } from "./triangles.js";

/**
 * A function that gives the address of the forcing at the cubature points at a time. It keeps the last two times,
 * since a step begins where the second stage of the one before stood.
 */
export function forcingTables(
  arena: Arena,
  { block, element, chartOf }: Triangles,
  forcing: NonNullable<Problem["forcing"]>,
): (time: number) => number {
  const { points, weights } = element.cubature;
  const total = 2 * block.pairs * weights.length;
  const [places, duals] = [new Float64Array(3 * total), new Float64Array(6 * total)];
  forEachLane(block, (face, pair, lane) => {
    for (const [i, { point, dual }] of chartOf(face).framesAt(points).entries()) {
      const index = 2 * (pair * weights.length + i) + lane;
      places.set(point, 3 * index);
      duals.set([...dual[0], ...dual[1]], 6 * index);
    }
  });
  const fill = (table: Float64Array, time: number): void => {
    for (let index = 0, k = 0; index < total; index++, k += 6) {
      const { h, velocity: v } = forcing(pointAt(places, index), time);
      const at = 2 * FORCING * (index >> 1) + (index & 1);
      table[at] = h;
      table[at + 2] = v[0] * duals[k] + v[1] * duals[k + 1] + v[2] * duals[k + 2];
      table[at + 4] = v[0] * duals[k + 3] + v[1] * duals[k + 4] + v[2] * duals[k + 5];
    }
  };
  const kept = [0, 1].map(() => ({ time: Number.NaN, table: arena.doubles(FORCING * total) }));
  return (time) => {
    if (kept[0].time !== time) kept.reverse();
    if (kept[0].time !== time) fill(kept[0].table, time);
    kept[0].time = time;
    return kept[0].table.byteOffset;
  };
}
