import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const splineCubic: Scheme = defineScheme(
  {
    name: "spline-cubic",
    summary: "collocation of bicubic splines on a skipped or uniform grid, with semi-implicit leapfrog steps",
    paper: "Layton (2002)",
    meshes: "skipped grids, or even latitudes with points on the poles",
    grids: [usualGrids.skipped],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).cubicModel(setup, settings),
);
