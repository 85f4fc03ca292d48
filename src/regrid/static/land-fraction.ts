/**
 * The share of each cell that polygons cover. Seen from a point of the cell, each piece of their outline hides a part
 * of it, beyond which land turns to sea or sea to land. The signed areas of those parts sum to the cell's share, less
 * 1 if the point is on land.
 */
import { InputError } from "../../base/errors.js";
import { BoxTree, boxesOf } from "../../mesh/box-tree.js";
import { cornerMeans, faceAreas } from "../../mesh/geometry.js";
import { evenOffsets, type Field, faceCorners, faceCount, type Mesh, withField } from "../../mesh/mesh.js";
import { orientedOutline } from "../../mesh/region/polygon-shape.js";
import { ringCells } from "../../mesh/ring-cells.js";
import { planarTriangleArea, triangleArea } from "../../sphere/area.js";
import type { Polygons } from "../../sphere/polygons.js";
import { add, cross, dot, normalise, pointAt, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import { cellsOf } from "../cells.js";
import { type Finishing, finished } from "./static-field.js";

export interface LandOptions extends Finishing {
  /** The faces by default, or the points of a ring grid. */
  at?: "face" | "vertex" | "node";
  /** `majority` gives the mask `landmask` instead: 1 where land covers half or more. */
  method?: "conservative" | "majority";
}

/** A sum beyond this tells by its sign whether the point is on land, even if it lies on the coast. */
const DECISIVE = 1e-4;
/** A share this near to 0 or 1 is round-off. */
const WHOLE = 1e-11;
/** Takes the point off the middle of the cell, through which a regular outline may well run. */
const OFF_CENTRE = [0.0731, 0.0379];

/** `mesh` with the field `landfrac`: the share of each cell that lies within the polygons. */
export function landFraction(polygons: Polygons, mesh: Mesh, options: LandOptions = {}): Mesh {
  const { at: location = mesh.rings ? "vertex" : "face", method } = options;
  if (faceCount(mesh) === 0)
    throw new InputError("a land fraction needs cells, and this is a set of points. Add them with --triangulate");
  if (location === "node" && !mesh.nodes) throw new InputError("the mesh has no nodes. Add them with --order");
  const cells = cellsOf(mesh, location);
  const { pieces, owners } = "pieces" in cells ? cells : { pieces: ringCells(mesh), owners: undefined };
  const areas = faceAreas(pieces);
  const [land, whole] = [0, 1].map(() => new Float64Array(cells.areas.length));
  sharesOf(polygons, pieces, areas).forEach((share, piece) => {
    land[owners?.[piece] ?? piece] += share * areas[piece];
    whole[owners?.[piece] ?? piece] += areas[piece];
  });
  const values = land.map((area, cell) => area / whole[cell]);
  const fraction: Field = {
    name: "landfrac",
    location,
    values,
    units: "1",
    longName: "share of the cell that is land",
  };
  if (method !== "majority") return withField(mesh, finished(mesh, fraction, options));
  const mask: Field = {
    name: "landmask",
    location,
    values: values.map((share) => Math.round(share + WHOLE)),
    longName: "land mask",
    type: "int",
    flags: { values: [0, 1], meanings: "sea land" },
  };
  return withField(mesh, finished(mesh, mask, options));
}

function sharesOf(polygons: Polygons, pieces: Mesh, areas: Float64Array): Float64Array {
  const { surface } = pieces;
  const { ends, contains } = orientedOutline(polygons, surface);
  const faceVertices = new Int32Array(ends.length / 3).map((_, k) => k);
  const segments = { surface, vertices: ends, faceOffsets: evenOffsets(ends.length / 6, 2), faceVertices };
  const tree = new BoxTree(surface, boxesOf(segments));
  // The outline of the plane is at z = 1, so that a line is a plane through the origin, as a great circle is.
  const vertices = surface === "sphere" ? pieces.vertices : pieces.vertices.map((x, k) => (k % 3 === 2 ? 1 : x));
  const [boxes, middles] = [boxesOf({ ...pieces, vertices }), cornerMeans({ ...pieces, vertices })];
  const place = surface === "sphere" ? normalise : ([x, y]: Vec3): Vec3 => [x, y, 1];
  const areaOf = surface === "sphere" ? triangleArea : planarTriangleArea;
  return areas.map((area, piece) => {
    const near = tree.meeting(boxes, piece);
    if (near.length === 0 || area === 0) return Number(contains(pointAt(middles, piece)));
    const corners = Array.from(faceCorners(pieces, piece), (vertex) => pointAt(vertices, vertex));
    const eye = place(OFF_CENTRE.reduce((at, t, k) => towards(at, corners[k], t), pointAt(middles, piece)));
    let sum = 0;
    for (const segment of near) {
      const [from, to] = [pointAt(ends, 2 * segment), pointAt(ends, 2 * segment + 1)];
      const side = Math.sign(heightOver(from, to)(eye));
      const [a, b] = side > 0 ? [from, to] : [to, from];
      const bounds = [heightOver(eye, a), heightOver(b, eye), heightOver(b, a)];
      const hidden = bounds.reduce(clip, corners).flatMap(place);
      for (let k = 2; k < hidden.length / 3; k++) sum -= (side * areaOf(hidden, 0, k - 1, k)) / area;
    }
    const share = sum + Number(Math.abs(sum) > DECISIVE ? sum < 0 : contains(eye));
    return share < WHOLE ? 0 : share > 1 - WHOLE ? 1 : share;
  });
}

function towards(from: Vec3, to: Vec3, share: number): Vec3 {
  return add(from, scale(subtract(to, from), share));
}

/** A function that is positive to the left of the line through two points. */
function heightOver(from: Vec3, to: Vec3): (point: Vec3) => number {
  const normal = cross(from, subtract(to, from));
  return (point) => dot(normal, subtract(point, from));
}

function clip(corners: Vec3[], heightOf: (point: Vec3) => number): Vec3[] {
  const heights = corners.map(heightOf);
  const kept: Vec3[] = [];
  for (let k = 0, before = corners.length - 1; k < corners.length; before = k++) {
    if (heights[before] * heights[k] < 0)
      kept.push(towards(corners[before], corners[k], heights[before] / (heights[before] - heights[k])));
    if (heights[k] >= 0) kept.push(corners[k]);
  }
  return kept;
}
