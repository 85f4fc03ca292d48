import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const dfsProjected: Scheme = defineScheme(
  {
    name: "dfs-projected",
    summary: "double Fourier series projected on spherical harmonics, semi-Lagrangian with three time levels",
    paper: "Layton and Spotz (2003)",
    meshes: "even latitudes",
    grids: [usualGrids.offset],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).projectedModel(setup, settings),
);
