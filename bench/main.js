// Runs every benchmark in benchmarks/, or those named on the command line, and prints each figure beside its target.
// With --write, the figures replace those of the same benchmarks in the manual.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { printTable } from "../dist/cli/print.js";
import { writeTables } from "./page.js";

const all = readdirSync(new URL("benchmarks", import.meta.url)).map((file) => file.replace(/\.js$/, ""));
const named = process.argv.slice(2).filter((word) => word !== "--write");
const names = named.length > 0 ? named : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(", ")}`);
  process.exit(2);
}

const short = (value) => String(Number(value.toPrecision(3)));
const tables = new Map();
const folder = mkdtempSync(join(tmpdir(), "orbmesh-bench-"));
for (const name of names) {
  console.error(`running ${name}`);
  const rows = [];
  tables.set(name, rows);
  try {
    const { benchmark } = await import(`./benchmarks/${name}.js`);
    for (const { figure, value, atMost, atLeast, from = "" } of await benchmark((file) => join(folder, file))) {
      const target = atMost !== undefined ? `≤ ${atMost}` : atLeast !== undefined ? `≥ ${atLeast}` : "";
      const met = value <= (atMost ?? Number.POSITIVE_INFINITY) && value >= (atLeast ?? Number.NEGATIVE_INFINITY);
      rows.push([figure, short(value), target, target && (met ? "met" : "MISSED"), from]);
    }
  } catch (error) {
    rows.push([name, "", "", "FAILED", error.message.trim().split("\n").at(-1)]);
    process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true });
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
printTable([["figure", "measured", "target", "", "from"], ...[...tables.values()].flat()]);
if (process.argv.includes("--write")) writeTables(tables);
