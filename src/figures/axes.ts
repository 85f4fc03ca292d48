/** Axes with ticks and titles, and the colour bar. */
import { type ColourScale, colourOf, cssColour, fractionOf, TABLE_SIZE, valueAt } from "./colours.js";
import {
  FIGURE_WIDTH,
  INK,
  type Line,
  label,
  type Mark,
  outlineOf,
  type PageBox,
  picture,
  shapes,
  shortened,
  textWidth,
} from "./drawing.js";
import { formatUnits, formatValue, powerOfTen, type Ticks, ticksOf } from "./ticks.js";

export const FRAME_PEN = { stroke: INK, width: 0.9 };
export const TICK = 4;
export const TICK_SIZE = 13;
/** The room that the ticks and the title of an axis take. */
export const ROOM_BELOW = 52;
export const ROOM_LEFT = 92;
export const COLOUR_BAR_HEIGHT = 12 + ROOM_BELOW;

export interface AxisTitle {
  readonly title: string;
  /** As CF writes them, such as `m s-1`. */
  readonly units?: string;
  /** Follows the units. */
  readonly remark?: string;
}

export interface ChartAxis extends AxisTitle {
  readonly low: number;
  readonly high: number;
  readonly log?: boolean;
}

/** Where a value lies along an axis, from 0 to 1. */
export function along({ low, high, log = false }: ChartAxis, value: number): number {
  return fractionOf({ low, high, log }, value);
}

export function ticksAlong({ low, high, log }: ChartAxis, length: number): Ticks {
  return ticksOf(low, high, Math.max(2, Math.round(length / 80)), log);
}

export function bottomAxis(axis: ChartAxis, { left, top, width, height }: PageBox): Mark[] {
  const { values, labels, ...scaling } = ticksAlong(axis, width);
  const places = values.map((value) => left + width * along(axis, value));
  const y = top + height;
  const ticks = places.map((x) => [x, y, x, y + TICK]);
  return [
    shapes("ticks", ticks, FRAME_PEN),
    ...places.map((x, k) => label(labels[k], x, y + TICK + 10, { size: TICK_SIZE })),
    label(axisTitle(axis, scaling, FIGURE_WIDTH - 100), left + width / 2, y + TICK + 31),
  ];
}

export function leftAxis(axis: ChartAxis, { left, top, height }: PageBox): Mark[] {
  const { values, labels, ...scaling } = ticksAlong(axis, 1.25 * height);
  const places = values.map((value) => top + height * (1 - along(axis, value)));
  const ticks = places.map((y) => [left - TICK, y, left, y]);
  const widest = Math.max(0, ...labels.map((text) => textWidth(text, TICK_SIZE)));
  return [
    shapes("ticks", ticks, FRAME_PEN),
    ...places.map((y, k) => label(labels[k], left - TICK - 4, y, { size: TICK_SIZE, anchor: "end" })),
    label(axisTitle(axis, scaling, height + 60), left - Math.min(ROOM_LEFT - 14, widest + 26), top + height / 2, {
      turn: -90,
    }),
  ];
}

/** A title that says what the labels leave out, such as "h − 2998 (10⁻⁹ m)". */
function axisTitle(axis: AxisTitle, { power, base }: Pick<Ticks, "power" | "base">, room: number): string {
  const units = [power !== 0 && powerOfTen(power), shortened(formatUnits(axis.units), room / 3)].filter(Boolean);
  const ending = [
    base !== 0 && ` ${base < 0 ? "+" : "−"} ${formatValue(Math.abs(base), 15)}`,
    units.length > 0 && ` (${units.join(" ")})`,
    axis.remark && `, ${axis.remark}`,
  ]
    .filter(Boolean)
    .join("");
  return shortened(axis.title, room - textWidth(ending)) + ending;
}

/** A bar across the middle of the figure. An end is pointed if values, whose range is `extent`, lie beyond it. */
export function colourBar(scale: ColourScale, title: AxisTitle, top: number, extent?: readonly number[]): Mark[] {
  const box = { left: 160, top, width: FIGURE_WIDTH - 320, height: 14 };

  const tip = (value: number, x: number, length: number): Mark => {
    const line: Line = [x, top, x + length, top + box.height / 2, x, top + box.height];
    return shapes("beyond-range", [line], { ...FRAME_PEN, fill: cssColour(colourOf(scale, value)) });
  };
  return [
    picture(box, TABLE_SIZE, 1, (step) => colourOf(scale, valueAt(scale, (step + 0.5) / TABLE_SIZE))),
    ...(extent && extent[0] < scale.low ? [tip(scale.low, box.left, -14)] : []),
    ...(extent && extent[1] > scale.high ? [tip(scale.high, box.left + box.width, 14)] : []),
    shapes("colour-bar", [outlineOf(box)], FRAME_PEN),
    ...bottomAxis({ ...scale, ...title }, box),
  ];
}
