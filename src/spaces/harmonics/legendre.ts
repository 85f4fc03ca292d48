import { checkCapacity } from "../../base/capacity.js";
import type { Rings } from "../../mesh/mesh.js";
import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import type { RingFourier } from "../rings/fourier.js";
import { BLOCK } from "../rings/layout.js";
import { kernels, LegendreArgs } from "./arguments.js";
import { OVERREAD } from "./layout.js";

/** Smaller values are stored as 0: they are lost in rounding, and the transforms skip them. */
const NEGLIGIBLE = 1e-16;

/**
 * The associated Legendre functions of a triangular truncation, in the order of its coefficients (see layout.ts). Each
 * has a mean square of 1, and there is no Condon-Shortley sign. The plain recurrence is safe to about T1900, where a
 * function that starts by underflowing could grow to matter. The table of the transforms outgrows memory long before.
 */
export class LegendreFunctions {
  readonly count: number;
  /** The ε of each coefficient, by which μ P(n) = ε(n + 1) P(n + 1) + ε(n) P(n - 1). */
  readonly epsilons: Float64Array;
  private readonly inverses: Float64Array;
  /** P(m, m) over the mth power of the cosine of latitude. */
  private readonly sectoral: Float64Array;

  constructor(readonly truncation: number) {
    this.count = this.start(truncation + 1);
    this.epsilons = new Float64Array(this.count);
    this.sectoral = new Float64Array(truncation + 1);
    for (let m = 0, k = 0; m <= truncation; m++) {
      this.sectoral[m] = m === 0 ? 1 : this.sectoral[m - 1] * Math.sqrt(1 + 0.5 / m);
      for (let n = m; n <= truncation + 1; n++)
        this.epsilons[k++] = Math.sqrt((n * n - m * m) / Math.abs(4 * n * n - 1));
    }
    this.inverses = this.epsilons.map((epsilon) => 1 / epsilon);
  }

  /** The index of the coefficient of order and degree m. */
  start(m: number): number {
    return (m * (2 * this.truncation + 5 - m)) / 2;
  }

  /** Writes order m at sine of latitude `sin` to `out`, from `at` in steps of `stride`. `power` stands for cosᵐ. */
  fill(m: number, sin: number, power: number, out: Float64Array, at: number, stride: number): void {
    const { epsilons, inverses } = this;
    const end = this.start(m + 1);
    let before = 0;
    let value = this.sectoral[m] * power;
    for (let k = this.start(m), place = at; ; place += stride) {
      out[place] = Math.abs(value) < NEGLIGIBLE ? 0 : value;
      if (++k === end) return;
      const next = (sin * value - epsilons[k - 1] * before) * inverses[k];
      before = value;
      value = next;
    }
  }
}

/** Between coefficients in the pool's arena, field after field, and the first fields of the rings' spectrum. */
export class LegendreTransform {
  private readonly args: BoundTo<typeof LegendreArgs>;
  private readonly forward: Loop<typeof LegendreArgs>;
  private readonly backward: Loop<typeof LegendreArgs>;

  constructor(
    private readonly pool: ThreadPool,
    rings: Pick<Rings, "latitudes" | "weights">,
    fourier: RingFourier,
    functions: LegendreFunctions,
  ) {
    const { arena } = pool;
    const blocks = Math.ceil(fourier.rows / BLOCK);
    const entries = (functions.count * blocks + OVERREAD) * BLOCK;
    checkCapacity(`truncation ${functions.truncation}`, 8 * entries);
    const table = arena.doubles(entries);
    const weights = arena.doubles(blocks * BLOCK);
    for (let row = 0; row < fourier.rows; row++) {
      weights[row] = rings.weights[row] / (2 * row + 1 === rings.weights.length ? 4 : 2);
    }
    tabulate(functions, rings.latitudes.subarray(0, fourier.rows), blocks, table);
    const { spectrumArgs } = fourier;
    const skips = arena.copyOf(skipsOf(functions, blocks, table));
    const scratch = arena.doubles((pool.threads * spectrumArgs.fieldBytes) / 8);
    const tables = { blocks, count: functions.count, table, skips, weights, scratch };
    this.args = LegendreArgs.bind(pool, { ...spectrumArgs, ...tables, fields: 0, coefficients: later });
    this.forward = kernels.loop(pool, "analyseOrders");
    this.backward = kernels.loop(pool, "synthesiseOrders");
  }

  analyse(coefficients: Float64Array): void {
    this.forward(this.on(coefficients));
  }

  synthesise(coefficients: Float64Array): void {
    this.backward(this.on(coefficients));
  }

  /** Arguments of their own for `coefficients`, for a kernel that calls those of the transforms. */
  bind(coefficients: Float64Array): BoundTo<typeof LegendreArgs> {
    const { threads: _, ...values } = this.on(coefficients).values;
    return LegendreArgs.bind(this.pool, values);
  }

  private on(coefficients: Float64Array): BoundTo<typeof LegendreArgs> {
    return this.args.set({ coefficients, fields: coefficients.length / (2 * this.args.values.count) });
  }
}

function tabulate(functions: LegendreFunctions, latitudes: Float64Array, blocks: number, table: Float64Array): void {
  const [sines, cosines] = [latitudes.map(Math.sin), latitudes.map(Math.cos)];
  for (let m = 0; m <= functions.truncation; m++) {
    const degrees = functions.truncation + 2 - m;
    for (let row = 0; row < latitudes.length; row++) {
      const line = functions.start(m) * blocks + Math.floor(row / BLOCK) * degrees;
      functions.fill(m, sines[row], cosines[row] ** m, table, line * BLOCK + (row % BLOCK), BLOCK);
    }
  }
}

function skipsOf(functions: LegendreFunctions, blocks: number, table: Float64Array): Int32Array {
  const skips = new Int32Array((functions.truncation + 1) * blocks);
  for (let k = 0, first = 0; k < skips.length; k++) {
    const degrees = functions.truncation + 2 - Math.floor(k / blocks);
    let zeros = 0;
    // A degree of each parity is always left.
    while (zeros < (degrees - 2) * BLOCK && table[first + zeros] === 0) zeros++;
    skips[k] = 2 * Math.floor(zeros / (2 * BLOCK));
    first += degrees * BLOCK;
  }
  return skips;
}
