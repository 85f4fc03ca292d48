import { checkCapacity } from "../base/capacity.js";
import type { StencilAt } from "../mesh/evaluate.js";
import { pointAt } from "../sphere/vector.js";
import { checkAreas, coverOf, type MapPlan, type MaskedSites, type SiteMap } from "./site-map.js";
import { cellsRound, linearStencils, nearestSiteStencils, pointsOf, siteCount } from "./sites.js";
import { assemble, columnSums, divideRows, rowSums, WeightList } from "./sparse.js";

/** A weight below this is round-off, as at a point that is itself a vertex. */
const NO_WEIGHT = 1e-11;

/** Each cell takes the mean of the source over its exact overlaps. */
export function firstOrderPlan(source: MaskedSites, target: MaskedSites): MapPlan {
  const count = siteCount(source.sites) + siteCount(target.sites);
  checkCapacity(`a map between ${count} cells`, 60 * count, count);
  const [from, to] = [cellsRound(source.sites), cellsRound(target.sites)];
  checkAreas(from.areas, "source");
  checkAreas(to.areas, "target");
  const basis = { kind: "constant" } as const;
  return {
    job: { source: { cells: from, mask: source.mask, basis }, target: { cells: to, mask: target.mask, basis } },
    finish(batches) {
      const matrix = assemble(batches, to.areas.length, from.areas.length);
      const [used, covered] = [columnSums(matrix), rowSums(matrix)];
      divideRows(matrix, covered);
      return { matrix, source: coverOf(from.areas, used), target: coverOf(to.areas, covered) };
    },
  };
}

/** A target that needs a masked value has no weights. */
export function interpolationMap(source: MaskedSites, target: MaskedSites, method: "linear" | "nearest"): SiteMap {
  const stencilAt: StencilAt = (method === "linear" ? linearStencils : nearestSiteStencils)(source.sites);
  const points = pointsOf(target.sites);
  const [sources, targets] = [siteCount(source.sites), points.length / 3];
  const [used, reached] = [new Float64Array(sources), new Float64Array(targets)];
  const list = new WeightList();
  for (let site = 0; site < targets; site++) {
    if (target.mask?.[site] === 0 || Number.isNaN(points[3 * site])) continue;
    const { indices, weights } = stencilAt(pointAt(points, site)) ?? { indices: [], weights: [] };
    let [total, isWhole] = [0, indices.length > 0];
    for (let k = 0; k < indices.length; k++) {
      if (Math.abs(weights[k]) <= NO_WEIGHT) continue;
      total += weights[k];
      isWhole &&= source.mask?.[indices[k]] !== 0;
    }
    for (let k = 0; isWhole && k < indices.length; k++) {
      if (Math.abs(weights[k]) <= NO_WEIGHT) continue;
      list.add(site, indices[k], weights[k] / total);
      used[indices[k]] = 1;
      reached[site] = 1;
    }
  }
  return {
    matrix: assemble(list.pieces, targets, sources),
    source: { areas: new Float64Array(sources), fractions: used },
    target: { areas: new Float64Array(targets), fractions: reached },
  };
}
