/** What the page loads, as named parts. The server sends each when asked, and the offline file holds them all. */
import { readFileSync } from "node:fs";
import { formatBytes } from "../base/capacity.js";
import type { Note } from "../base/errors.js";
import { isRun, meshOf, type PlotSource } from "../figures/quantities.js";
import { levelName } from "../figures/titles.js";
import type { Field, Mesh } from "../mesh/mesh.js";
import type { Run } from "../mesh/run.js";
import { serialise } from "./serialise.js";

/** A mesh or a run, and the name that the page gives it. */
export interface Viewed {
  readonly title: string;
  readonly source: PlotSource;
}

/** The part named `contents`. The workbench has a `builder`, the script of its worker, in place of a mesh. */
export type Contents = { title: string; mesh: Mesh; run?: Omit<Run, "mesh" | "field"> } | { builder: string };

/** The part named `level-N`: a run's fields at one time, in single precision. */
export type LevelFields = (Omit<Field, "values"> & { values: Float32Array })[];

export type Parts = ReadonlyMap<string, () => Uint8Array>;

/** Beyond this, a browser is slow to open the offline file. */
const MOST_LEVEL_BYTES = 150e6;

/** A file that the build has bundled for the browser. */
export function bundled(name: string): string {
  return readFileSync(new URL(`bundle/${name}`, import.meta.url), "utf8");
}

export function partsOf(viewed: Viewed | undefined): Parts {
  const parts = new Map([["contents", () => serialise(contentsOf(viewed))]]);
  const source = viewed?.source;
  if (source && isRun(source)) {
    for (const level of source.times.keys()) parts.set(`level-${level}`, () => serialise(levelOf(source, level)));
  }
  return parts;
}

function contentsOf(viewed: Viewed | undefined): Contents {
  if (!viewed) return { builder: bundled("builder.js") };
  const { title, source } = viewed;
  // The history may name the sender's folders, and the page has no use for it.
  const mesh = { ...meshOf(source), history: [] };
  if (!isRun(source)) return { title, mesh };
  const { scheme, times, fieldNames, series } = source;
  return {
    title: source.sigmas ? `${title} at ${levelName(source)}` : title,
    mesh,
    run: { case: source.case, scheme, times, fieldNames, series },
  };
}

function levelOf(run: Run, level: number): LevelFields {
  return run.fieldNames.map((name) => {
    const field = run.field(name, level);
    return { ...field, values: Float32Array.from(field.values) };
  });
}

/** `viewed`, with evenly chosen time levels, the first and last among them, if all would not fit in one file. */
export function mailable(viewed: Viewed, note?: Note): Viewed {
  const { source: run } = viewed;
  if (!isRun(run) || run.times.length < 3) return viewed;
  const levels = run.times.length;
  const bytes = serialise(levelOf(run, 0)).length;
  const length = Math.max(2, Math.floor(MOST_LEVEL_BYTES / bytes));
  if (levels <= length) return viewed;
  note?.(`the file keeps ${length} of ${levels} time levels, of ${formatBytes(bytes)} each. Without -o, all are shown`);
  const kept = Array.from({ length }, (_, k) => Math.round((k * (levels - 1)) / (length - 1)));
  const thinned = (values: Float64Array): Float64Array => Float64Array.from(kept, (level) => values[level]);
  const source: Run = {
    ...run,
    times: thinned(run.times),
    series: run.series.map((series) => ({ ...series, values: thinned(series.values) })),
    field: (name, level) => run.field(name, kept[level]),
  };
  return { ...viewed, source };
}
