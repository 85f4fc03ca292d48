/** The figures of a mesh or a run, chosen by the options of `orbmesh plot`. */

import { InputError, type Noting } from "../base/errors.js";
import { flagOf, readOptions } from "../base/options.js";
import { DAY } from "../base/units.js";
import type { Run } from "../mesh/run.js";
import { WindAnalysis } from "../simulation/wind.js";
import { drawCurves, drawHistogram, type Titles } from "./chart.js";
import type { Curves } from "./choices.js";
import { extentOf } from "./colours.js";
import { differenceOf } from "./difference.js";
import { type Drawing, FIGURE_WIDTH, joined } from "./drawing.js";
import { summaryOf } from "./field-marks.js";
import { levelAt, onLevel } from "./levels.js";
import { drawMap } from "./map.js";
import { type PlotValues, plotOptions } from "./plot-options.js";
import { isRun, meshOf, type PlotSource, type PlottedField, quantityNames, quantityOf } from "./quantities.js";
import { figureFormat, saveFigure } from "./save.js";
import { ROUNDING } from "./ticks.js";
import { differenceCaption, usualTitles } from "./titles.js";
import type { WindFields } from "./wind.js";

/** The options of `orbmesh plot`. `time` is in seconds. */
export interface PlotOptions extends Noting, Partial<PlotValues> {
  /** Another mesh or run, whose field of the same name is subtracted. */
  minus?: PlotSource;
  /** What the title of a mesh calls it, such as the name of its file. */
  name?: string;
}

type PlotChoices = PlotValues & Pick<PlotOptions, "minus" | "name" | "note">;

const MAP_ONLY = [
  "view",
  "centre",
  "zoom",
  "edges",
  "nodes",
  "voronoi",
  "contours",
  "interval",
  "wind",
  "coastlines",
  "colours",
] as const;
const NEED_FIELD = ["contours", "interval", "range", "log", "colours", "minus"] as const;

/** Draws a mesh or a run, and writes it as PNG or SVG by the ending of `path`. */
export async function plot(path: string, source: PlotSource, options: PlotOptions = {}): Promise<void> {
  figureFormat(path);
  await saveFigure(path, drawFigure(source, options));
}

/** The figure that `plot` writes. */
export function drawFigure(source: PlotSource, options: PlotOptions = {}): Drawing {
  if (!(source && typeof source === "object" && meshOf(source)?.vertices))
    throw new InputError("plot takes a mesh or a run, such as readMesh and readRun give");
  const { minus, name, note, ...given } = options;
  const choices = { ...readOptions(plotOptions, given, "plot", (key) => key), minus, name, note };
  if (choices.curves) {
    refuse(choices, [...MAP_ONLY, "field", "histogram", "minus"], "does not go with --curves");
    if (!isRun(source)) throw new InputError("--curves needs a run, such as orbmesh solve writes, and this is a mesh");
    if (choices.curves === "spectrum") return spectrum(onLevel(source, choices.level), choices);
    refuse(choices, ["time", "level"], "does not go with --curves");
    return runCurves(source, choices.curves, choices);
  }
  const level = levelAt(source, choices.time, note);
  const shown = onLevel(source, choices.level);
  if (!choices.histogram) return map(shown, level, { ...choices, minus: minus && levelWith(shown, minus) });
  refuse(choices, [...MAP_ONLY, "minus"], "does not go with --histogram");
  return histogram(shown, level, choices);
}

/** `other` at the σ of `source`, if both have layers. */
function levelWith(source: PlotSource, other: PlotSource): PlotSource {
  return isRun(source) && isRun(other) && other.sigmas ? onLevel(other, source.sigmas?.[0]) : other;
}

function refuse(choices: PlotChoices, keys: readonly (keyof PlotChoices)[], reason: string): void {
  const given = keys.find((key) => choices[key] !== undefined && choices[key] !== false);
  if (given) throw new InputError(`${flagOf(given)} ${reason}`);
}

function map(source: PlotSource, level: number | undefined, choices: PlotChoices): Drawing {
  const { hide, interval, minus, note } = choices;
  const mesh = meshOf(source);
  const wind = choices.wind ? windOf(source, level) : undefined;
  if (minus) refuse(choices, ["wind", "log", "voronoi"], "does not go with --minus");
  const field = choices.field ?? (wind ? "speed" : isRun(source) ? source.fieldNames[0] : undefined);
  if (field === undefined) refuse(choices, NEED_FIELD, `needs --field, one of: ${quantityNames(source).join(", ")}`);
  const own = field === undefined ? undefined : quantityOf(source, field, level);
  const time = isRun(source) && level !== undefined ? source.times[level] : undefined;
  const shown = own && minus ? differenceOf(mesh, own, minus, time, note) : { quantity: own };
  if (choices.log && own) checkLogarithm(own, choices);
  const usual = usualTitles(source, choices.name, shown.quantity, level);
  const layers = {
    edges: choices.edges || undefined,
    nodes: choices.nodes || undefined,
    coastlines: choices.coastlines || (isRun(source) ? false : undefined),
    ...Object.fromEntries(hide.map((layer) => [layer, false])),
  };
  return drawMap(mesh, {
    ...choices,
    minus: undefined,
    ...shown,
    ...titlesOf(minus ? { ...usual, caption: differenceCaption(source, minus) } : usual, choices),
    signed: minus ? true : undefined,
    contours: choices.contours || interval !== undefined,
    wind,
    layers,
  });
}

function windOf(source: PlotSource, level?: number): WindFields {
  const names = quantityNames(source);
  const wind = names.includes("u") && names.includes("v") && ["u", "v"].map((name) => quantityOf(source, name, level));
  if (wind && wind[0].location === wind[1].location && wind[0].location !== "edge") return [wind[0], wind[1]];
  throw new InputError(
    `--wind needs fields named u and v, at the same vertices, faces or nodes. There are: ${names.join(", ")}`,
  );
}

function checkLogarithm({ name, values }: PlottedField, { note }: PlotChoices): void {
  if (!extentOf(values, 0)) throw new InputError(`--log needs values above 0, and "${name}" has none`);
  const count = countOf(values, (value) => value <= 0);
  if (count > 0) note?.(`${count} values of "${name}" are not above 0, and lie below the logarithmic scale`);
}

function usualField(source: PlotSource): string {
  const names = quantityNames(source);
  if (names.length === 0)
    throw new InputError("a histogram needs a field or cells, and this set of points has neither");
  return !isRun(source) && names.includes("area") ? "area" : names[0];
}

function countOf(values: Float64Array, test: (value: number) => boolean): number {
  return values.reduce((count, value) => count + Number(test(value)), 0);
}

function histogram(source: PlotSource, level: number | undefined, choices: PlotChoices): Drawing {
  const quantity = quantityOf(source, choices.field ?? usualField(source), level);
  const { name, units, values, location } = quantity;
  if (choices.log) checkLogarithm(quantity, choices);
  const extent = extentOf(values);
  if (!extent) throw new InputError(`every value of "${name}" is missing, so it has no histogram`);
  const missing = countOf(values, (value) => !Number.isFinite(value));
  const [low, high] = choices.range ?? extent;
  const outside = countOf(values, (value) => Number.isFinite(value) && (value < low || value > high));
  const usual = usualTitles(source, choices.name, quantity, level);
  const titles = titlesOf(
    usual,
    choices,
    summaryOf(extent, units),
    missing > 0 && `${missing} missing`,
    outside > 0 && `${outside} off the axis`,
  );
  const counted = { face: "cells", edge: "edges", vertex: "vertices", node: "nodes" }[location];
  return drawHistogram(values, { title: name, units, log: choices.log, range: choices.range }, counted, titles);
}

/** What lies this far below a spectrum's peak is rounding, and would stretch the axis over empty decades. */
const SPECTRUM_DEPTH = 1e-20;

function spectrum(source: PlotSource, choices: PlotChoices): Drawing {
  const level = levelAt(source, choices.time, choices.note);
  const [u, v] = ["u", "v"].map((name) => quantityOf(source, name, level));
  const parts = new WindAnalysis(meshOf(source), u.location).spectrum({ u: u.values, v: v.values });
  const floor = SPECTRUM_DEPTH * Math.max(...parts.total);
  if (!(floor > 0)) throw new InputError("the fluid is at rest, so it has no spectrum. Choose another --time");
  const curves = (["rotational", "divergent"] as const).map((name) => {
    const y = parts[name].slice(1).map((energy) => (energy > floor ? energy : Number.NaN));
    return { name, x: y.map((_, k) => k + 1), y };
  });
  return drawCurves(
    curves,
    { title: "degree n", log: true },
    { title: "kinetic energy", units: "m2 s-2", log: true, range: choices.range },
    titlesOf(usualTitles(source, choices.name, { ...u, longName: "kinetic-energy spectrum" }, level), choices),
  );
}

function runCurves(source: Run, kind: Curves, choices: PlotChoices): Drawing {
  const prefix = kind === "errors" ? "error_" : "drift_";
  const series = source.series.filter(({ name }) => name.startsWith(prefix));
  if (series.length === 0) {
    const remedy =
      kind === "errors" ? ", which need an exact solution: try --curves drift, or --minus another run" : "";
    throw new InputError(`this run of ${source.case} has no ${kind}${remedy}`);
  }
  const last = source.times[source.times.length - 1];
  const [seconds, unit] = last >= 2 * DAY ? [DAY, "days"] : last >= 7200 ? [3600, "h"] : [1, "s"];
  const x = source.times.map((time) => time / seconds);
  const curves = series.map(({ name, values }) => {
    // At the start a run is exact but for rounding, which would stretch the axis over ten empty decades.
    const y = values.map((value, level) => (x[level] === 0 && Math.abs(value) < ROUNDING ? 0 : Math.abs(value)));
    return { name: seriesName(name) + (y.every((value) => value === 0) ? " (zero throughout)" : ""), x, y };
  });
  const log = curves.some(({ y }) => extentOf(y, 0));
  const title = kind === "errors" ? "Error norms" : "Drift of the invariants";
  return drawCurves(
    curves,
    { title: "time", units: unit },
    { title: kind === "errors" ? "normalised error" : "size of the relative change", log, range: choices.range },
    titlesOf({ ...usualTitles(source), title }, choices),
  );
}

/** "mass" for `drift_mass`, and "ℓ₂ of h" for `error_h_l2`. */
function seriesName(name: string): string {
  const [, field, norm] = /^error_(.+)_l(1|2|inf)$/.exec(name) ?? [];
  return field ? `ℓ${{ 1: "₁", 2: "₂" }[norm] ?? "∞"} of ${field}` : name.slice(name.indexOf("_") + 1);
}

function titlesOf(
  usual: { title: string; caption: string },
  choices: PlotChoices,
  ...facts: (string | false)[]
): Titles {
  return {
    title: choices.title ?? usual.title,
    caption: choices.hide.includes("caption") ? "" : joined(usual.caption, ...facts),
    density: choices.width / FIGURE_WIDTH,
  };
}
