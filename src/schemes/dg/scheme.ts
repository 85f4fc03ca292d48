import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { VECTOR } from "../../runtime/layout.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { COPIES } from "../../time/runge-kutta.js";
import { DgNode } from "./layout.js";
import { options } from "./settings.js";

export const dg: Scheme = defineScheme(
  {
    name: "dg",
    summary: "nodal discontinuous Galerkin in Cartesian form",
    paper: "Giraldo, Hesthaven and Warburton (2002); Giraldo and Warburton (2008)",
    meshes: "conforming triangles and quadrilaterals with nodes",
    grids: [usualGrids.cubedSphere, usualGrids.icosahedral],
    equations: ["shallow-water", "advection", "linear"],
    terms: [
      "viscosity",
      "forcing",
      "friction",
      "wind stress",
      "changing wind",
      "quadratic friction",
      "open boundaries",
      "wetting and drying",
    ],
    options,
    // A sea gets the method of Giraldo and Warburton (2008).
    defaults: ({ seaFloor, equations, shocks }) =>
      seaFloor
        ? {
            integration: "gauss",
            stepper: "ssp-rk3",
            limiter: equations === "linear" ? "none" : shocks ? "shocks" : "positive",
          }
        : {},
    leastMemory: (faceNodes) => (faceNodes / 2) * (COPIES * RECORD + VECTOR * DgNode.Size),
    divisible: { state: "face nodes" },
  },
  async (setup, settings) => (await import("./model.js")).dgModel(setup, settings),
);
