// Compiles a module of kernels with AssemblyScript. Results are kept by the hash of all that they depend on.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { filesUnder } from "../stale.js";
import { derivedSources } from "./declarations.js";

const CACHE = "node_modules/.cache/orbmesh-kernels";
const { version } = JSON.parse(readFileSync("node_modules/assemblyscript/package.json", "utf8"));
const derived = await derivedSources();

/** The folders that hold a module of kernels. */
export const folders = filesUnder("src")
  .filter((file) => basename(file) === "kernels.as.ts")
  .map(dirname);

/** A decorator on a function is not TypeScript, so the sources say `@inline` at the end of a doc comment. */
function readFile(name, base = ".") {
  const path = resolve(base, name.replace(/\.js\.ts$/, ".ts"));
  if (derived.has(path)) return derived.get(path);
  if (!existsSync(path)) return null;
  return readFileSync(path, "utf8").replace(/@inline\s*\*\//g, (tag) => `${tag.replace("@inline", "")} @inline`);
}

/** By path, the text of `file` and of all that it imports, however indirectly. */
function sourcesOf(file, found = new Map()) {
  if (found.has(file)) return found;
  found.set(file, readFile(file) ?? "");
  for (const [, name] of found.get(file).matchAll(/from "(\.[^"]+?)(?:\.js)?"/g)) {
    sourcesOf(join(dirname(file), `${name}.ts`), found);
  }
  return found;
}

/** The bytes of a folder's module, with fused multiply-add or without. It throws the compiler's messages. */
export async function compile(folder, fused) {
  const entry = join(folder, "entry.ts");
  if (!derived.has(resolve(entry)))
    throw new Error(`${folder} has a kernels.as.ts, so its arguments.ts must export kernels`);
  const features = `simd,threads${fused ? ",relaxed-simd" : ""}`;
  const options = `-O3 --noAssert --disableWarning 112,201 --runtime stub --use abort= --enable ${features} --debug`;
  const memory = "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536";
  const words = [entry, "-o", "kernels.wasm", ...`${options} ${memory}`.split(" ")];
  const inputs = JSON.stringify([version, words, [...sourcesOf(entry)]]);
  const kept = join(CACHE, `${createHash("sha256").update(inputs).digest("hex")}.wasm`);
  if (!existsSync(kept)) {
    const { main } = await import("assemblyscript/asc");
    const partial = `${kept}.${process.pid}`;
    mkdirSync(CACHE, { recursive: true });
    const { error, stderr } = await main(words, { readFile, writeFile: (_, bytes) => writeFileSync(partial, bytes) });
    if (error) throw new Error(`the kernels of ${folder}: ${error.message}\n${stderr}`);
    renameSync(partial, kept);
  }
  return readFileSync(kept);
}
