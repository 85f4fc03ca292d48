import { defineScheme, type Scheme } from "../../model/scheme.js";
import { options } from "./settings.js";

export const covariant: Scheme = defineScheme(
  {
    name: "dg-covariant",
    summary: "discontinuous Galerkin in spherical triangular coordinates (Läuter, Giraldo, Handorf and Dethloff 2008)",
    equations: ["shallow-water", "advection"],
    terms: ["forcing", "changing wind"],
    divisible: { state: "face nodes", straight: true },
    options,
  },
  async (setup, settings) => (await import("./model.js")).covariantModel(setup, settings),
);
