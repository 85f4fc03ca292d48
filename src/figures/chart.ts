/** Charts of curves, and histograms. */
import { InputError } from "../base/errors.js";
import {
  type AxisTitle,
  along,
  bottomAxis,
  type ChartAxis,
  FRAME_PEN,
  leftAxis,
  ROOM_BELOW,
  ROOM_LEFT,
  ticksAlong,
} from "./axes.js";
import { chooseScale, extentOf, fractionOf, type ScaleOptions, valueAt } from "./colours.js";
import {
  type Drawing,
  FIGURE_WIDTH,
  heading,
  type Line,
  label,
  type Mark,
  outlineOf,
  PAPER,
  type PageBox,
  shapes,
  shortened,
  textWidth,
} from "./drawing.js";

/** Okabe and Ito's colours, which readers with any kind of colour blindness can tell apart. */
const CURVE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/** Dashes tell curves apart in grey print too. */
const DASHES = [undefined, [7, 3], [2, 2.5], [9, 3, 2, 3]];
/** Curves with no more points than this show them. */
const MOST_MARKERS = 40;
const BINS = 48;
const PLOT_HEIGHT = 400;

export interface Curve {
  readonly name: string;
  readonly x: ArrayLike<number>;
  /** A value that is not finite, or not positive on a logarithmic axis, leaves a gap. */
  readonly y: ArrayLike<number>;
}

export interface Titles {
  readonly title: string;
  readonly caption?: string;
  /** Pixels for each drawing unit, by default 2. */
  readonly density?: number;
}

/** An axis that spans its values, unless it is given a range. */
export type AxisChoice = AxisTitle & Pick<ScaleOptions, "log" | "range">;

export function drawCurves(
  curves: readonly Curve[],
  xChoice: AxisChoice,
  yChoice: AxisChoice,
  titles: Titles,
): Drawing {
  const uneven = curves.find(({ x, y }) => x.length !== y.length);
  if (uneven) throw new InputError(`the curve "${uneven.name}" has ${uneven.x.length} x and ${uneven.y.length} y`);
  const [x, y] = (["x", "y"] as const).map((key, k) =>
    axisOver(
      curves.flatMap((curve) => Array.from(curve[key])),
      [xChoice, yChoice][k],
      key === "y" || xChoice.log ? 0.05 : 0,
    ),
  );
  return chart(x, y, titles, (box) => {
    const legend = legendOf(curves, box.top + box.height + ROOM_BELOW + 8);
    const marks = curves.flatMap((curve, k) => curveMarks(piecesOf(curve, x, y, box), k));
    return { marks: [...marks, ...legend.marks], extra: legend.height };
  });
}

/** Counts of `values` in even bins, or in bins of even ratio on a logarithmic axis. */
export function drawHistogram(values: ArrayLike<number>, choice: AxisChoice, counted: string, titles: Titles): Drawing {
  const scale = chooseScale(values, { log: choice.log, range: choice.range, signed: false });
  const counts = new Array<number>(BINS).fill(0);
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= scale.low && values[i] <= scale.high)
      counts[Math.min(BINS - 1, Math.floor(BINS * fractionOf(scale, values[i])))]++;
  }
  const x = { ...choice, low: valueAt(scale, -0.02), high: valueAt(scale, 1.02) };
  const y = { title: counted, low: 0, high: 1.05 * Math.max(5, ...counts) };
  return chart(x, y, titles, (box) => {
    const xAt = (bin: number): number => box.left + box.width * along(x, valueAt(scale, bin / BINS));
    const bars = counts.flatMap((count, bin) => {
      // One bad cell among a million is what a reader looks for, so no bar is too low to see.
      const height = Math.max(1.5, box.height * along(y, count));
      const bar = { left: xAt(bin) + 0.5, top: box.top + box.height - height, width: xAt(1) - xAt(0) - 1, height };
      return count === 0 ? [] : [outlineOf(bar)];
    });
    return { marks: [shapes("bars", bars, { fill: CURVE_COLOURS[0] })], extra: 0 };
  });
}

/** Axes with a grid, round what `content` draws. That may take an `extra` height below them. */
export function chart(
  x: ChartAxis,
  y: ChartAxis,
  titles: Titles,
  content: (box: PageBox) => { marks: Mark[]; extra: number },
): Drawing {
  const { title, caption, density = 2 } = titles;
  const head = heading(title, caption);
  const box = { left: ROOM_LEFT, top: head.bottom, width: FIGURE_WIDTH - ROOM_LEFT - 36, height: PLOT_HEIGHT };
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  const grid = [
    ...ticksAlong(x, box.width)
      .values.map((value) => box.left + box.width * along(x, value))
      .map((at) => [at, box.top, at, bottom]),
    ...ticksAlong(y, 1.25 * box.height)
      .values.map((value) => bottom - box.height * along(y, value))
      .map((at) => [box.left, at, right, at]),
  ];
  const { marks, extra } = content(box);
  const axes = [shapes("frame", [outlineOf(box)], FRAME_PEN), ...bottomAxis(x, box), ...leftAxis(y, box)];
  return {
    title,
    density,
    height: bottom + ROOM_BELOW + extra + 4,
    marks: [...head.marks, shapes("grid", grid, { stroke: "#e1e4e8", width: 0.7 }), ...marks, ...axes],
  };
}

/** An axis over `values`, with a margin that is a share of its length. */
export function axisOver(values: ArrayLike<number>, choice: AxisChoice, margin: number): ChartAxis {
  const { log, range } = choice;
  const scale = chooseScale(values, { log, range, signed: false });
  if (range) return { ...choice, ...scale };
  const startsAtZero = !log && extentOf(values)?.[0] === 0 && scale.low === 0;
  return { ...choice, low: startsAtZero ? 0 : valueAt(scale, -margin), high: valueAt(scale, 1 + margin) };
}

/** The runs of a curve's points that lie on the axes, on the page. */
function piecesOf(curve: Curve, x: ChartAxis, y: ChartAxis, box: PageBox): Line[] {
  const isOn = (axis: ChartAxis, value: number): boolean => value >= axis.low && value <= axis.high;
  const pieces: number[][] = [[]];
  for (let i = 0; i < curve.x.length; i++) {
    if (isOn(x, curve.x[i]) && isOn(y, curve.y[i])) {
      const place = [box.left + box.width * along(x, curve.x[i]), box.top + box.height * (1 - along(y, curve.y[i]))];
      pieces[pieces.length - 1].push(...place);
    } else pieces.push([]);
  }
  return pieces.filter((piece) => piece.length > 0);
}

function penOf(index: number): { stroke: string; width: number; dash?: number[] } {
  return { stroke: CURVE_COLOURS[index % CURVE_COLOURS.length], width: 1.8, dash: DASHES[index % DASHES.length] };
}

function curveMarks(pieces: Line[], index: number): Mark[] {
  const pen = penOf(index);
  const all = pieces.flat();
  const centres = all.length <= 2 * MOST_MARKERS ? all : pieces.filter((piece) => piece.length === 2).flat();
  return [
    shapes("curve", pieces, pen),
    { kind: "dots", name: "marker-rims", centres, radius: 3.8, fill: PAPER },
    { kind: "dots", name: "markers", centres, radius: 2.9, fill: pen.stroke },
  ];
}

/** Centred rows under the axes, where they hide no curve. */
function legendOf(curves: readonly Curve[], top: number): { marks: Mark[]; height: number } {
  const room = FIGURE_WIDTH - ROOM_LEFT - 36;
  const names = curves.map(({ name }) => shortened(name, room - 60));
  const width = Math.max(...names.map((name) => textWidth(name))) + 60;
  const rows = Math.ceil(names.length / Math.max(1, Math.floor(room / width)));
  const columns = Math.ceil(names.length / rows);
  const marks = names.flatMap((name, k) => {
    const x = ROOM_LEFT + (room - columns * width + 22) / 2 + (k % columns) * width;
    const y = top + 20 * Math.floor(k / columns);
    return [shapes("key", [[x, y, x + 30, y]], penOf(k)), label(name, x + 37, y, { anchor: "start" })];
  });
  return { marks, height: 20 * rows };
}
