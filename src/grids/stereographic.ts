/** A rectangle of an oblique stereographic map, with the height points of an Arakawa E grid as its vertices. */
import { checkCapacity } from "../base/capacity.js";
import { checkInteger, checkPositive, InputError } from "../base/errors.js";
import { integer, optional, parsed } from "../base/options.js";
import { EARTH_RADIUS, parseLength, parsePosition } from "../base/units.js";
import { type Boundary, createMesh, type Mesh, vertexCount } from "../mesh/mesh.js";
import { add, cross, dot, fromLonLat, norm, normalise, pointAt, scale, subtract, type Vec3 } from "../sphere/vector.js";
import { type GridFamily, gridFamily } from "./family.js";

/**
 * A map of `nx` by `ny` square cells. A place on it is a column and a row, counted in half cells from the corner. Those
 * whose sum is even are the vertices, in rows from the bottom: the corners and the centres of the cells.
 */
export interface StereographicMap {
  readonly nx: number;
  readonly ny: number;
  /** The side of a cell on the plane that touches the unit sphere at the centre. */
  readonly spacing: number;
  /** The map's x and y at its centre, and that centre. */
  readonly axes: readonly [Vec3, Vec3, Vec3];
}

/** How far a vertex may be from its place, in cells. */
const TOLERANCE = 1e-6;

/** Cells of side `spacing`, in metres on the Earth, about a longitude and latitude in degrees, with north at the top. */
export function stereographic(centre: readonly [number, number], spacing: number, nx: number, ny: number = nx): Mesh {
  checkPositive("the spacing", spacing);
  checkInteger("nx", nx, 1);
  checkInteger("ny", ny, 1);
  if (spacing * Math.hypot(nx, ny) > 4 * EARTH_RADIUS) {
    throw new InputError("the corners would lie beyond a hemisphere. Give fewer cells or a smaller --spacing");
  }
  const faces = 2 * nx * ny + nx + ny;
  checkCapacity(`a map of ${faces} faces`, 60 * faces, 4 * faces);
  const [up, east] = [fromLonLat(...centre), fromLonLat(centre[0] + 90, 0)];
  const region: StereographicMap = { nx, ny, spacing: spacing / EARTH_RADIUS, axes: [east, cross(up, east), up] };
  const [columns, rows] = [2 * nx + 1, 2 * ny + 1];
  const vertices = new Float64Array(3 * (faces + 1));
  const faceOffsets = new Int32Array(faces + 1);
  const faceVertices = new Int32Array(4 * faces - 2 * (nx + ny));
  for (let k = 0, side = 0; k < columns * rows; k++) {
    const [column, row] = [k % columns, Math.floor(k / columns)];
    if (k % 2 === 0) {
      vertices.set(pointOf(region, column, row), 1.5 * k);
      continue;
    }
    if (column < columns - 1) faceVertices[side++] = (k + 1) / 2;
    if (row < rows - 1) faceVertices[side++] = (k + columns) / 2;
    if (column > 0) faceVertices[side++] = (k - 1) / 2;
    if (row > 0) faceVertices[side++] = (k - columns) / 2;
    faceOffsets[(k + 1) / 2] = side;
  }
  const edge = (name: string, start: number, stride: number, count: number): Boundary => ({
    name,
    edges: new Int32Array(2 * count).map((_, k) => start + stride * Math.ceil(k / 2)),
  });
  const boundaries = [
    edge("south", 0, 1, nx),
    edge("east", nx, columns, ny),
    edge("north", faces, -1, nx),
    edge("west", faces - nx, -columns, ny),
  ];
  return createMesh({ vertices, faceOffsets, faceVertices, boundaries });
}

/** The map whose vertices a mesh has, in their order, if there is one. It may have been rotated. */
export function regionOf(mesh: Mesh): StereographicMap | undefined {
  const { vertices } = mesh;
  const count = vertexCount(mesh);
  if (mesh.surface !== "sphere" || count < 5) return undefined;
  const up = normalise(add(pointAt(vertices, 0), pointAt(vertices, count - 1)));
  const onPlane = (vertex: number): Vec3 => {
    const point = pointAt(vertices, vertex);
    return scale(subtract(point, scale(up, dot(point, up))), 2 / (1 + dot(point, up)));
  };
  const [corner, step] = [onPlane(0), subtract(onPlane(1), onPlane(0))];
  const nx = Math.round((-2 * dot(corner, step)) / dot(step, step));
  const ny = (count - 1 - nx) / (2 * nx + 1);
  if (!(nx > 0 && ny > 0 && Number.isInteger(ny))) return undefined;
  const bottom = subtract(onPlane(nx), corner);
  const east = normalise(bottom);
  const region: StereographicMap = { nx, ny, spacing: norm(bottom) / nx, axes: [east, cross(up, east), up] };
  for (let vertex = 0; vertex < count; vertex++) {
    const place = pointOf(region, (2 * vertex) % (2 * nx + 1), Math.floor((2 * vertex) / (2 * nx + 1)));
    if (!(norm(subtract(place, pointAt(vertices, vertex))) < TOLERANCE * region.spacing)) return undefined;
  }
  return region;
}

/** The point of the sphere at a place on the map. */
export function pointOf({ nx, ny, spacing, axes }: StereographicMap, column: number, row: number): Vec3 {
  const [x, y] = [((column - nx) * spacing) / 2, ((row - ny) * spacing) / 2];
  return normalise(add(add(scale(axes[0], x), scale(axes[1], y)), scale(axes[2], 1 - (x * x + y * y) / 4)));
}

/** The column and row of a point of the sphere. */
export function placeOf({ nx, ny, spacing, axes }: StereographicMap, point: Vec3): [number, number] {
  const factor = (2 * mapFactor(axes, point)) / spacing;
  return [nx + factor * dot(point, axes[0]), ny + factor * dot(point, axes[1])];
}

/** Length on the map over length on the sphere. */
export function mapFactor(axes: StereographicMap["axes"], point: Vec3): number {
  return 2 / (1 + dot(point, axes[2]));
}

/** The unit vectors along the map's x and y at a point of the sphere. */
export function mapAxes(axes: StereographicMap["axes"], point: Vec3): [Vec3, Vec3] {
  const across = scale(add(point, axes[2]), mapFactor(axes, point) / 2);
  const x = subtract(axes[0], scale(across, dot(point, axes[0])));
  return [x, cross(point, x)];
}

export const stereographicFamily: GridFamily = gridFamily(
  "stereographic",
  "a region of the sphere: the corners and centres of square cells on a stereographic map",
  {
    centre: parsed("LON,LAT", "where the map touches the sphere", parsePosition),
    spacing: parsed("LENGTH", "the side of a cell at the centre, such as 50km", parseLength),
    nx: integer("cells from west to east", 1),
    ny: optional(integer("cells from south to north (default: as many as from west to east)", 1)),
  },
  ({ centre, spacing, nx, ny }) => stereographic(centre, spacing, nx, ny),
);
