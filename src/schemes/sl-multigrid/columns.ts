import type { Dense } from "../../numerics/dense.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { CGrid } from "../../spaces/c-grid/grid.js";
import { BLOCK, Product } from "./layout.js";

/** Sets each column of `output` to `keep` times itself and `scale` times a matrix's product with that of `input`. */
export type ColumnProduct = (input: Float64Array, output: Float64Array, scale?: number, keep?: number) => void;

/** It acts on layers of scalars. */
export function columnProduct({ pool, scalar }: CGrid, { rows, columns, data }: Dense): ColumnProduct {
  const { arena } = pool;
  const plan = arena.plan(Product.Slots, {
    [Product.Size]: scalar.size,
    [Product.Rows]: rows,
    [Product.Columns]: columns,
    [Product.Matrix]: arena.store(data),
    [Product.Scratch]: arena.doubles(8 * columns * pool.threads).byteOffset,
  });
  const loop = pool.loop(kernelModule(import.meta.url), "multiply");
  return (input, output, scale = 1, keep = 0) => {
    plan.set(Product.Input, input.byteOffset);
    plan.set(Product.Output, output.byteOffset);
    plan.set(Product.Scale, scale);
    plan.set(Product.Keep, keep);
    loop(plan, Math.ceil(scalar.size / BLOCK));
  };
}

/** The layers of a field, each of `size` points. */
export function layersOf(field: Float64Array, { size }: { readonly size: number }): Float64Array[] {
  return Array.from({ length: field.length / size }, (_, k) => field.subarray(k * size, (k + 1) * size));
}
