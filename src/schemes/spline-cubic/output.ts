import { once } from "../../base/once.js";
import type { SplineParts } from "../../model/spline-model.js";
import { emptySamples, type Samples } from "../../spaces/samples.js";
import { VALUES } from "../../spaces/splines/grid.js";
import { sumSplines } from "../../spaces/splines/splines.js";
import { add, eastNorth, pointAt, scale } from "../../sphere/vector.js";
import { knotValue } from "./basis.js";
import type { Collocation } from "./collocation.js";
import { Spectra } from "./spectra.js";

/** Within this angle of a pole, the wind images have too few digits to give the wind. */
const POLE = 1e-8;

/** The flow of a level at the vertices, and between them. */
export function outputOf(collocation: Collocation, radius: number): Pick<SplineParts, "fields" | "sample"> {
  const { basis, values, zonal, meridional, work } = collocation;
  const { grid } = basis;

  function fields(level: Float64Array): Samples {
    const poles = collocation.evaluate(level);
    const samples = samplesOf(grid.own, values);
    for (let i = 0; i < samples.h.length; i++) {
      const cosine = Math.hypot(grid.own[3 * i], grid.own[3 * i + 1]);
      samples.vorticity[i] = (zonal[VALUES * i + 1] / cosine - meridional[VALUES * i]) / (cosine * radius);
    }
    for (const { vertex, wind, vorticity } of poles) {
      samples.velocity.set(wind, 3 * vertex);
      samples.vorticity[vertex] = vorticity / radius;
    }
    return samples;
  }

  /** The B-splines on the knots of the equator, which every ring has, and so has each pole. */
  const interpolant = once(() => {
    const full = new Spectra(basis.pool, new Int32Array(basis.rings).fill(grid.nlon));
    const coefficients = full.newValues();
    const entry = (m: number, j: number, k: number): number =>
      knotValue((2 * Math.PI * m) / grid.nlon) * basis.mass(m, j, k);
    const fit = basis.meridional({ solve: { lower: 1, upper: 1, entry } }, (m) => m);
    return (spectrum: Float64Array, points: Float64Array): Float64Array => {
      fit.apply(spectrum, work);
      full.synthesise(work, coefficients);
      return sumSplines(3, full.counts, coefficients, points);
    };
  });

  function sample(level: Float64Array, points: Float64Array): Samples {
    const { vorticity, velocity } = fields(level);
    const samples = samplesOf(points, interpolant()(level, points));
    values.fill(0);
    for (const [i, value] of vorticity.entries()) values[VALUES * i] = value;
    collocation.spectra.analyse(values, work.fill(0));
    const vorticities = interpolant()(work, points);
    for (let i = 0; i < samples.h.length; i++) {
      const [x, y, z] = pointAt(points, i);
      samples.vorticity[i] = vorticities[VALUES * i];
      if (Math.hypot(x, y) < POLE) samples.velocity.set(pointAt(velocity, z > 0 ? 0 : vorticity.length - 1), 3 * i);
    }
    return samples;
  }

  return { fields, sample };
}

function samplesOf(points: Float64Array, values: Float64Array): Samples {
  const samples = emptySamples(points.length / 3);
  for (let i = 0, at = 0; i < samples.h.length; i++, at += VALUES) {
    const point = pointAt(points, i);
    const [east, north] = eastNorth(point);
    const cosine = Math.hypot(point[0], point[1]);
    samples.velocity.set(add(scale(east, values[at] / cosine), scale(north, values[at + 1] / cosine)), 3 * i);
    samples.h[i] = values[at + 2] - values[at + 3];
    samples.hs[i] = values[at + 3];
  }
  return samples;
}
