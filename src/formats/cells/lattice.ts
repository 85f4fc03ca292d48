/** The Lagrange cells of Gmsh and VTK, whose points are evenly spaced, and their polynomials. */
import { dubiner } from "../../element/dubiner.js";
import { lagrangeBasis } from "../../element/line.js";
import { apply, fromRows, invert, transpose } from "../../numerics/dense.js";

type LatticeIndex = [number, number];

/** A kind of cell. Its corners come first, counter-clockwise. */
export interface CellKind {
  readonly corners: 3 | 4;
  readonly order: number;
  /** Where each point stands, in steps along the first side and the last. */
  readonly lattice: readonly LatticeIndex[];
}

export type Ordering = (corners: 3 | 4, order: number) => CellKind;

const inner = (order: number): number[] => Array.from({ length: order - 1 }, (_, k) => k + 1);

function cornersOf(corners: number, n: number): LatticeIndex[] {
  const square: LatticeIndex[] = [
    [0, 0],
    [n, 0],
    [n, n],
    [0, n],
  ];
  return corners === 4 ? square : square.toSpliced(2, 1);
}

/** The corners, then the inner points of each side, counter-clockwise. */
function rim(corners: number, n: number): LatticeIndex[] {
  const ends = cornersOf(corners, n);
  const sides = ends.flatMap(([i, j], k) => {
    const [toI, toJ] = ends[(k + 1) % corners];
    return inner(n).map((step): LatticeIndex => [i + ((toI - i) / n) * step, j + ((toJ - j) / n) * step]);
  });
  return [...ends, ...sides];
}

function shells(corners: number, n: number): LatticeIndex[] {
  if (n <= 0) return n === 0 ? [[0, 0]] : [];
  return [
    ...rim(corners, n),
    ...shells(corners, n - (corners === 3 ? 3 : 2)).map(([i, j]): LatticeIndex => [i + 1, j + 1]),
  ];
}

/** Gmsh lists the rim, and then the interior as a smaller cell of the same shape. */
export const gmshCell: Ordering = (corners, order) => ({ corners, order, lattice: shells(corners, order) });

/** A serendipity cell, which has no interior points. */
export const rimCell: Ordering = (corners, order) => ({ corners, order, lattice: rim(corners, order) });

/** VTK's triangle is Gmsh's. The sides and the rows of its quadrilateral all run along the axes. */
export const vtkCell: Ordering = (corners, order) => {
  if (corners === 3) return gmshCell(corners, order);
  const row = (j: number): LatticeIndex[] => inner(order).map((i) => [i, j]);
  const column = (i: number): LatticeIndex[] => inner(order).map((j) => [i, j]);
  const sides = [...row(0), ...column(order), ...row(order), ...column(0)];
  return { corners, order, lattice: [...cornersOf(4, order), ...sides, ...inner(order).flatMap(row)] };
};

/** The (r, s) pairs of a cell's points, on the reference triangle or square. */
export function cellPoints({ corners, order, lattice }: CellKind): Float64Array {
  return Float64Array.from(lattice.flat(), (steps) => (corners === 3 ? steps / order : (2 * steps) / order - 1));
}

/** For each side, its points from corner to corner. */
export function cellSides({ corners, order, lattice }: CellKind): Int32Array[] {
  const along = rim(corners, order).map(([i, j]) => lattice.findIndex((pair) => pair[0] === i && pair[1] === j));
  return Array.from({ length: corners }, (_, k) =>
    Int32Array.of(k, ...inner(order).map((step) => along[corners + k * (order - 1) + step - 1]), (k + 1) % corners),
  );
}

/** A function that gives the value at (r, s) of the polynomial of each of a cell's points. */
export function cellBasis(kind: CellKind): (r: number, s: number) => Float64Array {
  const { corners, order, lattice } = kind;
  const size = lattice.length;
  if (corners === 4 && size === (order + 1) ** 2) {
    const line = lagrangeBasis(Float64Array.from({ length: order + 1 }, (_, k) => (2 * k) / order - 1));
    return (r, s) => {
      const [alongR, alongS] = [line(r), line(s)];
      return Float64Array.from(lattice, ([i, j]) => alongR[i] * alongS[j]);
    };
  }
  const modes = (r: number, s: number): ArrayLike<number> =>
    size === corners * order ? rimModes(corners, order, r, s) : dubiner(order, r, s).values;
  const points = cellPoints(kind);
  const toBasis = transpose(invert(fromRows(size, size, (k) => modes(points[2 * k], points[2 * k + 1]))));
  return (r, s) => apply(toBasis, modes(r, s));
}

/** A mode for each corner, and for each side those that vanish on the other sides. */
function rimModes(corners: number, order: number, r: number, s: number): number[] {
  const powers = (t: number, factor: number): number[] => inner(order).map((k) => factor * t ** (k - 1));
  if (corners === 3) {
    const shares = [1 - r - s, r, s];
    return shares.flatMap((a, k) => [a, ...powers(shares[(k + 1) % 3] - a, a * shares[(k + 1) % 3])]);
  }
  const sides = [1, -1].flatMap((sign) => [
    ...powers(r, (1 - r * r) * (1 + sign * s)),
    ...powers(s, (1 - s * s) * (1 + sign * r)),
  ]);
  return [1, r, s, r * s, ...sides];
}
