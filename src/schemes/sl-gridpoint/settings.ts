import { InputError } from "../../base/errors.js";
import { between, integer, optional, parsed, positive, refined, type Values } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";

export const options = {
  damping: refined(parsed("M2/S", "the coefficient c of divergence damping", parseNumber, "6.8e6"), (value, name) => {
    if (value < 0) throw new InputError(`${name} must be 0 or more, not ${value}`);
    return value;
  }),
  cap: between(
    0,
    80,
    parsed("DEGREES", "the latitude beyond which each point has its own rotated frame", parseNumber, "60"),
  ),
  iterations: integer("the corrections of each trajectory by the wind at its midpoint", 0, 10, 1),
  reference: optional(
    positive(parsed("METRES", "the depth whose waves are implicit (default: the greatest at the start)", parseNumber)),
  ),
};

export type GridpointSettings = Values<typeof options>;
