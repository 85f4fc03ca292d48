import {
  count,
  doubles,
  flag,
  integer,
  integers,
  Kernels,
  kernelArguments,
  list,
  nested,
} from "../../runtime/kernels.js";
import { TrigArgs } from "../../solvers/fft/arguments.js";
import { FilterRoot, FilterRow, KINDS } from "./layout.js";

/** A field has `orders` columns of coefficients, each of `columnBytes`. */
export const seriesShape = { orders: count, degrees: count, columnBytes: count };
type Columns = { orders: number; columnBytes: number };
export const seriesField = doubles(({ orders, columnBytes }: Columns) => (orders * columnBytes) / 8);
const seriesFields = list<Float64Array, Columns & { fields: number }>(seriesField, ({ fields }) => fields);

/** Each thread has `scratchBytes`: `quadBytes` of quads, then what their transform needs. */
export const MeridianArgs = kernelArguments(
  {
    ...seriesShape,
    rings: count,
    fields: count,
    orderBytes: count,
    fieldBytes: count,
    scratchBytes: count,
    quadBytes: count,
  },
  {
    trig: nested(TrigArgs),
    spectrum: doubles(({ orders, orderBytes }) => (orders * orderBytes) / 8),
    bases: list(integer, ({ fields }: { fields: number }) => fields),
    coefficients: seriesFields,
    /** The highest order that each ring keeps. */
    cutoffs: integers(({ rings }) => rings),
    scratch: doubles(({ threads, scratchBytes }) => (threads * scratchBytes) / 8),
  },
);

/** A matrix for one kind, row by row. Its diagonals are two apart, and the column of the first is the row + `first`. */
export const DiagonalArgs = kernelArguments(
  { first: integer, count, degrees: count },
  { values: doubles(({ count, degrees }) => count * degrees) },
);

const matrix = list(nested(DiagonalArgs), KINDS);

/** `swaps` has the real and imaginary parts change places, and `adds` keeps the output's old value. */
export const SeriesTermArgs = kernelArguments(
  { ...seriesShape, swaps: flag, adds: flag },
  { input: seriesField, output: seriesField, matrix, factors: doubles(({ orders }) => 2 * orders) },
);

export const SeriesSumArgs = kernelArguments(
  { orders: count, count },
  { terms: list(nested(SeriesTermArgs), ({ count }: { count: number }) => count) },
);

/** `mass` is sin²θ, and `stiffness` is sin²θ ∇² without its term in m. */
export const HarmonicFilterArgs = kernelArguments(
  { ...seriesShape, fields: count, rootCount: count },
  {
    coefficients: seriesFields,
    mass: matrix,
    stiffness: matrix,
    roots: doubles(({ rootCount }) => rootCount * FilterRoot.Size),
    scratch: doubles(({ threads, degrees, fields }) => 2 * threads * (degrees + 4) * (FilterRow.Sides + fields)),
  },
);

const groups = MeridianArgs.over(({ orders }) => Math.ceil(orders / 4));

export const kernels = new Kernels(import.meta.url, {
  analyseMeridians: groups,
  synthesiseMeridians: groups,
  sumTerms: SeriesSumArgs.over(({ orders }) => orders),
  filterOrders: HarmonicFilterArgs.over(({ orders }) => orders),
});
