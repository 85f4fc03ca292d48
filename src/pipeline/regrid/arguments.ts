import { count, doubles, flag, integers, Kernels, kernelArguments, real } from "../../runtime/kernels.js";
import { BLOCK } from "./layout.js";

/**
 * `slices` lie one after another in `input` and `output`, and side by side in `lanes`, `width` to a column. With `single`
 * the first two are in single precision, the two marks stand for missing values, and the output may be `bigEndian`.
 */
export const ProductArgs = kernelArguments(
  {
    rows: count,
    columnCount: count,
    entries: count,
    slices: count,
    width: count,
    renormalise: flag,
    single: flag,
    bigEndian: flag,
    mark: real,
    otherMark: real,
    fill: real,
  },
  {
    offsets: integers(({ rows }) => rows + 1),
    columns: integers(({ entries }) => entries),
    weights: doubles(({ entries }) => entries),
    input: doubles(({ columnCount, slices }) => columnCount * slices),
    lanes: doubles(({ columnCount, width }) => columnCount * width),
    output: doubles(({ rows, slices }) => rows * slices),
  },
);

export const kernels = new Kernels(import.meta.url, {
  interleave: ProductArgs.over(({ columnCount }) => Math.ceil(columnCount / BLOCK)),
  multiply: ProductArgs.over(({ rows }) => Math.ceil(rows / BLOCK)),
});
