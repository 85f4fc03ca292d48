import { integer, parsed, positive, type Values } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";

const options = {
  degree: integer("the degree of the splines: 1 for linear, 2 for quadratic", 1, 2, 2),
  tolerance: positive(
    parsed("X", "the relative change at which the iteration for the new depth stops", parseNumber, "1e-6"),
  ),
};

export type SplineGalerkinSettings = Values<typeof options>;

export const splineGalerkin: Scheme = defineScheme(
  {
    name: "spline-galerkin",
    summary: "quadratic or linear splines on a C grid, by Galerkin's method, with semi-Lagrangian, semi-implicit steps",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).splineGalerkinModel(setup, settings),
);
