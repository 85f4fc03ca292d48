import { constants } from "node:os";
import { InputError } from "../../base/errors.js";
import { flagOf, optional, parsed, readOptions, repeated, splitOptions, text, toggle } from "../../base/options.js";
import { formatTime } from "../../base/units.js";
import { readingOptions } from "../../formats/read-options.js";
import { selectOption } from "../../formats/select.js";
import type { Surface } from "../../mesh/mesh.js";
import type { Ranks } from "../../runtime/mpi/ranks.js";
import { DERIVABLE, type Derivable, durationOptions, runOptions } from "../../simulation/options.js";
import type { OnRanks, ResumeOptions, Solution, SolveOptions } from "../../simulation/solve.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note, printJson, printTable } from "../print.js";

function parseSetting(setting: string): [string, string] {
  const [, key, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(setting) ?? [];
  if (!key) throw new InputError(`"${setting}" is not of the form KEY=VALUE`);
  return [key, value];
}

/** What a resumed run may be told. All else is fixed in its file. */
export const courseOptions = {
  ...durationOptions,
  resume: optional(text("RUN", "go on with this run file")),
  json: toggle("print the result as JSON"),
};

export const startOptions = {
  ...runOptions,
  set: repeated(parsed("KEY=VALUE", "a setting of the scheme or a parameter of the case", parseSetting)),
  initial: optional(text("FILE", "start from the height and wind in this CF file, in place of a case")),
  select: selectOption,
  derive: repeated(text("LIST", `what the run file holds besides the flow: ${DERIVABLE.join(", ")}`)),
  gauges: optional(text("CSV", "points at which the run file gets time series: see orbmesh sample --gauges")),
  output: optional(text("RUN", "the run file to write")),
};

export const command: CommandSpec = {
  arguments: { "[mesh]": "a mesh file, or a grid's name" },
  options: { ...startOptions, ...courseOptions, ...readingOptions },
  details:
    "Ctrl-C writes the present step to the run file, and --resume goes on from there.\nUnder mpirun or srun, the ranks share the mesh.",
  examples: [
    "orbmesh solve ne8np4 --case williamson2 --alpha 45deg",
    "orbmesh solve mesh.nc --case williamson5 --days 15 --every 12h -o run.nc",
    "orbmesh solve T42 --case ./jet.js --derive divergence,spectrum -o jet.nc",
    "orbmesh solve --resume run.nc --days 20",
  ],
  async run([source], given, ranks) {
    const [courseGiven, rest] = splitOptions(courseOptions, given);
    const { resume: stored, json, ...course } = readOptions(courseOptions, courseGiven, "solve");
    const [readingGiven, startGiven] = splitOptions(readingOptions, rest);
    const { set, derive, gauges: gaugeFile, ...start } = readOptions(startOptions, startGiven, "solve");
    const reading = { ...readOptions(readingOptions, readingGiven, "solve"), note };
    const { isModulePath } = await import("../../simulation/own.js");
    const isModule = (key: string): boolean => (key === "case" || key === "scheme") && isModulePath(String(rest[key]));
    const extra =
      source === undefined
        ? Object.keys(rest)
            .filter((key) => !isModule(key))
            .map(flagOf)[0]
        : "a mesh";
    if (stored !== undefined && extra)
      throw new InputError(`--resume goes on as the run file says. Leave out ${extra}`);
    if (stored === undefined && source === undefined)
      throw new InputError("give a mesh, or --resume RUN. See orbmesh solve --help");
    if (start.every !== undefined && start.output === undefined)
      throw new InputError("--every needs a run file: add -o RUN");

    const { solve, resume } = await import("../../simulation/solve.js");
    const { openMesh } = await import("../../pipeline/open-mesh.js");
    const { caseNamed, schemeNamed } = await import("../../simulation/modules.js");
    const chosen = { case: await caseNamed(start.case), scheme: await schemeNamed(start.scheme) };
    const derived = derive.flatMap((list) => list.split(",")) as Derivable[];
    // The mesh is named only here, so that an MPI rank can forget it once the run has begun.
    const begin = async (watching: Watched): Promise<Solution> => {
      if (!ranks) (await import("../../simulation/named-grid.js")).checkNamedGrid(source, chosen.scheme);
      const mesh = await openMesh(source, reading);
      const gauges = gaugeFile === undefined ? undefined : await gaugesIn(gaugeFile, mesh.surface);
      const options = {
        ...start,
        ...course,
        ...chosen,
        ...watching(),
        derive: derived,
        ...gauges,
        set: Object.fromEntries(set),
      };
      return solve({ ...mesh, history: [...mesh.history, commandLine()] }, options);
    };
    const solution = await watched(ranks, (watching) =>
      stored === undefined ? begin(watching) : resume(stored, { ...course, ...chosen, ...watching() }),
    );
    if (json) printJson(solution);
    else printSolution(solution);
  },
};

/** Starts to watch for signals, and gives the options that a run needs for that. */
type Watched = () => ResumeOptions & OnRanks;

async function gaugesIn(path: string, surface: Surface): Promise<Pick<SolveOptions, "gauges" | "gaugeNames">> {
  const { readPoints } = await import("../../formats/points/read.js");
  const { coordinates, names } = await readPoints(path, { surface, note });
  const [lon, lat] = coordinates.map(({ values }) => values);
  return { gauges: Array.from(lon, (value, k) => [value, lat[k]]), gaugeNames: names };
}

/**
 * Runs with a progress bar. The first Ctrl-C or SIGTERM, to any rank, stops the run in good order. A second stops a
 * lone process at once. Ranks leave that to their launcher, as one Ctrl-C may reach rank 0 by several ways.
 */
async function watched(ranks: Ranks | undefined, run: (watching: Watched) => Promise<Solution>): Promise<Solution> {
  const bar = (await import("../progress.js")).progressBar("solving");
  const controller = new AbortController();
  const stop = (signal: number): void => {
    process.exitCode = 128 + signal;
    controller.abort();
  };
  const watching: Watched = () => {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      process[ranks ? "on" : "once"](signal, () => stop(constants.signals[signal]));
    }
    if (ranks) ranks.onSignal = stop;
    return { note, progress: bar.update, signal: controller.signal, ranks };
  };
  try {
    const solution = await run(watching);
    process.exitCode = 0;
    return solution;
  } finally {
    bar.stop();
  }
}

function printSolution({
  case: name,
  scheme,
  time,
  steps,
  dt,
  evaluations,
  seconds,
  threads,
  ranks,
  errors,
  drift,
}: Solution): void {
  const listed = (values: object): string =>
    Object.entries(values)
      .map(([key, value]) => `${key} ${value.toExponential(3)}`)
      .join(", ");
  // In the vorticity equation h is constant.
  const shown = errors?.vorticity ? { vorticity: errors.vorticity, velocity: errors.velocity } : errors;
  printTable([
    ["case", `${name}, by ${scheme}, to ${formatTime(time)}`],
    ["steps", `${steps} of ${Number(dt.toPrecision(6))} s`],
    [
      "cost",
      `${evaluations} right-hand sides in ${seconds.toFixed(2)} s on ${ranks > 1 ? `${ranks} ranks of ` : ""}${threads} ${threads === 1 ? "thread" : "threads"}`,
    ],
    ...Object.entries(shown ?? {}).map(([field, norms]) => [`error of ${field}`, listed(norms)]),
    ["drift", listed(drift)],
  ]);
}
