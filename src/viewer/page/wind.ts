import { extentOf } from "../../figures/colours.js";
import { formatUnits, formatValue, roundStep } from "../../figures/ticks.js";
import type { Stencil } from "../../mesh/evaluate.js";
import { add, eastNorth, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import type { Camera, Vec2 } from "./camera.js";
import { themeColour } from "./dom.js";
import { strokeWith } from "./lines.js";
import type { Subject } from "./subject.js";

/** Pixels between arrows, which is also the length of the fastest. */
const SPACING = 34;

/** Arrows of `u` and `v` on an even lattice of the screen, so that there are as many at every zoom. */
export class WindArrows {
  private anchors: { point: Vec3; stencil: Stencil }[] = [];
  private view = "";

  private constructor(
    private readonly subject: Subject,
    private readonly fastest: number,
  ) {}

  static blowsOn({ fieldNames, hasFaces, mesh }: Subject): boolean {
    if (mesh.fields.some(({ name, location }) => name === "u" && location === "edge")) return false;
    return hasFaces && ["u", "v", "speed"].every((name) => fieldNames.includes(name));
  }

  static async of(subject: Subject): Promise<WindArrows> {
    const speeds = await subject.survey("speed", (values) => extentOf(values)?.[1] ?? 0);
    return new WindArrows(subject, Math.max(...speeds) || 1);
  }

  draw(context: CanvasRenderingContext2D, camera: Camera, moving: boolean): void {
    const [u, v] = ["u", "v"].map((name) => this.subject.quantity(name));
    const view = [camera.projection, camera.pose.at, camera.scale, camera.width, camera.height].join();
    // While the view moves, the arrows ride on the mesh.
    if (!moving && view !== this.view) {
      this.view = view;
      this.place(camera, this.subject.stencilsAt(u.location));
    }
    const places = this.subject.placesOf(u.location);
    const transform = camera.transform();
    const frameAt = (point: Vec3): Vec3[] => (camera.projection === "plane" ? PLANE_AXES : eastNorth(point));
    context.beginPath();
    for (const { point, stencil } of this.anchors) {
      // East and north swing round near a pole, so the wind is interpolated as a vector in space.
      let wind: Vec3 = [0, 0, 0];
      for (let k = 0; k < stencil.indices.length; k++) {
        const [at, weight] = [stencil.indices[k], stencil.weights[k]];
        const [east, north] = frameAt(pointAt(places, at));
        wind = add(wind, add(scale(east, weight * u.values[at]), scale(north, weight * v.values[at])));
      }
      const ahead = add(point, scale(wind, 0.01 / this.fastest / camera.meshScale));
      const [from, to] = [camera.pixelOf(point, transform), camera.pixelOf(ahead, transform)];
      if (!from || !to) continue;
      const step: Vec2 = [100 * (to[0] - from[0]), 100 * (to[1] - from[1])];
      // The globe foreshortens arrows as it does the ground. The map would stretch them, so there only direction is kept.
      const stretch = camera.projection === "map" ? (Math.hypot(...step) * this.fastest) / Math.hypot(...wind) : 1;
      arrow(context, from, [(SPACING * step[0]) / stretch, (SPACING * step[1]) / stretch]);
    }
    const key = roundStep(0.7 * this.fastest);
    arrow(context, [camera.width - 100, camera.height - 22], [(SPACING * key) / this.fastest, 0]);
    strokeWith(context, [
      ["#ffffffb0", 3],
      ["#10151c", 1.2],
    ]);
    [context.font, context.textBaseline] = ["12px system-ui, sans-serif", "middle"];
    context.fillStyle = themeColour("ink");
    context.fillText(`${formatValue(key)} ${formatUnits(u.units)}`, camera.width - 76, camera.height - 22);
  }

  private place(camera: Camera, stencilAt: (point: Vec3) => Stencil | undefined): void {
    const transform = camera.transform();
    this.anchors = [];
    for (let row = 0.5; row * SPACING < camera.height; row++) {
      for (let column = row % 2 < 1 ? 0.25 : 0.75; column * SPACING < camera.width; column++) {
        const point = camera.pointAt([column * SPACING, row * SPACING], transform);
        const stencil = point && stencilAt(point);
        if (stencil) this.anchors.push({ point, stencil });
      }
    }
  }
}

const PLANE_AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
];

/** Adds an arrow, centred on a pixel, to the path. Calm or missing wind has none. */
function arrow(context: CanvasRenderingContext2D, [x, y]: Vec2, [dx, dy]: Vec2): void {
  const length = Math.hypot(dx, dy);
  if (!(length > 1)) return;
  const head = Math.min(0.4, 5 / length);
  const [tipX, tipY] = [x + dx / 2, y + dy / 2];
  context.moveTo(x - dx / 2, y - dy / 2);
  context.lineTo(tipX, tipY);
  context.moveTo(tipX - head * (dx + dy / 2), tipY - head * (dy - dx / 2));
  context.lineTo(tipX, tipY);
  context.lineTo(tipX - head * (dx - dy / 2), tipY - head * (dy + dx / 2));
}
