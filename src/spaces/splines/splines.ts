import { cardinalSplines } from "../../numerics/bspline.js";
import { ringStarts, VALUES } from "./grid.js";

/**
 * Sums of B-splines of an odd degree, each the product of one along its ring, on that ring's own knots, and one in
 * latitude. A meridian goes on over the pole. Gives the values at each of a flat xyz array of points.
 */
export function sumSplines(
  degree: number,
  counts: Int32Array,
  coefficients: Float64Array,
  points: Float64Array,
): Float64Array {
  const sums = new Float64Array((VALUES * points.length) / 3);
  const starts = ringStarts(counts);
  const [last, halfWidth] = [counts.length - 1, (degree - 1) / 2];
  const [across, along] = [new Float64Array(degree + 1), new Float64Array(degree + 1)];
  for (let p = 0; 3 * p < points.length; p++) {
    const [x, y, z] = [points[3 * p], points[3 * p + 1], points[3 * p + 2]];
    const turns = 1 + Math.atan2(y, x) / (2 * Math.PI);
    const down = (Math.atan2(Math.hypot(x, y), z) * last) / Math.PI;
    const band = Math.min(Math.floor(down), last - 1);
    cardinalSplines(degree, down - band, across);
    for (let b = 0; b <= degree; b++) {
      const unfolded = band - halfWidth + b;
      const ring = last - Math.abs(last - Math.abs(unfolded));
      const place = (turns + (ring === unfolded ? 0 : 0.5)) * counts[ring];
      const cell = Math.floor(place);
      cardinalSplines(degree, place - cell, along);
      for (let a = 0; a <= degree; a++) {
        const at = VALUES * (starts[ring] + ((cell - halfWidth + a) % counts[ring]));
        for (let k = 0; k < VALUES; k++) sums[VALUES * p + k] += across[b] * along[a] * coefficients[at + k];
      }
    }
  }
  return sums;
}
