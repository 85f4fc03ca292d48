/** The page: a header, the mesh tab and, on the workbench, the reference element's tab. */
import type { Contents } from "../content.js";
import { button, facts, html, icon, messageOf, segments, setChildren } from "./dom.js";
import { ElementTab } from "./element-tab.js";
import { Explorer } from "./explorer.js";
import { loadingRun, loadPart } from "./parts.js";
import { LAYERS } from "./switches.js";
import { Workbench } from "./workbench.js";

const NO_WEBGL = `This page needs WebGL 2, which this browser does not offer. Turn on its graphics acceleration or try \
another browser. "orbmesh plot" draws pictures with no browser at all.`;

const KEYS: [string, string][] = [
  ["Arrows", "Move the picture; finely with Shift"],
  ["+  −  0", "Zoom in, zoom out, show everything"],
  ["Enter  Esc", "Pick what is in the middle, let go of it"],
  ["M", "Globe or flat map"],
  ...Object.values(LAYERS).map(([label, key]): [string, string] => [key.toUpperCase(), label]),
  ["W  F", "Worst cell, next fault"],
  ["Space  ,  .", "Play a run, step back, step on"],
  ["T", "Light or dark"],
];

const app = document.getElementById("app") ?? document.body;

/** Follows the system's theme, and returns the function that changes to the other. */
function followTheme(changed: () => void): () => void {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const set = (dark: boolean): void => {
    dataset.theme = dark ? "dark" : "light";
    changed();
  };
  system.addEventListener("change", () => set(system.matches));
  set(system.matches);
  return () => set(dataset.theme !== "dark");
}

/** Whether a key belongs to the control that has the focus, and is no shortcut. */
function isTaken({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey || !(target instanceof HTMLElement)) return true;
  if (target.matches("select, input:not([type]), dialog *")) return true;
  return key === " " && target.matches("button, [type=checkbox], [type=radio]");
}

function keysDialog(): HTMLDialogElement {
  const close = button("Close", () => dialog.close(), icon("close"));
  const dialog = html("dialog", { class: "card", "aria-label": "Keys" }, html("h3", {}, "Keys"), facts(KEYS), close);
  return dialog;
}

function workbenchTabs(explorer: Explorer): [HTMLElement, HTMLElement] {
  const tab = new ElementTab();
  tab.element.hidden = true;
  const tabs = segments("Tab", ["Mesh", "Reference element"], (k) => {
    explorer.element.hidden = explorer.summary.hidden = k === 1;
    tab.element.hidden = k === 0;
    if (k === 1) tab.draw();
  });
  return [tabs, tab.element];
}

async function start(): Promise<void> {
  const loading = loadPart<Contents>("contents");
  const context = html("canvas").getContext("webgl2", { antialias: false, depth: false, alpha: false });
  const contents = await loading;
  if (!context) throw new Error(NO_WEBGL);
  const explorer = new Explorer(context);
  const changeTheme = followTheme(() => explorer.stage.draw());
  const dialog = keysDialog();
  const [tabs, secondTab] = "builder" in contents ? workbenchTabs(explorer) : [];
  const title = "builder" in contents ? "Workbench" : contents.title;
  document.title = `${title} · orbmesh`;
  const header = html(
    "header",
    {},
    html("div", { class: "name" }, html("span", { class: "brand" }, "orbmesh"), html("h1", { title }, title)),
    tabs,
    explorer.summary,
    html("span", { class: "gap" }),
    button("Keys", () => dialog.showModal(), icon("keys")),
    button("Light or dark", changeTheme, icon("theme")),
  );
  setChildren(app, header, explorer.element, secondTab, dialog);
  addEventListener("keydown", (event) => {
    if (isTaken(event)) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (key === "t") changeTheme();
    else if (key === "?") dialog.showModal();
    else if (!explorer.element.hidden && explorer.press(key)) event.preventDefault();
  });
  explorer.stage.focus();
  if ("builder" in contents) new Workbench(explorer, contents.builder);
  else await explorer.show(contents.run ? loadingRun(contents.mesh, contents.run) : contents.mesh);
}

start().catch((error) => setChildren(app, html("p", { class: "notice", role: "alert" }, messageOf(error))));
