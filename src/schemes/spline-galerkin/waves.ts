/**
 * Galerkin's form of the gravity and Coriolis terms, which is the same at every longitude. With M the mass matrix and
 * v taken times -i, half a step of them is M ± iS for each zonal wavenumber, where S is real and symmetric. So a step
 * of these terms alone keeps the energy of every mode, however long it is.
 */
import type { BoundTo, Loop } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { GalerkinWaveArgs, kernels, SplineSpectraArgs } from "./arguments.js";
import { type BilinearForm, kindOf, symbol } from "./basis.js";
import type { SplineField } from "./field.js";
import { FIELDS } from "./layout.js";

/** The eastward wind, the northward wind and the free surface. */
export type SplineFields = readonly [u: SplineField, v: SplineField, surface: SplineField];

export interface Medium {
  readonly radius: number;
  readonly gravity: number;
  readonly depth: number;
  coriolis(colatitude: number): number;
}

/** The parts of a matrix: M, and the terms of S by their factor in longitude. */
enum MatrixPart {
  Mass,
  Meridional,
  Zonal,
  Coriolis,
  Size,
}

export class GalerkinWaves {
  private readonly args: BoundTo<typeof GalerkinWaveArgs>;
  private readonly loops: Loop<typeof GalerkinWaveArgs>[];

  /** `span` is half a step. */
  constructor(pool: ThreadPool, fields: SplineFields, medium: Medium, span: number) {
    const { arena } = pool;
    const [u, v, surface] = fields;
    const { orders, nlon } = u.fourier;
    const { degree } = u.basis;
    const order = v.basis.on.onPoles ? [v, u, surface] : [u, surface, v];
    const [size, bandwidth] = [FIELDS * order[0].basis.on.rows, FIELDS * degree + 2];
    const kinds = [0, 1, 2].map((m) => termsOf(fields, order, medium, m, size, bandwidth));
    const tableSize = 2 * (size + bandwidth) * (bandwidth + 1);
    const tables = arena.doubles(orders * tableSize);
    const twists = arena.doubles(2 * FIELDS * orders);
    const courant = (span * Math.sqrt(medium.gravity * medium.depth)) / medium.radius;
    for (let m = 0; m < orders; m++) {
      const angle = (2 * Math.PI * m) / nlon;
      // The integral of the product of two splines is a spline of the distance between them.
      const [mass, mean] = [symbol(2 * degree + 1, 0, angle), symbol(2 * degree + 1, 0.5, angle)];
      const derivative = (-nlon * symbol(2 * degree + 1, 0.5, angle, 1)) / (2 * Math.PI);
      const [zonal, coriolis] = [(courant * derivative) / mass, (span * mean) / mass];
      const terms = kinds[kindOf(m)];
      const table = tables.subarray(m * tableSize, (m + 1) * tableSize);
      for (let k = 0, at = 0; at < terms.length; k += 2, at += MatrixPart.Size) {
        table[k] = terms[at + MatrixPart.Mass];
        table[k + 1] =
          courant * terms[at + MatrixPart.Meridional] +
          zonal * terms[at + MatrixPart.Zonal] +
          coriolis * terms[at + MatrixPart.Coriolis];
      }
      factor(table, size, bandwidth);
      const twist = (field: SplineField, value: number[]): void =>
        twists.set(value, 2 * (FIELDS * m + order.indexOf(field)));
      twist(u, [Math.cos(angle / 2), -Math.sin(angle / 2)]);
      twist(v, [0, -1]);
      twist(surface, [Math.sqrt(medium.gravity / medium.depth), 0]);
    }
    const scratch = arena.doubles(2 * (size + 2 * bandwidth) * pool.threads);
    const members = order.map(({ given, found, fourier: { rows, orderStride } }) =>
      SplineSpectraArgs.bind(pool, { rows, orders, orderStride, given, found }),
    );
    this.args = GalerkinWaveArgs.bind(pool, { orders, unknowns: size, bandwidth, tables, twists, scratch, members });
    this.loops = [kernels.loop(pool, "multiplyWaves"), kernels.loop(pool, "solveWaves")];
  }

  /** From the fields' coefficients, finds their integrals after an explicit half step. */
  advance(): void {
    this.loops[0](this.args);
  }

  /** From their integrals, finds their coefficients after an implicit one. */
  solve(): void {
    this.loops[1](this.args);
  }
}

/** The `Term`s of each entry of a table (see layout.ts), for wavenumbers like m. */
function termsOf(
  [u, v, surface]: SplineFields,
  order: SplineField[],
  { coriolis }: Medium,
  m: number,
  size: number,
  bandwidth: number,
): Float64Array {
  const terms = new Float64Array(MatrixPart.Size * size * (bandwidth + 1));
  const place = (term: MatrixPart, test: SplineField, trial: SplineField, form: BilinearForm): void => {
    for (let i = order.indexOf(test); i < size; i += FIELDS) {
      for (let j = Math.max(0, i - bandwidth); j <= Math.min(size - 1, i + bandwidth); j++) {
        if (order[j % FIELDS] !== trial) continue;
        const at = Math.max(i, j) * (bandwidth + 1) + bandwidth - Math.abs(i - j);
        terms[MatrixPart.Size * at + term] = form(m, Math.floor(i / FIELDS), Math.floor(j / FIELDS));
      }
    }
  };
  for (const field of order) place(MatrixPart.Mass, field, field, field.mass);
  place(
    MatrixPart.Meridional,
    v,
    surface,
    v.basis.against(surface.basis, () => 1, 1),
  );
  place(
    MatrixPart.Zonal,
    u,
    surface,
    u.basis.against(surface.basis, (x) => 1 / Math.sin(x)),
  );
  place(
    MatrixPart.Coriolis,
    u,
    v,
    u.basis.against(v.basis, (x) => -coriolis(x) / Math.sin(x)),
  );
  return terms;
}

/** Replaces the lower half of a matrix by L and D. It needs no pivoting, as the real part is positive definite. */
function factor(table: Float64Array, size: number, bandwidth: number): void {
  const at = (i: number, j: number): number => 2 * (i * (bandwidth + 1) + bandwidth - (i - j));
  // The row of L D that is being found.
  const scaled = new Float64Array(2 * (bandwidth + 1));
  for (let i = 0; i < size; i++) {
    const first = Math.max(0, i - bandwidth);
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
