import { choice, integer, optional, type Values } from "../../base/options.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  truncation: optional(integer("the triangular truncation (default: the most that the grid does not alias)", 1)),
  continuity: choice("whether the depth or its logarithm is advected", ["quadratic", "log"], "quadratic"),
  interpolation: choice("the polynomials that give values at departure points", ["cubic", "quartic"], "cubic"),
  asselin: asselinOption(0.02),
};

export type ProjectedSettings = Values<typeof options>;
