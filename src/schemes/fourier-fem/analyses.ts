import type { Findings } from "../../model/analysis.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { SplineQuadrature } from "./fields.js";
import { GalerkinOperators } from "./operators.js";
import { spaceOf } from "./space.js";

export function resolution(truncation: number, degree: number): Findings {
  const { spacing, splines, dropped } = spaceOf(truncation, degree);
  const unknowns = dropped.reduce((sum, drop, m) => sum + (m ? 2 : 1) * (splines.count - 2 * drop), 0);
  return { spacing: (spacing * 180) / Math.PI, unknowns };
}

/**
 * Each invariant's tendency is the integral of the vorticity's times some field. This gives the cosine of the angle
 * between the two, in a flow with noise at every scale.
 */
export function tendencies(truncation: number, degree: number): Findings {
  const pool = new ThreadPool(1);
  const operators = new GalerkinOperators(pool, spaceOf(truncation, degree));
  const quadrature = new SplineQuadrature(pool, operators);
  const { points, weights } = quadrature;
  const [vorticity, absolute, stream, tendency] = Array.from({ length: 4 }, () => operators.fourier.allocate());
  const noise = (seed: number): Float64Array => weights.map((_, i) => Math.sin(seed * i * i) / truncation);
  quadrature.project(vorticity, [noise(1), "east"], [noise(2), "north"]);
  const z = weights.map((_, i) => points[3 * i + 2]);
  quadrature.project(absolute, [quadrature.read([vorticity, "value"]).map((value, i) => value + z[i]), "value"]);
  operators.setWind(vorticity, stream);
  operators.transport(absolute, tendency);
  const [change, psi, q] = [tendency, stream, absolute].map((spectrum) => quadrature.read([spectrum, "value"]));
  const inner = (a: Float64Array, b: Float64Array): number => weights.reduce((sum, w, i) => sum + w * a[i] * b[i], 0);
  const along = (field: Float64Array): number =>
    Math.abs(inner(field, change)) / Math.sqrt(inner(field, field) * inner(change, change));
  return { circulation: along(z.map(() => 1)), angularMomentum: along(z), energy: along(psi), enstrophy: along(q) };
}
