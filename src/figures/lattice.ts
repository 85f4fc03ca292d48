/** Even lattices on the reference elements, at which curved faces and high-order fields are drawn. */
import { lineInterpolation } from "../element/line.js";
import { interpolationMatrix } from "../element/reference.js";
import type { Element } from "../mesh/nodes.js";
import { evenLattice } from "../mesh/subdivide.js";
import { apply, type Dense } from "../numerics/dense.js";

/** The numbers of steps that are used, so that a mesh with faces of every size needs only a few lattices. */
const STEPS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];

export interface PlotLattice {
  /** The number of points. */
  readonly size: number;
  /** Three points for each small triangle. */
  readonly triangles: Int32Array;
  /** Puts the interpolant of the element's nodal `values` at the lattice's points into `out`. */
  sample(values: Float64Array, out: Float64Array): void;
}

export const LARGEST_LATTICE: number = (STEPS[STEPS.length - 1] + 1) ** 2;

/** The fewest steps in use that are at least `wanted`, or the most that there are. */
export function stepsFor(wanted: number): number {
  let k = 0;
  while (k + 1 < STEPS.length && STEPS[k] < wanted) k++;
  return STEPS[k];
}

/** `steps + 1` even points from -1 to 1. */
export function evenPoints(steps: number): Float64Array {
  return Float64Array.from({ length: steps + 1 }, (_, k) => (2 * k) / steps - 1);
}

/** A function that gives an element's lattice of so many steps a side, and keeps it. */
export function latticeCache(): (element: Element, steps: number) => PlotLattice {
  const known = new Map<Element, PlotLattice[]>();
  return (element, steps) => {
    const lattices = known.get(element) ?? [];
    known.set(element, lattices);
    lattices[steps] ??=
      element.shape === "quad"
        ? squareLattice(lineInterpolation(element.line.points, evenPoints(steps)))
        : triangleLattice(element, steps);
    return lattices[steps];
  };
}

function squareLattice({ rows: m, columns: n, data }: Dense): PlotLattice {
  const triangles: number[] = [];
  for (let j = 0; j + 1 < m; j++) {
    for (let at = j * m; at + 1 < (j + 1) * m; at++) triangles.push(at, at + 1, at + m + 1, at, at + m + 1, at + m);
  }
  // Interpolates along the rows of `from`, and writes the result transposed. Two passes make the product.
  const pass = (from: Float64Array, rows: number, to: Float64Array): void => {
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < m; i++) {
        let total = 0;
        for (let k = 0; k < n; k++) total += data[i * n + k] * from[j * n + k];
        to[i * rows + j] = total;
      }
    }
  };
  const between = new Float64Array(m * n);
  const sample = (values: Float64Array, out: Float64Array): void => {
    pass(values, n, between);
    pass(between, m, out);
  };
  return { size: m * m, triangles: Int32Array.from(triangles), sample };
}

function triangleLattice(element: Element, steps: number): PlotLattice {
  const { size, points, cells } = evenLattice(3, steps);
  const matrix = interpolationMatrix(element, points);
  return { size, triangles: cells, sample: (values, out) => apply(matrix, values, out) };
}
