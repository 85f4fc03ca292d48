/** Boxes of even size in longitude and latitude, row by row from the south. */
import { checkCapacity } from "../base/capacity.js";
import { choice, integer } from "../base/options.js";
import { createMesh, type Mesh } from "../mesh/mesh.js";
import type { Axis } from "../mesh/raster.js";
import { fromLonLat } from "../sphere/vector.js";
import { type GridFamily, gridFamily } from "./family.js";

const ORIGINS = ["edge", "centre"] as const;
type LongitudeOrigin = (typeof ORIGINS)[number];
type EvenAxis = Pick<Axis, "points" | "edges">;

/** With the origin at a centre, an odd number of rows has its first and last centres at the poles, as in CDO. */
export function lonlatAxes(nlon: number, nlat: number, origin: LongitudeOrigin): [EvenAxis, EvenAxis] {
  const axis = (count: number, at: (k: number) => number): EvenAxis => ({
    points: Float64Array.from({ length: count }, (_, k) => at(k + 0.5)),
    edges: Float64Array.from({ length: count + 1 }, (_, k) => at(k)),
  });
  const hasPoles = origin === "centre" && nlat % 2 === 1;
  return [
    axis(nlon, (k) => (360 * (origin === "centre" ? k - 0.5 : k)) / nlon),
    axis(nlat, (k) => Math.max(-90, Math.min(90, (90 * (2 * k - nlat)) / (hasPoles ? nlat - 1 : nlat)))),
  ];
}

/** The boxes as faces, with their centres. Those at a pole are triangles. */
function lonlat(nlon: number, nlat: number, origin: LongitudeOrigin): Mesh {
  const count = nlon * nlat;
  checkCapacity(`a grid of ${count} cells`, 70 * count, 4 * count);
  const [x, y] = lonlatAxes(nlon, nlat, origin);
  const last = count - nlon + 1;
  const corner = (i: number, j: number): number => (j === 0 ? 0 : j === nlat ? last : 1 + (j - 1) * nlon + (i % nlon));
  const [vertices, centres] = [new Float64Array(3 * (last + 1)), new Float64Array(3 * count)];
  const [faceOffsets, faceVertices] = [new Int32Array(count + 1), new Int32Array(4 * count - 2 * nlon)];
  vertices[2] = -1;
  vertices[3 * last + 2] = 1;
  for (let face = 0, side = 0; face < count; faceOffsets[++face] = side) {
    const [i, j] = [face % nlon, Math.floor(face / nlon)];
    centres.set(fromLonLat(x.points[i], y.points[j]), 3 * face);
    if (j > 0) vertices.set(fromLonLat(x.edges[i], y.edges[j]), 3 * corner(i, j));
    faceVertices[side++] = corner(i, j);
    if (j > 0) faceVertices[side++] = corner(i + 1, j);
    faceVertices[side++] = corner(i + 1, j + 1);
    if (j < nlat - 1) faceVertices[side++] = corner(i, j + 1);
  }
  return createMesh({ vertices, centres, faceOffsets, faceVertices });
}

export const lonlatFamily: GridFamily = gridFamily(
  "lonlat",
  "boxes of even size in longitude and latitude, as faces",
  {
    nlon: integer("boxes in each row", 3, undefined, 72),
    nlat: integer("rows, from south to north", 2, undefined, 36),
    origin: choice("what the first box has at 0°E", ORIGINS, "edge"),
  },
  ({ nlon, nlat, origin }) => lonlat(nlon, nlat, origin),
);
