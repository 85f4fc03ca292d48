import { choice, type Values } from "../../base/options.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";

const options = {
  sides: choice(
    "how the flux at a side's Lobatto points is integrated: exactly, or by their weights",
    ["exact", "lobatto"],
    "exact",
  ),
};

export type CovariantSettings = Values<typeof options>;

export const covariant: Scheme = defineScheme(
  {
    name: "dg-covariant",
    summary: "discontinuous Galerkin in spherical triangular coordinates (Läuter, Giraldo, Handorf and Dethloff 2008)",
    equations: ["shallow-water", "advection"],
    terms: ["forcing"],
    divisible: { state: "face nodes", straight: true },
    options,
  },
  async (setup, settings) => (await import("./model.js")).covariantModel(setup, settings),
);
