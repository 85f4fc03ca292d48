import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

/** A module whose one function returns f64x2.relaxed_madd(2, 3, 5). */
function probe(): Uint8Array<ArrayBuffer> {
  const splat = (value: number): number[] => [0x44, ...new Uint8Array(Float64Array.of(value).buffer), 0xfd, 0x14];
  const body = [0, ...splat(2), ...splat(3), ...splat(5), 0xfd, 0x87, 0x02, 0xfd, 0x21, 0, 0x0b];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const declarations = [1, 5, 1, 0x60, 0, 1, 0x7c, 3, 2, 1, 0, 7, 5, 1, 1, 0x66, 0, 0];
  return Uint8Array.of(...header, ...declarations, 10, body.length + 2, 1, body.length, ...body);
}

const FLAG = "experimental-wasm-relaxed-simd";
const needsFlag = !WebAssembly.validate(probe());

/**
 * Node 20 has fused multiply-add behind a flag. A module keeps the features that it was compiled with, so the flag is
 * lowered again: while it is up, Node's own code cache is void, and a worker takes half as long again to start.
 */
function withRelaxedSimd<T>(compile: () => T): T {
  if (!needsFlag) return compile();
  setFlagsFromString(`--${FLAG}`);
  try {
    return compile();
  } finally {
    setFlagsFromString(`--no-${FLAG}`);
  }
}

/** Engines of Node 20's age differ on the order of its operands. */
function hasFusedMultiplyAdd(): boolean {
  if (process.env.ORBMESH_FMA === "0") return false;
  const bytes = probe();
  const module = withRelaxedSimd(() => WebAssembly.validate(bytes) && new WebAssembly.Module(bytes));
  return module && (new WebAssembly.Instance(module).exports.f as () => number)() === 11;
}

let fused: boolean | undefined;
const modules = new Map<string, WebAssembly.Module>();

/** The compiled kernels.as.ts that stands beside the module at `importMetaUrl`. */
export function kernelModule(importMetaUrl: string): WebAssembly.Module {
  fused ??= hasFusedMultiplyAdd();
  const url = new URL(fused ? "kernels.fma.wasm" : "kernels.wasm", importMetaUrl);
  const compile = (): WebAssembly.Module => new WebAssembly.Module(readFileSync(url));
  const module = modules.get(url.href) ?? (fused ? withRelaxedSimd(compile) : compile());
  modules.set(url.href, module);
  return module;
}
