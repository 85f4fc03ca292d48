import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { optional, readOptions, splitOptions, text } from "../../base/options.js";
import { plotOptions } from "../../figures/plot-options.js";
import { figureFormat } from "../../figures/save.js";
import { checkOutputs } from "../../formats/output/replace.js";
import { readingOptions } from "../../formats/read-options.js";
import { selectOption } from "../../formats/select.js";
import { moduleOptions } from "../../simulation/options.js";
import type { CommandSpec } from "../command.js";
import { note } from "../print.js";

const own = {
  output: text("FILE", "the figure to write, ending in .png or .svg"),
  minus: optional(text("FILE", "subtract the same field of another run or mesh, which may be on another grid")),
  ...plotOptions,
  select: selectOption,
  case: moduleOptions.case,
};

export const command: CommandSpec = {
  arguments: { "<file>": "a mesh, a run, a data file, or the name of a grid such as ne30np4" },
  options: { ...own, ...readingOptions },
  details: `A mesh is drawn with its nodes, and a run with its last depth h, unless --field names something else.
Regional and planar meshes are framed to fit.`,
  examples: [
    "orbmesh plot ne4np8 -o mesh.png",
    "orbmesh plot C48 --field area --view plate-carree -o area.svg",
    "orbmesh plot run.nc --field vorticity --time 6d --view polar --contours -o day6.png",
    "orbmesh plot jet.nc --field temperature --level 0.975 -o ground.png",
    "orbmesh plot run.nc --minus fine.nc --field h -o difference.png",
    "orbmesh plot run.nc --curves errors -o errors.svg",
  ],
  async run([file], given) {
    const [forReading, rest] = splitOptions(readingOptions, given);
    const reading = { ...readOptions(readingOptions, forReading, "plot"), note };
    const { output, minus, case: module, select, ...options } = readOptions(own, rest, "plot");
    figureFormat(output);
    checkOutputs(output);
    const { openMeshOrRun } = await import("../../figures/open.js");
    const chosen = await (await import("../../simulation/modules.js")).caseNamed(module);
    const source = await openMeshOrRun(file, { ...reading, select }, { case: chosen });
    if (chosen !== undefined && !("times" in source)) throw new InputError("--case needs a run, and this is a mesh");
    const other = minus === undefined ? undefined : await openMeshOrRun(minus, { ...reading, select });
    const { plot } = await import("../../figures/plot.js");
    await plot(output, source, { ...options, minus: other, name: basename(file), note });
  },
};
