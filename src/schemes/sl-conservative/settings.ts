import { between, choice, fraction, integer, optional, parsed, type Values } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";

export const options = {
  theta: between(
    0.5,
    1,
    parsed("X", "the implicit share of the pressure gradient and the mass flux", parseNumber, "1"),
  ),
  theta1: optional(fraction("split the Coriolis terms off, with this implicit share (default: no split)")),
  trajectories: choice("the method of each substep", ["euler", "rk2"], "euler"),
  interpolation: choice("how the wind is found between the points", ["cubic", "linear"], "cubic"),
  preconditioner: choice("the zonal mean of the matrix, inverted by FFT, or its diagonal", ["fft", "diagonal"], "fft"),
  // Below rounding error, the residual that a Krylov solver updates would go on falling though the true one does not.
  tolerance: between(
    1e-14,
    0.01,
    parsed("X", "the solver's residual over that of its first guess", parseNumber, "1e-4"),
  ),
  iterations: integer("the most that the solver may take in a step", 1, undefined, 2000),
};

export type ConservativeSettings = Values<typeof options>;
