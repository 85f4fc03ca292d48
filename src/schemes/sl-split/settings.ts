import { choice, integer, optional, parsed, positive, text, type Values } from "../../base/options.js";
import { parseLength, parseNumber, parseTime } from "../../base/units.js";

export const options = {
  splitting: choice("how the implicit terms are solved", ["modified", "plain", "unsplit"], "modified"),
  boundary: optional(
    text("RUN", "a run that gives the boundary values (default: the exact solution, or the initial flow)"),
  ),
  start: optional(
    parsed("TIME", "the time in that run whose flow starts this one (default: the case's own flow, at 0)", parseTime),
  ),
  frame: integer("the cells on each side that take the boundary values", 3, undefined, 6),
  relaxation: integer("the cells within those that relax towards them", 0, undefined, 6),
  levels: integer("the time levels from which the wind of the trajectories is extrapolated", 2, 3, 2),
  iterations: integer("the iterations of each trajectory after its first guess", 1, 20, 2),
  reference: choice("the initial depth about which gravity waves are implicit", ["greatest", "mean"], "greatest"),
};

export type SplitSettings = Values<typeof options>;

export const plane = {
  dt: positive(parsed("TIME", "the step", parseTime, "160min")),
  splitting: choice("how the implicit terms are solved", ["modified", "plain"], "modified"),
  coriolis: parsed("1/S", "the Coriolis parameter", parseNumber, "1.4e-4"),
  depth: positive(parsed("LENGTH", "the depth at rest", parseLength, "5500m")),
  spacing: positive(parsed("LENGTH", "the side of a cell", parseLength, "200km")),
};

export type PlaneSettings = Values<typeof plane>;
