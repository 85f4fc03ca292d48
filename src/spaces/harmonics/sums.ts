/** Series of spherical harmonics, summed at any points. Points that follow each other along a ring share most work. */
import { sumModes } from "../../solvers/fft/fft.js";
import { add, eastNorth, pointAt, scale } from "../../sphere/vector.js";
import { unwarpPoints, warpPoints } from "../../sphere/warp.js";
import type { Harmonics } from "./harmonics.js";
import type { LegendreFunctions } from "./legendre.js";

/** Each of `scalars`, and the xyz of the vector that has this curl and divergence, at a flat xyz array. */
export function sumHarmonics(
  harmonics: Harmonics,
  scalars: readonly Float64Array[],
  [curl, divergence]: readonly Float64Array[],
  points: Float64Array,
): { scalars: Float64Array[]; vectors: Float64Array } {
  const { warps } = harmonics.grid.mesh;
  const own = unwarpPoints(points, warps);
  const winds = harmonics.winds(curl, divergence);
  const circle = new Circle(harmonics.functions);
  const values = scalars.map(() => new Float64Array(points.length / 3));
  const vectors = new Float64Array(points.length);
  let series: Float64Array[] = [];
  for (let i = 0; 3 * i < points.length; i++) {
    const point = pointAt(own, i);
    if (circle.moveTo(point[2], Math.hypot(point[0], point[1]))) {
      series = [
        circle.windSeries(harmonics.part(winds, 0), curl, 1),
        circle.windSeries(harmonics.part(winds, 1), divergence, -1),
        ...scalars.map((coefficients) => circle.scalarSeries(coefficients)),
      ];
    }
    const [east, north] = eastNorth(point);
    const [u, v, ...rest] = series.map((modes) => sumModes(modes, east[1], -east[0]));
    vectors.set(add(scale(east, u), scale(north, v)), 3 * i);
    for (const [field, value] of rest.entries()) values[field][i] = value;
  }
  return { scalars: values, vectors: warpPoints(vectors, warps) };
}

/** The Fourier series of fields along one circle of latitude. */
class Circle {
  private sin = Number.NaN;
  private cos = Number.NaN;
  /** The Legendre functions. Above order 0 they are divided by cos φ, which keeps winds exact at the poles. */
  private readonly values: Float64Array;

  constructor(private readonly functions: LegendreFunctions) {
    this.values = new Float64Array(functions.count);
  }

  /** Returns whether that is another circle, by more than rounding. */
  moveTo(sin: number, cos: number): boolean {
    if (Math.abs(sin - this.sin) + Math.abs(cos - this.cos) < 2 * Number.EPSILON) return false;
    [this.sin, this.cos] = [sin, cos];
    const { functions, values } = this;
    for (let m = 0; m <= functions.truncation; m++) {
      functions.fill(m, sin, cos ** Math.max(0, m - 1), values, functions.start(m), 1);
    }
    return true;
  }

  scalarSeries(coefficients: Float64Array): Float64Array {
    return this.series(coefficients, this.cos);
  }

  /** The zonal mean comes from the curl or the divergence, as dP(0, n)/dφ = √(n(n + 1)) P(1, n). */
  windSeries(wind: Float64Array, source: Float64Array, sign: number): Float64Array {
    const { functions, values, cos } = this;
    const modes = this.series(wind, 1).fill(0, 0, 2);
    for (let n = 1; n <= functions.truncation; n++) {
      modes[0] += (sign * cos * source[2 * n] * values[functions.start(1) + n - 1]) / Math.sqrt(n * (n + 1));
    }
    return modes;
  }

  private series(coefficients: Float64Array, factor: number): Float64Array {
    const { functions, values } = this;
    const modes = new Float64Array(2 * functions.truncation + 2);
    for (let m = 0, k = 0; m <= functions.truncation; m++) {
      let re = 0;
      let im = 0;
      for (const end = functions.start(m + 1); k < end; k++) {
        re += values[k] * coefficients[2 * k];
        im += values[k] * coefficients[2 * k + 1];
      }
      modes[2 * m] = m === 0 ? re : 2 * factor * re;
      modes[2 * m + 1] = 2 * factor * im;
    }
    return modes;
  }
}
