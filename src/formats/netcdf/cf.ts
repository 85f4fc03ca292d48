/** Files known only by their longitudes and latitudes: CF grids, ICON's output, and lists of points. */
import { checkCapacity } from "../../base/capacity.js";
import { InputError, type Note } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { evenOffsets, type Mesh } from "../../mesh/mesh.js";
import { isPeriodic } from "../../mesh/raster.js";
import { toSurface } from "../coordinates.js";
import { cellsRoundCentres } from "../curvilinear.js";
import { latitudeAxis, longitudeAxis } from "../gridded-axes.js";
import type { ReadOptions } from "../read-options.js";
import type { RawMesh } from "../repair.js";
import { selectedInFile } from "../select.js";
import type { MeshDimensions } from "../survey.js";
import { boundsOf, type CfGrid, cfGrids, isOnGrid } from "./cf-grids.js";
import type { Dataset, Variable } from "./dataset.js";
import { chooseMesh, finish, readFields } from "./foreign.js";
import { readHealpix, readMapped } from "./grid-mapping.js";
import { angleUnit, cornerFaces, interleave, inUnitOf, panelFaces, readTriples } from "./positions.js";
import { atIndex } from "./slices.js";
import { dataValues, required, unpacked } from "./values.js";

export function isCf(dataset: Dataset): boolean {
  return cfGrids(dataset).length > 0;
}

export function readCf(dataset: Dataset, options: ReadOptions): Mesh {
  const grid = chooseMesh(dataset, cfGrids(dataset), options);
  return readCfGrid(dataset, grid, options, selectedInFile(dataset, [], options.select).get(grid.time ?? ""));
}

/** One of a file's grids, with its fields. Positions that have a time are those at `time`, by default the last. */
export function readCfGrid(dataset: Dataset, grid: CfGrid, options: ReadOptions, time?: number): Mesh {
  const grids = cfGrids(dataset);
  const { places, ...raw } = readGeometry(dataset, grid, options, time);
  const geometry = new Set(grids.flatMap((one) => one.geometry));
  const rivals = [grid, ...grids.filter(({ name }) => name !== grid.name)];
  const elsewhere = [...dataset.variables.values()].filter(
    (one) => !geometry.has(one) && isOnGrid(one, grid, [grid]) && !isOnGrid(one, grid, rivals),
  );
  if (elsewhere.length > 0 && !options.survey) {
    const names = elsewhere.map(({ name }) => name).join(", ");
    options.note?.(`${dataset.path}: variables with other coordinates than "${grid.name}" were left out: ${names}`);
  }
  const fields = readFields(dataset, places, (one) => geometry.has(one) || elsewhere.includes(one), options);
  // The reader has already taken --coordinates into account.
  return finish(dataset, { ...raw, fields }, { ...options, coordinates: raw.coordinates });
}

function readGeometry(dataset: Dataset, grid: CfGrid, options: ReadOptions, time?: number): CfMesh {
  const { kind, dimensions } = grid;
  if (kind === "mapped" || kind === "healpix") {
    return {
      ...(kind === "mapped" ? readMapped(dataset, grid, options) : readHealpix(dataset, grid)),
      places: { face: dimensions },
    };
  }
  if (kind !== "cells" && kind !== "points") return readRectangle(dataset, grid.lon, grid.lat, options);
  if (grid.time && grid.lon.shape[0] === 0) throw new InputError(`${dataset.path} has no times yet, so no positions`);
  const now = (one: Variable): Variable =>
    one.dimensions[0] === grid.time ? atIndex(one, time ?? one.shape[0] - 1) : one;
  const [lon, lat] = [now(grid.lon), now(grid.lat)];
  if (kind === "points") return readPoints(dataset, lon, lat, options);
  const bounds = [grid.lon, grid.lat].map((one) => {
    const { name, shape } = boundsOf(dataset, one) ?? one;
    return now(required(dataset, name, [...(shape.length > one.shape.length ? one : lon).shape, undefined]));
  });
  return readCells(dataset, lon, lat, bounds, options);
}

type CfMesh = RawMesh & { readonly places: MeshDimensions };

/** Triples with NaN where a position is missing. Valid ranges are often wrong here, so only a wild value heeds one. */
function readPositions(dataset: Dataset, lon: Variable, lat: Variable): Float64Array {
  const columns = [lon, lat].map((one, k) => {
    const values = unpacked(one);
    const isWild = (value: number): boolean => Math.abs(value) > (k === 0 ? 720 : 90.001);
    return values.some(isWild) ? dataValues(one).map((valid, i) => (isWild(values[i]) ? valid : values[i])) : values;
  });
  return interleave(dataset, columns);
}

/** Cells round the points of an array of two dimensions, or else the points. */
function readPoints(dataset: Dataset, lon: Variable, lat: Variable, options: ReadOptions): CfMesh {
  const note: Note = (text) => options.note?.(`${dataset.path}: ${text}`);
  const points = readPositions(dataset, lon, lat);
  const absent = new Uint8Array(points.length / 3).map((_, i) =>
    Number(!Number.isFinite(points[3 * i] + points[3 * i + 1])),
  );
  let lacking = 0;
  for (let i = 0; i < absent.length; i++) {
    if (absent[i]) points.fill(0, 3 * i, 3 * i + 2);
    lacking += absent[i];
  }
  const names = `"${lon.name}" and "${lat.name}"`;
  if (lacking === absent.length) throw new InputError(`${dataset.path}: ${names} hold no position. Write them again`);
  if (lacking > 0) note(`${lacking} of ${absent.length} places have no position in ${names}, and were left out`);
  const coordinates = angleUnit(dataset, points, [lon, lat], options);
  const [rows, columns, ...more] = lon.shape.filter((length) => length > 1);
  if (columns && more.length === 0 && (coordinates === "degrees" || coordinates === "radians")) {
    const cells = cellsRoundCentres(toSurface(points.slice(), coordinates, dataset.path), absent, rows, columns);
    if (cells) {
      note(`${names} have no cell bounds, so cells end midway between the points`);
      for (const text of cells.notes) note(text);
      const corners = coordinates === "degrees" ? cells.corners : cells.corners.map((angle) => angle * DEGREE);
      const raw = { ...panelFaces(1, rows + 1, columns + 1), twins: cells.twins, centres: points };
      return { ...raw, points: corners, coordinates, places: { face: lon.dimensions } };
    }
  }
  note(`${names} have no cell bounds, so they are read as points`);
  return { points, coordinates, ...(lacking > 0 && { absent }), places: { vertex: lon.dimensions } };
}

/** Curvilinear or unstructured cells, each with its corners in the bounds. */
function readCells(dataset: Dataset, lon: Variable, lat: Variable, bounds: Variable[], options: ReadOptions): CfMesh {
  const { name, shape } = bounds[0];
  const width = shape[lon.shape.length];
  const raw = cornerFaces(dataset, readTriples(dataset, bounds, true), width, name, options, lon.shape);
  const coordinates = angleUnit(dataset, raw.points, [...bounds, lon, lat], options);
  const centres = inUnitOf(readPositions(dataset, lon, lat), lon, coordinates);
  // A cell with no corners needs no centre.
  for (let cell = 0; cell < centres.length / 3; cell++) {
    if (!Number.isNaN(centres[3 * cell] + centres[3 * cell + 1])) continue;
    const corners = raw.points.subarray(3 * width * cell, 3 * width * (cell + 1));
    if (corners.every((value, i) => value === corners[i % 3])) centres.set(corners.subarray(0, 3), 3 * cell);
  }
  return { ...raw, coordinates, centres, places: { face: lon.dimensions } };
}

/** The boxes of a grid with one axis of longitude and one of latitude, in the order in which its fields are stored. */
function readRectangle(dataset: Dataset, lon: Variable, lat: Variable, options: ReadOptions): CfMesh {
  const [row, column] = [lat.dimensions[0], lon.dimensions[0]];
  const count = lon.shape[0] * lat.shape[0];
  checkCapacity(`${dataset.path}: a grid of ${count} cells`, 150 * count, 4 * count);
  const sample = [...dataset.variables.values()].find(({ dimensions }) =>
    [row, column].every((d) => dimensions.includes(d)),
  );
  const byRows = !sample || sample.dimensions.indexOf(row) < sample.dimensions.indexOf(column);
  const xs = longitudeAxis(dataset, lon, byRows ? 1 : lat.shape[0], options);
  const ys = latitudeAxis(dataset, lat, byRows ? lon.shape[0] : 1, isPeriodic(xs), options);
  if (!boundsOf(dataset, lon))
    options.note?.(`${dataset.path} has no cell bounds, so cells end midway between its points`);

  const width = xs.edges.length;
  const points = new Float64Array(3 * width * ys.edges.length);
  for (let i = 0; i < points.length / 3; i++) {
    points[3 * i] = xs.edges[i % width];
    points[3 * i + 1] = ys.edges[Math.floor(i / width)];
  }
  // A column that repeats another keeps four corners at one point, and is left out by the repair.
  const [faceVertices, centres] = [new Int32Array(4 * count), new Float64Array(3 * count)];
  for (let j = 0; j < ys.points.length; j++) {
    for (let i = 0; i < xs.points.length; i++) {
      const face = xs.offsets[i] + ys.offsets[j];
      for (let k = 0; k < 4; k++)
        faceVertices[4 * face + k] = (j + (k >> 1)) * width + i + (k === 1 || k === 2 ? 1 : 0);
      centres[3 * face] = xs.points[i];
      centres[3 * face + 1] = ys.points[j];
    }
  }
  const places = { face: byRows ? [row, column] : [column, row] };
  return {
    points,
    coordinates: "degrees",
    faceOffsets: evenOffsets(count, 4),
    faceVertices,
    seams: "corners",
    centres,
    places,
  };
}
