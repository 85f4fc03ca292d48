import { count, doubles, Kernels, kernelArguments, list } from "../../runtime/kernels.js";
import { BasisEntry, JacobianFactor, RECORD } from "./layout.js";

const spectrum = doubles(({ orders, orderBytes }: { orders: number; orderBytes: number }) => (orders * orderBytes) / 8);
type RowSizes = { bands: number; degree: number; rowBytes: number };
const rows = doubles(({ bands, degree, rowBytes }: RowSizes) => ((bands + degree) * rowBytes) / 8);

export const ZonalDerivativeArgs = kernelArguments(
  { orders: count, splines: count, orderBytes: count },
  { input: spectrum, output: spectrum },
);

/** Each band has `points` quadrature points. */
export const JacobianArgs = kernelArguments(
  { degree: count, bands: count, points: count, rowBytes: count },
  {
    weights: doubles(({ bands, points }) => bands * points),
    table: doubles(({ bands, points, degree }) => bands * points * (degree + 1) * BasisEntry.Size),
    factors: list(rows, JacobianFactor.Size),
    output: rows,
    scratch: doubles(({ threads, bands, degree }) => 2 * RECORD * (bands + degree) * threads),
  },
);

export const kernels = new Kernels(import.meta.url, {
  differentiate: ZonalDerivativeArgs.over(({ orders }) => orders),
  integrateJacobian: JacobianArgs.over(({ rowBytes }) => rowBytes / 32),
});
