import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

export const splineGalerkin: Scheme = defineScheme(
  {
    name: "spline-galerkin",
    summary: "quadratic or linear splines on a C grid, by Galerkin's method, with semi-Lagrangian, semi-implicit steps",
    paper: "Layton, Christara and Jackson",
    meshes: "even latitudes, offset or with points on the poles",
    grids: [usualGrids.offset],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).splineGalerkinModel(setup, settings),
);
