/** The cubed spheres of GEOS and FV3, which are stored as arrays of corners, panel by panel. */
import { basename, dirname, join } from "node:path";
import { pickRows } from "../../mesh/carry.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Coordinates, ReadOptions } from "../read-options.js";
import { damaged } from "./damage.js";
import { type Dataset, product, type Variable } from "./dataset.js";
import { withDataset } from "./file.js";
import { finish, readFields } from "./foreign.js";
import { kindOf, panelFaces, readCentres, readTriples } from "./positions.js";
import { concatenate } from "./rows.js";
import { required, textRows } from "./values.js";

export function readGeos(dataset: Dataset, options: ReadOptions): Mesh {
  return readPanels(dataset, ["corner_lons", "corner_lats"], ["lons", "lats"], options);
}

/** One tile's supergrid or `grid_spec` file, or the mosaic file that names the supergrids beside it. */
export async function readFv3(dataset: Dataset, options: ReadOptions): Promise<Mesh> {
  if (dataset.variables.has("grid_lon")) {
    return readPanels(dataset, ["grid_lon", "grid_lat"], ["grid_lont", "grid_latt"], options);
  }
  const tiles: StoredTile[] = dataset.variables.has("gridfiles") ? [] : [readSupergrid(dataset)];
  const names = tiles.length > 0 ? [] : textRows(required(dataset, "gridfiles"));
  const nests = names.length > 6 && dataset.dimensions.get("ncontact") === 12 ? names.splice(6) : [];
  if (nests.length > 0)
    options.note?.(`${dataset.path}: the nests were left out. Each is a mesh of its own: ${nests.join(", ")}`);
  for (const name of names) {
    tiles.push(await withDataset(join(dirname(dataset.path), basename(name)), readSupergrid));
  }
  const [first] = tiles;
  if (!first || tiles.some(({ rows, columns }) => rows !== first.rows || columns !== first.columns)) {
    throw damaged(dataset.path, 'the variable "gridfiles" does not name tiles of one size');
  }
  const [points, centres] = (["points", "centres"] as const).map((part) =>
    concatenate(
      Float64Array,
      tiles.map((tile) => tile[part]),
    ),
  );
  const faces = panelFaces(tiles.length, first.rows, first.columns);
  return finish(dataset, { points, coordinates: first.coordinates, ...faces, centres }, options);
}

function readPanels(dataset: Dataset, cornerNames: string[], centreNames: string[], options: ReadOptions): Mesh {
  const corners = cornerNames.map((name) => required(dataset, name));
  const { name, shape } = corners[0];
  const [rows, columns] = shape.slice(-2);
  if (!(rows > 1 && columns > 1)) throw damaged(dataset.path, `the variable "${name}" is not an array of corners`);
  const points = readTriples(dataset, corners);
  const coordinates = kindOf(corners[0]) ?? "degrees";
  const panels = product(shape.slice(0, -2));
  const centres = readCentres(dataset, centreNames, panels * (rows - 1) * (columns - 1), coordinates);
  const places = { vertex: corners[0].dimensions, face: centres && required(dataset, centreNames[0]).dimensions };
  const isGeometry = (variable: Variable): boolean => [...cornerNames, ...centreNames].includes(variable.name);
  const fields = readFields(dataset, places, isGeometry, options);
  return finish(dataset, { points, coordinates, ...panelFaces(panels, rows, columns), centres, fields }, options);
}

interface StoredTile {
  /** The corners, `rows` by `columns`. */
  readonly points: Float64Array;
  readonly rows: number;
  readonly columns: number;
  readonly centres: Float64Array;
  readonly coordinates: Coordinates;
}

/** A supergrid has twice the model's resolution: its even points are the corners, and its odd ones the centres. */
function readSupergrid(dataset: Dataset): StoredTile {
  const axes = ["x", "y"].map((name) => required(dataset, name, [undefined, undefined]));
  const [height, width] = axes[0].shape;
  if (![height, width].every((length) => length > 1 && length % 2 === 1)) {
    throw damaged(dataset.path, `the variable "x" is ${height} by ${width}, and a supergrid's sizes are odd`);
  }
  const all = readTriples(dataset, axes);
  const [rows, columns] = [(height + 1) / 2, (width + 1) / 2];
  const every = (odd: number): Float64Array => {
    const across = columns - odd;
    const picked = new Int32Array((rows - odd) * across);
    return pickRows(
      all,
      picked.map((_, i) => (2 * Math.floor(i / across) + odd) * width + 2 * (i % across) + odd),
      3,
    );
  };
  return { points: every(0), rows, columns, centres: every(1), coordinates: kindOf(axes[0]) ?? "degrees" };
}
