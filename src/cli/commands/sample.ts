import { InputError } from "../../base/errors.js";
import { optional, readOptions, text, toggle } from "../../base/options.js";
import { named } from "../../formats/left-out.js";
import { allowUpdate, checkOutputs, writeTogether } from "../../formats/output/replace.js";
import { readingOptions } from "../../formats/read-options.js";
import type { Column } from "../../formats/text/csv.js";
import { levelOption } from "../../mesh/layers.js";
import type { CommandSpec } from "../command.js";
import { note } from "../print.js";

const options = {
  points: optional(text("CSV", "the points, with columns lon and lat (on a plane, x and y)")),
  gauges: toggle("write the time series of the run's gauges instead, as gauge,lon,lat,time,surface,h,u,v"),
  level: levelOption,
  output: text("CSV", "the file to write, with the columns lon,lat,h,hs,u,v,vorticity, and with layers temperature,ps"),
  ...readingOptions,
};

function columnsOf(table: Record<string, Float64Array>): Column[] {
  return Object.entries(table).map(([name, values]) => ({ name, values }));
}

export const command: CommandSpec = {
  arguments: { "<run>": "a run file" },
  options,
  details: "It evaluates the scheme's own interpolant at the last time level. Points outside the mesh get empty cells.",
  examples: [
    "orbmesh sample run.nc --points stations.csv -o values.csv",
    "orbmesh sample run.nc --gauges -o series.csv",
  ],
  async run([path], given) {
    const { points, gauges, level, output, ...reading } = readOptions(options, given, "sample");
    if (gauges === (points !== undefined)) throw new InputError("give either --points CSV or --gauges");
    if (gauges && level !== undefined) throw new InputError("gauges read the lowest layer alone. Leave --level out");
    checkOutputs(output);
    const { writeCsv } = await import("../../formats/text/csv.js");
    if (points === undefined) {
      const { readGauges } = await import("../../simulation/gauges.js");
      return writeCsv(output, columnsOf(await readGauges(path)));
    }
    const { samplerOf } = await import("../../simulation/solve.js");
    const { readPoints } = await import("../../formats/points/read.js");
    const { surface, sample } = await samplerOf(path);
    const { coordinates } = await readPoints(points, { ...reading, surface, note });
    const flow = sample(coordinates[0].values, coordinates[1].values, level);
    const outside = flow.h.filter(Number.isNaN).length;
    if (outside > 0) note(`${outside} of the ${flow.h.length} points lie outside the mesh, and have no values`);
    const columns = [...coordinates, ...columnsOf(flow)];
    await writeTogether({}, (job) => {
      // The values may be written over a list that has nothing but the points.
      allowUpdate(job, points, async () => {
        const notes: string[] = [];
        const { readPointMesh } = await import("../../formats/points/read.js");
        const { fields } = await readPointMesh(points, { ...reading, note: (text) => notes.push(text) });
        // Columns that are named as ours may be observations, unless all are there.
        const isOurs = Object.keys(flow).every((key) => fields.some(({ name }) => name === key));
        const others = fields.filter(({ name }) => !isOurs || !Object.hasOwn(flow, name));
        return [
          ...named("column", "columns", others),
          ...(notes.some((text) => text.includes("left out")) ? ["its text"] : []),
        ];
      });
      return writeCsv(output, columns);
    });
  },
};
