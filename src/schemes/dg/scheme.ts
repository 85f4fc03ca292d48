import { defineScheme, type Scheme } from "../../model/scheme.js";
import { options } from "./settings.js";

export const dg: Scheme = defineScheme(
  {
    name: "dg",
    summary:
      "nodal discontinuous Galerkin in Cartesian form (Giraldo, Hesthaven and Warburton 2002; Giraldo and Warburton 2008)",
    equations: ["shallow-water", "advection", "linear"],
    terms: ["viscosity", "forcing", "friction", "wind stress", "changing wind"],
    options,
    divisible: { state: "face nodes" },
  },
  async (setup, settings) => (await import("./model.js")).dgModel(setup, settings),
);
