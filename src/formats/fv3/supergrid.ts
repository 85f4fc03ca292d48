/** A tile's file, as make_hgrid writes it: the corners, the middles of the sides and the centres of its cells. */
import { DEGREE } from "../../base/units.js";
import type { Tile } from "../../mesh/fv3/tiles.js";
import { triangleArea } from "../../sphere/area.js";
import { arc, dot, fromLonLat, normaliseAll, pointAt, subtract, toLonLat } from "../../sphere/vector.js";
import type { Attributes, Content, NewVariable } from "../netcdf/dataset.js";
import { madeRows } from "../netcdf/rows.js";
import { variable } from "../netcdf/variables.js";
import { STRING, textVariable } from "./strings.js";

/** Metres, as in FMS. */
const RADIUS = 6371000;
/** A point this near to the axis is a pole. */
const POLE = 1e-14;

/** `poleLongitude` is the one that a pole is given. A nest's angles are 0, as they are from make_hgrid. */
export function supergridContent(tile: Tile, number: number, poleLongitude: number, attributes: Attributes): Content {
  const [nx, ny] = [2 * tile.ni, 2 * tile.nj];
  const dimensions = { string: STRING, nx, ny, nxp: nx + 1, nyp: ny + 1 };
  const points = supergridPoints(tile);
  const at = (i: number, j: number): number => j * (nx + 1) + i;
  const position = (i: number, j: number): [number, number] => {
    const point = pointAt(points, at(i, j));
    const [lon, lat] = toLonLat(point);
    if (Math.abs(point[0]) + Math.abs(point[1]) < POLE) return [poleLongitude, 90 * Math.sign(lat)];
    return [lon > 360 - 1e-12 ? 0 : lon, lat];
  };
  const distance = (from: number, to: number): number => RADIUS * arc(pointAt(points, from), pointAt(points, to));
  const area = (i: number, j: number): number => {
    const [a, b, c, d] = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
    return RADIUS * RADIUS * (triangleArea(points, a, b, c) + triangleArea(points, a, c, d));
  };
  const angle = (i: number, j: number, di: number, dj: number): number => {
    if (number > 6) return 0;
    const [before, after] = [
      at(Math.max(0, i - di), Math.max(0, j - dj)),
      at(Math.min(nx, i + di), Math.min(ny, j + dj)),
    ];
    const step = subtract(pointAt(points, after), pointAt(points, before));
    const [lon, lat] = position(i, j);
    return Math.atan2(dot(step, fromLonLat(lon, lat + 90)), dot(step, fromLonLat(lon + 90, 0))) / DEGREE;
  };
  const table = (
    name: string,
    shape: [keyof typeof dimensions, keyof typeof dimensions],
    standardName: string,
    units: string,
    valueAt: (i: number, j: number) => number,
  ): NewVariable => {
    const width = dimensions[shape[1]];
    const rows = madeRows(Float64Array, width, (out, start, count) => {
      for (let k = 0; k < count * width; k++) out[k] = valueAt(k % width, start + Math.floor(k / width));
    });
    return variable("double", name, shape, rows, { standard_name: standardName, units });
  };
  return {
    dimensions,
    attributes,
    variables: [
      textVariable("tile", `tile${number}`, {
        standard_name: "grid_tile_spec",
        geometry: "spherical",
        north_pole: "0.0 90.0",
        projection: "cube_gnomonic",
        discretization: "logically_rectangular",
        conformal: "FALSE",
      }),
      table("x", ["nyp", "nxp"], "geographic_longitude", "degree_east", (i, j) => position(i, j)[0]),
      table("y", ["nyp", "nxp"], "geographic_latitude", "degree_north", (i, j) => position(i, j)[1]),
      table("dx", ["nyp", "nx"], "grid_edge_x_distance", "meters", (i, j) => distance(at(i, j), at(i + 1, j))),
      table("dy", ["ny", "nxp"], "grid_edge_y_distance", "meters", (i, j) => distance(at(i, j), at(i, j + 1))),
      table("area", ["ny", "nx"], "grid_cell_area", "m2", area),
      table("angle_dx", ["nyp", "nxp"], "grid_vertex_x_angle_WRT_geographic_east", "degrees_east", (i, j) =>
        angle(i, j, 1, 0),
      ),
      table("angle_dy", ["nyp", "nxp"], "grid_vertex_y_angle_WRT_geographic_north", "degrees_north", (i, j) =>
        angle(i, j, 0, 1),
      ),
      textVariable("arcx", "small_circle", { standard_name: "grid_edge_x_arc_type", north_pole: "0.0 90.0" }),
    ],
  };
}

/** A middle or a centre is the sum of its two or four corners, projected onto the sphere. */
export function supergridPoints({ ni, nj, corners }: Tile): Float64Array {
  const points = new Float64Array(3 * (2 * ni + 1) * (2 * nj + 1));
  for (let j = 0, at = 0; j <= 2 * nj; j++) {
    const [south, north] = [j >> 1, (j + 1) >> 1].map((row) => 3 * row * (ni + 1));
    for (let i = 0; i <= 2 * ni; i++) {
      for (let k = 0; k < 3; k++) {
        const [west, east] = [3 * (i >> 1) + k, 3 * ((i + 1) >> 1) + k];
        points[at++] = corners[south + west] + corners[north + east] + (corners[south + east] + corners[north + west]);
      }
    }
  }
  return normaliseAll(points);
}
