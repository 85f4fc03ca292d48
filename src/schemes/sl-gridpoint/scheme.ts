import { defineScheme, type Scheme } from "../../model/scheme.js";
import { similarDiffusion } from "../../model/similarity.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const slGridpoint: Scheme = defineScheme(
  {
    name: "sl-gridpoint",
    summary: "semi-Lagrangian, semi-implicit steps on a C grid, in rotated frames near the poles",
    paper: "McDonald and Bates (1989)",
    meshes: "even latitudes with points on the poles",
    grids: [usualGrids.poles],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    defaults: (problem) => ({ damping: similarDiffusion(problem, Number(options.damping.fallback), 2) }),
  },
  async (setup, settings) => (await import("./model.js")).gridpointModel(setup, settings),
);
