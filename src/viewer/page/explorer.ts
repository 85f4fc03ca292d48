import { faceCount, type Mesh, nodeCount, vertexCount } from "../../mesh/mesh.js";
import { Colouring, type Colours } from "./colouring.js";
import { swatch } from "./curves.js";
import { button, counted, html, messageOf, painted, section, segments, setChildren } from "./dom.js";
import { Inspector } from "./inspector.js";
import { drawLines } from "./lines.js";
import type { LoadingRun } from "./parts.js";
import { Viewport } from "./stage.js";
import { Subject } from "./subject.js";
import { Switches } from "./switches.js";
import { Timeline } from "./timeline.js";
import { WindArrows } from "./wind.js";

/** What "worst" means unless the colours show another measure. */
const USUAL_MEASURE = "skewness";
/** With more faces than this, work on the whole mesh takes long enough to be announced. */
const LARGE = 1e5;

/** The mesh tab: the picture, with its controls beside it. */
export class Explorer {
  readonly element: HTMLElement;
  readonly panels: HTMLElement;
  readonly main: HTMLElement;
  readonly summary = html("span", { class: "muted summary" });
  readonly stage: Viewport;
  private readonly colouring = new Colouring(() => this.refresh());
  private readonly switches = new Switches(() => this.refresh());
  private readonly projections = segments("Projection", ["Globe", "Flat map"], (k) => this.project(k === 1));
  private readonly key = html("ul", { class: "key" });
  private readonly toast = html("p", { class: "toast", role: "status" });
  private readonly hint = html("p", { class: "hint muted" });
  private readonly find = section(
    "Find",
    html(
      "div",
      { class: "pair" },
      button("Worst cell", () => this.visitWorst()),
      button("Next fault", () => this.visitFault()),
    ),
  );
  private shown?: { subject: Subject; inspector: Inspector; wind?: WindArrows };
  private timeline?: Timeline;
  /** Changes are made one at a time, since each may wait for a run's data. */
  private queue: Promise<boolean> = Promise.resolve(true);
  private waiting?: Promise<boolean>;

  constructor(context: WebGL2RenderingContext) {
    this.stage = new Viewport(context, {
      overlay: (lines, moving) => this.overlay(lines, moving),
      pick: (pixel) =>
        this.attempt(() => this.shown?.inspector.pick(pixel, this.switches.isOn("nodes") && !this.stage.scene.crowded)),
    });
    this.stage.element.append(this.toast, this.hint);
    const panel = html(
      "aside",
      {},
      section("Show", this.projections, this.switches.element, this.key),
      this.colouring.element,
      this.find,
    );
    this.main = html("main", {}, this.stage.element);
    this.panels = html("div", { class: "panels" }, panel);
    this.element = html("div", { class: "page" }, this.panels, this.main);
  }

  /** Shows a mesh or a run. The first sets the controls, and later ones leave them as the user has them. */
  show(source: Mesh | LoadingRun): Promise<boolean> {
    return this.attempt(async () => {
      const subject = new Subject(source);
      const { run } = subject;
      const before = this.shown;
      const inspector = new Inspector(this.stage, subject, () => this.colouring.name);
      before?.inspector.card.remove();
      this.stage.element.append(inspector.card);
      if (run) {
        this.timeline = new Timeline(run, () => this.refresh().finally(() => this.stage.drawn()));
        this.main.append(this.timeline.element);
      }
      this.offer(subject, before?.subject);
      this.stage.measure();
      this.stage.camera.frame(subject.window());
      if (!before) this.stage.camera.move(this.stage.camera.home());
      this.shown = { subject, inspector };
      await this.update();
      inspector.choose(undefined);
    });
  }

  /** Does what a key stands for, and says whether it stands for anything. */
  press(key: string): boolean {
    const { timeline } = this;
    const actions: Record<string, () => unknown> = {
      ...this.switches.shortcuts(),
      m: () => this.projections.querySelector<HTMLElement>("input:not(:checked)")?.click(),
      w: () => this.visitWorst(),
      f: () => this.visitFault(),
      Escape: () => this.shown?.inspector.choose(undefined),
      ...(timeline && {
        " ": () => timeline.toggle(),
        ",": () => timeline.go(timeline.level - 1),
        ".": () => timeline.go(timeline.level + 1),
      }),
    };
    if (Object.hasOwn(actions, key)) actions[key]();
    return Object.hasOwn(actions, key);
  }

  private offer(subject: Subject, before?: Subject): void {
    const { mesh, run, hasFaces, fieldNames } = subject;
    this.switches.offer(subject, before);
    this.projections.hidden = mesh.surface === "plane";
    this.find.hidden = !hasFaces;
    this.colouring.offer(subject);
    if (!before) this.colouring.choose((run ? fieldNames[0] : fieldNames.at(-1)) ?? "");
    const parts = [
      run && `${run.case} by ${run.scheme}`,
      hasFaces && `${counted(faceCount(mesh))} cells`,
      `${counted(vertexCount(mesh))} ${hasFaces ? "vertices" : "points"}`,
      mesh.nodes && `${counted(nodeCount(mesh))} nodes of order ${mesh.nodes.order}`,
    ];
    this.summary.textContent = parts.filter(Boolean).join(" · ");
  }

  private project(flat: boolean): void {
    const { camera } = this.stage;
    if (camera.projection === "plane") return;
    camera.projection = flat ? "map" : "globe";
    camera.move(camera.pose.zoom <= 1 ? camera.home() : camera.pose);
    this.stage.draw();
  }

  /** Runs `work` after all before it, and shows its failure if it fails. */
  private attempt(work: () => unknown): Promise<boolean> {
    this.queue = this.queue.then(async () => {
      const isLarge = this.shown && faceCount(this.shown.subject.mesh) > LARGE && !this.timeline?.playing;
      this.toast.textContent = isLarge ? "Working…" : "";
      if (isLarge) await painted();
      this.toast.textContent = "";
      try {
        await work();
        return true;
      } catch (error) {
        this.toast.textContent = messageOf(error);
        return false;
      }
    });
    return this.stage.during(this.queue);
  }

  /** Brings the picture into line with the controls. Requests that pile up are met by one update. */
  private refresh(): Promise<boolean> {
    this.waiting ??= this.attempt(() => {
      this.waiting = undefined;
      return this.update();
    });
    return this.waiting;
  }

  private async update(): Promise<void> {
    const { shown, timeline } = this;
    if (!shown) return;
    const { subject, inspector } = shown;
    const { hasFaces } = subject;
    const level = timeline?.level ?? 0;
    await subject.run?.load(level);
    subject.level = level;
    if (this.switches.isOn("wind")) shown.wind ??= await WindArrows.of(subject);
    const { paint, ramp } = await this.colouring.apply(subject).catch((error) => this.excuse<Colours>(error, {}));
    const tones = hasFaces ? undefined : paint?.tones;
    this.stage.scene.show({
      ramp,
      edges: this.switches.isOn("edges"),
      ...(hasFaces && { cells: subject.outlines(), paint }),
      dual: this.dualOf(subject),
      dots: this.switches.isOn("nodes")
        ? { points: subject.points, spacing: subject.spacing(), tones, alone: !hasFaces }
        : undefined,
    });
    const boundaries = this.switches.isOn("boundaries") ? subject.boundaries() : [];
    setChildren(this.key, ...boundaries.map(({ name, colour }) => html("li", {}, swatch(colour), name)));
    inspector.describe();
    this.stage.draw(timeline?.playing);
  }

  /** Says why one part of the picture is missing, so that the rest can still be drawn. */
  private excuse<T>(error: unknown, instead: T): T {
    this.toast.textContent = messageOf(error);
    return instead;
  }

  private dualOf(subject: Subject): Mesh | undefined {
    try {
      return this.switches.isOn("dual") ? subject.dual() : undefined;
    } catch (error) {
      this.switches.turnOff("dual");
      return this.excuse(error, undefined);
    }
  }

  private overlay(context: CanvasRenderingContext2D, moving: boolean): void {
    if (!this.shown) return;
    const { subject, inspector, wind } = this.shown;
    const { camera, scene } = this.stage;
    drawLines(context, camera, {
      coasts: this.switches.isOn("coasts"),
      graticule: this.switches.isOn("graticule"),
      boundaries: this.switches.isOn("boundaries") ? subject.boundaries() : [],
      onColour: subject.hasFaces && this.colouring.name !== "",
    });
    if (this.switches.isOn("wind")) wind?.draw(context, camera, moving);
    inspector.draw(context);
    this.hint.textContent = scene.crowded ? "Zoom in to see the nodes" : "";
  }

  private visitWorst(): void {
    this.attempt(async () => {
      if (!this.shown?.subject.hasFaces) return;
      const { measureNames } = this.shown.subject;
      if (!measureNames.includes(this.colouring.name)) {
        this.colouring.choose(measureNames.includes(USUAL_MEASURE) ? USUAL_MEASURE : measureNames[0]);
        await this.update();
      }
      this.shown.inspector.visitWorst(this.colouring.name);
    });
  }

  private visitFault(): void {
    this.attempt(() => {
      if (this.shown?.subject.hasFaces && !this.shown.inspector.visitFault())
        this.toast.textContent = "This mesh has no faults";
    });
  }
}
