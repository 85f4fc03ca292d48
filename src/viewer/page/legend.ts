import {
  type ColourScale,
  categoryColour,
  colourOf,
  cssColour,
  extentOf,
  fractionOf,
  valueAt,
} from "../../figures/colours.js";
import type { PlottedField } from "../../figures/quantities.js";
import { formatUnits, formatValue, type Ticks, ticksOf } from "../../figures/ticks.js";
import { counted, html, svg } from "./dom.js";

const WIDTH = 240;
const BARS = 40;
const BAR_HEIGHT = 38;
const MOST_CLASSES = 256;

/** The name, units, histogram and colour bar of a quantity. */
export function legendOf(quantity: PlottedField, scale: ColourScale): Element[] {
  const { name, longName, units, values, location, categorical } = quantity;
  const extent = extentOf(values);
  const unit = [!categorical && ticksAlong(scale).factor, formatUnits(units)].filter(Boolean).join(" ");
  const title = html("h3", {}, html("span", {}, longName ?? name), html("span", { class: "muted" }, unit));
  const caption = (text: string): Element => html("p", { class: "muted" }, text);
  if (!extent) return [title, caption("Every value is missing")];
  const places = { face: "cells", edge: "edges", node: "nodes", vertex: "vertices" }[location];
  if (categorical) {
    const sizes = new Map<number, number>();
    for (const value of values) if (!Number.isNaN(value)) sizes.set(value, (sizes.get(value) ?? 0) + 1);
    const shown = [...sizes].sort(([a], [b]) => a - b).slice(0, MOST_CLASSES);
    const bars = histogram(shown.map(([part, size]) => [size, cssColour(categoryColour(part))]));
    const [least, most] = extentOf([...sizes.values()]) ?? [0, 0];
    const range = least === most ? counted(least) : `${counted(least)} to ${counted(most)}`;
    return [title, chart(bars), caption(`${counted(sizes.size)} parts of ${range} ${places}`)];
  }
  const counts = new Int32Array(BARS);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) counts[Math.min(BARS - 1, Math.floor(BARS * fractionOf(scale, values[i])))]++;
  }
  const bars = histogram(Array.from(counts, (count) => [count, "currentColor"]));
  const span = [...new Set(extent.map((end) => formatValue(end, 5)))].join(" to ");
  return [title, chart(bars), colourKey(scale), caption(`${span}, over ${counted(values.length)} ${places}`)];
}

function chart(bars: Element[]): Element {
  return svg("svg", { width: WIDTH, height: BAR_HEIGHT, role: "img", "aria-label": "Histogram" }, ...bars);
}

/** A bar is never too short to see, since the rare values are often the ones looked for. */
function histogram(bars: [count: number, colour: string][]): Element[] {
  const tallest = Math.max(...bars.map(([count]) => count));
  const step = WIDTH / bars.length;
  return bars.map(([count, fill], k) => {
    const height = count && Math.max(1.5, (BAR_HEIGHT * count) / tallest);
    const width = step - Math.min(1, step / 4);
    return svg("rect", { class: "bar", x: k * step, y: BAR_HEIGHT - height, width, height, fill });
  });
}

function ticksAlong({ low, high, log }: ColourScale): Ticks {
  return ticksOf(low, high, 4, log);
}

/** The colour bar, with its ticks. */
export function colourKey(scale: ColourScale): Element {
  const stops = Array.from({ length: 33 }, (_, k) => cssColour(colourOf(scale, valueAt(scale, k / 32))));
  const { values, labels } = ticksAlong(scale);
  const ticks = values.map((value, k) =>
    html("span", { class: "tick", style: `left: ${100 * fractionOf(scale, value)}%` }, labels[k]),
  );
  return html("div", { class: "ramp", style: `background: linear-gradient(90deg, ${stops})` }, ...ticks);
}
