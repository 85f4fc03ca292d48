import { fraction, type Values } from "../../base/options.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { asselinOption } from "../../time/asselin.js";

const options = {
  filter: fraction("the share of ∇⁴, in units of the rings' spacing, that is taken off in each step", 0.005),
  asselin: asselinOption(0.02),
};

export type LinearSettings = Values<typeof options>;

export const splineLinear: Scheme = defineScheme(
  {
    name: "spline-linear",
    summary: "collocation of bilinear splines on a skipped grid, with explicit leapfrog steps",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).linearModel(setup, settings),
);
