import { choice, fraction, integer, optional, parsed, positive, type Values } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";

export const options = {
  form: choice("whether the flux is integrated by parts", ["strong", "weak"], "strong"),
  integration: choice(
    "at the nodes, or by a cubature of two (ocean cases) or four times the order",
    ["lgl", "gauss", "exact"],
    "lgl",
  ),
  stepper: choice("the Runge-Kutta method (ocean cases: ssp-rk3)", ["rk4", "ssp-rk3"], "rk4"),
  limiter: choice(
    "keep the depth positive (ocean cases), or limit at discontinuities too (dam-break)",
    ["none", "positive", "shocks"],
    "none",
  ),
  threshold: positive(parsed("X", "the detector's value above which limiter=shocks acts", parseNumber, "1")),
  filter: optional(
    fraction("the weight of the Boyd-Vandeven filter (default 0.2, or 0 for a steady or advected flow)"),
  ),
  "filter-every": optional(integer("steps between filterings (default 100 on quadrilaterals, 10 on triangles)", 1)),
};

export type DgSettings = Values<typeof options>;
