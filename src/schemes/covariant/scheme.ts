import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const covariant: Scheme = defineScheme(
  {
    name: "dg-covariant",
    summary: "discontinuous Galerkin in spherical triangular coordinates",
    paper: "Läuter, Giraldo, Handorf and Dethloff (2008)",
    meshes: "conforming triangles with nodes, on the sphere",
    grids: [usualGrids.icosahedral],
    equations: ["shallow-water", "advection"],
    terms: ["forcing", "changing wind"],
    divisible: { state: "face nodes", straight: true },
    options,
  },
  async (setup, settings) => (await import("./model.js")).covariantModel(setup, settings),
);
