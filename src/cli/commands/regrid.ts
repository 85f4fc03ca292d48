import { readOptions } from "../../base/options.js";
import { noteNetcdfOnly } from "../../formats/ending.js";
import { regridOptions } from "../../pipeline/regrid/options.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note } from "../print.js";
import { withLateBar } from "../progress.js";

export const command: CommandSpec = {
  arguments: { "<in>": "a model's output, an analysis, or a run", "<out>": "the CF file to write" },
  options: regridOptions,
  details: "Every variable on the grid is regridded, with all its times and levels. The rest are copied.",
  examples: [
    "orbmesh regrid history.nc out.nc --grid ne30pg2 --onto 1deg --vector U,V",
    "orbmesh regrid history.nc out.nc --map map.nc",
    "orbmesh regrid era.nc out.nc --onto ne30np4 --method conservative2 --bounded --field q --select level=500",
  ],
  async run([input, output], given) {
    const options = readOptions(regridOptions, given, "regrid");
    noteNetcdfOnly("a regridded file", output, note);
    const { regrid } = await import("../../pipeline/regrid/regrid.js");
    await withLateBar("regrid", "slice", (progress) =>
      regrid(input, output, { ...options, note, progress, history: commandLine() }),
    );
  },
};
