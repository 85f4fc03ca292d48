import { count, doubles, Kernels, kernelArguments, real } from "../../runtime/kernels.js";
import { BLOCK } from "../../solvers/vectors/layout.js";
import { TERMS } from "./layout.js";

const depths = doubles(({ size }: { size: number }) => size + (size % 2));

/** H log(h / H), where H is the reference. `series` has 2 / (2k + 1), for k from 0 up. */
export const LogarithmArgs = kernelArguments(
  { size: count, reference: real },
  { input: depths, output: depths, series: doubles(() => TERMS) },
);

export const kernels = new Kernels(import.meta.url, {
  logarithm: LogarithmArgs.over(({ size }) => Math.ceil(size / BLOCK)),
});
