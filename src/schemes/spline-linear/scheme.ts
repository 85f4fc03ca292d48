import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const splineLinear: Scheme = defineScheme(
  {
    name: "spline-linear",
    summary: "collocation of bilinear splines on a skipped grid, with explicit leapfrog steps",
    paper: "Göttelmann (1999)",
    meshes: "skipped grids",
    grids: [usualGrids.skipped],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).linearModel(setup, settings),
);
