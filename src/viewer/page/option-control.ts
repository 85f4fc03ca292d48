/** A control for any option of a grid family or a mesh, worked out from the option's description. */
import { kebab, type Option } from "../../base/options.js";
import { checkbox, choices, html, input, row, select } from "./dom.js";

export interface OptionControl {
  readonly element: HTMLElement;
  /** The option as the command line would give it, or nothing if it is at its default. */
  given(): string | true | undefined;
}

const COUNTS = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 24, 30, 32, 40, 48, 64, 80, 96, 128, 192, 256,
];

const KILOMETRES = [2000, 1500, 1000, 750, 500, 400, 300, 240, 200, 160, 120, 100, 80, 60];
const FRACTIONS = [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5];
const RATIOS = [1.05, 1.1, 1.2, 1.3, 1.5, 1.75, 2, 2.25, 2.5, 3, 3.5, 4, 5, 6, 8, 10];

export function accepts(option: Option<unknown>, value: string | undefined): boolean {
  try {
    option.read(value, "");
    return true;
  } catch {
    return false;
  }
}

/** The control begins at `start`, and calls `changed` whenever it is moved. */
export function optionControl(
  key: string,
  option: Option<unknown>,
  start: string | undefined,
  changed: () => void,
): OptionControl {
  const label = kebab(key);
  const { placeholder, fallback = "", help } = option;
  const control = (element: HTMLElement, value: () => string): OptionControl => {
    element.title = help;
    return { element, given: () => (value() === fallback ? undefined : value() || undefined) };
  };
  if (placeholder === undefined) {
    const { element, box } = checkbox(label, changed);
    element.title = help;
    return { element, given: () => box.checked || undefined };
  }
  const omissible = !fallback && accepts(option, undefined);
  if (option.choices) {
    const menu = select(label, [omissible && html("option", { value: "" }, "–"), ...choices(option.choices)], changed);
    if (start ?? fallback) menu.value = start ?? fallback;
    return control(row(label, menu), () => menu.value);
  }
  const text = input({ "aria-label": `${label} value`, value: start ?? fallback, placeholder }, "change", changed);
  const typed = (): string => text.value.trim();
  if (placeholder === "LON,LAT") {
    const sliders = positionSliders(label, text, changed);
    return control(html("div", { class: "stack" }, row(label, text), ...sliders), typed);
  }
  const stops = stopsOf(option).filter((value) => accepts(option, value));
  if (stops.length < 2) return control(row(label, text), typed);
  if (omissible) {
    stops.unshift("");
    text.placeholder = "–";
  } else if (!text.value) text.value = stops[Math.floor(stops.length / 3)];
  text.className = "short";
  return control(row(label, steppedSlider(label, stops, text, changed), text), typed);
}

/** The values at which a slider might stop. An option that takes a list or a word has none. */
function stopsOf(option: Option<unknown>): string[] {
  const { placeholder = "", fallback } = option;
  if (placeholder === "N") return COUNTS.map((count) => String(accepts(option, "8") ? count : 200 * count));
  if (/[,|]/.test(placeholder)) return [];
  if (accepts(option, "240km")) return KILOMETRES.map((size) => `${size}km`);
  return (Number(fallback) < 1 ? FRACTIONS : RATIOS).map(String);
}

/** A slider that writes to `text`, and follows it. */
function steppedSlider(label: string, stops: string[], text: HTMLInputElement, changed: () => void): HTMLElement {
  const slider = input({ type: "range", "aria-label": label, min: 0, max: stops.length - 1 }, "input", () => {
    text.value = stops[slider.valueAsNumber];
    slider.ariaValueText = text.value || "unset";
    changed();
  });
  const follow = (): void => {
    const gaps = stops.map((stop) => Math.abs((Number.parseFloat(stop) || 0) - (Number.parseFloat(text.value) || 0)));
    slider.valueAsNumber = gaps.indexOf(Math.min(...gaps));
    slider.ariaValueText = text.value || "unset";
  };
  text.addEventListener("change", follow);
  follow();
  return slider;
}

function positionSliders(label: string, text: HTMLInputElement, changed: () => void): HTMLElement[] {
  const ranges = { longitude: [0, 360], latitude: [-90, 90] };
  const sliders = Object.entries(ranges).map(([name, [min, max]]) =>
    input({ type: "range", "aria-label": `${label} ${name}`, min, max }, "input", () => {
      text.value = sliders.map(({ value }) => value).join(",");
      changed();
    }),
  );
  const follow = (): void => {
    const [lon = 0, lat = 90] = text.value ? text.value.split(",").map(Number) : [];
    [sliders[0].value, sliders[1].value] = [String((lon + 360) % 360), String(lat)];
  };
  text.addEventListener("change", follow);
  follow();
  return Object.keys(ranges).map((name, k) => {
    const element = row(name, sliders[k]);
    element.classList.add("minor");
    return element;
  });
}
