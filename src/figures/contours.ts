/** Contours of the pixels of a map, by marching squares. */
import { InputError } from "../base/errors.js";
import { type ColourScale, colourOf, type Rgb } from "./colours.js";
import { INK, type Label, type Line, label, type Mark, PAPER, type PageBox, shapes, textWidth } from "./drawing.js";
import type { PixelRaster } from "./raster.js";
import { formatValue, multiplesOf, roundStep, ticksOf } from "./ticks.js";

const USUAL_COUNT = 12;
const MOST_LEVELS = 200;
const LABEL_SIZE = 10;
/** Points that change a line by less than this many drawing units are dropped. */
const TOLERANCE = 0.05;

export interface Levels {
  readonly values: readonly number[];
  /** Absent on a logarithmic scale. */
  readonly interval?: number;
}

/**
 * Round levels across a scale, for a field with these extremes. Levels that would trace only noise are left out: zero
 * in a signed field, and any that barely cuts an extreme, such as a flat background.
 */
export function levelsOf({ low, high, log }: ColourScale, [least, most]: readonly number[], given?: number): Levels {
  if (log && given === undefined) return { values: ticksOf(low, high, USUAL_COUNT, true).values };
  const interval = given ?? roundStep((high - low) / USUAL_COUNT);
  if ((high - low) / interval > MOST_LEVELS) {
    throw new InputError(
      `an interval of ${interval} makes more than ${MOST_LEVELS} contours from ${formatValue(low)} to ${formatValue(high)}: give a larger one`,
    );
  }
  const isClear = (level: number): boolean =>
    Math.min(level - least, most - level) > interval / 10 && (level !== 0 || low !== -high);
  return { values: multiplesOf(interval, low, high).filter(isClear), interval };
}

/** The contours, dashed below zero. Over the colours of `scale` they are pale where those are dark; alone, labelled. */
export function contourMarks(
  raster: PixelRaster,
  box: PageBox,
  levels: readonly number[],
  scale?: ColourScale,
): Mark[] {
  const labels: Label[] = [];
  const digits = Math.ceil(Math.log10(Math.max(...levels.map(Math.abs)) / (levels[1] - levels[0]) || 1)) + 2;
  const marks = contourLines(raster, box, levels).flatMap((lines, k) => {
    const level = levels[k];
    const text = formatValue(level, Math.max(3, Math.min(15, digits)));
    for (const line of scale ? [] : lines) labels.push(...labelOn(line, text, labels));
    const pen = scale
      ? { stroke: isDark(colourOf(scale, level)) ? PAPER : INK, width: 0.6, opacity: 0.65 }
      : { stroke: INK, width: 0.8 };
    return lines.length === 0 ? [] : shapes("contour", lines, { ...pen, dash: level < 0 ? [3.5, 2] : undefined });
  });
  return [...marks, ...labels];
}

function isDark([red, green, blue]: Rgb): boolean {
  return 0.3 * red + 0.59 * green + 0.11 * blue < 95;
}

/** For each of some rising levels, its lines on the page. */
function contourLines({ values, columns, rows }: PixelRaster, box: PageBox, levels: readonly number[]): Line[][] {
  // A crossing is named by its pixel and its direction: 2p lies to the right of pixel p, and 2p + 1 below it.
  const following = levels.map(() => new Map<number, number>());
  const bands = new Int16Array(values.length);
  for (let pixel = 0, band = 0; pixel < values.length; pixel++) {
    while (band > 0 && values[pixel] < levels[band - 1]) band--;
    while (band < levels.length && values[pixel] >= levels[band]) band++;
    bands[pixel] = Number.isFinite(values[pixel]) ? band : -1;
  }
  for (let row = 0; row + 1 < rows; row++) {
    for (let p = row * columns; p + 1 < (row + 1) * columns; p++) {
      const least = Math.min(bands[p], bands[p + 1], bands[p + columns + 1], bands[p + columns]);
      const most = Math.max(bands[p], bands[p + 1], bands[p + columns + 1], bands[p + columns]);
      for (let k = least; k < most && least >= 0; k++) {
        const above = [p, p + 1, p + columns + 1, p + columns].map((corner) => bands[corner] > k);
        joinCrossings(above, [2 * p, 2 * p + 3, 2 * (p + columns), 2 * p + 1], following[k]);
      }
    }
  }
  return following.map((next, k) =>
    chains(next).map((crossings) =>
      simplified(
        crossings.flatMap((crossing) => {
          const [pixel, isDown] = [crossing >> 1, crossing & 1];
          const share = (levels[k] - values[pixel]) / (values[pixel + (isDown ? columns : 1)] - values[pixel]);
          const column = (pixel % columns) + 0.5 + (isDown ? 0 : share);
          const row = Math.floor(pixel / columns) + 0.5 + (isDown ? share : 0);
          return [box.left + (column * box.width) / columns, box.top + (row * box.height) / rows];
        }),
      ),
    ),
  );
}

/** Going round a square, joins each side on which the field rises through the level to the next on which it falls. */
function joinCrossings(above: boolean[], sides: number[], next: Map<number, number>): void {
  for (let rise = 0; rise < 4; rise++) {
    if (above[rise] || !above[(rise + 1) % 4]) continue;
    let fall = (rise + 1) % 4;
    while (above[(fall + 1) % 4]) fall = (fall + 1) % 4;
    next.set(sides[rise], sides[fall]);
  }
}

/** Follows the links, which it uses up: first the open lines from their starts, then the loops. */
function chains(next: Map<number, number>): number[][] {
  const reached = new Set(next.values());
  const found: number[][] = [];
  for (const start of [...[...next.keys()].filter((key) => !reached.has(key)), ...next.keys()]) {
    const chain = [start];
    for (let to = next.get(start); to !== undefined; to = next.get(to)) {
      next.delete(chain[chain.length - 1]);
      chain.push(to);
    }
    if (chain.length > 1) found.push(chain);
  }
  return found;
}

/** Douglas and Peucker (1973). */
function simplified(line: Line): Line {
  const kept = [line[0], line[1]];
  const ends = [line.length - 2];
  for (let from = 0; ends.length > 0; ) {
    const to = ends[ends.length - 1];
    const [far, gap] = farthestFromChord(line, from, to);
    if (gap > TOLERANCE) ends.push(far);
    else {
      kept.push(line[to], line[to + 1]);
      from = to;
      ends.pop();
    }
  }
  return kept;
}

function farthestFromChord(line: Line, from: number, to: number): [index: number, gap: number] {
  const [dx, dy] = [line[to] - line[from], line[to + 1] - line[from + 1]];
  const length = Math.hypot(dx, dy);
  let [far, most] = [from, 0];
  for (let i = from + 2; i < to; i += 2) {
    const x = line[i] - line[from];
    const y = line[i + 1] - line[from + 1];
    const gap = length > 0 ? Math.abs(x * dy - y * dx) / length : Math.hypot(x, y);
    if (gap > most) [far, most] = [i, gap];
  }
  return [far, most];
}

/** One label or none: on the straightest and most level stretch that is clear of the line's ends and of `others`. */
function labelOn(line: Line, text: string, others: readonly Label[]): Label[] {
  const width = textWidth(text, LABEL_SIZE);
  const stops = evenStops(line, width / 2);
  let [best, least]: [Label[], number] = [[], 1];
  for (let i = 2; i + 2 < stops.length; i++) {
    const [[x0, y0], [x, y], [x1, y1]] = stops.slice(i - 1, i + 2);
    const slope = Math.atan((y1 - y0) / (x1 - x0));
    const bend = Math.hypot((x0 + x1) / 2 - x, (y0 + y1) / 2 - y);
    const cost = bend / 4 + Math.abs(slope) / 3 + Math.abs(i / stops.length - 0.5) / 2;
    if (!(cost < least) || others.some((other) => Math.hypot(other.x - x, other.y - y) < width + 12)) continue;
    [best, least] = [[label(text, x, y, { size: LABEL_SIZE, turn: (slope * 180) / Math.PI, halo: true })], cost];
  }
  return best;
}

/** Points at even distances along a line. */
function evenStops(line: Line, spacing: number): [number, number][] {
  const stops: [number, number][] = [];
  let ahead = 0;
  for (let i = 0; i + 2 < line.length; i += 2) {
    const [dx, dy] = [line[i + 2] - line[i], line[i + 3] - line[i + 1]];
    const length = Math.hypot(dx, dy);
    for (; ahead < length; ahead += spacing)
      stops.push([line[i] + (dx * ahead) / length, line[i + 1] + (dy * ahead) / length]);
    ahead -= length;
  }
  return stops;
}
