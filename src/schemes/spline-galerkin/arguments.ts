import { count, doubles, Kernels, kernelArguments, list, nested, real } from "../../runtime/kernels.js";
import { blocks, field } from "../../transport/arguments.js";
import { FIELDS } from "./layout.js";

const spectrum = doubles(
  ({ rows, orders, orderStride }: { rows: number; orders: number; orderStride: number }) =>
    (orders - 1) * orderStride + 2 * rows,
);

/** What the equations are given of one field, and what they give back. */
export const SplineSpectraArgs = kernelArguments(
  { rows: count, orders: count, orderStride: count },
  { given: spectrum, found: spectrum },
);

/** `unknowns` is the length of a line, and `bandwidth` the diagonals on each side of the main one. */
export const GalerkinWaveArgs = kernelArguments(
  { orders: count, unknowns: count, bandwidth: count },
  {
    tables: doubles(({ orders, unknowns, bandwidth }) => 2 * orders * (unknowns + bandwidth) * (bandwidth + 1)),
    /** For each wavenumber and field, the complex number by which its spectrum is multiplied on the way into the line. */
    twists: doubles(({ orders }) => 2 * FIELDS * orders),
    /** A line for each thread, with `bandwidth` zeros before and after. */
    scratch: doubles(({ threads, unknowns, bandwidth }) => 2 * threads * (unknowns + 2 * bandwidth)),
    members: list(nested(SplineSpectraArgs), FIELDS),
  },
);

export const ScaledLogarithmArgs = kernelArguments({ size: count, scale: real }, { input: field, output: field });

export const kernels = new Kernels(import.meta.url, {
  multiplyWaves: GalerkinWaveArgs.over(({ orders }) => orders),
  solveWaves: GalerkinWaveArgs.over(({ orders }) => orders),
  logarithm: ScaledLogarithmArgs.over(blocks),
});
