/** The map between two grids as their files have them. */
import { InputError } from "../../base/errors.js";
import type { DataGrid } from "../../formats/data/data.js";
import { asRaster } from "../../formats/maps/as-raster.js";
import { betweenEntries, cellMask, type GridMap } from "../../formats/maps/grid-map.js";
import { diamondsOf } from "../../mesh/edge-fields.js";
import type { RemapMethod } from "../../regrid/choices.js";
import { firstOrderPlan, interpolationMap } from "../../regrid/first-order.js";
import { allOverlaps, type OverlapBatch, type OverlapJob } from "../../regrid/overlap-job.js";
import { chooseMethod, type RemapSettings } from "../../regrid/remap.js";
import { secondOrderPlan } from "../../regrid/second-order.js";
import type { MaskedSites, SiteMap } from "../../regrid/site-map.js";
import { hasCells, surfaceOf } from "../../regrid/sites.js";
import { threadedOverlaps } from "./threaded-overlaps.js";

export type WeightOptions = Pick<RemapSettings, "method" | "normalisation" | "bounded">;

export async function makeMap(
  source: DataGrid,
  target: DataGrid,
  options: WeightOptions,
  threads: number,
): Promise<GridMap> {
  const { job, finish } = planMap(source, target, options);
  return finish(job ? await threadedOverlaps(job, threads) : []);
}

/** The same on this thread alone, for a caller that cannot wait. */
export function makeMapNow(source: DataGrid, target: DataGrid, options: WeightOptions): GridMap {
  const { job, finish } = planMap(source, target, options);
  return finish(job ? allOverlaps(job) : []);
}

function planMap(
  source: DataGrid,
  target: DataGrid,
  options: WeightOptions,
): { job?: OverlapJob; finish(batches: readonly OverlapBatch[]): GridMap } {
  const grids = [asRaster(source), asRaster(target)];
  const [from, to] = grids.map(sitesOf);
  const method: RemapMethod = chooseMethod(options, hasCells(from.sites) && hasCells(to.sites));
  const renumbered = (map: SiteMap): GridMap => betweenEntries(map, method, grids[0], grids[1]);
  if (method === "linear" || method === "nearest")
    return { finish: () => renumbered(interpolationMap(from, to, method)) };
  const { job, finish } = (method === "conservative" ? firstOrderPlan : secondOrderPlan)(from, to);
  return { job, finish: (batches) => renumbered(finish(batches)) };
}

export function sitesOf(grid: DataGrid): MaskedSites {
  const { cells, size, source } = grid;
  const sites = !("mesh" in cells)
    ? { ...cells, name: source, values: new Float64Array(size) }
    : cells.location === "edge"
      ? ({ mesh: diamondsOf(cells.mesh), location: "face" } as const)
      : { ...cells, mesh: { ...cells.mesh, fields: [] } };
  if (surfaceOf(sites) === "plane") {
    throw new InputError(
      `${source} is on a plane, and maps and CF grids are of the sphere. Check --coordinates, or move one field between planes with orbmesh remap`,
    );
  }
  return { sites, mask: cellMask(grid) };
}
