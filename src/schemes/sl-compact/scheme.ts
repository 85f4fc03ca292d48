import { choice, integer } from "../../base/options.js";
import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { similarDiffusion } from "../../model/similarity.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

const recovery = defineAnalysis(
  "recovery",
  "the errors of a wind that is recovered from its vorticity and divergence",
  {
    nlat: integer("the rows, with the poles", 5, 1441, 73),
    wind: choice("the Rossby-Haurwitz wave, or a flow over the poles", ["wave", "cross-polar"], "cross-polar"),
  },
  async ({ nlat, wind }) => (await import("./analyses.js")).recovery(nlat, wind),
);

export const slCompact: Scheme = defineScheme(
  {
    name: "sl-compact",
    summary: "semi-Lagrangian vorticity and divergence, with compact differences of fourth order",
    paper: "Tolstykh (2002)",
    meshes: "even latitudes with points on the poles",
    grids: [usualGrids.poles],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    defaults: (problem) => ({ damping: similarDiffusion(problem, Number(options.damping.fallback), 4) }),
    analyses: [recovery],
  },
  async (setup, settings) => (await import("./model.js")).slCompactModel(setup, settings),
);
