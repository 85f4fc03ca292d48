import { parseNumber } from "../../base/units.js";
import { COLOUR_MAPS } from "../../figures/choices.js";
import {
  type ColourScale,
  categoryColour,
  chooseScale,
  colourTable,
  extentOf,
  TABLE_SIZE,
} from "../../figures/colours.js";
import { checkbox, choices, html, input, row, section, select, setChildren } from "./dom.js";
import { legendOf } from "./legend.js";
import type { SceneContent } from "./scene.js";
import { MISSING } from "./shaders.js";
import type { Subject } from "./subject.js";

/** How far beyond the ends of the ramp a tone may lie. Tones are interpolated before they are cut off at the ends. */
const OVERSHOOT = 1e4;

export type Colours = Pick<SceneContent, "paint" | "ramp">;

/** The choice of what to colour by and how, and the legend that explains it. */
export class Colouring {
  readonly legend = html("figure", { class: "legend", hidden: true });
  readonly element: HTMLElement;
  private readonly by: HTMLSelectElement;
  private readonly colours: HTMLSelectElement;
  private readonly log: ReturnType<typeof checkbox>;
  private readonly limits: HTMLInputElement[];
  private readonly details: HTMLElement;
  /** Values whose extent is the scale's, and what they were taken from. */
  private reach?: { subject: Subject; name: string; log: boolean; values: number[] };

  constructor(changed: () => void) {
    this.by = select("Colour by", [], () => {
      this.choose(this.name);
      changed();
    });
    this.colours = select("Colour map", [html("option", { value: "" }, "automatic"), ...choices(COLOUR_MAPS)], changed);
    this.log = checkbox("Logarithmic", changed);
    this.limits = ["Lowest value", "Highest value"].map((label) => input({ "aria-label": label }, "change", changed));
    this.details = html(
      "div",
      { class: "stack" },
      row("Colours", this.colours),
      row("Range", ...this.limits),
      row("", this.log.element),
    );
    this.element = section("Colour", row("Colour by", this.by), this.legend, this.details);
  }

  /** The name of the quantity, which is empty if there is none. */
  get name(): string {
    return this.by.value;
  }

  choose(name: string): void {
    this.by.value = name;
    this.log.box.checked = false;
    for (const limit of this.limits) limit.value = "";
  }

  /** Lists what this subject has, and keeps the present choice if it is among them. */
  offer({ fieldNames, measureNames }: Subject): void {
    const { name } = this;
    const group = (label: string, names: string[]): Element | false =>
      names.length > 0 && html("optgroup", { label }, ...choices(names));
    const nothing = html("option", { value: "" }, "nothing");
    setChildren(this.by, nothing, group("Fields", fieldNames), group("Quality", measureNames));
    this.by.value = [...fieldNames, ...measureNames].includes(name) ? name : "";
  }

  /** The colours of the subject at its present time. The legend is brought up to date. */
  async apply(subject: Subject): Promise<Colours> {
    const { name } = this;
    if (!name) {
      this.legend.hidden = this.details.hidden = true;
      return {};
    }
    const scale = await this.scaleOf(subject, name);
    const quantity = subject.quantity(name);
    const { location, values } = quantity;
    const categorical = quantity.categorical === true && location === "face";
    [this.legend.hidden, this.details.hidden] = [false, categorical];
    setChildren(this.legend, ...legendOf({ ...quantity, categorical }, scale));
    const lattice = location === "node" ? subject.lattice() : undefined;
    const tones = categorical ? classTones(values) : tonesOf(lattice?.sample(values) ?? values, scale);
    const cells = location === "face" ? subject.outlines() : location === "edge" ? subject.diamonds() : undefined;
    const mesh = lattice?.mesh ?? cells ?? subject.mesh;
    return { paint: { mesh, at: cells ? "face" : "vertex", tones }, ramp: rampOf(scale, categorical) };
  }

  private async scaleOf(subject: Subject, name: string): Promise<ColourScale> {
    const log = this.log.box.checked;
    const extent = (values: Float64Array): number[] => extentOf(values, log ? 0 : undefined) ?? [];
    let { reach } = this;
    if (reach?.subject !== subject || reach.name !== name || reach.log !== log)
      reach = { subject, name, log, values: (await subject.survey(name, extent)).flat() };
    // The scale only ever widens, for a level that goes beyond those surveyed.
    reach.values = extent(Float64Array.of(...reach.values, ...extent(subject.quantity(name).values)));
    this.reach = reach;
    const colours = COLOUR_MAPS.find((map) => map === this.colours.value);
    const automatic = chooseScale(reach.values, { colours, log });
    const [low, high] = [automatic.low, automatic.high].map((end, k) => {
      const limit = this.limits[k];
      limit.placeholder = String(Number(end.toPrecision(4)));
      return limit.value.trim() ? parseNumber(limit.value) : end;
    });
    return chooseScale(reach.values, { colours, log, range: [low, high] });
  }
}

function tonesOf(values: Float64Array, { low, high, log }: ColourScale): Float32Array {
  const tones = new Float32Array(values.length);
  const [start, span] = log ? [Math.log(low), Math.log(high / low)] : [low, high - low];
  for (let i = 0; i < values.length; i++) {
    const tone = ((log ? Math.log(Math.max(values[i], low / 10)) : values[i]) - start) / span;
    tones[i] = Number.isNaN(tone) ? MISSING : Math.min(OVERSHOOT, Math.max(-OVERSHOOT, tone));
  }
  return tones;
}

function classTones(values: Float64Array): Float32Array {
  return new Float32Array(values).map((value) =>
    Number.isFinite(value) ? ((Math.abs(Math.round(value)) % TABLE_SIZE) + 0.5) / TABLE_SIZE : MISSING,
  );
}

function rampOf({ map }: ColourScale, categorical: boolean): Uint8Array {
  const ramp = new Uint8Array(4 * TABLE_SIZE);
  const table = colourTable(map);
  for (let k = 0; k < TABLE_SIZE; k++)
    ramp.set(categorical ? categoryColour(k) : table.subarray(3 * k, 3 * k + 3), 4 * k);
  return ramp;
}
