/** Cells that a `grid_mapping` places: rotated poles, map projections and HEALPix. */
import { checkCapacity } from "../../base/capacity.js";
import { InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { pickRows } from "../../mesh/carry.js";
import { healpix } from "../../mesh/healpix.js";
import { evenOffsets } from "../../mesh/mesh.js";
import { midway } from "../gridded-axes.js";
import type { ReadOptions } from "../read-options.js";
import { identity, type RawMesh } from "../repair.js";
import { boundsOf, type CfGrid } from "./cf-grids.js";
import { type Dataset, numberAttribute, textAttribute, type Variable } from "./dataset.js";
import { panelFaces } from "./positions.js";
import { type Inverse, mappingName, unprojection, unrotation } from "./projection.js";
import { unpacked } from "./values.js";

const METRES: readonly [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(ft|feet|foot)$/, 0.3048],
  [/^us[_ ]survey[_ ]f(oo|ee)t$/, 1200 / 3937],
];

function inverseOf({ path }: Dataset, mapping: Variable, x: Variable, { note }: ReadOptions): Inverse {
  const units = textAttribute(x, "units")?.trim().toLowerCase() ?? "";
  if (/^rotated_(latitude_longitude|pole)$/.test(mappingName(mapping))) {
    const [inverse, unit] = [unrotation(path, mapping), /^rad/.test(units) ? DEGREE : 1];
    return (lon, lat) => inverse(lon / unit, Math.max(-90, Math.min(90, lat / unit)));
  }
  // A geostationary view is measured in the angles that the satellite scans.
  const height = /^rad/.test(units) ? numberAttribute(mapping, "perspective_point_height") : undefined;
  const metres = height ?? METRES.find(([pattern]) => pattern.test(units))?.[1];
  if (!metres) note?.(`${path}: "${x.name}" is on a map projection, and has no unit of length, so metres are taken`);
  return unprojection(path, mapping, metres ?? 1, note);
}

/** The edges of the cells along an axis: its bounds if they meet, and otherwise midway between its points. */
function edgesAlong(dataset: Dataset, axis: Variable, points: Float64Array): Float64Array {
  const isRising = points[1] > points[0];
  if (points.length < 2 || !points.every((x, i) => i === 0 || (isRising ? x > points[i - 1] : x < points[i - 1]))) {
    throw new InputError(
      `${dataset.path}: the values of "${axis.name}" are fewer than two, missing or out of order. Repair or sort them`,
    );
  }
  const edges = midway(points);
  const bounds = boundsOf(dataset, axis);
  if (bounds?.shape.join() !== `${points.length},2`) return edges;
  const pairs = unpacked(bounds);
  const end = (i: number, isFar: boolean): number =>
    (isFar === isRising ? Math.max : Math.min)(pairs[2 * i], pairs[2 * i + 1]);
  const own = edges.map((_, i) => (i < points.length ? end(i, false) : end(i - 1, true)));
  return points.every((_, i) => Math.abs(end(i, true) - own[i + 1]) < 0.01 * Math.abs(own[i + 1] - own[i]))
    ? own
    : edges;
}

/** The boxes of a rotated or projected grid, with their corners joined by great circles. */
export function readMapped(dataset: Dataset, grid: CfGrid, options: ReadOptions): RawMesh {
  const { lon: x, lat: y, mapping = x } = grid;
  const count = x.shape[0] * y.shape[0];
  checkCapacity(`${dataset.path}: a grid of ${count} cells`, 200 * count, 4 * count);
  const inverse = inverseOf(dataset, mapping, x, options);
  const xFirst = grid.dimensions[0] === x.dimensions[0];
  const table = (xs: Float64Array, ys: Float64Array): Float64Array => {
    const out = new Float64Array(3 * xs.length * ys.length);
    for (let j = 0; j < ys.length; j++) {
      for (let i = 0; i < xs.length; i++)
        out.set(inverse(xs[i], ys[j]), 3 * (xFirst ? i * ys.length + j : j * xs.length + i));
    }
    return out;
  };
  const [xs, ys] = [unpacked(x), unpacked(y)];
  const points = table(edgesAlong(dataset, x, xs), edgesAlong(dataset, y, ys));
  const centres = table(xs, ys);
  const [rows, columns] = xFirst ? [xs.length, ys.length] : [ys.length, xs.length];
  const faces = panelFaces(1, rows + 1, columns + 1);
  const isOff = (triples: Float64Array, i: number): boolean => !Number.isFinite(triples[3 * i] + triples[3 * i + 1]);
  const twins = identity(count);
  let off = 0;
  for (let cell = 0; cell < count; cell++) {
    if (!isOff(centres, cell) && !faces.faceVertices?.subarray(4 * cell, 4 * cell + 4).some((v) => isOff(points, v)))
      continue;
    twins[cell] = -1;
    off++;
  }
  if (off === count) {
    throw new InputError(
      `${dataset.path}: "${mapping.name}" puts no cell on the Earth. Check it, and the units of "${x.name}"`,
    );
  }
  if (off > 0) options.note?.(`${dataset.path}: ${off} cells are off the Earth, and were left out`);
  for (const triples of off > 0 ? [points, centres] : []) {
    for (let i = 0; i < triples.length; i++) if (!Number.isFinite(triples[i])) triples[i] = 0;
  }
  return { ...faces, points, centres, coordinates: "degrees", twins };
}

/** All the pixels or, if the file lists their indices, those. Both CDO's attributes and those of CF 1.13 are read. */
export function readHealpix(dataset: Dataset, { lon, mapping = lon, dimensions }: CfGrid): RawMesh {
  const refuse = (cause: string): InputError => new InputError(`${dataset.path} is on HEALPix, but ${cause}`);
  const level = numberAttribute(mapping, "refinement_level");
  const nside = level === undefined ? numberAttribute(mapping, "healpix_nside") : 2 ** level;
  const order = (textAttribute(mapping, "indexing_scheme") ?? textAttribute(mapping, "healpix_order"))?.trim() ?? "";
  if (!nside) throw refuse(`"${mapping.name}" lacks refinement_level or healpix_nside. Add one`);
  if (!/^(ring|nest|nested)$/i.test(order)) {
    throw refuse(`"${mapping.name}" lacks an indexing_scheme or healpix_order of ring or nested. Add one`);
  }
  const [count, pixels] = [dataset.dimensions.get(dimensions[0]) ?? 0, 12 * nside ** 2];
  const index = lon === mapping ? dataset.variables.get(dimensions[0]) : lon;
  const isListed = index && (lon !== mapping || count !== pixels);
  if (!isListed && count !== pixels) {
    throw refuse(
      `"${dimensions[0]}" has ${count} of the ${pixels} pixels, and no variable says which. Add a healpix_index`,
    );
  }
  const listed = isListed ? Int32Array.from(index.read(), (pixel) => (pixel < pixels ? pixel : -1)) : identity(count);
  if (listed.some((pixel) => pixel < 0))
    throw refuse(`"${index?.name}" is not all from 0 to ${pixels - 1}. Check its level`);
  const mesh = healpix(nside, { ordering: /^ring$/i.test(order) ? "ring" : "nested" });
  return {
    points: mesh.vertices,
    coordinates: "xyz",
    faceOffsets: evenOffsets(count, 4),
    faceVertices: new Int32Array(4 * count).map((_, side) => mesh.faceVertices[4 * listed[side >> 2] + (side & 3)]),
    centres: mesh.centres && pickRows(mesh.centres, listed, 3),
    seams: "none",
    twins: identity(count),
  };
}
