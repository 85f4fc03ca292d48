import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Quotient } from "../../solvers/banded/banded.js";
import { ZonalFourier } from "../../solvers/separable/fourier.js";
import { Lattice } from "../../transport/lattice.js";
import { EllipticSolver } from "./elliptic.js";
import { Along } from "./layout.js";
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
  private readonly slope: BandedOperator;
  private readonly toRows: BandedOperator;
  private readonly toHalves: BandedOperator;
  private readonly spread: BandedOperator;
  /** The weight of each row in the mean that a divergence lacks. */
  private readonly weights: Float64Array;
  private readonly work: readonly Float64Array[];
  private readonly plan: KernelPlan;
  private readonly along: Loop;

  constructor(pool: ThreadPool, rows: number, nlon: number) {
    const [meridian, fourier] = [new Meridian(rows), new ZonalFourier(pool, { rows, nlon })];
    const latitudes = meridian.cosines.map((_, j) => Math.PI / 2 - j * meridian.step);
    this.lattice = new Lattice(pool, { latitudes, counts: new Int32Array(rows).fill(nlon) });
    [this.meridian, this.fourier] = [meridian, fourier];
    this.poisson = new EllipticSolver(pool, fourier, meridian, 0);
    const maps = [meridian.slope(), meridian.toRows(), meridian.toHalves(), meridian.spread()];
    [this.slope, this.toRows, this.toHalves, this.spread] = maps.map((map) => operatorOf(pool, fourier, map));
    const masses = latitudes.map((_, k) =>
      [k - 1, k, k + 1].reduce((sum, j) => sum + (j < 0 || j >= rows ? 0 : meridian.mass(j, k)), 0),
    );
    const total = masses.reduce((sum, mass) => sum + mass);
    this.weights = masses.map((mass) => mass / total);
    this.work = [0, 1, 2, 3].map(() => fourier.allocate());
    const spacing = (2 * Math.PI) / nlon;
    const symbol = (m: number): number => (3 * Math.sin(m * spacing)) / (spacing * (2 + Math.cos(m * spacing)));
    this.plan = pool.arena.plan(Along.Slots, {
      [Along.Rows]: rows,
      [Along.OrderBytes]: 8 * fourier.orderStride,
      [Along.Symbols]: pool.arena.store(Float64Array.from({ length: fourier.orders }, (_, m) => symbol(m))),
      [Along.Secants]: pool.arena.store(meridian.cosines.map((cos) => cos && 1 / cos)),
    });
    this.along = pool.loop(kernelModule(import.meta.url), "addDerivative");
  }

  gradient(scalar: Float64Array, east: Float64Array, north: Float64Array): void {
    const [x, y] = this.work;
    this.slope.apply(scalar, y);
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
    this.spread.apply(out);
    this.addEastward(x, out, sign);
    for (const at of this.polarPlaces()) out.fill(0, at, at + 2);
  }

  /** Sets `out` to `kept` times itself, plus the eastward derivative of `scalar` away from the poles. */
  private addEastward(scalar: Float64Array, out: Float64Array, kept: number): void {
    this.plan.set(Along.Input, scalar.byteOffset);
    this.plan.set(Along.Output, out.byteOffset);
    this.plan.set(Along.Kept, kept);
    this.along(this.plan, this.fourier.orders);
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
