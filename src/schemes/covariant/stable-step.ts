import { SAFETY } from "../../spaces/elements/stable-step.js";
import { norm } from "../../sphere/vector.js";
import { combine } from "./chart.js";
import { SIDE_NORMALS } from "./tables.js";
import type { Triangles } from "./triangles.js";

/** The inverse of a stable step, in 1/s, where `speeds` has the fastest wave at each node of each face. Lobatto weights stiffen the sides. */
export function stepRate({ element, chartOf }: Triangles, speeds: Float64Array, lobatto: boolean): number {
  const { order, points, size } = element;
  // Fits from below to the steps at which noise begins to grow, on even and on very thin triangles.
  const limit = lobatto ? Math.max(1.6, 4.35 - 3.6 / order) : 4.35 - 0.9 / order;
  let rate = 0;
  for (let face = 0; face * size < speeds.length; face++) {
    const speed = Math.max(...speeds.subarray(face * size, (face + 1) * size));
    for (const { dual } of chartOf(face).framesAt(points)) {
      const crossing = SIDE_NORMALS.reduce((total, normal) => total + 2 * norm(combine(dual, ...normal)), 0);
      rate = Math.max(rate, speed * crossing);
    }
  }
  return (rate * (order + 1) * (order + 2)) / (SAFETY * limit);
}
