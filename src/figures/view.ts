/** Where the sphere or the plane lies on the page. */
import { type GeoStream, type GeoStreamWrapper, geoIdentity, geoProjection, geoStream } from "d3-geo";
import { DEGREE } from "../base/units.js";
import type { Surface } from "../mesh/mesh.js";
import { cross, fromLonLat, type Vec3 } from "../sphere/vector.js";
import type { ViewName } from "./choices.js";
import type { Polylines } from "./coastlines.js";
import { type Line, outlineOf, type PageBox } from "./drawing.js";
import { PROJECTIONS } from "./projections.js";

/** The part of a projection, or of the plane, that a map shows. */
export interface Window {
  readonly name: ViewName | "plane";
  /** The longitude and latitude, in degrees, that the projection is about. */
  readonly about: readonly [number, number];
  /** The middle of the window and half its size, in the projection's own coordinates. */
  readonly middle: readonly [number, number];
  readonly reach: readonly [number, number];
  /** It is cut to a rectangle, and not bounded by the projection's own outline or a circle of latitude. */
  readonly framed: boolean;
}

export interface View extends GeoStreamWrapper {
  readonly window: Window;
  readonly surface: Surface;
  readonly box: PageBox;
  /** Drawing units for each unit of the projection, which near its centre is about a radian or a metre. */
  readonly scale: number;
  /** Puts the xyz that lies at a place on the page into `out`, and says whether there is one. */
  unproject(x: number, y: number, out: Vec3): boolean;
}

/** Curves are drawn to within this many drawing units. */
const PRECISION = 0.05;

/** The view that fills `box` with `window`, which have the same shape. */
export function viewOf(window: Window, box: PageBox): View {
  const { name, about, middle, reach, framed } = window;
  const scale = box.width / (2 * reach[0]);
  const originX = box.left + box.width / 2 - scale * middle[0];
  const originY = box.top + box.height / 2 + scale * middle[1];
  const extent: [[number, number], [number, number]] = [
    [box.left, box.top],
    [box.left + box.width, box.top + box.height],
  ];
  if (name === "plane") {
    const { stream } = geoIdentity().reflectY(true).scale(scale).translate([originX, originY]).clipExtent(extent);
    const unproject = (x: number, y: number, out: Vec3): boolean => {
      out[0] = (x - originX) / scale;
      out[1] = (originY - y) / scale;
      out[2] = 0;
      return true;
    };
    return { window, surface: "plane", box, scale, stream, unproject };
  }
  const { forward, inverse, azimuthal } = PROJECTIONS[name];
  const isDisc = name === "polar" && !framed;
  const projection = geoProjection(forward)
    .rotate([-about[0], -about[1]])
    .scale(scale)
    .translate([originX, originY])
    .precision(PRECISION);
  // A hair inside the limb, so that an edge which runs exactly along it is dropped whole.
  if (azimuthal) projection.clipAngle((isDisc ? (2 * Math.atan(reach[0])) / DEGREE : 90) * (1 - 1e-6));
  if (framed) projection.clipExtent(extent);
  const ahead = fromLonLat(...about);
  const right = fromLonLat(about[0] + 90, 0);
  const up = cross(ahead, right);
  const unproject = (x: number, y: number, out: Vec3): boolean => {
    const u = (x - originX) / scale;
    const v = (originY - y) / scale;
    if ((isDisc && u * u + v * v > reach[0] ** 2) || !inverse(u, v, out)) return false;
    const a = out[0];
    const b = out[1];
    const c = out[2];
    for (let k = 0; k < 3; k++) out[k] = a * ahead[k] + b * right[k] + c * up[k];
    return true;
  };
  return { window, surface: "sphere", box, scale, stream: projection.stream, unproject };
}

/** The lines on the page that `draw` makes, cut at the edges of the map. On the sphere, points are joined by arcs. */
export function trace(view: GeoStreamWrapper, draw: (stream: GeoStream) => void): Line[] {
  const lines: number[][] = [];
  let inPolygon = false;
  let line: number[] = [];
  draw(
    view.stream({
      point: (x, y) => line.push(x, y),
      lineStart: () => (line = []),
      lineEnd() {
        if (inPolygon) line.push(...line.slice(0, 2));
        if (line.length >= 4) lines.push(line);
      },
      polygonStart: () => (inPolygon = true),
      polygonEnd: () => (inPolygon = false),
    }),
  );
  return lines;
}

export function projectLines(view: View, { points, offsets }: Polylines): Line[] {
  return trace(view, (stream) => {
    for (let line = 0; line + 1 < offsets.length; line++) {
      stream.lineStart();
      for (let k = offsets[line]; k < offsets[line + 1]; k++) feed(view, stream, points, k);
      stream.lineEnd();
    }
  });
}

/** Calls `visit` with the index and the place on the page of each xyz point that is in view. */
export function projectPoints(
  view: View,
  points: ArrayLike<number>,
  visit: (index: number, x: number, y: number) => void,
): void {
  let index = 0;
  const skip = (): void => {};
  const stream = view.stream({
    point: (x, y) => visit(index, x, y),
    lineStart: skip,
    lineEnd: skip,
    polygonStart: skip,
    polygonEnd: skip,
  });
  for (; index < points.length / 3; index++) feed(view, stream, points, index);
}

/** The edge of the map. */
export function rimOf(view: View): Line[] {
  const frame = view.window.framed ? [outlineOf(view.box)] : [];
  if (view.surface === "plane") return frame;
  const outline = trace(view, (stream) => geoStream({ type: "Sphere" }, stream));
  return [...frame, ...outline];
}

function feed(view: View, stream: GeoStream, points: ArrayLike<number>, index: number): void {
  const x = points[3 * index];
  const y = points[3 * index + 1];
  if (view.surface === "plane") stream.point(x, y);
  else stream.point(Math.atan2(y, x) / DEGREE, Math.atan2(points[3 * index + 2], Math.sqrt(x * x + y * y)) / DEGREE);
}
