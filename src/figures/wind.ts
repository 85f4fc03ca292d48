/** Arrows of the wind, on an even lattice of the page. */

import { InputError } from "../base/errors.js";
import { checkField, stencilsOf } from "../mesh/evaluate.js";
import { faceCentres } from "../mesh/geometry.js";
import { type Field, faceCount, type Mesh } from "../mesh/mesh.js";
import { add, eastNorth, norm, pointAt, scale, type Vec3 } from "../sphere/vector.js";
import { FIGURE_WIDTH, INK, type Line, label, type Mark, PAPER, shapes, shortened } from "./drawing.js";
import { formatValue, roundStep, withUnits } from "./ticks.js";
import { projectPoints, type View } from "./view.js";

/** Drawing units between arrows, which is also the length of the longest. */
const SPACING = 24;
const PLANE_AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
];

/** Eastward and northward components, or those along x and y on the plane. */
export type WindFields = readonly [Field, Field];

/** The arrows, with a key whose right end is at the height `keyAt`. An arrow's length is in proportion to the speed. */
export function windMarks(view: View, mesh: Mesh, wind: WindFields, keyAt: number): Mark[] {
  if (faceCount(mesh) === 0)
    throw new InputError("--wind needs faces, and this is a set of points: triangulate it first");
  for (const field of wind) checkField(mesh, field);
  const windAt = cartesianWind(mesh, wind);
  const samples = anchorsOf(view).flatMap(({ x, y, point }) => {
    const velocity = windAt(point);
    const speed = norm(velocity);
    if (!(speed > 0 && Number.isFinite(speed))) return [];
    const ahead = add(point, scale(velocity, 0.01 / (speed * view.scale)));
    let angle = Number.NaN;
    projectPoints(view, ahead, (_, toX, toY) => {
      angle = Math.atan2(toY - y, toX - x);
    });
    return Number.isNaN(angle) ? [] : { x, y, speed, angle };
  });
  if (samples.length === 0) return [];
  const fastest = samples.reduce((most, { speed }) => Math.max(most, speed), 0);
  const lengthOf = (speed: number): number => (0.95 * SPACING * speed) / fastest;
  const arrows = samples
    .filter(({ speed }) => lengthOf(speed) > 1)
    .map(({ x, y, speed, angle }) => arrow(x, y, angle, lengthOf(speed)));
  const key = roundStep(fastest);
  const keyText = shortened(withUnits(formatValue(key), wind[0].units), 130);
  return [
    shapes("wind-rim", arrows, { stroke: PAPER, width: 1, opacity: 0.65 }),
    shapes("wind", arrows, { fill: INK }),
    shapes("wind-key", [arrow(FIGURE_WIDTH - 70, keyAt, 0, lengthOf(key))], { fill: INK }),
    label(keyText, FIGURE_WIDTH - 70, keyAt + 17, { size: 13 }),
  ];
}

/** East and north turn abruptly near a pole, so it is the Cartesian components that are interpolated. */
function cartesianWind(mesh: Mesh, [u, v]: WindFields): (point: Vec3) => Vec3 {
  const places =
    u.location === "face" ? faceCentres(mesh) : (u.location === "node" && mesh.nodes?.positions) || mesh.vertices;
  const stencilAt = stencilsOf(mesh, u.location);
  return (point) => {
    const { indices = [], weights = [] } = stencilAt(point) ?? {};
    let wind: Vec3 = [0, 0, 0];
    for (let k = 0; k < indices.length; k++) {
      const at = indices[k];
      const [east, north] = mesh.surface === "sphere" ? eastNorth(pointAt(places, at)) : PLANE_AXES;
      wind = add(wind, add(scale(east, weights[k] * u.values[at]), scale(north, weights[k] * v.values[at])));
    }
    return wind;
  };
}

/** The points of a staggered lattice that lie well inside the map. */
function anchorsOf(view: View): { x: number; y: number; point: Vec3 }[] {
  const { left, top, width, height } = view.box;
  const [columns, rows] = [width / SPACING, height / (0.8 * SPACING)].map((count) => Math.max(1, Math.floor(count)));
  const anchors = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0.5 + (row % 2) / 2; column < columns; column++) {
      const [x, y] = [left + (column * width) / columns, top + ((row + 0.5) * height) / rows];
      const point: Vec3 = [0, 0, 0];
      const clear = [-8, 8].every((step) => view.unproject(x + step, y, point) && view.unproject(x, y + step, point));
      if (clear && view.unproject(x, y, point)) anchors.push({ x, y, point });
    }
  }
  return anchors;
}

/** The outline of an arrow centred on (x, y). A short one shrinks as a whole. */
function arrow(x: number, y: number, angle: number, length: number): Line {
  const size = Math.min(1, length / 10);
  const [tip, neck, shaft, barb] = [length / 2, length / 2 - 5 * size, 0.7 * size, 2.5 * size];
  const half = [
    [-tip, shaft],
    [neck, shaft],
    [neck - 0.6 * size, barb],
    [tip, 0],
  ];
  const outline = [
    ...half,
    ...half
      .slice(0, 3)
      .map(([a, b]) => [a, -b])
      .reverse(),
    half[0],
  ];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return outline.flatMap(([a, b]) => [x + a * cos - b * sin, y + a * sin + b * cos]);
}
