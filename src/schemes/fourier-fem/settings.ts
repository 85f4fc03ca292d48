import { choice, integer, optional, type Values } from "../../base/options.js";

export const degree = integer("the degree of the splines in latitude", 1, 3, 2);

export const options = {
  degree,
  "euler-every": optional(
    integer("steps between the fresh starts that end the leapfrog's false mode (default: 512, or 0 in advection)", 0),
  ),
  stress: choice(
    "viscosity as the Laplacian of vorticity, or as in Navier-Stokes, which spares a solid rotation",
    ["scalar", "navier-stokes"],
    "scalar",
  ),
};

export type FourierFemSettings = Values<typeof options>;
