import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { RingFourier } from "../rings/fourier.js";
import type { RingGrid } from "../rings/grid.js";
import { kernels, WindArgs } from "./arguments.js";
import { HarmonicFactor } from "./layout.js";
import { LegendreFunctions, LegendreTransform } from "./legendre.js";

/**
 * Spherical-harmonic transforms of scalars and tangent vectors on a Gaussian grid, in the grid's own frame and on the
 * unit sphere. A real field is the sum of c(m, n) P(m, n) exp(imλ), and of the conjugates of its terms with m > 0.
 * Arrays of coefficients come from `allocate`.
 */
export class Harmonics {
  readonly functions: LegendreFunctions;
  readonly fourier: RingFourier;
  readonly legendre: LegendreTransform;
  /** `HarmonicFactor` for each coefficient. */
  readonly factors: Float64Array;
  /** The doubles in one field of coefficients. */
  readonly size: number;
  private readonly spare: Float64Array;
  private readonly values: Float64Array[];
  private readonly args: BoundTo<typeof WindArgs>;
  private readonly toWinds: Loop<typeof WindArgs>;
  private readonly toCurls: Loop<typeof WindArgs>;

  /** `fields`, which is at least 2, is the most that will be transformed at once. */
  constructor(
    private readonly pool: ThreadPool,
    readonly grid: RingGrid,
    truncation: number,
    fields: number,
  ) {
    this.functions = new LegendreFunctions(truncation);
    this.size = 2 * this.functions.count;
    this.fourier = new RingFourier(pool, grid.rings.counts, truncation + 1, fields);
    this.legendre = new LegendreTransform(pool, grid.rings, this.fourier, this.functions);
    this.factors = pool.arena.doubles((this.functions.count + 1) * HarmonicFactor.Size);
    fillFactors(this.functions, this.factors);
    this.spare = this.allocate(2);
    this.values = [0, 1].map(() => pool.arena.doubles(grid.areas.length));
    const [east, north] = [this.part(this.spare, 0), this.part(this.spare, 1)];
    this.args = WindArgs.bind(pool, {
      count: this.functions.count,
      factors: this.factors,
      east,
      north,
      curl: later,
      divergence: later,
    });
    this.toWinds = kernels.loop(pool, "windsOfCurls");
    this.toCurls = kernels.loop(pool, "curlsOfWinds");
  }

  allocate(fields = 1): Float64Array {
    return this.pool.arena.doubles(fields * this.size);
  }

  /** n(n + 1) for the double at `index` in a field of coefficients, or 0 beyond the truncation. */
  eigenvalue(index: number): number {
    return this.factors[(index >> 1) * HarmonicFactor.Size + HarmonicFactor.Eigenvalue];
  }

  /** A view of `count` fields of `coefficients`. */
  part(coefficients: Float64Array, first: number, count = 1): Float64Array {
    return coefficients.subarray(first * this.size, (first + count) * this.size);
  }

  /** Sets one field of coefficients from its values at the vertices. */
  analyse(values: Float64Array, coefficients: Float64Array): void {
    this.values[0].set(values);
    this.fourier.analyse([this.values[0]]);
    this.legendre.analyse(coefficients);
    for (let m = 0; m <= this.functions.truncation; m++) {
      const end = 2 * this.functions.start(m + 1);
      coefficients.fill(0, end - 2, end);
    }
  }

  synthesise(coefficients: Float64Array): Float64Array {
    this.legendre.synthesise(coefficients);
    this.fourier.synthesise([this.values[0]]);
    return this.values[0].slice();
  }

  /** Sets the curl and the divergence from the xyz of a tangent vector at each vertex. */
  analyseVectors(vectors: Float64Array, curl: Float64Array, divergence: Float64Array): void {
    for (const [k, values] of this.grid.windsOf(vectors).entries()) this.values[k].set(values);
    this.fourier.analyse(this.values);
    this.legendre.analyse(this.spare);
    this.toCurls(this.args.set({ curl, divergence }));
  }

  synthesiseVectors(curl: Float64Array, divergence: Float64Array): Float64Array {
    this.legendre.synthesise(this.winds(curl, divergence));
    this.fourier.synthesise(this.values);
    return this.grid.vectorsOf(this.values[0], this.values[1]);
  }

  /** Two fields, the coefficients of u cos φ and v cos φ. They hold only until the next transform of vectors. */
  winds(curl: Float64Array, divergence: Float64Array): Float64Array {
    this.toWinds(this.args.set({ curl, divergence }));
    return this.spare;
  }
}

function fillFactors({ truncation, epsilons }: LegendreFunctions, factors: Float64Array): void {
  for (let m = 0, k = 0; m <= truncation; m++) {
    for (let n = m; n <= truncation + 1; n++, k++) {
      const at = k * HarmonicFactor.Size;
      factors[at + HarmonicFactor.Zonal] = n && m / (n * (n + 1));
      factors[at + HarmonicFactor.Meridional] = n && epsilons[k] / n;
      factors[at + HarmonicFactor.Eigenvalue] = n > truncation ? 0 : n * (n + 1);
    }
  }
}
