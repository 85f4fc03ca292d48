import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Quotient } from "../../solvers/banded/banded.js";
import { ZonalFourier } from "../../solvers/separable/fourier.js";
import { Lattice } from "../../transport/lattice.js";
import { kernels, ZonalDerivativeArgs } from "./arguments.js";
import { EllipticSolver } from "./elliptic.js";
import { Meridian } from "./meridian.js";

/**
 * The compact derivatives of Tolstykh (2002) on the unit sphere. A scalar is a spectrum, and a vector is the values of
 * its eastward and northward components on a lattice whose poles are whole rings.
 */
export class Calculus {
  readonly lattice: Lattice;
  readonly fourier: ZonalFourier;
  readonly meridian: Meridian;
  private readonly poisson: EllipticSolver;
  private readonly northward: BandedOperator;
  private readonly toRows: BandedOperator;
  private readonly toHalves: BandedOperator;
  private readonly meridionalDivergence: BandedOperator;
  /** The weight of each row in the mean that a divergence lacks. */
  private readonly weights: Float64Array;
  private readonly work: readonly Float64Array[];
  private readonly args: BoundTo<typeof ZonalDerivativeArgs>;
  private readonly along: Loop<typeof ZonalDerivativeArgs>;

  constructor(pool: ThreadPool, rows: number, nlon: number) {
    const [meridian, fourier] = [new Meridian(rows), new ZonalFourier(pool, { rows, nlon })];
    const latitudes = meridian.cosines.map((_, j) => Math.PI / 2 - j * meridian.step);
    this.lattice = new Lattice(pool, { latitudes, counts: new Int32Array(rows).fill(nlon) });
    [this.meridian, this.fourier] = [meridian, fourier];
    this.poisson = new EllipticSolver(pool, fourier, meridian, 0);
    const maps = [meridian.northward(), meridian.toRows(), meridian.toHalves(), meridian.meridionalDivergence()];
    [this.northward, this.toRows, this.toHalves, this.meridionalDivergence] = maps.map((map) =>
      operatorOf(pool, fourier, map),
    );
    const masses = latitudes.map((_, k) =>
      [k - 1, k, k + 1].reduce((sum, j) => sum + (j < 0 || j >= rows ? 0 : meridian.mass(j, k)), 0),
    );
    const total = masses.reduce((sum, mass) => sum + mass);
    this.weights = masses.map((mass) => mass / total);
    this.work = [0, 1, 2, 3].map(() => fourier.allocate());
    const spacing = (2 * Math.PI) / nlon;
    const symbol = (m: number): number => (3 * Math.sin(m * spacing)) / (spacing * (2 + Math.cos(m * spacing)));
    const { orders, orderStride } = fourier;
    const symbols = pool.arena.copyOf(Float64Array.from({ length: orders }, (_, m) => symbol(m)));
    const secants = pool.arena.copyOf(meridian.cosines.map((cos) => cos && 1 / cos));
    this.args = ZonalDerivativeArgs.bind(pool, {
      rows,
      orders,
      orderStride,
      symbols,
      secants,
      kept: 0,
      input: later,
      output: later,
    });
    this.along = kernels.loop(pool, "addDerivative");
  }

  gradient(scalar: Float64Array, east: Float64Array, north: Float64Array): void {
    const [x, y] = this.work;
    this.northward.apply(scalar, y);
    this.addEastward(scalar, x, 0);
    this.addAtPoles(y, x);
    this.fourier.synthesise(x, east);
    this.fourier.synthesise(y, north);
  }

  divergence(east: Float64Array, north: Float64Array, out: Float64Array): void {
    this.derivatives(east, north, 1, out);
  }

  curl(east: Float64Array, north: Float64Array, out: Float64Array): void {
    this.derivatives(north, east, -1, out);
  }

  /** The wind of equations (6) to (9). The vorticity and the divergence must have means of 0. */
  wind(vorticity: Float64Array, divergence: Float64Array, u: Float64Array, v: Float64Array): void {
    const [psi, chi, x, y] = this.work;
    this.poisson.solve(vorticity, psi, x);
    this.poisson.solve(divergence, chi, y);
    this.toRows.apply(x);
    this.toRows.apply(y);
    this.addEastward(psi, y, 1);
    this.addAtPoles(x, y);
    this.addEastward(chi, x, -1);
    for (const at of this.polarPlaces()) x.fill(0, at, at + 2);
    this.addAtPoles(y, x);
    this.fourier.synthesise(x, u);
    this.fourier.synthesise(y, v);
  }

  /** The spectrum of a scalar with one value at each pole. */
  analyse(values: Float64Array, out: Float64Array): void {
    const { fourier, meridian } = this;
    fourier.analyse(values, out);
    for (let at = fourier.orderStride; at < out.length; at += fourier.orderStride) {
      out[at] = out[at + 1] = out[at + 2 * meridian.last] = out[at + 2 * meridian.last + 1] = 0;
    }
  }

  removeMean(scalar: Float64Array): void {
    const mean = this.weights.reduce((sum, weight, j) => sum + weight * scalar[2 * j], 0);
    for (let j = 0; j < this.weights.length; j++) scalar[2 * j] -= mean;
  }

  /** The eastward derivative of `a`, plus `sign` times the northward divergence of `b`. */
  private derivatives(a: Float64Array, b: Float64Array, sign: number, out: Float64Array): void {
    const [x] = this.work;
    this.fourier.analyse(a, x);
    this.fourier.analyse(b, out);
    this.toHalves.apply(out);
    this.meridionalDivergence.apply(out);
    this.addEastward(x, out, sign);
    for (const at of this.polarPlaces()) out.fill(0, at, at + 2);
  }

  /** Sets `out` to `kept` times itself, plus the eastward derivative of `scalar` away from the poles. */
  private addEastward(scalar: Float64Array, out: Float64Array, kept: number): void {
    this.along(this.args.set({ input: scalar, output: out, kept }));
  }

  /** At a pole, a vector's eastward component is its `northward` one a quarter of a turn away. */
  private addAtPoles(northward: Float64Array, out: Float64Array): void {
    for (const [pole, at] of this.polarPlaces().entries()) {
      const sign = pole === 0 ? 1 : -1;
      out[at] += sign * northward[at + 1];
      out[at + 1] -= sign * northward[at];
    }
  }

  /** Where a spectrum holds wavenumber 1 of the north pole, and of the south. */
  private polarPlaces(): number[] {
    return [this.fourier.orderStride, this.fourier.orderStride + 2 * this.meridian.last];
  }
}

/** Wavenumbers above 1 differ only in their parity. */
function operatorOf(pool: ThreadPool, { orders, rows, orderStride }: ZonalFourier, map: Quotient): BandedOperator {
  const lines = { start: (m: number): number => m * orderStride, stride: 2 };
  const matrix = (m: number): number => Math.min(m, 2 + (m % 2));
  return new BandedOperator(pool, { ...map, count: orders, size: rows, matrix, lines, imaginary: 1 });
}
