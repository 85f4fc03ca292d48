import { choice, integer, optional, type Values } from "../../base/options.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { asselinOption } from "../../time/asselin.js";

const options = {
  truncation: optional(integer("the triangular truncation (default: the most that the grid does not alias)", 1)),
  interpolation: choice(
    "at departure points: the shape-preserving cubic, or Lagrange's of that degree",
    ["monotone", "cubic", "quintic"],
    "monotone",
  ),
  iterations: integer("how many times each trajectory is worked out", 1, 20, 3),
  asselin: asselinOption(0.02),
};

export type SpectralSlSettings = Values<typeof options>;

export const spectralSl: Scheme = defineScheme(
  {
    name: "spectral-sl",
    summary: "semi-Lagrangian spherical harmonics on a Gaussian grid that may be stretched (Guo and Drake 2005)",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).spectralSlModel(setup, settings),
);
