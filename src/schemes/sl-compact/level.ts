import type { Problem } from "../../cases/case.js";
import type { LatticeFlow } from "../../model/lattice-flow.js";
import type { Vectors } from "../../transport/lattice.js";
import type { Calculus } from "./calculus.js";

/** The flow at one time, on the lattice. Lengths are in radii, so vorticity and divergence are in m/s. */
export interface Level {
  /** The next six, in this order. */
  readonly fields: readonly Float64Array[];
  /** The height of the free surface. */
  readonly surface: Float64Array;
  readonly vorticity: Float64Array;
  readonly divergence: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** The gradient of the surface. */
  readonly slope: readonly [Float64Array, Float64Array];
  /** The orography, and its gradient. */
  readonly ground: Vectors;
  /** Holds the depth about which gravity waves are implicit, which is the greatest at the start. */
  readonly reference: Float64Array;
}

export function initialLevel(calculus: Calculus, flow: LatticeFlow, problem: Problem): Level {
  const { lattice, fourier } = calculus;
  const fields = Array.from({ length: 7 }, () => lattice.field());
  const [surface, vorticity, divergence, u, v, east, north] = fields;
  const ground: Vectors = [flow.tabulate(problem.orography), lattice.field(), lattice.field()];
  const spectrum = fourier.allocate();
  flow.initial(surface, u, v);
  const reference = Float64Array.of(surface.reduce((most, depth) => Math.max(most, depth)));
  for (let i = 0; i < lattice.size; i++) surface[i] += ground[0][i];
  calculus.analyse(surface, spectrum);
  calculus.gradient(spectrum, east, north);
  calculus.analyse(ground[0], spectrum);
  calculus.gradient(spectrum, ground[1], ground[2]);
  calculus.curl(u, v, spectrum);
  fourier.synthesise(spectrum, vorticity);
  calculus.divergence(u, v, spectrum);
  fourier.synthesise(spectrum, divergence);
  return { fields, surface, vorticity, divergence, u, v, slope: [east, north], ground, reference };
}
