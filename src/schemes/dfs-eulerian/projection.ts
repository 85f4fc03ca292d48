import { later } from "../../runtime/kernels.js";
import type { CheongOperators } from "../../spaces/double-fourier/cheong.js";
import { EigenProjectionArgs, kernels } from "./arguments.js";
import { Pencil } from "./pencil.js";

/** Below this order, every series is a sum of spherical harmonics. */
const FIRST_ORDER = 3;

/**
 * The spherical harmonics filter of Cheong (2000). It expands a field in the eigenvectors of the discrete Laplacian,
 * and keeps those that are spherical harmonics. Their eigenvalues are known, so each vector costs one recurrence.
 */
export function projector(operators: CheongOperators): (field: Float64Array) => void {
  const { orders } = operators.algebra.dfs;
  const { prepare, project } = kernelOf(operators, true);
  for (let m = FIRST_ORDER, start = 0; m < orders; m++) start = prepare(m, start);
  return (field) => project(field, FIRST_ORDER, orders);
}

/** The same filter for one use. It holds the eigenvectors of only one order at a time. */
export function projectOnce(operators: CheongOperators, fields: readonly Float64Array[]): void {
  const { prepare, project } = kernelOf(operators, false);
  for (let m = FIRST_ORDER; m < operators.algebra.dfs.orders; m++) {
    prepare(m, 0);
    for (const field of fields) project(field, m, m + 1);
  }
}

interface ProjectionKernel {
  /** Stores the eigenvectors of one order from `start` on, and returns where they end. */
  prepare(m: number, start: number): number;
  project(field: Float64Array, begin: number, end: number): void;
}

function kernelOf(operators: CheongOperators, holdsAll: boolean): ProjectionKernel {
  const { pool, dfs } = operators.algebra;
  const degrees = operators.truncation + 1;
  // Each harmonic has two vectors, of at most half the degrees.
  const modeSize = (degrees + 1) * (holdsAll ? Math.ceil((degrees * (degrees + 1)) / 2) : degrees);
  const [lines, modes] = [pool.arena.integers(4 * dfs.orders), pool.arena.doubles(modeSize)];
  const scratch = pool.arena.doubles(2 * pool.threads * degrees);
  const args = EigenProjectionArgs.bind(pool, {
    ...dfs.shapeArgs,
    degrees,
    modeSize,
    lines,
    modes,
    scratch,
    field: later,
  });
  const loop = kernels.loop(pool, "projectOrders");
  return {
    prepare(m, start) {
      let at = start;
      for (const parity of [0, 1]) {
        const pencil = new Pencil(operators, m, parity + 1);
        lines.set([pencil.exact, at], 4 * m + 2 * parity);
        for (let mode = 0; mode < pencil.exact; mode++, at += 2 * pencil.size)
          pencil.eigenvectors(pencil.degreeOf(mode), modes.subarray(at));
      }
      return at;
    },
    project: (field, begin, end) => loop(args.set({ field }), end, begin),
  };
}
