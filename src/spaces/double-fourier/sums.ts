/** Double Fourier series, summed at any points and over the sphere. */

import { sumModes } from "../../solvers/fft/fft.js";
import { eastNorth, pointAt } from "../../sphere/vector.js";
import { Basis } from "./layout.js";
import type { DoubleFourier, SeriesField } from "./transform.js";

type FourierSeries = Pick<SeriesField, "basis" | "coefficients">;

/**
 * Each field at a flat xyz array in the grid's own frame. Points that follow each other along a ring share most work.
 * A pole has the longitude that `eastNorth` gives it.
 */
export function sumSeries(dfs: DoubleFourier, fields: readonly FourierSeries[], points: Float64Array): Float64Array[] {
  const values = fields.map(() => new Float64Array(points.length / 3));
  let circle = Number.NaN;
  let modes: Float64Array[] = [];
  for (let i = 0; 3 * i < points.length; i++) {
    const point = pointAt(points, i);
    const colatitude = Math.atan2(Math.hypot(point[0], point[1]), point[2]);
    if (!(Math.abs(colatitude - circle) < 4 * Number.EPSILON)) {
      circle = colatitude;
      const cosines = Float64Array.from({ length: dfs.degrees }, (_, n) => Math.cos(n * colatitude));
      const sines = cosines.map((_, n) => Math.sin(n * colatitude));
      modes = fields.map((field) => modesOf(dfs, field, cosines, sines, Math.sin(colatitude)));
    }
    const [east] = eastNorth(point);
    for (const [field, series] of modes.entries()) values[field][i] = sumModes(series, east[1], -east[0]);
  }
  return values;
}

/** The series along one circle of latitude, with the terms of negative order folded in. */
function modesOf(
  dfs: DoubleFourier,
  field: FourierSeries,
  cosines: Float64Array,
  sines: Float64Array,
  sin: number,
): Float64Array {
  const { basis, coefficients } = field;
  const modes = new Float64Array(2 * dfs.orders);
  for (let m = 0; m < dfs.orders; m++) {
    const isProduct = basis === Basis.Cheong && m > 0 && m % 2 === 0;
    const waves = isProduct || m % 2 !== Number(basis === Basis.Vector) ? sines : cosines;
    let re = 0;
    let im = 0;
    for (let n = 0, at = m * dfs.orderStep; n < waves.length; n++, at += 2) {
      re += waves[n] * coefficients[at];
      im += waves[n] * coefficients[at + 1];
    }
    const factor = (m === 0 ? 1 : 2) * (isProduct ? sin : 1);
    modes[2 * m] = factor * re;
    modes[2 * m + 1] = factor * im;
  }
  return modes;
}
