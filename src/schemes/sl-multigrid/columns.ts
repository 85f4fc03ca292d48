import type { Dense } from "../../numerics/dense.js";
import { later } from "../../runtime/kernels.js";
import type { CGrid } from "../../spaces/c-grid/grid.js";
import { ColumnProductArgs, kernels } from "./arguments.js";

/** Sets each column of `output` to `keep` times itself and `scale` times a matrix's product with that of `input`. */
export type ColumnProduct = (input: Float64Array, output: Float64Array, scale?: number, keep?: number) => void;

/** It acts on layers of scalars. */
export function columnProduct({ pool, scalar }: CGrid, { rows, columns, data }: Dense): ColumnProduct {
  const [matrix, scratch] = [pool.arena.copyOf(data), pool.arena.doubles(8 * columns * pool.threads)];
  const operands = { input: later, output: later, scale: later, keep: later } as const;
  const args = ColumnProductArgs.bind(pool, { size: scalar.size, rows, columns, matrix, scratch, ...operands });
  const multiply = kernels.loop(pool, "multiply");
  return (input, output, scale = 1, keep = 0) => multiply(args.set({ input, output, scale, keep }));
}

/** The layers of a field, each of `size` points. */
export function layersOf(field: Float64Array, { size }: { readonly size: number }): Float64Array[] {
  return Array.from({ length: field.length / size }, (_, k) => field.subarray(k * size, (k + 1) * size));
}
