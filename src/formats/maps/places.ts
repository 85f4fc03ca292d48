/** Where the entries of a file's array are, in degrees, as map files and CF files list them. */
import { once } from "../../base/once.js";
import { DEGREE } from "../../base/units.js";
import type { PointLists } from "../../mesh/box-tree.js";
import { outlinesOf } from "../../regrid/outlines.js";
import type { DataGrid, FileAxis } from "../data/data.js";
import type { Rows } from "../netcdf/dataset.js";
import { latitudeOf, longitudeOf, madeRows, widestRow } from "../netcdf/rows.js";

/** A row for each entry, counter-clockwise. A cell with fewer than `width` corners repeats its last. */
export interface Corners {
  readonly width: number;
  readonly lon: Rows;
  readonly lat: Rows;
}

export type Axes = NonNullable<DataGrid["axes"]>;

export interface MapPlaces {
  /** The slowest first. Other tools take one dimension or two, so any more are made one. */
  readonly shape: readonly number[];
  readonly size: number;
  /** Their names, if the grid's file has its own. */
  readonly dimensions?: readonly string[];
  /** Present if the entries are longitudes by latitudes. */
  readonly axes?: Axes;
  /** NaN for an entry that has no place. */
  readonly lon: Rows;
  readonly lat: Rows;
  corners(): Corners | undefined;
}

export function rowsIn(values: Float64Array): Rows {
  return (start, count) => values.subarray(start, start + count);
}

export function placesOf(grid: DataGrid): MapPlaces {
  const { cells, size, axes, dimensions } = grid;
  if (axes) return axisPlaces(axes);
  const shape = grid.shape.length > 2 ? [size] : grid.shape;
  const centres = once(() => grid.centres());
  const isOwn = dimensions.length === shape.length && !/^(n_|grid_size$|elementCount$|nodeCount$)/.test(dimensions[0]);
  return {
    shape,
    size,
    dimensions: isOwn ? dimensions : undefined,
    lon: (start, count) => rowsIn(centres()[0])(start, count),
    lat: (start, count) => rowsIn(centres()[1])(start, count),
    corners: once(() => {
      const outlines = "mesh" in cells ? outlinesOf(cells) : undefined;
      return outlines && polygonCorners(outlines, centres(), grid.cellOf);
    }),
  };
}

/** Longitudes are those nearest to the centre's. An entry with no cell has its centre for every corner. */
function polygonCorners(
  { vertices, faceOffsets, faceVertices }: PointLists,
  centres: readonly Float64Array[],
  cellOf?: Int32Array,
): Corners {
  const width = widestRow(faceOffsets);
  const [lon, lat] = [longitudeOf, latitudeOf].map((angleOf, axis) => {
    const angles = once(() => new Float64Array(vertices.length / 3).map((_, v) => angleOf(vertices, v, DEGREE)));
    return madeRows(Float64Array, width, (out, start, count) => {
      const all = angles();
      for (let row = 0; row < count; row++) {
        const cell = cellOf ? cellOf[start + row] : start + row;
        const centre = centres[axis][start + row] || 0;
        const [first, end] = cell < 0 ? [0, 0] : [faceOffsets[cell], faceOffsets[cell + 1]];
        for (let k = 0; k < width; k++) {
          const vertex = faceVertices[Math.min(first + k, end - 1)];
          const isPole = axis === 0 && Math.abs(vertices[3 * vertex]) + Math.abs(vertices[3 * vertex + 1]) < 1e-15;
          const angle = first === end || isPole ? centre : all[vertex];
          out[row * width + k] = axis === 0 ? angle - 360 * Math.round((angle - centre) / 360) : angle;
        }
      }
    });
  });
  return { width, lon, lat };
}

/** 45.00000000000001, as radians leave it, is 45. */
function tidy(degrees: number): number {
  const round = Math.round(degrees * 1e6) / 1e6 + 0;
  return Math.abs(round - degrees) < 1e-11 ? round : degrees;
}

export function axisPlaces(given: Axes): MapPlaces {
  const [lon, lat] = [given.lon, given.lat].map(({ points, bounds }) => ({
    points: points.map(tidy),
    bounds: bounds.map(tidy),
  }));
  const { lonFirst } = given;
  const [slow, fast] = lonFirst ? [lon, lat] : [lat, lon];
  const length = fast.points.length;
  /** `table` has `width` numbers for each point of the axis. */
  const along = (axis: FileAxis, table: Float64Array, width: number): Rows =>
    madeRows(Float64Array, width, (out, start, count) => {
      for (let row = 0; row < count; ) {
        const [j, i] = [Math.floor((start + row) / length), (start + row) % length];
        const run = Math.min(count - row, length - i);
        if (axis === fast) out.set(table.subarray(width * i, width * (i + run)), width * row);
        else {
          out.set(table.subarray(width * j, width * (j + 1)), width * row);
          for (let done = 1; done < run; done *= 2)
            out.copyWithin(width * (row + done), width * row, width * (row + Math.min(done, run - done)));
        }
        row += run;
      }
    });
  const corners = (axis: FileAxis, ends: readonly (typeof Math.min)[]): Rows => {
    const { points, bounds } = axis;
    const bound = (_: number, k: number): number => ends[k % 4](bounds[2 * (k >> 2)], bounds[2 * (k >> 2) + 1]);
    return along(axis, new Float64Array(4 * points.length).map(bound), 4);
  };
  const { min, max } = Math;
  return {
    shape: [slow.points.length, length],
    size: slow.points.length * length,
    axes: { lon, lat, lonFirst },
    lon: along(lon, lon.points, 1),
    lat: along(lat, lat.points, 1),
    corners: () => ({ width: 4, lon: corners(lon, [min, max, max, min]), lat: corners(lat, [min, min, max, max]) }),
  };
}

/** Degrees by which the places of one row or column may differ, as those of single precision do not. */
const SAME = 1e-9;

export function wrapped(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

/** The axes of places that are listed one by one, if they are longitudes by latitudes and any cells are boxes. */
export function axesIn(places: MapPlaces): Axes | undefined {
  const { shape, size } = places;
  if (shape.length !== 2 || size < 2) return undefined;
  const [lon, lat] = [places.lon(0, size), places.lat(0, size)];
  const lonFirst = shape[1] > 1 && Math.abs(lat[1] - lat[0]) > SAME;
  const [nx, ny] = lonFirst ? shape : shape.toReversed();
  const [xStep, yStep] = lonFirst ? [ny, 1] : [1, nx];
  // A pole's longitudes may be anything, so the columns are those of the middle row.
  const middle = yStep * (ny >> 1);
  const xs = new Float64Array(nx).map((_, i) => lon[middle + i * xStep]);
  const ys = new Float64Array(ny).map((_, j) => lat[j * yStep]);
  for (let j = 0; j < ny; j++) {
    for (let i = 0, at = j * yStep; i < nx; i++, at += xStep) {
      const gap = Math.abs(lat[at] - ys[j]) + (Math.abs(ys[j]) > 90 - SAME ? 0 : Math.abs(wrapped(lon[at] - xs[i])));
      if (!(gap <= SAME)) return undefined;
    }
  }
  if (xs[0] > 360 - SAME) xs[0] -= 360;
  for (let i = 1; i < nx; i++) xs[i] -= 360 * Math.round((xs[i] - xs[i - 1]) / 360);
  const corners = places.corners();
  const bounded = (points: Float64Array, rows: Rows | undefined, first: number, step: number): FileAxis | undefined => {
    const bounds = new Float64Array(2 * points.length);
    const last = points.length - 1;
    for (let i = 0; i <= last; i++) {
      const near = (angle: number): number => angle - 360 * Math.round((angle - points[i]) / 360);
      const [before, after] = [
        points[i - 1] ?? 2 * points[0] - points[1],
        points[i + 1] ?? 2 * points[i] - points[i - 1],
      ];
      const all = rows ? Array.from(rows(first + i * step, 1), near) : [before, after].map((x) => (x + points[i]) / 2);
      const ends = [Math.min(...all), Math.max(...all)];
      if (!all.every((angle) => ends.some((end) => Math.abs(angle - end) <= SAME))) return undefined;
      bounds.set(points[last] < points[0] ? ends.reverse() : ends, 2 * i);
    }
    return { points, bounds: points === ys ? bounds.map((y) => Math.max(-90, Math.min(90, y))) : bounds };
  };
  const [x, y] = [bounded(xs, corners?.lon, middle, xStep), bounded(ys, corners?.lat, 0, yStep)];
  return x && y && { lon: x, lat: y, lonFirst };
}
