import { choice, integer, optional, type Values } from "../../base/options.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  truncation: optional(integer("the triangular truncation (default: the most that the grid does not alias)", 1)),
  interpolation: choice(
    "at departure points: the shape-preserving cubic, or Lagrange's of that degree",
    ["monotone", "cubic", "quintic"],
    "monotone",
  ),
  iterations: integer("how many times each trajectory is worked out", 1, 20, 3),
  asselin: asselinOption(0.02),
};

export type SpectralSlSettings = Values<typeof options>;
