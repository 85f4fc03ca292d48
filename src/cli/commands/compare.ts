import { accessSync, constants, existsSync, mkdirSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { choice, optional, parsed, positive, readOptions, repeated, text } from "../../base/options.js";
import { parseNumber, parseTime } from "../../base/units.js";
import { fileError } from "../../formats/files.js";
import { checkOutputs } from "../../formats/output/replace.js";
import type { DrawnComparison } from "../../studies/compare/compare.js";
import type { SchemeChoice } from "../../studies/compare/method.js";
import { LEGEND, SHOWN, subjectOf, verdictOf, writeTable } from "../../studies/compare/table.js";
import { FLOW_FIELDS } from "../../studies/difference.js";
import type { CommandSpec } from "../command.js";
import { stopSignal } from "../interrupt.js";
import { commandLine, note, print, printable, printJson, printTable } from "../print.js";
import { courseOptions, startOptions } from "./solve.js";

function parseSizes(list: string): number[] {
  return list.split(",").map(parseNumber);
}

const { dt, alpha, viscosity, hyperviscosity, set } = startOptions;
const { days, until, threads, json } = courseOptions;

const options = {
  case: text("CASE", "the case to solve: see orbmesh list cases, or give a module such as ./jet.js"),
  scheme: repeated(
    text("LIST", "schemes, such as dg,se,./mine.js or spectral:stepper=rk4:dt=300 (default: all that can run)"),
  ),
  mesh: repeated(text("MESH", "a mesh, as among the arguments")),
  sizes: optional(
    parsed("LIST", "without meshes: the steps from pole to pole of the grids (default 16,32,64)", parseSizes),
  ),
  reference: optional(text("RUN", "the run to measure against (default: the exact solution, or a finer spectral run)")),
  field: optional(
    choice("what to measure (default: surface, which is h + hs, or vorticity if h is constant)", FLOW_FIELDS),
  ),
  accuracy: optional(positive(parsed("L2", "name the fastest run with no more than this error", parseNumber))),
  budget: optional(positive(parsed("TIME", "name the best run that takes no longer than this", parseTime))),
  ...{ days, until, dt, alpha, viscosity, hyperviscosity, set, threads },
  output: repeated(text("PATH", "a report.html, a table.csv, or a folder for both (default: CASE-comparison)")),
  json,
};

export const command: CommandSpec = {
  arguments: { "[meshes...]": "mesh files or grids' names (default: three grids of its own kind for each scheme)" },
  options,
  details:
    "A scheme that cannot run, or that blows up, is a row that says why. Ctrl-C keeps the runs that have finished.",
  examples: [
    "orbmesh compare --case williamson2 --alpha 45deg --accuracy 1e-5",
    "orbmesh compare ne4np4 ne8np4 T21 T42 --case williamson5 --days 5 -o report.html",
    "orbmesh compare --case galewsky --viscosity 1e5 --scheme spectral,dfs --field vorticity --reference fine.nc",
  ],
  async run(sources, given) {
    const { scheme, mesh, set, output, json, ...values } = readOptions(options, given, "compare");
    const { caseNamed, schemeNamed } = await import("../../simulation/modules.js");
    const { splitMethod } = await import("../../studies/compare/method.js");
    const chosen = await caseNamed(values.case);
    const schemes: SchemeChoice[] = [];
    for (const text of new Set(scheme.flatMap((list) => list.split(",")))) {
      const method = splitMethod(text);
      const loaded = await schemeNamed(method.scheme);
      schemes.push(typeof loaded === "string" ? text : { ...method, scheme: loaded });
    }
    const targets = output.length > 0 ? output : [`${typeof chosen === "string" ? chosen : chosen.name}-comparison`];
    const files = targets.flatMap(filesAt);
    for (const target of targets) checkWritable(target);
    checkOutputs(...files.filter((file) => existsSync(dirname(file))));

    const { compare } = await import("../../studies/compare/compare.js");
    const comparison = await compare({
      ...values,
      meshes: [...sources, ...mesh],
      case: chosen,
      schemes,
      set: Object.fromEntries(set),
      note,
      signal: stopSignal(),
      starting: (entry, run, runs) =>
        process.stderr.write(printable(`[${run}/${runs}] ${entry.scheme} on ${entry.mesh}\n`)),
    });
    if (json) printJson({ ...comparison, files });
    else printComparison(comparison);
    for (const file of files) await write(file, comparison);
    note(`wrote ${files.join(" and ")}`);
    if (!comparison.rows.some(({ status }) => status === "ok")) process.exitCode ||= 1;
  },
};

function filesAt(target: string): string[] {
  if (/^\.(csv|html?)$/i.test(extname(target))) return [target];
  if (/^\.[a-z]{2,4}$/i.test(extname(target)))
    throw new InputError(`cannot tell what to write to ${target}: give a name that ends in .html or .csv, or a folder`);
  return ["report.html", "results.csv"].map((name) => join(target, name));
}

/** So that a mistyped path does not cost the runs. */
function checkWritable(target: string): void {
  try {
    accessSync(`${dirname(target)}/`, constants.W_OK);
    if (filesAt(target).length > 1) accessSync(`${target}/`, constants.W_OK);
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException;
    if (!(code === "ENOENT" && path === `${target}/`)) throw fileError(error, "write", target);
  }
}

async function write(file: string, comparison: DrawnComparison): Promise<void> {
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    throw fileError(error, "write", file);
  }
  if (extname(file).toLowerCase() === ".csv") return writeTable(file, comparison);
  await (await import("../../studies/compare/report.js")).writeReport(file, comparison, commandLine());
}

function printComparison(comparison: DrawnComparison): void {
  print(`${subjectOf(comparison)}\n`);
  printTable([
    ["scheme", "mesh", ...Object.keys(SHOWN)],
    ...comparison.rows.map((row) => [
      row.scheme,
      row.mesh,
      ...(row.status === "ok" ? Object.values(SHOWN).map((cell) => cell(row)) : [`${row.status}: ${row.reason}`]),
    ]),
  ]);
  print(`\n${LEGEND}\n${verdictOf(comparison)}`);
}
