/** A field on a map: its colours, its contours and its colour bar. */
import { InputError } from "../base/errors.js";
import { checkField, interpolant } from "../mesh/evaluate.js";
import { type Field, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import { COLOUR_BAR_HEIGHT, colourBar, FRAME_PEN } from "./axes.js";
import {
  categoryColour,
  chooseScale,
  colourOf,
  cssColour,
  extentOf,
  MISSING_COLOUR,
  type Rgb,
  type ScaleOptions,
} from "./colours.js";
import { contourMarks, levelsOf } from "./contours.js";
import { FIGURE_WIDTH, label, type Mark, outlineOf, picture, shapes, shortened } from "./drawing.js";
import { pointMarks } from "./mesh-marks.js";
import { paintField, type ReferenceField } from "./paint.js";
import type { PlottedField } from "./quantities.js";
import { PixelRaster } from "./raster.js";
import { formatRange, formatValue, withUnits } from "./ticks.js";
import type { View } from "./view.js";

/** What is taken from a field: a function of position, such as an exact solution, or a field on another mesh. */
export type Subtrahend = ReferenceField | { readonly mesh: Mesh; readonly field: Field };

export interface FieldStyle extends ScaleOptions {
  readonly minus?: Subtrahend;
  readonly filled: boolean;
  readonly contours?: boolean;
  readonly interval?: number;
  readonly density: number;
  /** Take the range from what is in view, and not from the whole field. */
  readonly inView: boolean;
}

export interface FieldMarks {
  readonly fill: Mark[];
  readonly contours: Mark[];
  /** A part of the caption. */
  readonly summary: string;
  /** The colour bar, at a height on the page. */
  key(top: number): Key;
}

interface Key {
  readonly marks: Mark[];
  readonly height: number;
}

export function fieldMarks(view: View, mesh: Mesh, quantity: PlottedField, style: FieldStyle): FieldMarks {
  checkField(mesh, quantity);
  const { minus, filled, contours, interval, density, inView } = style;
  const { name: title, units, values } = quantity;
  const raster = faceCount(mesh) > 0 ? new PixelRaster(view, density) : undefined;
  if (raster) paintDifference(raster, mesh, quantity, minus);
  else if (contours || minus)
    throw new InputError("contours and differences need faces, and this is a set of points: triangulate it first");

  const shown = raster && (minus || (inView && extentOf(raster.values))) ? raster.values : values;
  const [extent, scale] = [extentOf(shown), chooseScale(shown, style)];
  const isClasses = quantity.categorical && !style.colours && !style.range;
  const colourAt = (value: number): Rgb => (isClasses ? categoryColour(value) : colourOf(scale, value));
  const dots = (): Mark[] => pointMarks(view, mesh.vertices, (index) => colourAt(values[index]));
  const fill = !filled ? [] : raster ? [pictureOf(raster, view, colourAt)] : dots();
  const gaps = hasGaps(quantity, raster);

  const levels = contours && extent ? levelsOf(scale, extent, interval) : undefined;
  if (levels && raster && quantity.location === "face")
    paintDifference(raster, mesh, onVertices(mesh, quantity), minus);
  const remark = levels?.interval ? `contours every ${withUnits(formatValue(levels.interval, 10), units)}` : undefined;
  return {
    fill,
    contours: levels && raster ? contourMarks(raster, view.box, levels.values, filled ? scale : undefined) : [],
    summary: isClasses ? `${new Set(values).size} parts` : summaryOf(extent, units),
    key(top) {
      if (!filled || isClasses) return remarkKey(title, remark, top);
      const marks = [...colourBar(scale, { title, units, remark }, top, extent), ...(gaps ? gapKey(top) : [])];
      return { marks, height: COLOUR_BAR_HEIGHT };
    },
  };
}

function pictureOf(
  { columns, rows, covered, values }: PixelRaster,
  { box }: View,
  colourAt: (value: number) => Rgb,
): Mark {
  return picture(box, columns, rows, (at) => (covered[at] ? colourAt(values[at]) : undefined));
}

function remarkKey(title: string, remark: string | undefined, top: number): Key {
  if (!remark) return { marks: [], height: 0 };
  return { marks: [label(`${shortened(title, 300)}, ${remark}`, FIGURE_WIDTH / 2, top + 7)], height: 26 };
}

function paintDifference(raster: PixelRaster, mesh: Mesh, field: Field, minus?: Subtrahend): void {
  if (typeof minus !== "object" || minus.field.location !== "face") {
    // Both are evaluated exactly at the same points, since their difference may be far below the error of drawing them.
    paintField(raster, mesh, field, typeof minus === "object" ? interpolant(minus.mesh, minus.field) : minus);
    return;
  }
  // Values that jump from face to face are subtracted pixel by pixel, which keeps the jumps sharp.
  checkField(minus.mesh, minus.field);
  paintField(raster, minus.mesh, minus.field);
  const others = raster.values.slice();
  paintField(raster, mesh, field);
  for (let at = 0; at < others.length; at++) raster.values[at] -= others[at];
}

/** The extremes of a field, for a caption. */
export function summaryOf(extent: [number, number] | undefined, units?: string): string {
  return extent ? withUnits(formatRange(...extent), units) : "every value is missing";
}

function hasGaps({ values }: Field, raster?: PixelRaster): boolean {
  if (!raster) return values.some(Number.isNaN);
  for (let at = 0; at < raster.values.length; at++)
    if (raster.covered[at] && Number.isNaN(raster.values[at])) return true;
  return false;
}

/** The mean of the faces round each vertex. Contours of the faces' own values would only trace their sides. */
function onVertices(mesh: Mesh, field: Field): Field {
  const [totals, counts] = [new Float64Array(vertexCount(mesh)), new Int32Array(vertexCount(mesh))];
  field.values.forEach((value, face) => {
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      totals[mesh.faceVertices[side]] += value;
      counts[mesh.faceVertices[side]]++;
    }
  });
  return { ...field, location: "vertex", values: totals.map((total, vertex) => total / counts[vertex]) };
}

function gapKey(top: number): Mark[] {
  const swatch = outlineOf({ left: 54, top, width: 14, height: 14 });
  return [
    shapes("missing", [swatch], { ...FRAME_PEN, fill: cssColour(MISSING_COLOUR) }),
    label("missing", 74, top + 7, { size: 13, anchor: "start" }),
  ];
}
