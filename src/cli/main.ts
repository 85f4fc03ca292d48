#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError, Option as Flag } from "commander";
import { InputError, RunError } from "../base/errors.js";
import { flagOf, type Option } from "../base/options.js";
import { fileError } from "../formats/files.js";
import { fileJob } from "../formats/output/job.js";
import { type Launch, launchOf } from "../runtime/mpi/launch.js";
import type { Ranks } from "../runtime/mpi/ranks.js";
import { restartUnderAddressLimit } from "../runtime/restart.js";
import type { CommandSpec } from "./command.js";
import { note, printable } from "./print.js";

/** Each command is the module of its name in commands/. */
const COMMANDS: Record<string, string> = {
  grid: "generate a mesh",
  convert: "write a mesh in another format, or change it",
  info: "report a mesh's counts, quality and faults",
  element: "print the nodes of a reference element",
  cubature: "print a cubature rule for the triangle",
  remap: "put a field onto a mesh",
  regrid: "put all the data of a file onto another grid",
  weights: "write the map from one grid to another",
  partition: "divide a mesh into balanced parts",
  solve: "run a shallow-water case on a mesh",
  sample: "evaluate a run at given points",
  plot: "draw a mesh or a run as PNG or SVG",
  view: "explore a mesh or a run in the browser",
  run: "carry out a template: a study, a paper's figures or a whole job",
  compare: "run one case over several meshes and schemes, and say which is best",
  template: "copy a template out, to edit it",
  list: "list the grids, formats, cases, schemes or templates",
};

/** A template asks its steps which files they read, since one file may name others. */
const onInput = process.env.ORBMESH_LIST_INPUTS
  ? (path: string): void => void process.stderr.write(`input: ${JSON.stringify(path)}\n`)
  : undefined;

function flagFor(key: string, option: Option<unknown>): Flag {
  const { placeholder, fallback, choices, repeatable } = option;
  const value = placeholder === undefined ? "" : ` <${choices && placeholder.length > 24 ? "NAME" : placeholder}>`;
  const remarks = [
    value === " <NAME>" && choices?.join(", "),
    fallback !== undefined && `default ${fallback}`,
    repeatable && "repeatable",
  ].filter(Boolean);
  const help = remarks.length > 0 ? `${option.help} (${remarks.join("; ")})` : option.help;
  const flag = new Flag(`${key === "output" ? "-o, " : ""}${flagOf(key)}${value}`, help);
  if (repeatable) return flag.argParser((text, earlier: string[] = []) => [...earlier, text]);
  if (placeholder === undefined) return flag;
  return flag.argParser((text, earlier?: string) => {
    if (earlier !== undefined && earlier !== text)
      note(`${flagOf(key)} takes one value, so ${text} replaces ${earlier}`);
    return text;
  });
}

/** Gives `command` its arguments and options. Returns `words`, with its value added to each flag that stands alone. */
async function define(command: Command, words: string[], ranks?: Ranks): Promise<string[]> {
  const { command: spec }: { command: CommandSpec } = await import(`./commands/${command.name()}.js`);
  for (const [name, help] of Object.entries(spec.arguments)) command.argument(name, help);
  for (const [key, option] of Object.entries(spec.options)) command.addOption(flagFor(key, option));
  const examples = spec.examples.map((example) => `  ${example}`).join("\n");
  command.addHelpText("after", `${spec.details ? `\n${spec.details}\n` : ""}\nExamples:\n${examples}`);
  command.action(() => fileJob({ note, onInput }, () => spec.run(command.args, command.opts(), ranks)));
  // The parser's own optional values would take a position such as -10,20 for a flag.
  return words.map((word, k) => {
    const alone = Object.entries(spec.options).find(([key]) => flagOf(key) === word)?.[1].alone;
    return alone !== undefined && !/^[+-]?[\d.]/.test(words[k + 1] ?? "") && words[k + 1] !== alone
      ? `${word}=${alone}`
      : word;
  });
}

async function main(words: string[], ranks?: Ranks): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("orbmesh")
    .description("Generate, convert, measure and draw meshes of the sphere, and run shallow-water models on them.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText("after", "\nExample:\n  orbmesh grid ne30np4 -o mesh.nc\n\nEach command has its own --help.");
  const named = words[0] === "help" ? words[1] : words[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === named) words = await define(command, words, ranks);
  }
  await program.parseAsync(words, { from: "user" });
}

/** Under mpirun, rank 0 runs the command as a lone process would, and the others do what it asks and print nothing. */
async function mainOnRanks(words: string[], launch: Launch): Promise<void> {
  if (words[0] !== "solve") {
    // With no size, rank 0 may well be alone, and it is for the others to refuse.
    if (launch.size === undefined && launch.rank === 0) return main(words);
    if (launch.size !== undefined && launch.rank > 0) return;
    if (!Object.hasOwn(COMMANDS, words[0]) || words.some((word) => word === "--help" || word === "-h"))
      return main(words);
    throw new InputError(
      `${words[0]} runs as one process, and ${launch.size ?? "several"} were started. Run it without mpirun or srun, or set ` +
        "ORBMESH_MPI=none to have each process work alone",
    );
  }
  const [{ startMpi }, { Ranks }] = await Promise.all([
    import("../runtime/mpi/mpi.js"),
    import("../runtime/mpi/ranks.js"),
  ]);
  let ranks: Ranks;
  try {
    ranks = new Ranks(startMpi(launch));
  } catch (error) {
    // The ranks cannot confer, and one machine may lack what another has, so each machine speaks for itself.
    if (launch.firstHere || launch.size === undefined) throw error;
    return;
  }
  if (ranks.rank === 0) await main(words, ranks.size > 1 ? ranks : undefined).catch(fail);
  else await (await import("../simulation/rank-model.js")).serve(ranks);
  ranks.close();
}

function fail(error: unknown): void {
  const code = report(error, words);
  // A command that a signal stopped has set its own code.
  process.exitCode ||= code;
}

/** Prints one message for an error, and returns the exit code: 2 for bad input, 1 for work that failed. */
function report(error: unknown, words: string[]): number {
  const say = (text: string): boolean => process.stderr.write(`orbmesh: ${printable(text)}\n`);
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return 0;
    const help = `orbmesh ${Object.hasOwn(COMMANDS, words[0]) ? `${words[0]} ` : ""}--help`;
    if (error.code !== "commander.help")
      say(`${error.message.replace(/^error: |\.$/g, "").replace("\n", " ")}. See ${help}`);
    return 2;
  }
  if (error instanceof InputError || error instanceof RunError) say(error.message);
  else if (error instanceof RangeError && /allocation failed/i.test(error.message))
    say("out of memory. Try a coarser mesh");
  else say(`internal error, please report it: ${error instanceof Error ? error.stack : error}`);
  return error instanceof InputError ? 2 : 1;
}

restartUnderAddressLimit();

// A reader that has seen enough, such as `head`, closes the pipe. The work goes on, and its exit code stands.
process.stdout.once("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  report(fileError(error, "write", "the standard output"), words);
  process.on("exit", () => {
    process.exitCode ||= 1;
  });
});
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const words = process.argv.slice(2);
const launch = launchOf(process.env);
(launch ? mainOnRanks(words, launch) : main(words)).catch(fail);
