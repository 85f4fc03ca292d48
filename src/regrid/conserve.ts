/** Conservative remapping of one field: each cell takes the mean of the source over its exact overlaps. */
import { checkCapacity } from "../base/capacity.js";
import { nodeWeights } from "../mesh/metric.js";
import { Sum } from "../numerics/sum.js";
import { keepBounds } from "./bounds.js";
import type { Normalisation } from "./choices.js";
import { allOverlaps } from "./overlap-job.js";
import { findOverlaps } from "./overlaps.js";
import { secondOrderPlan } from "./second-order.js";
import { checkAreas, isPartial, WHOLE } from "./site-map.js";
import { cellsRound, type Sites } from "./sites.js";
import { applyMatrix, entriesOf, type WeightList } from "./sparse.js";

/** One of the two grids. */
export interface Side {
  readonly sites: Sites;
  readonly values: Float64Array;
  /** For conservative remapping: each cell's area, and the share of it that took part. */
  readonly areas?: Float64Array;
  readonly fractions?: Float64Array;
  /** Over the area that the two grids share. */
  readonly integral?: number;
}

/** What a method gives: the two sides, and what each row of its weights is to be divided by. */
export interface Transfer {
  readonly source: Side;
  readonly target: Side;
  readonly divisors: Float64Array;
}

export function conserve(given: Side, sites: Sites, normalisation: Normalisation, list?: WeightList): Transfer {
  checkCapacity(`remapping ${given.values.length} values`, 24 * given.values.length);
  const [from, to] = [cellsRound(given.sites), cellsRound(sites)];
  checkAreas(from.areas, "source");
  checkAreas(to.areas, "target");
  const sourceRule = quadratureOf(given.sites);
  const known = sourceRule
    ? withIntegral(given.values, from.areas, integralOf(given.values, sourceRule))
    : given.values;
  const totals = new Float64Array(to.areas.length);
  const covered = new Float64Array(to.areas.length);
  const used = new Float64Array(from.areas.length);
  findOverlaps(to, from, (cell, source, area) => {
    if (Number.isNaN(known[source])) return;
    totals[cell] += area * known[source];
    covered[cell] += area;
    used[source] += area;
    list?.add(cell, source, area);
  });
  const divisors = normalisation === "fracarea" ? covered : to.areas.slice();
  const means = totals.map((total, cell) => (covered[cell] === 0 ? Number.NaN : total / divisors[cell]));
  const fractions = covered.map((area, cell) => area / to.areas[cell] || 0);
  const targetRule = fractions.some(isPartial) ? undefined : quadratureOf(sites);
  const values = targetRule ? withIntegral(means, targetRule, integralOf(means, divisors)) : means;
  for (let source = 0; source < used.length; source++) used[source] = used[source] / from.areas[source] || 0;
  return {
    source: {
      ...given,
      areas: from.areas,
      fractions: used,
      integral: integralOf(given.values, sourceRule ?? from.areas, used),
    },
    target: { sites, values, areas: to.areas, fractions, integral: integralOf(values, targetRule ?? divisors) },
    divisors,
  };
}

/** Of second order, or by the elements' own polynomials. */
export function conserveSecondOrder(
  given: Side,
  sites: Sites,
  { normalisation, bounded }: { normalisation: Normalisation; bounded?: boolean },
  list?: WeightList,
): Transfer {
  const mask = Uint8Array.from(given.values, (value) => Number(!Number.isNaN(value)));
  const { job, finish } = secondOrderPlan({ sites: given.sites, mask }, { sites });
  const { matrix, source, target } = finish(allOverlaps(job));
  const means = applyMatrix(matrix, given.values);
  const covered = target.areas.map((area, site) => area * target.fractions[site]);
  if (bounded) keepBounds(matrix, given.values, means, covered);
  const divisors = target.fractions.map((share) => (normalisation === "destarea" && isPartial(share) ? 1 / share : 1));
  if (list) {
    const { rows, columns, values } = entriesOf(matrix);
    for (let k = 0; k < rows.length; k++) list.add(rows[k], columns[k], values[k]);
  }
  const used = source.areas.map((area, site) => area * source.fractions[site]);
  return {
    source: { ...given, ...source, integral: integralOf(given.values, used) },
    target: {
      sites,
      values: means.map((mean, site) => mean / divisors[site]),
      ...target,
      integral: integralOf(means, covered),
    },
    divisors,
  };
}

function quadratureOf(sites: Sites): Float64Array | undefined {
  return "mesh" in sites && sites.location === "node" && sites.mesh.nodes
    ? nodeWeights(sites.mesh, sites.mesh.nodes)
    : undefined;
}

function integralOf(values: Float64Array, areas: Float64Array, shares?: Float64Array): number {
  const total = new Sum();
  for (let i = 0; i < values.length; i++) {
    const share = shares && shares[i] < 1 - WHOLE ? shares[i] : 1;
    if (!Number.isNaN(values[i])) total.add(values[i] * areas[i] * share);
  }
  return total.value;
}

/**
 * A node's quadrature weight is not quite the area of its cell, so the two give slightly different integrals. This
 * makes up the difference by adding a multiple of (value - least)(greatest - value), which keeps constants and
 * bounds. A field with gaps, or too rough for so gentle a change, is left as it is.
 */
function withIntegral(values: Float64Array, areas: Float64Array, wanted: number): Float64Array {
  const least = values.reduce((a, b) => Math.min(a, b));
  const greatest = values.reduce((a, b) => Math.max(a, b));
  const room = values.map((value) => (value - least) * (greatest - value));
  const multiple = (wanted - integralOf(values, areas)) / integralOf(room, areas);
  return Math.abs(multiple) * (greatest - least) <= 1 ? values.map((value, i) => value + multiple * room[i]) : values;
}
