import { DAY } from "../../base/units.js";
import { categoryColour, cssColour, extentOf } from "../../figures/colours.js";
import { formatValue, ticksOf } from "../../figures/ticks.js";
import type { Series } from "../../mesh/run.js";
import { html, setChildren, svg } from "./dom.js";

const [LEFT, RIGHT, TOP, BOTTOM, HEIGHT] = [42, 16, 8, 18, 96];

/** The sizes of some series against time, on a logarithmic axis, with a cursor at the time on show. */
export class SeriesChart {
  readonly element: HTMLElement;
  private readonly chart: SVGElement;
  private readonly cursor = svg("path", { class: "cursor" });
  private readonly readings: HTMLElement[];
  private level = 0;

  constructor(
    title: string,
    private readonly times: Float64Array,
    private readonly series: readonly Series[],
    go: (level: number) => void,
  ) {
    this.chart = svg("svg", { width: "100%", height: HEIGHT, role: "img", "aria-label": `${title} against time` });
    this.readings = series.map(() => html("span"));
    const keys = series.map(({ name, longName }, k) =>
      html("li", { title: longName }, swatch(cssColour(categoryColour(k))), html("span", {}, name), this.readings[k]),
    );
    this.element = html(
      "figure",
      {},
      html("div", {}, this.chart),
      html("figcaption", {}, html("h3", {}, title), html("ul", {}, ...keys)),
    );
    new ResizeObserver(() => this.draw()).observe(this.element);
    this.chart.addEventListener("click", ({ clientX }) => {
      const gaps = times.map((time) => Math.abs(this.xOf(time) + this.chart.getBoundingClientRect().left - clientX));
      go(gaps.indexOf(extentOf(gaps)?.[0] ?? 0));
    });
  }

  mark(level: number): void {
    this.level = level;
    this.cursor.setAttribute("d", `M${this.xOf(this.times[level])} ${TOP}V${HEIGHT - BOTTOM}`);
    this.series.forEach(({ values }, k) => {
      this.readings[k].textContent = formatValue(values[level], 3);
    });
  }

  private xOf(time: number): number {
    const { times } = this;
    return (
      LEFT + ((this.chart.clientWidth - LEFT - RIGHT) * (time - times[0])) / (times[times.length - 1] - times[0] || 1)
    );
  }

  private draw(): void {
    const { times, series } = this;
    const sizes = series.map(({ values }) => values.map(Math.abs));
    const [least, most] = extentOf(sizes.flatMap((values) => extentOf(values, 0) ?? [])) ?? [1e-16, 1e-16];
    const [low, high] = [Math.ceil(Math.log10(least)) - 1, Math.floor(Math.log10(most)) + 1];
    const yOf = (size: number): number => TOP + ((HEIGHT - TOP - BOTTOM) * (high - Math.log10(size))) / (high - low);
    const levels = ticksOf(10 ** low, 10 ** high, 2, true);
    const rules = levels.values.flatMap((value, k) => [
      svg("path", { class: "rule", d: `M${LEFT} ${yOf(value)}H${this.chart.clientWidth - RIGHT}` }),
      svg("text", { x: LEFT - 5, y: yOf(value) + 4, "text-anchor": "end" }, levels.labels[k]),
    ]);
    const last = times[times.length - 1];
    const [unit, symbol] = last >= 2 * DAY ? [DAY, "d"] : last >= 7200 ? [3600, "h"] : [1, "s"];
    const moments = last > times[0] ? ticksOf(times[0] / unit, last / unit, this.chart.clientWidth / 80).values : [];
    const clock = moments.map((value) =>
      svg(
        "text",
        { x: this.xOf(value * unit), y: HEIGHT - 3, "text-anchor": "middle" },
        `${formatValue(value)} ${symbol}`,
      ),
    );
    const lines = sizes.map((values, k) => {
      // An exact zero has no place on the axis, and leaves a gap.
      const drawn = (level: number): boolean => values[level] > 0 && Number.isFinite(values[level]);
      const steps = Array.from(values, (size, level) =>
        drawn(level) ? `${drawn(level - 1) ? "L" : "M"}${this.xOf(times[level])} ${yOf(size)}h0` : "",
      );
      return svg("path", { class: "curve", d: steps.join(""), stroke: cssColour(categoryColour(k)) });
    });
    setChildren(this.chart, ...rules, ...clock, ...lines, this.cursor);
    this.mark(this.level);
  }
}

/** A short line of a colour, for a key. */
export function swatch(colour: string): HTMLElement {
  return html("i", { class: "swatch", style: `background: ${colour}` });
}
