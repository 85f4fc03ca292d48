/** Files known only by their longitudes and latitudes: CF grids, ICON's output, and lists of points. */
import { checkCapacity } from "../../base/capacity.js";
import { evenOffsets, type Mesh } from "../../mesh/mesh.js";
import { isPeriodic } from "../../mesh/raster.js";
import { latitudeAxis, longitudeAxis } from "../gridded-axes.js";
import type { ReadOptions } from "../read-options.js";
import type { RawMesh } from "../repair.js";
import { type Dataset, product, textAttribute, type Variable } from "./dataset.js";
import { chooseMesh, finish, type Places, readFields } from "./foreign.js";
import { angleUnit, axisOf, cornerFaces, readCentres, readLonLat, readTriples } from "./positions.js";
import { required } from "./values.js";

interface Grid {
  /** The name of its longitude. */
  readonly name: string;
  readonly kind: (typeof KINDS)[number];
  readonly lon: Variable;
  readonly lat: Variable;
}

/** In the order of preference. Axes come last, since some files add them to a curved grid only to please old tools. */
const KINDS = ["cells", "bounded axes", "points", "axes"] as const;

export function isCf(dataset: Dataset): boolean {
  return gridsOf(dataset).length > 0;
}

export function readCf(dataset: Dataset, options: ReadOptions): Mesh {
  const grids = gridsOf(dataset);
  const { kind, lon, lat } = chooseMesh(dataset, grids, options);
  const read = kind === "cells" ? readCells : kind === "points" ? readPoints : readRectangle;
  const { places, ...raw } = read(dataset, lon, lat, options);
  const geometry = new Set(
    grids.flatMap((grid) => [grid.lon, grid.lat]).flatMap((one) => [one, boundsOf(dataset, one)]),
  );
  const fields = readFields(dataset, places, (one) => geometry.has(one), options);
  // The reader has already taken --coordinates into account.
  return finish(dataset, { ...raw, fields }, { ...options, coordinates: raw.coordinates });
}

function boundsOf(dataset: Dataset, variable: Variable): Variable | undefined {
  const names = [textAttribute(variable, "bounds") ?? "", `${variable.name}_bnds`, `${variable.name}_bounds`];
  return names.map((name) => dataset.variables.get(name)).find(Boolean);
}

function gridsOf(dataset: Dataset): Grid[] {
  const all = [...dataset.variables.values()];
  const bounds = new Set(all.map((variable) => boundsOf(dataset, variable)));
  const usable = all.filter((variable) => variable.shape.length > 0 && !bounds.has(variable));
  const [lons, lats] = ["lon", "lat"].map((axis) => usable.filter((variable) => axisOf(variable) === axis));
  const isAxis = (variable: Variable, others: Variable[]): boolean =>
    variable.shape.length === 1 && !others.some(({ dimensions }) => dimensions.join() === variable.dimensions[0]);
  const grids = lons.flatMap((lon): Grid[] => {
    const alike = lats.filter(({ dimensions }) => dimensions.join() === lon.dimensions.join());
    const partners = alike.length > 0 ? alike : lats.filter((lat) => isAxis(lon, lats) && isAxis(lat, lons));
    const twin = lon.name
      .replace(/lon(gitude|g)?/i, (_, rest) => (rest?.length > 1 ? "latitude" : "lat"))
      .toLowerCase();
    const lat = partners.find(({ name }) => name.toLowerCase() === twin) ?? partners[0];
    if (!lat) return [];
    const isBounded = boundsOf(dataset, lon) && boundsOf(dataset, lat);
    const kind = alike.length > 0 ? (isBounded ? "cells" : "points") : isBounded ? "bounded axes" : "axes";
    return [{ name: lon.name, kind, lon, lat }];
  });
  // ICON's output may have edges and vertices too, with bounds of their own.
  const rank = ({ kind, name }: Grid): number => (name === "clon" && kind === "cells" ? -1 : KINDS.indexOf(kind));
  return grids.sort((a, b) => rank(a) - rank(b));
}

type Found = RawMesh & { readonly places: Places };

function readPoints(dataset: Dataset, lon: Variable, lat: Variable, options: ReadOptions): Found {
  options.note?.(`${dataset.path}: "${lon.name}" and "${lat.name}" have no cell bounds, so they are read as points`);
  return { ...readLonLat(dataset, lon, lat, options), places: { vertex: lon.dimensions } };
}

/** Curvilinear or unstructured cells, each with its corners in the bounds. */
function readCells(dataset: Dataset, lon: Variable, lat: Variable, options: ReadOptions): Found {
  const bounds = [lon, lat].map((one) =>
    required(dataset, boundsOf(dataset, one)?.name ?? "", [...lon.shape, undefined]),
  );
  const { name, shape } = bounds[0];
  const raw = cornerFaces(dataset, readTriples(dataset, bounds, true), shape[lon.shape.length], name, options);
  const coordinates = angleUnit(dataset, raw.points, [...bounds, lon, lat], options);
  const centres = readCentres(dataset, [lon.name, lat.name], product(lon.shape), coordinates);
  return { ...raw, coordinates, centres, places: { face: lon.dimensions } };
}

/** The boxes of a grid with one axis of longitude and one of latitude, in the order in which its fields are stored. */
function readRectangle(dataset: Dataset, lon: Variable, lat: Variable, options: ReadOptions): Found {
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
  // A column that repeats another keeps four corners at one point, and is left out by mending.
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
