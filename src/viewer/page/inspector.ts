import { extentOf } from "../../figures/colours.js";
import { formatUnits, formatValue } from "../../figures/ticks.js";
import { applyStencil } from "../../mesh/evaluate.js";
import { describePlace } from "../../mesh/geometry.js";
import { faceCorners, type Location } from "../../mesh/mesh.js";
import { findFaults } from "../../mesh/quality/faults.js";
import { qualityMeasures } from "../../mesh/quality/quality.js";
import { fromLonLat, norm, pointAt, subtract, type Vec3 } from "../../sphere/vector.js";
import type { Vec2 } from "./camera.js";
import { button, counted, facts, html, icon, setChildren, themeColour } from "./dom.js";
import { strokeWith } from "./lines.js";
import { distance, type Viewport } from "./stage.js";
import type { Subject } from "./subject.js";

/** A click this many pixels from a dot picks the dot. */
const REACH = 6;
/** A flight ends with about this many widths of the cell in view. */
const CELLS_IN_VIEW = 8;
/** A run's fields come in single precision. */
const DIGITS = 7;

/** A cell, a node or a bare place, with the reason why it is shown. */
interface Choice {
  readonly point: Vec3;
  readonly face?: number;
  readonly node?: number;
  readonly heading?: string;
  readonly remark?: string;
}

/** What is picked, and the card that tells of it. */
export class Inspector {
  readonly card = html("div", { class: "card picked", role: "status", "aria-label": "Picked", hidden: true });
  private readonly close = button("Close", () => this.choose(undefined), icon("close"));
  private choice?: Choice;
  private faults?: ReturnType<typeof findFaults>;
  private nextFault = 0;

  constructor(
    private readonly stage: Viewport,
    private readonly subject: Subject,
    /** The name of the quantity that gives the colours. */
    private readonly coloured: () => string,
  ) {}

  choose(choice: Choice | undefined): void {
    this.choice = choice;
    this.stage.scene.choose(choice?.node === undefined ? (choice?.face ?? -1) : -1);
    this.describe();
    this.stage.draw();
  }

  pick(pixel: Vec2, withDots: boolean): void {
    const { subject, stage } = this;
    const point = stage.camera.pointAt(pixel);
    const node = point && withDots ? nearest(subject.points, point) : undefined;
    const dot = node === undefined ? undefined : pointAt(subject.points, node);
    const drawnAt = dot && stage.camera.pixelOf(dot);
    const face = point && subject.hasFaces ? subject.locate()(point)?.face : undefined;
    const reach = face === undefined ? 2 * REACH : Math.min(REACH, (subject.spacing() * stage.camera.meshScale) / 3);
    if (dot && drawnAt && distance(drawnAt, pixel) <= reach) this.choose({ point: dot, face, node });
    else this.choose(point && face !== undefined ? { point, face } : undefined);
  }

  visitWorst(name: string): void {
    const { longName, values } = this.subject.quantity(name);
    const worse = qualityMeasures.find((measure) => measure.name === name)?.worse;
    const unmeasurable = values.findIndex((value) => Math.abs(value) === Number.POSITIVE_INFINITY);
    const worst = extentOf(values)?.[worse === "low" ? 0 : 1] ?? 0;
    const face = Math.max(0, unmeasurable >= 0 ? unmeasurable : values.indexOf(worst));
    const remark = `The worst by ${longName ?? name}`;
    this.visit({ point: pointAt(this.subject.centres(), face), face, remark }, face);
  }

  /** Goes to the next fault, and says whether there is one. */
  visitFault(): boolean {
    const { mesh } = this.subject;
    this.faults ??= findFaults(mesh);
    if (this.faults.length === 0) return false;
    const index = this.nextFault++ % this.faults.length;
    const { kind, message, position, faces } = this.faults[index];
    const point: Vec3 = mesh.surface === "sphere" ? fromLonLat(...position) : [...position, 0];
    const heading = `Fault ${counted(index + 1)} of ${counted(this.faults.length)}: ${kind}`;
    this.visit({ point, face: kind === "hole" ? undefined : faces[0], heading, remark: message }, faces[0]);
    return true;
  }

  /** Flies to a choice, near enough to see `face`. */
  private visit(choice: Choice, face: number): void {
    const { mesh } = this.subject;
    const radii = Array.from(faceCorners(mesh, face), (k) => norm(subtract(pointAt(mesh.vertices, k), choice.point)));
    const width = 2 * Math.max(...radii) || this.subject.spacing();
    this.choose(choice);
    this.stage.fly(this.stage.camera.facing(choice.point, CELLS_IN_VIEW * width));
  }

  /** Fills in the card, with the values at the present time. */
  describe(): void {
    const { choice, subject } = this;
    this.card.hidden = !choice;
    if (!choice) return;
    const { point, face, node, heading, remark } = choice;
    const { mesh } = subject;
    const title =
      node === undefined ? `Cell ${face}` : `${mesh.nodes ? "Node" : subject.hasFaces ? "Vertex" : "Point"} ${node}`;
    const rows: [string, string][] = heading ? [] : [["position", describePlace(mesh.surface, point)]];
    if (face !== undefined && node === undefined) rows.push(["vertices", faceCorners(mesh, face).join(", ")]);
    const measures = face === undefined || node !== undefined ? [] : ["area", this.coloured()];
    const names = [
      ...(heading ? [] : subject.fieldNames),
      ...subject.measureNames.filter((name) => measures.includes(name)),
    ];
    for (const name of names) {
      const { location, values, units } = subject.quantity(name);
      rows.push([name, `${formatValue(this.valueAt(choice, location, values), DIGITS)} ${formatUnits(units)}`.trim()]);
    }
    if (!this.close.isConnected) setChildren(this.card, html("div"), this.close);
    const text = remark && html("p", { class: "muted" }, remark);
    setChildren(this.card.children[0], html("h3", {}, heading ?? title), text, facts(rows));
  }

  private valueAt({ point, face, node }: Choice, location: Location, values: Float64Array): number {
    // A node that is a corner has the number of its vertex.
    if (node !== undefined && (location === "node" || location === "vertex") && node < values.length)
      return values[node];
    if (face !== undefined && location === "face") return values[face];
    return applyStencil(this.subject.stencilsAt(location)(point), values);
  }

  /** Rings the chosen place, which may be far smaller than a pixel. */
  draw(context: CanvasRenderingContext2D): void {
    const pixel = this.choice && this.stage.camera.pixelOf(this.choice.point);
    if (!pixel) return;
    context.beginPath();
    context.arc(...pixel, 6, 0, 2 * Math.PI);
    strokeWith(context, [
      ["#ffffff", 4],
      [themeColour("mark"), 2],
    ]);
  }
}

function nearest(points: Float64Array, [x, y, z]: Vec3): number {
  let [best, least] = [0, Number.POSITIVE_INFINITY];
  for (let i = 0; i < points.length; i += 3) {
    const squared = (points[i] - x) ** 2 + (points[i + 1] - y) ** 2 + (points[i + 2] - z) ** 2;
    if (squared < least) [best, least] = [i / 3, squared];
  }
  return best;
}
