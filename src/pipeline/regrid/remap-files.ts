/** What `remap` needs to know of its files, beyond their meshes. */
import { InputError } from "../../base/errors.js";
import type { DataGrid } from "../../formats/data/data.js";
import { meshGrid } from "../../formats/data/grids.js";
import { asRaster } from "../../formats/maps/as-raster.js";
import { betweenEntries, cellMask, type GridMap } from "../../formats/maps/grid-map.js";
import { cfGrids } from "../../formats/netcdf/cf-grids.js";
import { isNetcdfFile, withDataset } from "../../formats/netcdf/open.js";
import type { ReadOptions } from "../../formats/read-options.js";
import { recipeOfName } from "../../grids/names.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import type { Side } from "../../regrid/conserve.js";
import type { Edging, LonLatLattice } from "../../regrid/lattice-cutter.js";
import type { Remapped } from "../../regrid/remap.js";
import type { Cover } from "../../regrid/site-map.js";
import { siteCount } from "../../regrid/sites.js";
import { assemble, columnSums, divideRows } from "../../regrid/sparse.js";
import { isGridName } from "../make-grid.js";
import { openGrid } from "../open-data.js";

/** The faces of `mesh` as cells between meridians and parallels, if that is what its file or name makes them. */
export async function boxesOf(source: string, mesh: Mesh, reading: ReadOptions): Promise<LonLatLattice | undefined> {
  const hasAxes = isGridName(source)
    ? recipeOfName(source)?.family === "lonlat"
    : isNetcdfFile(source) && (await withDataset(source, (dataset) => cfGrids(dataset)[0]?.kind.endsWith("axes")));
  const { cells, axes } = hasAxes ? await openGrid(source, reading) : { cells: undefined, axes: undefined };
  if (!cells || "mesh" in cells) return undefined;
  const [nx, ny] = [cells.longitudes.offsets.length, cells.latitudes.offsets.length];
  if (nx * ny !== faceCount(mesh)) return undefined;
  // Repeated columns have no faces, so those after them move up.
  const closed = ({ edges, offsets }: Edging, stride: number): Edging => {
    const ranks = new Map(Array.from(offsets.toSorted(), (offset, rank) => [offset, rank]));
    return { edges, offsets: offsets.map((offset) => stride * (ranks.get(offset) ?? 0)) };
  };
  const lonFirst = axes?.lonFirst;
  return {
    longitudes: closed(cells.longitudes, lonFirst ? ny : 1),
    latitudes: closed(cells.latitudes, lonFirst ? 1 : nx),
  };
}

/** The weights of a remapping, in the order, shape and mask that the two files have. */
export async function mapOf(remapped: Remapped, from: DataGrid, onto: string, reading: ReadOptions): Promise<GridMap> {
  const { weights, mesh, field, source, target, method, normalisation } = remapped;
  if (!weights) throw new RangeError("the remapping was not asked for its weights");
  if (mesh.surface === "plane") throw new InputError("map files are for meshes of the sphere. Leave out --weights");
  if (from.isReduced) throw new InputError(`${from.source} has too many cells for a map file. Leave out --weights`);
  const inFile = await openGrid(onto, { ...reading, at: field.location }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  const fits = inFile && (inFile.entryOf?.length ?? inFile.size) === field.values.length;
  const to = asRaster(fits ? inFile : meshGrid(onto, mesh, field.location));
  const matrix = assemble([weights], field.values.length, source.values.length);
  const [used, covered] = [coverOf(source), coverOf(target)];
  if (normalisation === "destarea")
    divideRows(
      matrix,
      covered.fractions.map((share) => Math.min(1, share) || 1),
    );
  const kept = cellMask(to);
  if (kept && source.areas) {
    const sums = columnSums(
      matrix,
      covered.areas.map((area, row) => area * covered.fractions[row] * kept[row]),
    );
    used.fractions.set(sums.map((sum, cell) => sum / used.areas[cell] || 0));
  }
  const present = (_: number, entry: number): number =>
    Number(!Number.isNaN(source.values[from.cellOf?.[entry] ?? entry]));
  const masked = asRaster({ ...from, mask: new Uint8Array(from.size).map(present) });
  return betweenEntries({ matrix, source: used, target: covered }, method, masked, to);
}

function coverOf({ sites, values, areas, fractions }: Side): Cover {
  return {
    areas: areas ?? new Float64Array(siteCount(sites)),
    fractions: fractions?.slice() ?? values.map((value) => Number(!Number.isNaN(value))),
  };
}
