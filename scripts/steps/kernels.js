// Compiles each module of kernels twice: with fused multiply-add and without. The loader picks by what the engine has.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile, folders } from "../kernels/compile.js";

for (const folder of folders) {
  const target = folder.replace(/^src/, "dist");
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, "kernels.wasm"), await compile(folder, false));
  writeFileSync(join(target, "kernels.fma.wasm"), await compile(folder, true));
}
