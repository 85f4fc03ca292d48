/** Making a `DataGrid` of a mesh, or of two axes. */
import { ontoEdges } from "../../mesh/edge-fields.js";
import { countAt, pointsAt } from "../../mesh/evaluate.js";
import { faceCount, type Location, type Mesh } from "../../mesh/mesh.js";
import { type Axis, isPeriodic } from "../../mesh/raster.js";
import { pointAt, toLonLat } from "../../sphere/vector.js";
import { product } from "../netcdf/dataset.js";
import type { FileNumbering, FileSurvey } from "../survey.js";
import type { DataGrid, FileAxis } from "./data.js";

const USUAL_DIMENSIONS = { vertex: "n_vertex", edge: "n_edge", face: "n_face", node: "n_node" };

/** Where data on a mesh may be, the likeliest first. */
export function locationsOf(mesh: Mesh): Location[] {
  if (faceCount(mesh) === 0) return ["vertex"];
  const linear: Location[] = mesh.rings ? ["vertex", "face", "edge"] : ["face", "vertex", "edge"];
  return mesh.nodes ? ["node", ...linear] : linear;
}

/** The places of a mesh at one location, numbered as `survey` says that its file has them. */
export function meshGrid(
  source: string,
  mesh: Mesh,
  location: Location,
  survey: FileSurvey = {},
  given: Partial<Pick<DataGrid, "dimensions" | "shape" | "mask">> = {},
): DataGrid {
  const numbering =
    location === "edge" ? edgeNumbering(mesh, survey) : location === "node" ? undefined : survey[location];
  const size = numbering?.cellOf.length ?? countAt(mesh, location);
  const isPlain = !numbering || (numbering.entryOf.length === size && numbering.cellOf.every((cell, i) => cell === i));
  const centres = (): [Float64Array, Float64Array] => {
    const [x, y] = [new Float64Array(size).fill(Number.NaN), new Float64Array(size).fill(Number.NaN)];
    const own = numbering?.degrees;
    const points = own ?? pointsAt(mesh, location);
    for (let entry = 0; entry < size; entry++) {
      const row = numbering && !own ? numbering.cellOf[entry] : entry;
      if (row < 0) continue;
      const point = pointAt(points, row);
      [x[entry], y[entry]] = own || mesh.surface === "plane" ? point : toLonLat(point);
    }
    return [x, y];
  };
  return {
    source,
    cells: { mesh, location },
    dimensions: given.dimensions ?? [USUAL_DIMENSIONS[location]],
    shape: given.shape && product(given.shape) === size ? given.shape : [size],
    size,
    ...(!isPlain && { cellOf: numbering.cellOf, entryOf: numbering.entryOf }),
    ...(given.mask?.length === size && given.mask.includes(0) && { mask: given.mask }),
    centres,
  };
}

function edgeNumbering(mesh: Mesh, { edgeEnds }: FileSurvey): FileNumbering | undefined {
  if (!edgeEnds) return undefined;
  const pairs = edgeEnds();
  const values = new Float64Array(pairs.length / 2).map((_, entry) => entry);
  const [found] = ontoEdges(mesh, pairs, [{ name: "entry", location: "edge", values }]);
  const entryOf = Int32Array.from(found.values, (entry) => (Number.isNaN(entry) ? -1 : entry));
  const cellOf = new Int32Array(values.length).fill(-1);
  for (const [edge, entry] of entryOf.entries()) if (entry >= 0) cellOf[entry] = edge;
  return { cellOf, entryOf };
}

/** An axis whose offsets are the file's indices, with that file's own values, which may repeat some 360° away. */
export interface GivenAxis {
  readonly dimension: string;
  readonly axis: Axis;
  readonly values: Float64Array;
}

/** Cells between meridians and parallels. With `lonFirst`, latitude runs fastest in the file. */
export function rasterGrid(source: string, lon: GivenAxis, lat: GivenAxis, lonFirst = false): DataGrid {
  const [nx, ny] = [lon.values.length, lat.values.length];
  const [xStep, yStep] = lonFirst ? [ny, 1] : [1, nx];
  const columns = columnsOf(lon);
  const strided = ({ axis }: GivenAxis, step: number): Axis => ({
    ...axis,
    offsets: axis.offsets.map((index) => index * step),
  });
  const table = <T extends Int32Array | Float64Array>(out: T, value: (i: number, j: number) => number): T => {
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) out[i * xStep + j * yStep] = value(i, j);
    return out;
  };
  const cellOf =
    lon.axis.points.length < nx
      ? table(new Int32Array(nx * ny), (i, j) =>
          columns[i] < 0 ? -1 : lon.axis.offsets[columns[i]] * xStep + j * yStep,
        )
      : undefined;
  const rows = new Int32Array(ny);
  for (const [k, index] of lat.axis.offsets.entries()) rows[index] = k;
  const shape = lonFirst ? [nx, ny] : [ny, nx];
  return {
    source,
    cells: { longitudes: strided(lon, xStep), latitudes: strided(lat, yStep), shape: [shape[1], shape[0]] },
    dimensions: lonFirst ? [lon.dimension, lat.dimension] : [lat.dimension, lon.dimension],
    shape,
    size: nx * ny,
    ...(cellOf && { cellOf, entryOf: cellOf.map((cell, entry) => (cell === entry ? entry : -1)) }),
    axes: { lon: fileAxis(lon, columns), lat: fileAxis(lat, rows), lonFirst },
    centres: () => [
      table(new Float64Array(nx * ny), (i) => lon.values[i]),
      table(new Float64Array(nx * ny), (_, j) => lat.values[j]),
    ],
  };
}

/** The place on the axis of each of the file's columns, or of the one that it repeats, or -1. */
function columnsOf({ axis, values }: GivenAxis): Int32Array {
  const columns = new Int32Array(values.length).fill(-1);
  for (const [k, index] of axis.offsets.entries()) columns[index] = k;
  if (!isPeriodic(axis)) return columns;
  const within = (k: number, lon: number): boolean =>
    (((lon - axis.edges[k]) % 360) + 360) % 360 < axis.edges[k + 1] - axis.edges[k];
  return columns.map((column, i) => (column >= 0 ? column : axis.points.findIndex((_, k) => within(k, values[i]))));
}

function fileAxis({ axis, values }: GivenAxis, places: Int32Array): FileAxis {
  const bounds = new Float64Array(2 * values.length);
  const isFalling = axis.offsets[0] === axis.offsets[1] + 1;
  for (const [i, k] of places.entries()) {
    const shift = 360 * Math.round((values[i] - axis.points[k]) / 360);
    bounds[2 * i + Number(isFalling)] = k < 0 ? values[i] : axis.edges[k] + shift;
    bounds[2 * i + Number(!isFalling)] = k < 0 ? values[i] : axis.edges[k + 1] + shift;
  }
  return { points: values, bounds };
}

/** An axis of a grid that has no file. Its points rise, and are listed the other way if `isFalling`. */
export function plainAxis(dimension: string, points: Float64Array, edges: Float64Array, isFalling = false): GivenAxis {
  const offsets = Int32Array.from(points.keys());
  const axis = { points, edges, offsets: isFalling ? offsets.reverse() : offsets };
  return { dimension, axis, values: isFalling ? points.toReversed() : points };
}
