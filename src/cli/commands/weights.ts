import { readOptions, text } from "../../base/options.js";
import { weightsOptions } from "../../pipeline/regrid/options.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note } from "../print.js";

const options = { output: text("MAP", "the map file to write"), ...weightsOptions };

export const command: CommandSpec = {
  arguments: { "<source>": "a grid's name, or any file that has a grid", "<target>": "the same" },
  options,
  details: "orbmesh regrid --map, ncremap, ApplyOfflineMap and cdo remap all apply the map.",
  examples: [
    "orbmesh weights ne30pg2 1deg -o map.nc",
    "orbmesh weights ne30np4 ocean.nc --method conservative2 -o map.nc",
  ],
  async run([source, target], given) {
    const { output, ...rest } = readOptions(options, given, "weights");
    const { writeWeights } = await import("../../pipeline/regrid/weights.js");
    await writeWeights(source, target, output, { ...rest, note, history: commandLine() });
  },
};
