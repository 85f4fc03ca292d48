import { later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Bands } from "../../solvers/banded/banded.js";
import { quickLength } from "../../solvers/fft/fft.js";
import { ZonalFourier } from "../../solvers/separable/fourier.js";
import { JacobianArgs, kernels, ZonalDerivativeArgs } from "./arguments.js";
import { JacobianFactor, RECORD } from "./layout.js";
import { basisAt, type DubosSpace, type SplineForm } from "./space.js";

/** Galerkin's operators on the unit sphere. They take spectra (see layout.ts), and leave dropped splines alone. */
export class GalerkinOperators {
  readonly fourier: ZonalFourier;
  /** Minus the Laplacian. */
  readonly negativeLaplacian: BandedOperator;
  private readonly inverseMass: BandedOperator;
  private readonly invert: BandedOperator;
  private readonly factors: Float64Array[];
  private readonly integrals: Float64Array;
  private readonly spare: Float64Array;
  private readonly differentiate: (input: Float64Array) => void;
  private readonly integrateJacobian: () => void;

  constructor(
    pool: ThreadPool,
    readonly space: DubosSpace,
  ) {
    const { arena } = pool;
    const { splines, truncation, rule, mass, stiffness } = space;
    // The fewest that do not alias a product, come in fours, and have a quick transform.
    const nlon = 4 * quickLength(Math.ceil((3 * truncation + 1) / 4));
    this.fourier = new ZonalFourier(pool, { rows: splines.count, nlon, orders: truncation + 1 });
    this.inverseMass = this.banded(pool, mass);
    this.negativeLaplacian = this.banded(pool, mass, stiffness);
    // The stream function is 0 at the south pole, in place of the one equation that the others imply.
    this.invert = this.banded(
      pool,
      (m, i, j) => (m + i === 0 ? Number(j === 0) : stiffness(m, i, j)),
      (m, i, j) => (m + i === 0 ? 0 : -mass(m, i, j)),
    );
    const size = splines.count * nlon;
    this.factors = Array.from({ length: JacobianFactor.Size }, () => arena.doubles(size));
    this.integrals = arena.doubles(size);
    this.spare = this.fourier.allocate();
    const { orders, orderStride } = this.fourier;
    const zonal = ZonalDerivativeArgs.bind(pool, {
      orders,
      splines: splines.count,
      orderBytes: 8 * orderStride,
      input: later,
      output: this.spare,
    });
    const jacobian = JacobianArgs.bind(pool, {
      degree: splines.degree,
      bands: truncation,
      points: rule.points.length / truncation,
      rowBytes: 8 * nlon,
      weights: arena.copyOf(rule.weights.map((weight) => -weight)),
      table: arena.copyOf(tableOf(space)),
      factors: this.factors,
      output: this.integrals,
      scratch: arena.doubles(2 * RECORD * splines.count * pool.threads),
    });
    const [differentiate, integrate] = [kernels.loop(pool, "differentiate"), kernels.loop(pool, "integrateJacobian")];
    this.differentiate = (input) => differentiate(zonal.set({ input }));
    this.integrateJacobian = () => integrate(jacobian);
  }

  /** Sets `spectrum` from a field's integrals against the basis. */
  resolve(integrals: Float64Array, spectrum: Float64Array): void {
    this.spare.set(integrals);
    this.inverseMass.apply(this.spare, spectrum);
  }

  /** Sets `stream` to the stream function of a vorticity, and makes that the ψ of `transport`. */
  setWind(vorticity: Float64Array, stream: Float64Array): void {
    this.invert.apply(vorticity, stream);
    this.synthesise(stream, JacobianFactor.Stream, JacobianFactor.StreamEast);
  }

  /** Sets `tendency` to the projection of -J(ψ, advected). */
  transport(advected: Float64Array, tendency: Float64Array): void {
    this.synthesise(advected, JacobianFactor.Advected, JacobianFactor.AdvectedEast);
    this.integrateJacobian();
    this.fourier.analyse(this.integrals, this.spare);
    this.inverseMass.apply(this.spare, tendency);
  }

  /** Sets a factor, and another to its derivative in longitude. */
  private synthesise(spectrum: Float64Array, factor: JacobianFactor, east: JacobianFactor): void {
    const { fourier, spare } = this;
    this.differentiate(spectrum);
    fourier.synthesise(spectrum, this.factors[factor]);
    fourier.synthesise(spare, this.factors[east]);
  }

  private banded(pool: ThreadPool, solve: SplineForm, multiply?: SplineForm): BandedOperator {
    const { splines, dropped } = this.space;
    const bands = (form: SplineForm): Bands => ({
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

/** See `BasisEntry` in layout.ts. */
function tableOf({ splines, rule }: DubosSpace): Float64Array {
  return Float64Array.from(
    [...rule.points].flatMap((z) => {
      const { values, derivatives } = basisAt(splines, z);
      const cos = Math.sqrt((1 - z) * (1 + z));
      return [...values[0]].flatMap((even, k) => [
        even,
        values[1][k],
        derivatives[0][k] / cos,
        derivatives[1][k] / cos,
      ]);
    }),
  );
}
