import { choice, fraction, optional, type Values } from "../../base/options.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  knots: choice(
    "the knots of the splines along each ring: those of the equator, or its own points",
    ["equator", "ring"],
    "equator",
  ),
  filter: optional(
    fraction(
      "the share of ∇⁴, in units of the rings' spacing, that is taken off in each step (default: 1e-3 if the case makes fine scales)",
    ),
  ),
  asselin: asselinOption(0.02),
};

export type CubicSettings = Values<typeof options>;
