/** Data and grids from a file or a grid's name. */
import { checkCapacity } from "../base/capacity.js";
import { InputError } from "../base/errors.js";
import { once } from "../base/once.js";
import { DEGREE } from "../base/units.js";
import type { DataFile, DataGrid } from "../formats/data/data.js";
import { plainAxis, rasterGrid } from "../formats/data/grids.js";
import type { LayoutOptions } from "../formats/data/layouts.js";
import { meshData, openDataFile } from "../formats/data/open.js";
import type { ReadOptions } from "../formats/read-options.js";
import { lonlatAxes } from "../grids/lonlat.js";
import { recipeOfName } from "../grids/names.js";
import type { Location, Rings } from "../mesh/mesh.js";
import { isGridName, makeGrid } from "./make-grid.js";

export interface DataOptions extends LayoutOptions {
  /** The file or name of the grid that the data are on, if they are apart from it. */
  grid?: string;
}

/** The variables of a file, each with its grid. The caller closes it. */
export async function openData(source: string, { grid, ...options }: DataOptions = {}): Promise<DataFile> {
  if (isGridName(source)) return namedData(source, options);
  if (grid === undefined) return openDataFile(source, options);
  const { select: _, onto: __, ...reading } = options;
  const file = await openData(grid, reading);
  try {
    const grids = file.grids.map((make) => make());
    return await openDataFile(source, options, grids);
  } finally {
    file.close();
  }
}

/** The cells of a file or a name: by default its nodes, the points of a ring grid, or else its faces. */
export async function openGrid(
  source: string,
  { at, ...options }: ReadOptions & { at?: Location } = {},
  flag = "--at",
): Promise<DataGrid> {
  const file = await openData(source, options);
  try {
    for (const make of file.grids) {
      const grid = make();
      const { cells } = grid;
      if (grid.isReduced) throw new InputError(`${source} has too many cells to hold. Cut out the part that is needed`);
      const own = "mesh" in cells ? cells.location : recipeOfName(source)?.family === "latlon" ? "vertex" : "face";
      if (at === undefined || at === own) return grid;
    }
    throw new InputError(`${source} has no ${at === "vertex" ? "vertices" : `${at}s`} to take. Leave out ${flag}`);
  } finally {
    file.close();
  }
}

async function namedData(name: string, options: ReadOptions): Promise<DataFile> {
  const recipe = recipeOfName(name);
  if (recipe?.family === "lonlat") {
    const [nlon, nlat] = [recipe.options.nlon, recipe.options.nlat].map(Number);
    checkCapacity(`a grid of ${nlon * nlat} cells`, 8 * nlon * nlat, nlon * nlat);
    const [x, y] = lonlatAxes(nlon, nlat, recipe.options.origin === "centre" ? "centre" : "edge");
    const grid = rasterGrid(name, plainAxis("lon", x.points, x.edges), plainAxis("lat", y.points, y.edges));
    return { path: name, variables: [], others: [], geometry: [], grids: [() => grid], close: () => {} };
  }
  const mesh = await makeGrid(name, {}, options);
  const { rings } = mesh;
  const file = meshData(name, mesh);
  if (recipe?.family !== "latlon" || !rings) return file;
  return { ...file, grids: [once(() => ringRaster(name, rings)), ...file.grids.slice(1)] };
}

/** Rings of one size, from north to south, with edges midway between their points. */
function ringRaster(name: string, { latitudes, counts }: Rings): DataGrid {
  const [x] = lonlatAxes(counts[0], 2, "centre");
  const points = latitudes.map((latitude) => latitude / DEGREE).reverse();
  const edges = Float64Array.from([-90, ...points.slice(1).map((lat, j) => (points[j] + lat) / 2), 90]);
  return rasterGrid(name, plainAxis("lon", x.points, x.edges), plainAxis("lat", points, edges, true));
}
