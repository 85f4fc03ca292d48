import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { cycleOptions, options } from "./settings.js";

const cycles = defineAnalysis(
  "cycles",
  "what a V(1,1) cycle leaves of the residual of a vertical mode's equation: the mean of five cycles, and the worst",
  cycleOptions,
  async (settings) => (await import("./analyses.js")).cycleFactors(settings),
);

export const slMultigrid: Scheme = defineScheme(
  {
    name: "sl-multigrid",
    summary: "semi-Lagrangian leapfrog on a C grid with a multigrid solver, for shallow water or σ layers of air",
    paper: "Barros and Garcia (2007)",
    meshes: "even latitudes with points on the poles",
    grids: [usualGrids.poles],
    equations: ["shallow-water", "advection", "primitive"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    analyses: [cycles],
  },
  async (setup, settings) => (await import("./model.js")).multigridModel(setup, settings),
);
