/** Elements and controls. Text always becomes a text node, so nothing from a file is ever read as markup. */

type Child = Node | string | false | undefined;
type DomAttributes = Record<string, string | number | boolean | undefined>;

function filled<E extends Element>(element: E, attributes: DomAttributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  setChildren(element, ...children);
  return element;
}

export function setChildren(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: DomAttributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: DomAttributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const ICONS = {
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  close: "M4 4l8 8M12 4l-8 8",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  theme: "M13.5 9.5A6 6 0 0 1 6.5 2.5a6 6 0 1 0 7 7z",
  keys: "M1.5 4h13v8h-13zM5 9.5h6M4.5 6.5h0M8 6.5h0M11.5 6.5h0",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  return svg("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

/** A button that shows its label, or else a picture. */
export function button(label: string, act: () => void, picture?: SVGElement): HTMLButtonElement {
  const element = picture
    ? html("button", { type: "button", class: "square", "aria-label": label, title: label }, picture)
    : html("button", { type: "button" }, label);
  element.addEventListener("click", act);
  return element;
}

export function input(attributes: DomAttributes, event: "input" | "change", act: () => void): HTMLInputElement {
  const element = html("input", { autocomplete: "off", spellcheck: "false", ...attributes });
  element.addEventListener(event, act);
  return element;
}

export function choices(values: readonly string[]): HTMLOptionElement[] {
  return values.map((value) => html("option", { value }, value));
}

export function select(label: string, options: Child[], act: () => void): HTMLSelectElement {
  const element = html("select", { "aria-label": label }, ...options);
  element.addEventListener("change", act);
  return element;
}

/** A control with its name to the left. */
export function row(label: string, ...controls: Child[]): HTMLElement {
  return html("div", { class: "row" }, html("span", {}, label), ...controls);
}

export function checkbox(label: string, act: () => void): { element: HTMLElement; box: HTMLInputElement } {
  const box = input({ type: "checkbox" }, "change", act);
  return { element: html("label", { class: "check" }, box, label), box };
}

/** Buttons side by side, of which one is down. They are radio buttons, so arrow keys move among them. */
export function segments(label: string, names: readonly string[], act: (index: number) => void): HTMLElement {
  const parts = names.map((name, index) => {
    const radio = input({ type: "radio", name: label, checked: index === 0 }, "change", () => act(index));
    return html("label", {}, radio, html("span", {}, name));
  });
  return html("div", { class: "segments", role: "radiogroup", "aria-label": label }, ...parts);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return html("section", { "aria-label": title }, html("h2", {}, title), ...children);
}

/** Names, each with its value. */
export function facts(entries: readonly (readonly [string, string])[]): HTMLElement {
  return html("dl", {}, ...entries.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
}

export function counted(count: number): string {
  return count.toLocaleString("en");
}

/** A colour of the current theme, as `#rrggbb`. */
export function themeColour(name: string): string {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  // The bundler shortens colours where it can.
  return value.length === 4 ? value.replace(/\w/g, "$&$&") : value;
}

/** Resolves once the browser has had the chance to show what has changed. */
export function painted(): Promise<void> {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
