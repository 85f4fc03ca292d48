import { defineScheme, type Scheme } from "../../model/scheme.js";
import { options } from "./settings.js";

export const splineLinear: Scheme = defineScheme(
  {
    name: "spline-linear",
    summary: "collocation of bilinear splines on a skipped grid, with explicit leapfrog steps",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).linearModel(setup, settings),
);
