import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const slConservative: Scheme = defineScheme(
  {
    name: "sl-conservative",
    summary: "semi-Lagrangian momentum and finite-volume mass on a C grid, first order in time, split or unsplit",
    paper: "Carfora (2000)",
    meshes: "even latitudes, offset from the poles",
    grids: [usualGrids.offset],
    equations: ["shallow-water"],
    terms: ["viscosity", "hyperviscosity", "forcing"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).conservativeModel(setup, settings),
);
