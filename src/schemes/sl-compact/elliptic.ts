import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import type { ZonalFourier } from "../../solvers/separable/fourier.js";
import { BlockSolveArgs, kernels } from "./arguments.js";
import { PivotBlock } from "./layout.js";
import { type Meridian, STAGGERED } from "./meridian.js";

/** A 2 × 2 matrix, row by row. */
type Square = [number, number, number, number];

/**
 * Solves (∇² - μ²) g = F on the unit sphere, for g on the rows and z = ∂g/∂φ at the halves: equation (5) of Tolstykh
 * (2002), which is block-tridiagonal for each wavenumber. If μ is 0, F must have a mean of 0.
 */
export class EllipticSolver {
  private readonly args: BoundTo<typeof BlockSolveArgs>;
  private readonly loop: Loop<typeof BlockSolveArgs>;

  constructor(
    pool: ThreadPool,
    private readonly fourier: ZonalFourier,
    private readonly meridian: Meridian,
    private readonly muSquared: number,
  ) {
    const { rows, orders, orderStride } = fourier;
    const masses = pool.arena.doubles(3 * rows);
    for (let j = 0; j < rows; j++) for (const k of [0, 1, 2]) masses[3 * j + k] = meridian.mass(j, j + k - 1);
    const blocks = pool.arena.doubles(orders * rows * PivotBlock.Size);
    for (let m = 0; m < orders; m++) this.factor(m, blocks.subarray(m * rows * PivotBlock.Size));
    const spectra = { input: later, values: later, derivatives: later } as const;
    this.args = BlockSolveArgs.bind(pool, { rows, orders, orderStride, masses, blocks, ...spectra });
    this.loop = kernels.loop(pool, "solveBlocks");
  }

  /** All are spectra, and `g` may be `given`. */
  solve(given: Float64Array, g: Float64Array, z: Float64Array): void {
    this.loop(this.args.set({ input: given, values: g, derivatives: z }));
  }

  private factor(m: number, blocks: Float64Array): void {
    const { meridian, muSquared } = this;
    const { last, step, cosines } = meridian;
    const spacing = (2 * Math.PI) / this.fourier.nlon;
    const sine = Math.sin((m * spacing) / 2) ** 2;
    const symbol = (4 * sine) / (spacing ** 2 * (1 - sine / 3));
    const halves = meridian.stencil(STAGGERED, 1, "halves");
    const onValue = (j: number, row: number): number =>
      -meridian.mass(j, row) * (muSquared + (cosines[row] > 0 ? symbol / cosines[row] ** 2 : 0));
    // At a pole, g / cos φ of wavenumber 1 is the derivative there, which is taken from the two nearest halves.
    const limit = (distance: number): number => (m === 1 ? (symbol * STAGGERED[0] * (distance ? -1 : 9)) / 8 : 0);
    const onDerivative = (j: number, half: number): number =>
      meridian.flux(j, half) + (j === 1 ? limit(half) : 0) - (j === last - 1 ? limit(j - half) : 0);

    let eliminated: Square = [0, 0, 0, 0];
    for (let j = 0; j <= last; j++) {
      const isFixed = m > 0 ? meridian.isPole(j) : muSquared === 0 && j === 0;
      const [free, inner] = [Number(!isFixed), Number(j < last)];
      const below: Square = [free * onValue(j, j - 1), free * onDerivative(j, j - 1), 0, inner * STAGGERED[0]];
      const above: Square = [free * onValue(j, j + 1), 0, inner / step, j < last - 1 ? STAGGERED[2] : 0];
      const lost = product(below, eliminated);
      const inverse = inverted([
        (isFixed ? 1 : onValue(j, j)) - lost[0],
        free * onDerivative(j, j) - lost[1],
        -inner / step - lost[2],
        (inner ? halves.entry(m, j, j) : 1) - lost[3],
      ]);
      eliminated = product(inverse, above);
      blocks[j * PivotBlock.Size + PivotBlock.Given] = free * inverse[0];
      blocks[j * PivotBlock.Size + PivotBlock.Given + 1] = free * inverse[2];
      blocks.set(product(inverse, below), j * PivotBlock.Size + PivotBlock.Below);
      blocks.set(eliminated, j * PivotBlock.Size + PivotBlock.Above);
    }
  }
}

function product(a: Square, b: Square): Square {
  return [a[0] * b[0] + a[1] * b[2], a[0] * b[1] + a[1] * b[3], a[2] * b[0] + a[3] * b[2], a[2] * b[1] + a[3] * b[3]];
}

function inverted(a: Square): Square {
  const scale = 1 / (a[0] * a[3] - a[1] * a[2]);
  return [scale * a[3], -scale * a[1], -scale * a[2], scale * a[0]];
}
