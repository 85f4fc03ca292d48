import { InputError } from "../../base/errors.js";
import { choice, fraction, integer, type Option, parsed, refined, type Values } from "../../base/options.js";
import { DAY, parseNumber, parseTime } from "../../base/units.js";

function upTo(most: number, range: string, option: Option<number>): Option<number> {
  return refined(option, (value, name) => {
    if (value < 0 || value > most) throw new InputError(`${name} must be ${range}, not ${value}`);
    return value;
  });
}

export const options = {
  epsilon: fraction("how far gravity waves are off-centred towards the new level", 0.01),
  damping: upTo(
    Number.MAX_VALUE,
    "0 or more",
    parsed("M4/S", "the coefficient of ∇⁴ on the divergence alone", parseNumber, "1e13"),
  ),
  initialise: upTo(
    2 * DAY,
    "from 0 to 2 days",
    parsed("TIME", "the cutoff period of a digital filter of the initial flow, such as 6h; 0 is none", parseTime, "0"),
  ),
  iterations: integer("how many times each trajectory is worked out", 1, 20, 4),
  winds: choice("the interpolation of the wind along trajectories", ["linear", "cubic"], "cubic"),
  divergence: choice("take that of the change in the wind, or of the whole wind", ["change", "whole"], "change"),
};

export type SlCompactSettings = Values<typeof options>;
