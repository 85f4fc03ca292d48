import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Bands } from "../../solvers/banded/banded.js";
import { ZonalFourier } from "../../solvers/separable/fourier.js";
import { Factor, Jacobian, RECORD, Zonal } from "./layout.js";
import { basisAt, type Form, type Space } from "./space.js";

/** Galerkin's operators on the unit sphere. They take spectra (see layout.ts), and leave dropped splines alone. */
export class Operators {
  readonly fourier: ZonalFourier;
  /** Minus the Laplacian. */
  readonly diffuse: BandedOperator;
  private readonly unweigh: BandedOperator;
  private readonly invert: BandedOperator;
  private readonly factors: Float64Array[];
  private readonly integrals: Float64Array;
  private readonly spare: Float64Array;
  private readonly plans: KernelPlan[];
  private readonly loops: Loop[];

  constructor(
    pool: ThreadPool,
    readonly space: Space,
  ) {
    const { arena } = pool;
    const { splines, truncation, rule, mass, stiffness } = space;
    const nlon = meridiansFor(truncation);
    this.fourier = new ZonalFourier(pool, { rows: splines.count, nlon, orders: truncation + 1 });
    this.unweigh = this.banded(pool, mass);
    this.diffuse = this.banded(pool, mass, stiffness);
    // The stream function is 0 at the south pole, in place of the one equation that the others imply.
    this.invert = this.banded(
      pool,
      (m, i, j) => (m + i === 0 ? Number(j === 0) : stiffness(m, i, j)),
      (m, i, j) => (m + i === 0 ? 0 : -mass(m, i, j)),
    );
    const size = splines.count * nlon;
    const factors = arena.doubles(Factor.Size * size);
    this.factors = Array.from({ length: Factor.Size }, (_, k) => factors.subarray(k * size, (k + 1) * size));
    this.integrals = arena.doubles(size);
    this.spare = this.fourier.allocate();
    this.plans = [
      arena.plan(Zonal.Slots, { [Zonal.Splines]: splines.count, [Zonal.OrderBytes]: 8 * this.fourier.orderStride }),
      arena.plan(Jacobian.Slots, {
        [Jacobian.Degree]: splines.degree,
        [Jacobian.Bands]: truncation,
        [Jacobian.Points]: rule.points.length / truncation,
        [Jacobian.Weights]: arena.store(rule.weights.map((weight) => -weight)),
        [Jacobian.Table]: arena.store(tableOf(space)),
        [Jacobian.RowBytes]: 8 * nlon,
        [Jacobian.Factors]: factors.byteOffset,
        [Jacobian.Output]: this.integrals.byteOffset,
        [Jacobian.Scratch]: arena.doubles(2 * RECORD * splines.count * pool.threads).byteOffset,
      }),
    ];
    this.loops = ["differentiate", "integrateJacobian"].map((name) => pool.loop(kernelModule(import.meta.url), name));
  }

  /** Sets `spectrum` from a field's integrals against the basis. */
  resolve(integrals: Float64Array, spectrum: Float64Array): void {
    this.spare.set(integrals);
    this.unweigh.apply(this.spare, spectrum);
  }

  /** Sets `stream` to the stream function of a vorticity, and makes that the ψ of `transport`. */
  setWind(vorticity: Float64Array, stream: Float64Array): void {
    this.invert.apply(vorticity, stream);
    this.synthesise(stream, Factor.Stream);
  }

  /** Sets `rate` to the projection of -J(ψ, carried). */
  transport(carried: Float64Array, rate: Float64Array): void {
    this.synthesise(carried, Factor.Carried);
    this.loops[1](this.plans[1], this.fourier.nlon / 4);
    this.fourier.analyse(this.integrals, this.spare);
    this.unweigh.apply(this.spare, rate);
  }

  /** Sets a factor, and the next to its derivative in longitude. */
  private synthesise(spectrum: Float64Array, factor: Factor): void {
    const { fourier, spare } = this;
    this.plans[0].set(Zonal.Input, spectrum.byteOffset);
    this.plans[0].set(Zonal.Output, spare.byteOffset);
    this.loops[0](this.plans[0], fourier.orders);
    fourier.synthesise(spectrum, this.factors[factor]);
    fourier.synthesise(spare, this.factors[factor + 1]);
  }

  private banded(pool: ThreadPool, solve: Form, multiply?: Form): BandedOperator {
    const { splines, dropped } = this.space;
    const bands = (form: Form): Bands => ({
      lower: splines.degree,
      upper: splines.degree,
      entry: (m, row, column) => form(m, row + dropped[m], column + dropped[m]),
    });
    return new BandedOperator(pool, {
      count: dropped.length,
      size: (m) => splines.count - 2 * dropped[m],
      lines: { start: (m) => m * this.fourier.orderStride + 2 * dropped[m], stride: 2 },
      imaginary: 1,
      solve: bands(solve),
      multiply: multiply && bands(multiply),
    });
  }
}

/** See `Basis` in layout.ts. */
function tableOf({ splines, rule }: Space): Float64Array {
  return Float64Array.from(
    [...rule.points].flatMap((z) => {
      const { values, slopes } = basisAt(splines, z);
      const cos = Math.sqrt((1 - z) * (1 + z));
      return [...values[0]].flatMap((even, k) => [even, values[1][k], slopes[0][k] / cos, slopes[1][k] / cos]);
    }),
  );
}

/** The fewest that do not alias a product, come in fours, and have a quick transform. */
function meridiansFor(truncation: number): number {
  const isSmooth = (n: number): boolean => n === 1 || [2, 3, 5].some((prime) => n % prime === 0 && isSmooth(n / prime));
  let fours = Math.ceil((3 * truncation + 1) / 4);
  while (!isSmooth(fours)) fours++;
  return 4 * fours;
}
