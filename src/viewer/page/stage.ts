import { Camera, type Pose, type Vec2 } from "./camera.js";
import { button, html, icon } from "./dom.js";
import { Scene } from "./scene.js";

/** While the view moves, the picture is made coarser until a frame takes about this many milliseconds. */
const FRAME = 50;
const SETTLE = 180;
const FLIGHT = 700;
const KEY_STEP = 40;
const ZOOM_STEP = 1.5;

export interface StageEvents {
  /** Draws lines and arrows over the cells. */
  overlay(context: CanvasRenderingContext2D, moving: boolean): void;
  pick(pixel: Vec2): void;
}

/** The picture: it follows the pointer and the keys, and is drawn only when something has changed. */
export class Viewport {
  readonly camera = new Camera();
  readonly scene: Scene;
  readonly element: HTMLElement;
  private readonly lines = html("canvas");
  private readonly surface: HTMLElement;
  private wanted?: { moving: boolean };
  private drawing?: Promise<void>;
  private settling?: ReturnType<typeof setTimeout>;
  private flight?: (now: number) => void;
  private coarseness = 1;
  private tasks = 0;

  constructor(
    context: WebGL2RenderingContext,
    private readonly events: StageEvents,
  ) {
    const canvas = context.canvas as HTMLCanvasElement;
    const label = "The mesh. Arrow keys move it, plus and minus zoom, and Enter picks the cell in the middle";
    this.scene = new Scene(context, this.camera);
    this.surface = html("div", { class: "surface", tabindex: 0, role: "application", "aria-label": label });
    this.surface.append(canvas, this.lines);
    const tools = html(
      "div",
      { class: "tools" },
      button("Zoom in", () => this.zoom(ZOOM_STEP), icon("plus")),
      button("Zoom out", () => this.zoom(1 / ZOOM_STEP), icon("minus")),
      button("Show the whole mesh", () => this.fly(this.camera.home()), icon("fit")),
    );
    this.element = html("div", { class: "stage", "aria-busy": "true" }, this.surface, tools);
    new ResizeObserver(() => this.measure()).observe(this.surface);
    canvas.addEventListener("webglcontextrestored", () => this.draw());
    this.followPointers();
    this.surface.addEventListener("keydown", (event) => this.followKey(event));
  }

  /** Has the keys work at once, without the ring that shows a Tab's arrival. */
  focus(): void {
    this.surface.dataset.quiet = "";
    this.surface.addEventListener("blur", () => delete this.surface.dataset.quiet, { once: true });
    this.surface.focus();
  }

  measure(): void {
    const { clientWidth, clientHeight } = this.surface;
    if (clientWidth === 0 || (clientWidth === this.camera.width && clientHeight === this.camera.height)) return;
    [this.camera.width, this.camera.height] = [clientWidth, clientHeight];
    this.draw();
  }

  /** Draws at the next frame. If more changes are on their way, it draws quickly now and well when they stop. */
  draw(moving = false): void {
    clearTimeout(this.settling);
    this.settling = undefined;
    this.wanted = { moving };
    this.drawing ??= this.drawWhileWanted();
    this.announce();
  }

  /** Resolves when what has been asked for is on the screen. */
  async drawn(): Promise<void> {
    await this.drawing;
  }

  /** Counts as busy until `task` ends. */
  async during<T>(task: Promise<T>): Promise<T> {
    this.tasks++;
    this.announce();
    try {
      return await task;
    } finally {
      this.tasks--;
      this.announce();
    }
  }

  /** Glides to a pose, drawing back on the way if it is far. */
  fly(to: Pose): void {
    const { camera } = this;
    const from = camera.pose;
    const turn = to.at[0] - from.at[0];
    const across = camera.projection === "plane" ? turn : turn - 360 * Math.round(turn / 360);
    const up = to.at[1] - from.at[1];
    const views = (Math.hypot(across, up) * camera.meshScale) / (camera.projection === "plane" ? 1 : 57) / camera.width;
    const dip = Math.log(Math.max(1, (views * Math.sqrt(from.zoom * to.zoom)) / from.zoom));
    const end = performance.now() + (matchMedia("(prefers-reduced-motion)").matches ? 0 : FLIGHT);
    this.flight = (now) => {
      const t = (1 + Math.cos(Math.PI * Math.min(1, Math.max(0, (end - now) / FLIGHT)))) / 2;
      const zoom = from.zoom * (to.zoom / from.zoom) ** t * Math.exp(-4 * dip * t * (1 - t));
      camera.move({ at: [from.at[0] + t * across, from.at[1] + t * up], zoom });
      if (t === 1) this.flight = undefined;
    };
    this.draw(true);
  }

  /** One frame at a time, so that a slow graphics card never falls behind the pointer. */
  private async drawWhileWanted(): Promise<void> {
    let moving = false;
    while (this.wanted || this.flight) {
      const now = await new Promise(requestAnimationFrame);
      this.flight?.(now);
      moving = this.flight !== undefined || this.wanted?.moving === true;
      this.wanted = undefined;
      await this.frame(moving).catch(reportError);
    }
    this.drawing = undefined;
    if (moving) this.settling = setTimeout(() => this.draw(), SETTLE);
    this.announce();
  }

  private async frame(moving: boolean): Promise<void> {
    const sharp = Math.min(2, devicePixelRatio);
    const coarseness = moving ? this.coarseness : 1;
    this.drawLines(moving);
    this.scene.render(sharp / coarseness, moving);
    const start = performance.now();
    await this.scene.finished();
    const wanted = coarseness * Math.sqrt((performance.now() - start) / FRAME);
    // Steps of a half keep the canvas from being resized at every frame.
    this.coarseness = Math.min(3 * sharp, Math.max(1, Math.round(2 * wanted) / 2));
  }

  private drawLines(moving: boolean): void {
    const { lines, camera } = this;
    lines.width = Math.round(camera.width * devicePixelRatio);
    lines.height = Math.round(camera.height * devicePixelRatio);
    const context = lines.getContext("2d");
    context?.scale(devicePixelRatio, devicePixelRatio);
    if (context) this.events.overlay(context, moving);
  }

  private announce(): void {
    this.element.setAttribute("aria-busy", String(Boolean(this.drawing ?? this.settling ?? this.tasks)));
  }

  private steer(change: () => void): void {
    this.flight = undefined;
    change();
    this.draw(true);
  }

  private zoom(factor: number, pixel?: Vec2): void {
    this.steer(() => this.camera.magnify(factor, pixel));
  }

  private followPointers(): void {
    const { surface } = this;
    const down = new Map<number, Vec2>();
    let travel = 0;
    const pixelOf = (event: MouseEvent): Vec2 => [event.offsetX, event.offsetY];
    surface.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      surface.setPointerCapture(event.pointerId);
      travel = down.size === 0 ? 0 : Number.POSITIVE_INFINITY;
      down.set(event.pointerId, pixelOf(event));
    });
    surface.addEventListener("pointermove", (event) => {
      const [from, to] = [down.get(event.pointerId), pixelOf(event)];
      if (!from) return;
      const other = [...down.values()].find((pixel) => pixel !== from);
      down.set(event.pointerId, to);
      travel += distance(from, to);
      if (other) this.zoom(distance(to, other) / distance(from, other) || 1, other);
      else if (travel > 3) this.steer(() => this.camera.pan(to[0] - from[0], to[1] - from[1]));
    });
    surface.addEventListener("pointerup", (event) => {
      if (down.delete(event.pointerId) && travel <= 3) this.events.pick(pixelOf(event));
    });
    surface.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
    const wheel = (event: WheelEvent): void => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), pixelOf(event));
    };
    surface.addEventListener("wheel", wheel, { passive: false });
  }

  private followKey(event: KeyboardEvent): void {
    const { camera } = this;
    const step = event.shiftKey ? KEY_STEP / 8 : KEY_STEP;
    const pan = (right: number, down: number) => () => this.steer(() => camera.pan(right * step, down * step));
    const actions: Record<string, () => void> = {
      ArrowLeft: pan(1, 0),
      ArrowRight: pan(-1, 0),
      ArrowUp: pan(0, 1),
      ArrowDown: pan(0, -1),
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      "0": () => this.fly(camera.home()),
      Enter: () => this.events.pick([camera.width / 2, camera.height / 2]),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }
}

export function distance(a: Vec2, b: Vec2): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
