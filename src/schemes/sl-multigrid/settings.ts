import { InputError } from "../../base/errors.js";
import { integer, optional, parsed, positive, refined, type Values } from "../../base/options.js";
import { parseNumber, parseTime } from "../../base/units.js";
import { asselinOption } from "../../time/asselin.js";

const MOST_LAYERS = 200;

export const options = {
  layers: optional(integer("the equal σ layers of an atmosphere (default 20). Water has 1", 1, MOST_LAYERS)),
  asselin: asselinOption(0.025),
  iterations: integer("the corrections of each trajectory by the wind at its midpoint", 1, 10, 1),
  tolerance: refined(
    parsed("X", "the share of its first residual that multigrid may leave", parseNumber, "1e-3"),
    (value, name) => {
      if (!(value > 0 && value <= 0.1)) throw new InputError(`${name} must be above 0 and at most 0.1, not ${value}`);
      return value;
    },
  ),
};

export type MultigridSettings = Values<typeof options>;

export const cycleOptions = {
  nlat: integer("the rows, with the poles. There are twice as many columns as intervals", 5, 2049, 49),
  layers: integer("the equal σ layers", 2, MOST_LAYERS, 28),
  mode: integer("the vertical mode, from 1 for the largest eigenvalue", 1, MOST_LAYERS, 1),
  dt: positive(parsed("T", "the step", parseTime, "1h")),
};

export type CycleSettings = Values<typeof cycleOptions>;
