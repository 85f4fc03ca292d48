import { choice, fraction, integer, optional, type Values } from "../../base/options.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { asselinOption } from "../../time/asselin.js";

const options = {
  truncation: optional(integer("the triangular truncation (default: the most that the grid does not alias)", 1)),
  stepper: choice("semi-implicit leapfrog, or classical Runge-Kutta", ["semi-implicit", "rk4"], "semi-implicit"),
  asselin: asselinOption(0.02),
  williams: fraction("the share of that filter that acts on the middle level; the rest acts on the next", 1),
};

export type SpectralSettings = Values<typeof options>;

export const spectral: Scheme = defineScheme(
  {
    name: "spectral",
    summary: "spherical harmonics on a Gaussian grid, in vorticity and divergence, with semi-implicit steps or RK4",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).spectralModel(setup, settings),
);
