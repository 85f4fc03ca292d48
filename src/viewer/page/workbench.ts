import { byName } from "../../base/errors.js";
import { flagOf, type Given, type Options } from "../../base/options.js";
import { shellCommand } from "../../base/shell.js";
import { encodeClassic } from "../../formats/netcdf/classic-encode.js";
import { nativeContent } from "../../formats/netcdf/native.js";
import { gridFamilies } from "../../grids/families.js";
import type { Mesh } from "../../mesh/mesh.js";
import { meshOptions } from "../../mesh/mesh-options.js";
import type { BuildRequest, Built } from "./builder.js";
import { button, choices, html, row, section, select, setChildren } from "./dom.js";
import type { Explorer } from "./explorer.js";
import { accepts, type OptionControl, optionControl } from "./option-control.js";

const FILE_NAME = "mesh.nc";
/** A build that is no longer wanted is ended once it has taken this many milliseconds. Starting afresh costs less. */
const PATIENCE = 400;

/** Where controls begin, by option or by family and option, so that each family first shows a mesh worth seeing. */
const STARTS: Record<string, string> = {
  n: "5",
  nlat: "24",
  nside: "8",
  nx: "12",
  spacing: "750km",
  land: "earth",
  coastSpacing: "240km",
  "stereographic centre": "10,45",
  "graded refine": "10,45,1500km,200km",
  "icosahedral order": "4",
  "cubed-sphere order": "4",
};

/** The mesh options that are always in sight. The others fold away. */
const FOREMOST = ["order", "nodes", "stretch", "focus"];

type Controls = Record<string, OptionControl>;

/** Controls for every family and mesh option, which rebuild the explorer's mesh as they move. */
export class Workbench {
  private readonly family: HTMLSelectElement;
  /** For the family's options, the foremost mesh options and the others. */
  private readonly panels = [0, 1, 2].map(() => html("div", { class: "options" }));
  private readonly command = html("code", { "aria-label": "Command line", tabindex: 0 });
  private readonly remarks = html("p", { class: "card remarks", role: "status" });
  private readonly download = button("Download mesh", () => this.save());
  private readonly moved: Controls = {};
  private shaping: Controls = {};
  private own: Controls = {};
  private readonly script: string;
  private worker?: Worker;
  private mesh?: Mesh;
  private building = false;
  /** Set while a build is under way: it is called when a newer order makes that one useless. */
  private supersede?: () => void;

  constructor(
    private readonly explorer: Explorer,
    builder: string,
  ) {
    this.script = URL.createObjectURL(new Blob([builder], { type: "text/javascript" }));
    const names = gridFamilies.filter(({ options }) => !needsFile(options)).map(({ name }) => name);
    this.family = select("Family", choices(names), () => this.chooseFamily());
    const [own, foremost, others] = this.panels;
    explorer.panels.prepend(
      html(
        "aside",
        {},
        section("Grid", row("family", this.family), own),
        section("Mesh options", foremost, html("details", {}, html("summary", {}, "More options"), others)),
      ),
    );
    this.download.className = "primary";
    const line = html(
      "div",
      { class: "command" },
      this.command,
      button("Copy", () => this.copy()),
      this.download,
    );
    explorer.main.append(html("div", { class: "dock" }, line, this.remarks));
    this.chooseFamily();
  }

  /** Sets out a family's controls. Mesh options that the user has moved stay as they are. */
  private chooseFamily(): void {
    const { name, options, summary } = byName("the grid", this.family.value, gridFamilies);
    const controlsOf = (described: Options, kept: Controls): Controls => {
      const controls: Controls = {};
      for (const [key, option] of Object.entries(described)) {
        // A NAME is that of something in a file.
        if (option.placeholder === "FILE" || option.placeholder === "NAME") continue;
        const moved = (): void => {
          kept[key] = controls[key];
          this.rebuild();
        };
        controls[key] = kept[key] ?? optionControl(key, option, STARTS[`${name} ${key}`] ?? STARTS[key], moved);
      }
      return controls;
    };
    this.own = controlsOf(options, {});
    this.shaping = controlsOf(meshOptions, this.moved);
    this.family.title = summary;
    const others = Object.keys(this.shaping).filter((key) => !FOREMOST.includes(key));
    const groups = [Object.values(this.own), ...[FOREMOST, others].map((keys) => keys.map((key) => this.shaping[key]))];
    for (const [k, group] of groups.entries()) setChildren(this.panels[k], ...group.map(({ element }) => element));
    this.rebuild();
  }

  private order(): BuildRequest {
    const givenBy = (controls: Controls): Record<string, Given> =>
      Object.fromEntries(Object.entries(controls).map(([key, control]) => [key, control.given()]));
    return { family: this.family.value, own: givenBy(this.own), shaping: givenBy(this.shaping) };
  }

  private rebuild(): void {
    // A line may break between words, but not at the hyphens within one.
    setChildren(
      this.command,
      ...commandOf(this.order())
        .split(/( )/)
        .map((word) => (word === " " ? word : html("span", { class: "whole" }, word))),
    );
    this.download.disabled = true;
    this.supersede?.();
    if (!this.building) this.explorer.stage.during(this.catchUp());
  }

  /** Builds until the mesh on show is the one that the controls describe. */
  private async catchUp(): Promise<void> {
    this.building = true;
    for (let done = ""; done !== this.command.textContent; ) {
      const order = this.order();
      const built = await this.build(order);
      if (!built) continue;
      done = commandOf(order);
      this.mesh = "mesh" in built ? { ...built.mesh, history: [done] } : undefined;
      this.remarks.textContent = "mesh" in built ? built.notes.join("; ") : built.failure;
      this.remarks.classList.toggle("failure", !this.mesh);
      if (this.mesh) await this.explorer.show(this.mesh);
    }
    this.download.disabled = !this.mesh;
    this.building = false;
  }

  /** The worker's answer, or nothing if the build was ended. */
  private build(order: BuildRequest): Promise<Built | undefined> {
    this.worker ??= new Worker(this.script);
    const { worker } = this;
    return new Promise((resolve) => {
      const finish = (built?: Built): void => {
        clearTimeout(slow);
        this.supersede = undefined;
        resolve(built);
      };
      const abandon = (): void => {
        worker.terminate();
        this.worker = undefined;
        finish();
      };
      const slow = setTimeout(() => {
        this.remarks.textContent = "Building…";
        this.remarks.classList.remove("failure");
        this.supersede = abandon;
        if (commandOf(order) !== this.command.textContent) abandon();
      }, PATIENCE);
      worker.onmessage = ({ data }: MessageEvent<Built>) => finish(data);
      worker.onerror = ({ message }) => finish({ failure: message ?? "This browser would not start the mesh builder" });
      worker.postMessage(order);
    });
  }

  private copy(): void {
    getSelection()?.selectAllChildren(this.command);
    navigator.clipboard.writeText(this.command.textContent).catch(() => {
      this.remarks.textContent =
        "The browser keeps its clipboard to itself. The command is selected: copy it from there";
    });
  }

  private save(): void {
    if (!this.mesh) return;
    const pieces = Array.from(encodeClassic(nativeContent(this.mesh)), (piece) => piece.slice());
    const href = URL.createObjectURL(new Blob(pieces, { type: "application/x-netcdf" }));
    html("a", { href, download: FILE_NAME }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}

/** A page cannot open the files that an option names. */
function needsFile(options: Options): boolean {
  return Object.values(options).some((option) => option.placeholder === "FILE" && !accepts(option, undefined));
}

function commandOf({ family, own, shaping }: BuildRequest): string {
  const words = Object.entries({ ...own, ...shaping }).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return value === true ? [flagOf(key)] : [flagOf(key), String(value)];
  });
  return shellCommand(["orbmesh", "grid", family, ...words, "-o", FILE_NAME]);
}
