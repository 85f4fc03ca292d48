import { Camera as Eye, Scene as Group, WebGLRenderer } from "three";
import { DEGREE } from "../../base/units.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Camera } from "./camera.js";
import { themeColour } from "./dom.js";
import { assign, CellLayer, DotLayer, SheetLayer, textureOf, type Uniforms } from "./layers.js";
import { BACKDROP_FRAGMENT, FILLS, PROJECTIONS } from "./shaders.js";

/** Cells with colours: one tone, a place on the ramp, for each of their faces or vertices. */
export interface Paint {
  readonly mesh: Mesh;
  readonly at: "face" | "vertex";
  readonly tones: Float32Array;
}

export interface PointCloud {
  readonly points: Float64Array;
  /** Their usual distance apart, in the mesh's own lengths. */
  readonly spacing: number;
  readonly tones?: Float32Array;
  /** Whether they are all there is to see. */
  readonly alone: boolean;
}

/** Everything that WebGL shows. */
export interface SceneContent {
  readonly cells?: Mesh;
  readonly edges: boolean;
  readonly paint?: Paint;
  /** Red, green, blue and a spare byte for each of 256 tones. */
  readonly ramp?: Uint8Array;
  readonly dual?: Mesh;
  readonly dots?: PointCloud;
}

/** Dots closer than this, in pixels, would only hide the mesh. */
const LEAST_DOT_SPACING = 2.5;
/** More dots than this are left out while the view moves. */
const MOST_MOVING_DOTS = 2e5;
/** Edges over colours, in either theme. Where the shader knows the colour beneath, it makes them lighter or darker. */
const EDGE_ON_COLOUR = [0.25, 0.26, 0.3, 0.55];

function shade(name: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(themeColour(name).slice(at, at + 2), 16) / 255);
}

export class Scene {
  private readonly renderer: WebGLRenderer;
  private readonly group = new Group();
  private readonly shared: Uniforms = {};
  private readonly backdrop: SheetLayer;
  private readonly paint: CellLayer;
  private readonly cells: CellLayer;
  private readonly dual: CellLayer;
  private readonly dots: DotLayer;
  private picture: SceneContent = { edges: false };

  constructor(
    private readonly context: WebGL2RenderingContext,
    private readonly camera: Camera,
  ) {
    this.renderer = new WebGLRenderer({ canvas: context.canvas, context });
    this.renderer.sortObjects = false;
    assign(this.shared, { ...this.viewUniforms(1), ramp: textureOf(new Uint8Array(4), 4) });
    this.backdrop = new SheetLayer(this.shared, BACKDROP_FRAGMENT);
    [this.paint, this.cells, this.dual] = [0, 1, 2].map(
      () => new CellLayer(this.shared, this.renderer.capabilities.maxTextureSize),
    );
    this.dots = new DotLayer(this.shared);
    this.group.add(...[this.backdrop, this.paint, this.cells, this.dual, this.dots].map(({ object }) => object));
  }

  show(picture: SceneContent): void {
    const { cells, paint, ramp, dual, dots } = picture;
    const toUnits = (points: Float64Array): Float32Array => this.camera.toUnits(points);
    // Colours that belong to the cells themselves are drawn in one pass with their edges.
    const apart = paint && paint.mesh !== cells;
    this.paint.show(apart ? paint.mesh : undefined, toUnits);
    this.cells.show(cells, toUnits);
    this.dual.show(dual, toUnits);
    this.dots.show(dots?.points, toUnits);
    this.cells.set({ fill: FILLS.indexOf(paint ? "none" : "plain") });
    this.dual.set({ fill: FILLS.indexOf("none") });
    if (paint) (apart ? this.paint : this.cells).set({ fill: FILLS.indexOf(paint.at), tones: textureOf(paint.tones) });
    if (dots?.tones) this.dots.set({ tones: textureOf(dots.tones) });
    if (ramp) assign(this.shared, { ramp: textureOf(ramp, 4) });
    this.picture = picture;
  }

  /** Outlines one cell, or none for -1. */
  choose(face: number): void {
    this.cells.set({ chosen: face });
  }

  /** Whether the dots are left out, for being too close together. */
  get crowded(): boolean {
    const { dots } = this.picture;
    return dots !== undefined && !dots.alone && dots.spacing * this.camera.meshScale < LEAST_DOT_SPACING;
  }

  /** Draws with `pixelRatio` pixels of the canvas to one of the page. */
  render(pixelRatio: number, moving: boolean): void {
    const { camera, context, renderer } = this;
    const { edges, paint, dots } = this.picture;
    const [width, height] = [camera.width, camera.height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
    if (width !== context.canvas.width || height !== context.canvas.height) renderer.setSize(width, height, false);
    renderer.setClearColor(themeColour("stage"));
    assign(this.shared, this.viewUniforms(pixelRatio));
    this.backdrop.object.visible = camera.projection !== "plane";
    this.paint.set({ stroke: [0, 0, 0, 0] });
    this.cells.set({ stroke: edges ? (paint ? EDGE_ON_COLOUR : [...shade("edge"), 1]) : [0, 0, 0, 0] });
    this.dual.set({ stroke: [...shade("dual"), 1] });
    if (dots) {
      const apart = dots.spacing * camera.meshScale;
      const size = dots.alone ? Math.min(14, Math.max(1.5, apart * (dots.tones ? 0.9 : 0.3))) : Math.sqrt(apart);
      this.dots.set({
        fullSize: Math.min(size, dots.alone ? 14 : 7),
        toned: !!dots.tones,
        plain: paint ? [1, 1, 1] : shade("accent"),
        outlined: !!(paint ?? dots.tones),
      });
      const burden = moving && !dots.alone && dots.points.length / 3 > MOST_MOVING_DOTS;
      this.dots.object.visible = !this.crowded && !burden;
    }
    renderer.render(this.group, new Eye());
  }

  /** Resolves when the graphics card has done all that `render` gave it. */
  async finished(): Promise<void> {
    const { context } = this;
    const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    context.flush();
    while (fence && context.getSyncParameter(fence, context.SYNC_STATUS) === context.UNSIGNALED)
      await new Promise((resolve) => setTimeout(resolve, 2));
    context.deleteSync(fence);
  }

  private viewUniforms(pixelRatio: number): Record<string, unknown> {
    const { camera } = this;
    const [middle, east, north] = camera.axes();
    return {
      projection: PROJECTIONS.indexOf(camera.projection),
      centre: middle.map(Math.fround),
      residue: middle.map((value) => value - Math.fround(value)),
      east,
      north,
      latitude: camera.pose.at[1] * DEGREE,
      halfView: [camera.width / 2 / camera.scale, camera.height / 2 / camera.scale],
      pixel: 1 / camera.scale,
      pixelRatio,
      ...Object.fromEntries(["paper", "ink", "bare", "mark"].map((name) => [name, shade(name)])),
    };
  }
}
