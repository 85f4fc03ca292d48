import { choice, fraction, integer, optional, positive, type Values } from "../../base/options.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  mass: choice("the mass matrix of triangles: by cubature, or at the nodes", ["full", "diagonal"], "full"),
  filter: optional(
    fraction("the weight of the Boyd-Vandeven filter (default 0.2 where integration at the nodes aliases, or 0)"),
  ),
  "filter-every": integer("steps between uses of the filter and the penalty", 1, undefined, 10),
  penalty: optional(fraction("the weight of the gradient-jump penalty between elements (default 1, or 0 at order 1)")),
  asselin: asselinOption(0.01),
  tolerance: positive(fraction("the share of its first residual at which the mass matrix's solver stops", 1e-6)),
  iterations: integer("the most iterations of that solver", 1, undefined, 500),
};

export type SeSettings = Values<typeof options>;
