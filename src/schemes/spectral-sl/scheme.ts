import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const spectralSl: Scheme = defineScheme(
  {
    name: "spectral-sl",
    summary: "semi-Lagrangian spherical harmonics on a Gaussian grid that may be stretched",
    paper: "Guo and Drake (2005)",
    meshes: "Gaussian grids, which may be stretched",
    grids: [usualGrids.gaussian],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).spectralSlModel(setup, settings),
);
