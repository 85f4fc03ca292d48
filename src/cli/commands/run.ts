import { basename, extname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, RunError } from "../../base/errors.js";
import { integer, optional, parsed, readOptions, repeated, text, toggle } from "../../base/options.js";
import type { Study } from "../../studies/run/study.js";
import { cellsOf } from "../../studies/template/cells.js";
import type { Commands } from "../../studies/template/request.js";
import type { CommandSpec } from "../command.js";
import { stopSignal } from "../interrupt.js";
import { note, print, printable, printJson, printTable } from "../print.js";

const STEP_COMMANDS = ["grid", "convert", "info", "remap", "partition", "solve", "sample", "plot"] as const;

function parseParameter(setting: string): [string, string] {
  const [, name, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(setting) ?? [];
  if (!name) throw new InputError(`"${setting}" is not of the form NAME=VALUE`);
  return [name, value];
}

const options = {
  full: toggle("run at the paper's full size"),
  set: repeated(parsed("NAME=VALUE", "a parameter of the template", parseParameter)),
  only: repeated(text("STEP", "run only this step and those that it uses")),
  output: optional(text("FOLDER", "where all files go (default: NAME-output)")),
  threads: optional(integer("threads for each run; results do not depend on it", 1, 1024)),
  check: toggle("check the template and list its jobs, but run nothing"),
  json: toggle("print the results as JSON"),
};

export const command: CommandSpec = {
  arguments: { "<template>": "a YAML file, or a name from orbmesh list templates" },
  options,
  details: `The exit code is 1 if an expected value is not met, unless the template explains the miss.
Given again, it goes on where it stopped, and repeats only the steps whose inputs have changed.`,
  examples: [
    "orbmesh run giraldo-2002",
    "orbmesh run mpas-mesh --set topography=etopo.nc -o mpas",
    "orbmesh run study.yaml --full --json",
  ],
  async run([source], given) {
    const { set, output, threads, check, json, ...choices } = readOptions(options, given, "run");
    const { templateFile } = await import("../../studies/template/shipped.js");
    const { readTemplate } = await import("../../studies/template/read.js");
    const template = readTemplate(templateFile(source));
    const { prepareStudy, runStudy } = await import("../../studies/run/study.js");
    const commands = await stepCommands();
    const folder = output ?? `${basename(template.file, extname(template.file))}-output`;
    const { plan, jobs } = prepareStudy(template, folder, commands, { ...choices, set: Object.fromEntries(set) });
    if (check) {
      const { nameOf } = await import("../../studies/template/scope.js");
      if (json) printJson({ title: template.title, jobs: jobs.map(({ step, point }) => ({ step, point })) });
      else print([`${template.title}: ${jobs.length} jobs`, ...jobs.map(nameOf)].join("\n  "));
      return;
    }

    const study = await runStudy(plan, jobs, {
      program: fileURLToPath(new URL("../../orbmesh.cjs", import.meta.url)),
      commands,
      threads,
      note,
      progress: (line) => process.stderr.write(`${printable(line)}\n`),
      signal: stopSignal(),
    });
    if (json) printJson(study);
    else printStudy(study);
    process.exitCode = study.passed ? 0 : 1;
    if (study.passed) return;
    const unmet = study.expectations.filter(({ verdict }) => verdict === "fail").length;
    const cause = unmet > 0 ? `${unmet} of its expected values ${unmet > 1 ? "are" : "is"} not met` : "a run failed";
    throw new RunError(`${template.file} did not pass: ${cause}`);
  },
};

/** The options of the commands that a template's steps may be. */
export async function stepCommands(): Promise<Commands> {
  const commands: Commands = {};
  for (const name of STEP_COMMANDS) commands[name] = (await import(`./${name}.js`)).command.options;
  return commands;
}

function printStudy({ title, source, full, folder, expectations, jobs }: Study): void {
  print(source ? `${title}\n${source}\n` : `${title}\n`);
  const explanations = [...new Set(expectations.flatMap(({ explanation }) => explanation ?? []))];
  if (expectations.length > 0) {
    const rows = expectations.map((finding) => {
      const { verdict, explanation, source = "" } = finding;
      const mark = explanation === undefined ? "" : ` [${explanations.indexOf(explanation) + 1}]`;
      return [...cellsOf(finding), `${verdict === "fail" ? "FAIL" : verdict}${mark}`, source];
    });
    printTable([["", "expected", "ours", "tolerance", "verdict", "source"], ...rows]);
    for (const [k, explanation] of explanations.entries()) print(`${k === 0 ? "\n" : ""}[${k + 1}] ${explanation}`);
    const verdicts = expectations.map(({ verdict }) => verdict);
    const counts = [...new Set(verdicts)].map((one) => `${verdicts.filter((other) => other === one).length} ${one}`);
    print(`\n${counts.join(", ")}${verdicts.includes("not run") && !full ? ". --full may run more" : ""}`);
  }
  const failures = jobs.filter(({ results }) => results?.completed === 0).length;
  if (failures > 0) print(`${failures} of the runs did not reach the end`);
  const files = jobs.flatMap(({ file, failure }) => (file && failure === undefined ? [file] : []));
  const listed = files.length <= 12 ? files.join(", ") : `${files.length} files`;
  print(`In ${relative(".", folder) || "."}: ${listed}${listed && " and "}results.csv`);
}
