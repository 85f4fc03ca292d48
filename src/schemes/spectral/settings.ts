import { choice, fraction, integer, optional, type Values } from "../../base/options.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  truncation: optional(integer("the triangular truncation (default: the most that the grid does not alias)", 1)),
  stepper: choice("semi-implicit leapfrog, or classical Runge-Kutta", ["semi-implicit", "rk4"], "semi-implicit"),
  asselin: asselinOption(0.02),
  williams: fraction("the share of that filter that acts on the middle level; the rest acts on the next", 1),
};

export type SpectralSettings = Values<typeof options>;
