// Builds whenever a source changes. Any arguments name the tests to run after each build, as they would for vitest.
import { spawnSync } from "node:child_process";
import { watch } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** An editor's save, or a checkout, is several changes within this many milliseconds. */
const SETTLE = 100;
const tests = process.argv.slice(2);
const node = (...words) => spawnSync(process.execPath, words, { stdio: "inherit" }).status === 0;

function rebuild() {
  const built = node("scripts/build.js", "--if-stale");
  if (built && tests.length > 0) node("node_modules/vitest/vitest.mjs", "run", ...tests);
  console.log(`${built ? "Built" : "The build failed"}. Waiting for a change`);
}

let timer = setTimeout(rebuild);
for (const folder of ["src", "scripts", ...(tests.length > 0 ? ["test"] : [])]) {
  watch(folder, { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(rebuild, SETTLE);
  });
}
