import type { Problem } from "../../cases/case.js";
import type { LatticeFlow } from "../../model/lattice-flow.js";
import type { Calculus } from "./calculus.js";

type Gradient = readonly [Float64Array, Float64Array];

/** The flow on the lattice, with the gradient of its free surface. Lengths are in radii, so ζ and D are in m/s. */
export type CompactFields = Readonly<
  Record<"surface" | "vorticity" | "divergence" | "u" | "v", Float64Array> & { gradient: Gradient }
>;

export interface CompactFlow {
  readonly fields: CompactFields;
  readonly orography: Float64Array;
  readonly orographyGradient: Gradient;
  /** Holds the depth about which gravity waves are implicit, which is the greatest at the start. */
  readonly reference: Float64Array;
}

export function initialFlow(calculus: Calculus, given: LatticeFlow, problem: Problem): CompactFlow {
  const { lattice, fourier } = calculus;
  const [surface, vorticity, divergence, u, v] = Array.from({ length: 5 }, () => lattice.field());
  const orography = given.tabulate(problem.orography);
  const spectrum = fourier.allocate();
  given.initial(surface, u, v);
  const reference = Float64Array.of(surface.reduce((most, depth) => Math.max(most, depth)));
  for (let i = 0; i < lattice.size; i++) surface[i] += orography[i];
  const [gradient, orographyGradient] = [surface, orography].map((scalar) => {
    const components: Gradient = [lattice.field(), lattice.field()];
    calculus.analyse(scalar, spectrum);
    calculus.gradient(spectrum, ...components);
    return components;
  });
  calculus.curl(u, v, spectrum);
  fourier.synthesise(spectrum, vorticity);
  calculus.divergence(u, v, spectrum);
  fourier.synthesise(spectrum, divergence);
  return { fields: { surface, vorticity, divergence, u, v, gradient }, orography, orographyGradient, reference };
}
