import { formatTime } from "../../base/units.js";
import type { Run } from "../../mesh/run.js";
import { SeriesChart } from "./curves.js";
import { button, html, icon, input } from "./dom.js";

/** Milliseconds that playback stays on a level, at the least. */
const DWELL = 120;

/** A run's time slider, playback and curves. */
export class Timeline {
  readonly element: HTMLElement;
  playing = false;
  private readonly slider: HTMLInputElement;
  private readonly clock = html("output", { class: "clock", "aria-live": "off" });
  private readonly play = button("Play", () => this.toggle(), icon("play"));
  private readonly curves: SeriesChart[];
  private playbacks = 0;

  /** `show` draws the level that the slider is at, and says whether it could. */
  constructor(
    private readonly run: Run,
    private readonly show: () => Promise<boolean>,
  ) {
    const max = run.times.length - 1;
    this.slider = input({ type: "range", "aria-label": "Time", min: 0, max, value: 0 }, "input", () =>
      this.go(this.level),
    );
    this.slider.disabled = this.play.disabled = max === 0;
    const group = (title: string, prefix: RegExp): SeriesChart[] => {
      const series = run.series.filter(({ name }) => prefix.test(name));
      const named = series.map((one) => ({ ...one, name: one.name.replace(prefix, "") }));
      return series.length > 0 ? [new SeriesChart(title, run.times, named, (level) => this.go(level))] : [];
    };
    this.curves = [...group("Error of h", /^error_h_/), ...group("Relative drift", /^drift_/)];
    this.element = html(
      "div",
      { class: "dock" },
      html("div", { class: "transport" }, this.play, this.slider, this.clock),
      this.curves.length > 0 && html("div", { class: "curves" }, ...this.curves.map(({ element }) => element)),
    );
    this.mark();
  }

  get level(): number {
    return this.slider.valueAsNumber;
  }

  go(level: number): Promise<boolean> {
    this.slider.valueAsNumber = level;
    this.mark();
    return this.show();
  }

  async toggle(): Promise<void> {
    if (this.play.disabled) return;
    this.playing = !this.playing;
    const label = this.playing ? "Pause" : "Play";
    [this.play.ariaLabel, this.play.title] = [label, label];
    this.play.replaceChildren(icon(this.playing ? "pause" : "play"));
    const playback = ++this.playbacks;
    if (!this.playing) await this.show();
    while (this.playing && playback === this.playbacks) {
      const dwell = new Promise((resolve) => setTimeout(resolve, DWELL));
      const shown = await this.go((this.level + 1) % this.run.times.length);
      if (!shown && this.playing) return this.toggle();
      await dwell;
    }
  }

  private mark(): void {
    this.clock.value = this.slider.ariaValueText = formatTime(this.run.times[this.level]);
    for (const curves of this.curves) curves.mark(this.level);
  }
}
