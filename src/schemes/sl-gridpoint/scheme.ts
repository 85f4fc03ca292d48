import { defineScheme, type Scheme } from "../../model/scheme.js";
import { options } from "./settings.js";

export const slGridpoint: Scheme = defineScheme(
  {
    name: "sl-gridpoint",
    summary: "semi-Lagrangian, semi-implicit steps on a C grid, in rotated frames near the poles",
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
  },
  async (setup, settings) => (await import("./model.js")).gridpointModel(setup, settings),
);
