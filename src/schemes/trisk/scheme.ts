import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const trisk: Scheme = defineScheme(
  {
    name: "trisk",
    summary: "the C grid of MPAS on Voronoi cells, with RK4 steps",
    paper: "Thuburn et al. (2009); Ringler et al. (2010)",
    meshes: "Voronoi cells over the whole sphere",
    grids: [usualGrids.voronoi],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).triskModel(setup, settings),
);
