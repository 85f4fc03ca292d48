import type { KernelPlan } from "../runtime/arena.js";
import { kernelModule } from "../runtime/kernel-module.js";
import type { ThreadPool } from "../runtime/thread-pool.js";
import { BLOCK } from "./layout.js";

/** Runs a kernel whose items are blocks of points, on `size` points. */
export type Sweep = (plan: KernelPlan, size: number) => void;

export function sweepOf(
  pool: ThreadPool,
  name: string,
  module: WebAssembly.Module = kernelModule(import.meta.url),
): Sweep {
  const loop = pool.loop(module, name);
  return (plan, size) => loop(plan, Math.ceil(size / BLOCK));
}

/** Puts the addresses of `arrays` in the slots from `first` on. */
export function setArrays(plan: KernelPlan, first: number, arrays: readonly Float64Array[]): void {
  for (let k = 0; k < arrays.length; k++) plan.set(first + k, arrays[k].byteOffset);
}
