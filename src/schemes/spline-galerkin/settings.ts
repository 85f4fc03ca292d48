import { integer, parsed, positive, type Values } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";

export const options = {
  degree: integer("the degree of the splines: 1 for linear, 2 for quadratic", 1, 2, 2),
  tolerance: positive(
    parsed("X", "the relative change at which the iteration for the new depth stops", parseNumber, "1e-6"),
  ),
};

export type SplineGalerkinSettings = Values<typeof options>;
