import { count, doubles, integers, Kernels, kernelArguments, optional, real } from "../../runtime/kernels.js";
import { BLOCK, SUM_BLOCK } from "./layout.js";

const vector = doubles(({ size }: { size: number }) => size);
const blocks = ({ size }: { size: number }): number => Math.ceil(size / BLOCK);
const sumBlocks = ({ size }: { size: number }): number => Math.ceil(size / SUM_BLOCK);

export const CombinationArgs = kernelArguments(
  { size: count, a: real, b: real, c: real },
  { output: vector, x: vector, y: vector, z: vector },
);

export const InnerProductArgs = kernelArguments(
  { size: count },
  { x: vector, y: vector, weights: optional(vector), sums: doubles(sumBlocks) },
);

export const BoundsArgs = kernelArguments(
  { size: count, lowest: real, highest: real },
  { values: vector, outside: integers(() => 1) },
);

export const kernels = new Kernels(import.meta.url, {
  combine: CombinationArgs.over(blocks),
  addProduct: CombinationArgs.over(blocks),
  innerProduct: InnerProductArgs.over(sumBlocks),
  checkBounds: BoundsArgs.over(blocks),
});
