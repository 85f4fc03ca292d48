import { optional, parsed, positive, readOptions, toggle } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";
import { readingOptions } from "../../formats/read-options.js";
import type { CommandSpec } from "../command.js";
import { note, printJson } from "../print.js";

const options = {
  speed: optional(
    positive(
      parsed(
        "M/S",
        "the fastest wave's speed, for the stable step (default from the depths, or else 300)",
        parseNumber,
      ),
    ),
  ),
  json: toggle("print one JSON object"),
  ...readingOptions,
};

export const command: CommandSpec = {
  arguments: { "<mesh>": "a mesh file, a run file, or a grid name such as ne30np4" },
  options,
  details: `Lengths on the sphere are those of the Earth, and faces count from 0.
Faults are holes, overlaps, and inverted, degenerate, duplicate or non-conforming faces.
They are part of the report, so the exit code is 0 with or without them.`,
  examples: ["orbmesh info mesh.nc", "orbmesh info ne30np4 --json"],
  async run([source], given) {
    const { json, speed, ...reading } = readOptions(options, given, "info");
    const { openMesh } = await import("../../pipeline/open-mesh.js");
    const { meshInfo } = await import("../../pipeline/mesh-info.js");
    const { printReport } = await import("../report-text.js");
    const { mpasFileWarnings } = await import("../../pipeline/mpas-file-warnings.js");
    const info = meshInfo(await openMesh(source, { ...reading, note }), speed);
    const report = { ...info, warnings: [...info.warnings, ...(await mpasFileWarnings(source, info))] };
    if (json) printJson(report);
    else printReport(report);
  },
};
