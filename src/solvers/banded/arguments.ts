import { count, doubles, flag, integer, integers, Kernels, kernelArguments } from "../../runtime/kernels.js";
import { PAIRS, PairEntry } from "./layout.js";

export const BandedArgs = kernelArguments(
  {
    items: count,
    matrices: count,
    rows: count,
    inputSize: count,
    outputSize: count,
    /** Bytes from one element of a line to the next. */
    inputStride: integer,
    outputStride: integer,
    periodic: flag,
    /** The diagonals of the product, which are 0 if there is none, and how many are below the main one. */
    productWidth: count,
    productLower: count,
    /** The doubles in a row of the factors, likewise. */
    factorWidth: count,
    lower: count,
    upper: count,
    pivoted: flag,
    /** Each thread has two sheets, with `margin` rows before and after the unknowns. */
    sheetBytes: count,
    margin: count,
  },
  {
    pairs: integers(({ items }) => items * PAIRS * PairEntry.Size),
    products: doubles(({ matrices, rows, productWidth }) => matrices * rows * productWidth),
    factors: doubles(({ matrices, rows, factorWidth }) => matrices * rows * factorWidth),
    scratch: doubles(({ threads, sheetBytes }) => (threads * sheetBytes) / 4),
    input: doubles(({ inputSize }) => inputSize),
    output: doubles(({ outputSize }) => outputSize),
  },
);

export const kernels = new Kernels(import.meta.url, { applyLines: BandedArgs.over(({ items }) => items) });
