import { choice, fraction, optional, type Values } from "../../base/options.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { asselinOption } from "../../time/asselin.js";

const options = {
  knots: choice(
    "the knots of the splines along each ring: those of the equator, or its own points",
    ["equator", "ring"],
    "equator",
  ),
  filter: optional(
    fraction(
      "the share of ∇⁴, in units of the rings' spacing, that is taken off in each step (default: 1e-3 if the case makes fine scales)",
    ),
  ),
  asselin: asselinOption(0.02),
};

export type CubicSettings = Values<typeof options>;

export const splineCubic: Scheme = defineScheme(
  {
    name: "spline-cubic",
    summary: "collocation of bicubic splines on a skipped or uniform grid, with semi-implicit leapfrog steps",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).cubicModel(setup, settings),
);
