import { kernelModule } from "../../runtime/kernel-module.js";
import type { Operators } from "../../spaces/double-fourier/cheong.js";
import { Projection } from "./layout.js";
import { Pencil } from "./pencil.js";

/** Below this order, every series is a sum of spherical harmonics. */
const FIRST_ORDER = 3;

/**
 * The spherical harmonics filter of Cheong (2000). It expands a field in the eigenvectors of the discrete Laplacian,
 * and keeps those that are spherical harmonics. Their eigenvalues are known, so each vector costs one recurrence.
 */
export function projector(operators: Operators): (field: Float64Array) => void {
  const { pool, dfs } = operators.algebra;
  pool.arena.checkRoom(4 * operators.truncation ** 3);
  const { prepare, project } = kernelOf(operators);
  for (let m = FIRST_ORDER; m < dfs.orders; m++) prepare(m, (length) => pool.arena.doubles(length));
  return (field) => project(field, FIRST_ORDER, dfs.orders);
}

/** The same filter for one use. It holds the eigenvectors of only one order at a time. */
export function projectOnce(operators: Operators, fields: readonly Float64Array[]): void {
  const { pool, dfs } = operators.algebra;
  const { prepare, project } = kernelOf(operators);
  const room = pool.arena.doubles((operators.truncation + 1) ** 2);
  for (let m = FIRST_ORDER; m < dfs.orders; m++) {
    prepare(m, () => room);
    for (const field of fields) project(field, m, m + 1);
  }
}

interface Kernel {
  /** Finds the eigenvectors of one order, and stores them in the room that it is given. */
  prepare(m: number, roomFor: (length: number) => Float64Array): void;
  project(field: Float64Array, begin: number, end: number): void;
}

function kernelOf(operators: Operators): Kernel {
  const { pool, dfs } = operators.algebra;
  const degrees = operators.truncation + 1;
  const lines = pool.arena.integers(4 * dfs.orders);
  const plan = pool.arena.plan(Projection.Slots, {
    [Projection.Degrees]: degrees,
    [Projection.OrderBytes]: 8 * dfs.orderStep,
    [Projection.Modes]: lines.byteOffset,
    [Projection.Scratch]: pool.arena.doubles(2 * pool.threads * degrees).byteOffset,
  });
  const loop = pool.loop(kernelModule(import.meta.url), "projectOrders");
  return {
    prepare(m, roomFor) {
      const pencils = [1, 2].map((first) => new Pencil(operators, m, first));
      let room = roomFor(pencils.reduce((total, { exact, size }) => total + 2 * exact * size, 0));
      for (const [parity, pencil] of pencils.entries()) {
        lines.set([pencil.exact, room.byteOffset], 4 * m + 2 * parity);
        for (let mode = 0; mode < pencil.exact; mode++, room = room.subarray(2 * pencil.size)) {
          pencil.eigenvectors(pencil.degreeOf(mode), room);
        }
      }
    },
    project(field, begin, end) {
      plan.set(Projection.Field, field.byteOffset);
      loop(plan, end, begin);
    },
  };
}
