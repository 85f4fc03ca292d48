import { choice, integer, optional, parsed, positive, type Values } from "../../base/options.js";
import { parseNumber, parseTime } from "../../base/units.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  truncation: optional(integer("the highest order and degree (default: the most that the grid does not alias)", 3)),
  form: optional(choice("the form of advection and of the vorticity equation", ["advective", "flux"])),
  polar: integer("the zonal waves that the rings next to the poles keep", 2, undefined, 6),
  projection: optional(integer("steps between projections on spherical harmonics, or 0 for none", 0)),
  filter: optional(integer("the order q of the harmonic filter 1 / (1 + γ(-∇²)^q), or 0 for none", 0, 6)),
  gamma: optional(positive(parsed("X", "the filter's γ on the unit sphere", parseNumber))),
  damping: optional(
    positive(parsed("T", "in place of γ, the time in which the filter damps the highest degree", parseTime)),
  ),
  asselin: optional(asselinOption("0.02, or 0 in advection")),
};

export type EulerianSettings = Values<typeof options>;
