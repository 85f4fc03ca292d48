/**
 * Galerkin's form of the gravity and Coriolis terms, which is the same at every longitude. With M the mass matrix and
 * v taken times -i, half a step of them is M ± iS for each zonal wavenumber, where S is real and symmetric. So a step
 * of these terms alone keeps the energy of every mode, however long it is.
 */
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { type Form, kindOf, symbol } from "./basis.js";
import type { SplineField } from "./field.js";
import { FIELDS, Member, Wave } from "./layout.js";

/** The eastward wind, the northward wind and the free surface. */
export type Fields = readonly [u: SplineField, v: SplineField, surface: SplineField];

export interface Medium {
  readonly radius: number;
  readonly gravity: number;
  readonly depth: number;
  coriolis(colatitude: number): number;
}

/** The parts of a matrix: M, and the terms of S by their factor in longitude. */
enum Term {
  Mass,
  Meridional,
  Zonal,
  Coriolis,
  Size,
}

export class Waves {
  private readonly plan: KernelPlan;
  private readonly loops: Loop[];
  private readonly orders: number;

  /** `span` is half a step. */
  constructor(pool: ThreadPool, fields: Fields, medium: Medium, span: number) {
    const { arena } = pool;
    const [u, v, surface] = fields;
    const { orders, nlon } = u.fourier;
    const { degree } = u.basis;
    const order = v.basis.on.onPoles ? [v, u, surface] : [u, surface, v];
    const [size, reach] = [FIELDS * order[0].basis.on.rows, FIELDS * degree + 2];
    const kinds = [0, 1, 2].map((m) => termsOf(fields, order, medium, m, size, reach));
    const tableSize = 2 * (size + reach) * (reach + 1);
    const tables = arena.doubles(orders * tableSize);
    const twists = arena.doubles(2 * FIELDS * orders);
    const courant = (span * Math.sqrt(medium.gravity * medium.depth)) / medium.radius;
    for (let m = 0; m < orders; m++) {
      const angle = (2 * Math.PI * m) / nlon;
      // The integral of the product of two splines is a spline of the distance between them.
      const [mass, mean] = [symbol(2 * degree + 1, 0, angle), symbol(2 * degree + 1, 0.5, angle)];
      const slope = (-nlon * symbol(2 * degree + 1, 0.5, angle, 1)) / (2 * Math.PI);
      const [zonal, coriolis] = [(courant * slope) / mass, (span * mean) / mass];
      const terms = kinds[kindOf(m)];
      const table = tables.subarray(m * tableSize, (m + 1) * tableSize);
      for (let k = 0, at = 0; at < terms.length; k += 2, at += Term.Size) {
        table[k] = terms[at + Term.Mass];
        table[k + 1] =
          courant * terms[at + Term.Meridional] + zonal * terms[at + Term.Zonal] + coriolis * terms[at + Term.Coriolis];
      }
      factor(table, size, reach);
      const twist = (field: SplineField, value: number[]): void =>
        twists.set(value, 2 * (FIELDS * m + order.indexOf(field)));
      twist(u, [Math.cos(angle / 2), -Math.sin(angle / 2)]);
      twist(v, [0, -1]);
      twist(surface, [Math.sqrt(medium.gravity / medium.depth), 0]);
    }
    this.plan = arena.plan(Wave.Members + FIELDS * Member.Slots, {
      [Wave.Unknowns]: size,
      [Wave.Reach]: reach,
      [Wave.Tables]: tables.byteOffset,
      [Wave.Twists]: twists.byteOffset,
      [Wave.Scratch]: arena.doubles(2 * (size + 2 * reach) * pool.threads).byteOffset,
    });
    for (const [k, { given, found, fourier }] of order.entries()) {
      const first = Wave.Members + k * Member.Slots;
      this.plan.set(first + Member.Given, given.byteOffset);
      this.plan.set(first + Member.Found, found.byteOffset);
      this.plan.set(first + Member.Rows, fourier.rows);
      this.plan.set(first + Member.OrderBytes, 8 * fourier.orderStride);
    }
    this.loops = ["multiplyWaves", "solveWaves"].map((name) => pool.loop(kernelModule(import.meta.url), name));
    this.orders = orders;
  }

  /** From the fields' coefficients, finds their integrals after an explicit half step. */
  advance(): void {
    this.loops[0](this.plan, this.orders);
  }

  /** From their integrals, finds their coefficients after an implicit one. */
  solve(): void {
    this.loops[1](this.plan, this.orders);
  }
}

/** The `Term`s of each entry of a table (see layout.ts), for wavenumbers like m. */
function termsOf(
  [u, v, surface]: Fields,
  order: SplineField[],
  { coriolis }: Medium,
  m: number,
  size: number,
  reach: number,
): Float64Array {
  const terms = new Float64Array(Term.Size * size * (reach + 1));
  const place = (term: Term, test: SplineField, trial: SplineField, form: Form): void => {
    for (let i = order.indexOf(test); i < size; i += FIELDS) {
      for (let j = Math.max(0, i - reach); j <= Math.min(size - 1, i + reach); j++) {
        if (order[j % FIELDS] !== trial) continue;
        const at = Math.max(i, j) * (reach + 1) + reach - Math.abs(i - j);
        terms[Term.Size * at + term] = form(m, Math.floor(i / FIELDS), Math.floor(j / FIELDS));
      }
    }
  };
  for (const field of order) place(Term.Mass, field, field, field.mass);
  place(
    Term.Meridional,
    v,
    surface,
    v.basis.against(surface.basis, () => 1, 1),
  );
  place(
    Term.Zonal,
    u,
    surface,
    u.basis.against(surface.basis, (x) => 1 / Math.sin(x)),
  );
  place(
    Term.Coriolis,
    u,
    v,
    u.basis.against(v.basis, (x) => -coriolis(x) / Math.sin(x)),
  );
  return terms;
}

/** Replaces the lower half of a matrix by L and D. It needs no pivoting, as the real part is positive definite. */
function factor(table: Float64Array, size: number, reach: number): void {
  const at = (i: number, j: number): number => 2 * (i * (reach + 1) + reach - (i - j));
  // The row of L D that is being found.
  const scaled = new Float64Array(2 * (reach + 1));
  for (let i = 0; i < size; i++) {
    const first = Math.max(0, i - reach);
    for (let j = first; j <= i; j++) {
      const [entry, pivot] = [at(i, j), at(j, j)];
      let re = table[entry];
      let im = table[entry + 1];
      for (let k = 0, other = at(j, first); k < 2 * (j - first); k += 2, other += 2) {
        re -= scaled[k] * table[other] - scaled[k + 1] * table[other + 1];
        im -= scaled[k] * table[other + 1] + scaled[k + 1] * table[other];
      }
      scaled[2 * (j - first)] = re;
      scaled[2 * (j - first) + 1] = im;
      const square = table[pivot] ** 2 + table[pivot + 1] ** 2;
      table[entry] = j === i ? re : (re * table[pivot] + im * table[pivot + 1]) / square;
      table[entry + 1] = j === i ? im : (im * table[pivot] - re * table[pivot + 1]) / square;
    }
  }
}
