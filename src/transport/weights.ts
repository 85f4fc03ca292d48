/**
 * The tables from which kernels take the weights of a stencil. One has an entry for equal spacing, then one for each
 * interval from -1 on. An entry has the weights' coefficients for each power of the fraction of the interval, and again
 * `halfBytes` later for the interval's second half.
 */
import type { Lattice } from "./lattice.js";

/**
 * `monotone` is the shape-preserving cubic of Williamson and Rasch (1989). `quartic` centres on the nearest point.
 * `spline` takes the coefficients that `BicubicSplines` gives, and not a field's values.
 */
export type Interpolation = "linear" | "cubic" | "quartic" | "quintic" | "monotone" | "spline";

export interface WeightTable {
  /** 2, 4 or 6 points, or 0 for the shape-preserving cubic. */
  readonly width: number;
  readonly weights: Float64Array;
  readonly entryBytes: number;
  readonly halfBytes: number;
}

const WIDTHS: Record<Interpolation, number> = { linear: 2, cubic: 4, quartic: 6, quintic: 6, monotone: 4, spline: 4 };

/** Six times the cubic B-splines of equal intervals, power by power. */
const B_SPLINES = [1, 4, 1, 0, -3, 0, 3, 0, 3, -6, 3, 0, -1, 3, -3, 1];

const known = new WeakMap<Lattice, Partial<Record<Interpolation, WeightTable>>>();

export function weightsOf(lattice: Lattice, method: Interpolation): WeightTable {
  const tables = known.get(lattice) ?? {};
  known.set(lattice, tables);
  tables[method] ??= tabulate(lattice, method);
  return tables[method];
}

function tabulate(lattice: Lattice, method: Interpolation): WeightTable {
  const width = WIDTHS[method];
  const even = Array.from({ length: width }, (_, k) => k + 1 - width / 2);
  const entries = [entryOf(method, even)];
  for (let j = -1; j < lattice.counts.length; j++) {
    const [top, bottom] = [lattice.colatitude(j), lattice.colatitude(j + 1)];
    const nodes = even.map((k) => (lattice.colatitude(j + k) - top) / (bottom - top));
    entries.push(entryOf(method, nodes));
  }
  const entryBytes = 8 * entries[0].length;
  return {
    width: method === "monotone" ? 0 : width,
    weights: lattice.pool.arena.copyOf(Float64Array.from(entries.flat())),
    entryBytes,
    halfBytes: method === "quartic" ? entryBytes / 2 : 0,
  };
}

function entryOf(method: Interpolation, nodes: number[]): number[] {
  if (method === "spline") return B_SPLINES.map((term) => term / 6);
  if (method === "monotone") return derivatives(lagrange(nodes));
  if (method !== "quartic") return lagrange(nodes).flat();
  const first = lagrange(nodes.slice(0, 5)).flatMap((power) => [...power, 0]);
  const second = lagrange(nodes.slice(1)).flatMap((power) => [0, ...power]);
  const highest = nodes.map(() => 0);
  return [...first, ...highest, ...second, ...highest];
}

/** For each power, its coefficient in the cardinal polynomial of each node. */
function lagrange(nodes: number[]): number[][] {
  const cardinals = nodes.map((own) => {
    let product = [1];
    for (const other of nodes.filter((node) => node !== own)) {
      product = [...product, 0].map((term, power, terms) => ((terms[power - 1] ?? 0) - other * term) / (own - other));
    }
    return product;
  });
  return nodes.map((_, power) => cardinals.map((cardinal) => cardinal[power]));
}

/** A cubic's derivatives at 0 and at 1 in terms of the three differences of its values, with each weight twice. */
function derivatives([, linear, square, cube]: number[][]): number[] {
  const atOne = linear.map((term, k) => term + 2 * square[k] + 3 * cube[k]);
  return [linear, atOne].flatMap((w) => [-w[0], w[2] + w[3], w[3]]).flatMap((weight) => [weight, weight]);
}
