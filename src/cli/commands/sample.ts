import { extname } from "node:path";
import { InputError } from "../../base/errors.js";
import { choice, optional, readOptions, repeated, text, toggle } from "../../base/options.js";
import { formats } from "../../formats/formats.js";
import { named } from "../../formats/left-out.js";
import { allowUpdate, checkOutputs, writeTogether } from "../../formats/output/replace.js";
import { readingOptions } from "../../formats/read-options.js";
import type { Column } from "../../formats/text/csv.js";
import { atLevel, levelOption } from "../../mesh/layers.js";
import { DERIVED_NAMES, moduleOptions } from "../../simulation/options.js";
import type { CommandSpec } from "../command.js";
import { note } from "../print.js";

const options = {
  points: optional(text("CSV", "the points, with columns lon and lat (on a plane, x and y)")),
  gauges: toggle("write the time series of the run's gauges instead, as gauge,lon,lat,time,surface,h,u,v"),
  spectrum: toggle("write the kinetic-energy spectrum instead, as time,degree,total,rotational,divergent"),
  field: repeated(choice("a further column for the points", DERIVED_NAMES)),
  level: levelOption,
  ...moduleOptions,
  output: text("CSV", "the file to write, with the columns lon,lat,h,hs,u,v,vorticity, and with layers temperature,ps"),
  ...readingOptions,
};

function columnsOf(table: Record<string, Float64Array>): Column[] {
  return Object.entries(table).map(([name, values]) => ({ name, values }));
}

/** A row for each time level and degree. */
async function spectraOf(path: string, level?: number): Promise<Column[]> {
  const { openRun } = await import("../../simulation/stored-run.js");
  const { WindAnalysis } = await import("../../simulation/wind.js");
  const whole = await openRun(path);
  const run = level === undefined ? whole : atLevel(whole, level);
  const analysis = new WindAnalysis(run.mesh, run.field("u", 0).location);
  const tables = Array.from(run.times, (time, k) => {
    const parts = analysis.spectrum({ u: run.field("u", k).values, v: run.field("v", k).values });
    return columnsOf({ time: parts.total.map(() => time), degree: parts.total.map((_, n) => n), ...parts });
  });
  return tables[0].map(({ name }, k) => ({
    name,
    values: Float64Array.from(tables.flatMap((table) => [...table[k].values])),
  }));
}

export const command: CommandSpec = {
  arguments: { "<run>": "a run file" },
  options,
  details: "It evaluates the scheme's own interpolant at the last time level. Points outside the mesh get empty cells.",
  examples: [
    "orbmesh sample run.nc --points stations.csv -o values.csv",
    "orbmesh sample run.nc --points stations.csv --field divergence --field potential_vorticity -o values.csv",
    "orbmesh sample run.nc --spectrum -o spectrum.csv",
    "orbmesh sample run.nc --gauges -o series.csv",
  ],
  async run([path], given) {
    const {
      points,
      gauges,
      spectrum,
      field,
      level,
      output,
      case: ownCase,
      scheme,
      ...reading
    } = readOptions(options, given, "sample");
    if ([points !== undefined, gauges, spectrum].filter(Boolean).length !== 1)
      throw new InputError("give either --points CSV or --gauges or --spectrum");
    if (points === undefined && field.length > 0) throw new InputError("--field needs --points CSV");
    if (gauges && level !== undefined) throw new InputError("gauges read the lowest layer alone. Leave --level out");
    checkOutputs(output);
    const other = formats.find(({ extensions }) => extensions.includes(extname(output).toLowerCase()));
    if (other && other.name !== "csv")
      note(`samples are always CSV, and so is ${output}, though it ends in ${extname(output)}`);
    const { writeCsv } = await import("../../formats/text/csv.js");
    if (spectrum) return writeCsv(output, await spectraOf(path, level));
    if (points === undefined) {
      const { readGaugeNames, readGauges } = await import("../../simulation/gauges.js");
      const [table, names] = [await readGauges(path), await readGaugeNames(path)];
      const more = names ? [{ name: "name", values: Array.from(table.gauge, (gauge) => names[gauge - 1]) }] : [];
      return writeCsv(output, [...columnsOf(table), ...more]);
    }
    const { samplerOf } = await import("../../simulation/solve.js");
    const { readPoints } = await import("../../formats/points/read.js");
    const { caseNamed, schemeNamed } = await import("../../simulation/modules.js");
    const chosen = { case: await caseNamed(ownCase), scheme: await schemeNamed(scheme) };
    const { surface, sample, sampleField } = await samplerOf(path, { ...chosen, note });
    const { coordinates } = await readPoints(points, { ...reading, surface, note });
    const [lon, lat] = coordinates.map(({ values }) => values);
    const derived = field.map((name): [string, Float64Array] => [name, sampleField(name, lon, lat, level)]);
    const flow = { ...sample(lon, lat, level), ...Object.fromEntries(derived) };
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
