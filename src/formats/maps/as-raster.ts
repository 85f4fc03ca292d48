/** Grids of longitudes by latitudes that their files list point by point, or cell by cell. */
import { DEGREE } from "../../base/units.js";
import type { DataGrid, FileAxis } from "../data/data.js";
import { type GivenAxis, plainAxis, rasterGrid } from "../data/grids.js";
import { axesIn, placesOf } from "./places.js";

/** The same entries with parallels for sides, if they are such a grid's. Otherwise the grid as it is. */
export function asRaster(grid: DataGrid): DataGrid {
  if (!("mesh" in grid.cells) || grid.cellOf || grid.cells.mesh.surface === "plane") return grid;
  const rings = ringRaster(grid);
  if (rings) return rings.size === grid.size ? rings : grid;
  const axes = grid.cells.location === "face" ? axesIn(placesOf(grid)) : undefined;
  const [lon, lat] = [axes && tiling("lon", axes.lon), axes && tiling("lat", axes.lat)];
  if (!lon || !lat || (lon.axis.edges.at(-1) ?? 0) - lon.axis.edges[0] > 360 + 1e-9) return grid;
  return { ...rasterGrid(grid.source, lon, lat, axes?.lonFirst), mask: grid.mask };
}

/** An axis whose cells follow each other without gaps. */
function tiling(name: string, { points, bounds }: FileAxis): GivenAxis | undefined {
  const isFalling = points[points.length - 1] < points[0];
  const pairs = isFalling ? bounds.toReversed() : bounds;
  const edges = Float64Array.from({ length: points.length + 1 }, (_, i) => pairs[Math.max(0, 2 * i - 1)]);
  const tiles = points.every((_, i) => Math.abs(pairs[2 * i] - edges[i]) < 1e-9 && edges[i] < edges[i + 1]);
  return tiles ? plainAxis(name, isFalling ? points.toReversed() : points, edges, isFalling) : undefined;
}

/** The points of rings that have the same longitudes. A pole of one point becomes a whole row. */
export function ringRaster({ cells, source }: DataGrid): DataGrid | undefined {
  if (!("mesh" in cells) || cells.location !== "vertex" || !cells.mesh.rings || cells.mesh.warps.length > 0)
    return undefined;
  const { latitudes, counts, firstLongitudes } = cells.mesh.rings;
  const [count, first] = [counts[counts.length >> 1], firstLongitudes[counts.length >> 1]];
  if (count < 2 || !counts.every((own, j) => own === 1 || (own === count && firstLongitudes[j] === first)))
    return undefined;
  const along = (length: number, shift: number): Float64Array =>
    Float64Array.from({ length }, (_, i) => first / DEGREE + (360 * (i + shift)) / count);
  const points = latitudes.map((latitude) => latitude / DEGREE).reverse();
  const edges = Float64Array.from([-90, ...points.slice(1).map((lat, j) => (points[j] + lat) / 2), 90]);
  return rasterGrid(
    source,
    plainAxis("lon", along(count, 0), along(count + 1, -0.5)),
    plainAxis("lat", points, edges, true),
  );
}
