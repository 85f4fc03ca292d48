import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const spectral: Scheme = defineScheme(
  {
    name: "spectral",
    summary: "spherical harmonics on a Gaussian grid, in vorticity and divergence, with semi-implicit steps or RK4",
    meshes: "Gaussian grids, full or reduced",
    grids: [usualGrids.gaussian],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    defaults: ({ seaFloor }) => (seaFloor ? { stepper: "rk4" } : {}),
  },
  async (setup, settings) => (await import("./model.js")).spectralModel(setup, settings),
);
