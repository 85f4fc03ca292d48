// Compiles src/ into dist/: TypeScript first, then each step in scripts/steps/.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { filesUnder, isStale } from "./stale.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const sources = [...filesUnder("src"), ...filesUnder("scripts"), "tsconfig.json", "package-lock.json"];
if (process.argv.includes("--if-stale") && !isStale("dist/.built", sources)) process.exit(0);

rmSync("dist/.built", { force: true });
for (const file of existsSync("dist") ? filesUnder("dist") : []) {
  const source = file.replace(/^dist/, "src").replace(/\.d\.ts$/, ".ts");
  // What was compiled from a source that is gone would otherwise be packed and tested.
  if (file.endsWith(".d.ts") && !existsSync(source)) {
    for (const ending of [".d.ts", ".js", ".js.map"]) rmSync(file.replace(/\.d\.ts$/, ending), { force: true });
  }
  if (file.endsWith(".wasm") && !existsSync(source.replace(/(\.fma)?\.wasm$/, ".as.ts"))) rmSync(file);
}

const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
for (const step of readdirSync("scripts/steps").sort()) await import(`./steps/${step}`);
writeFileSync("dist/.built", "");
