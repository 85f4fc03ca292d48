import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { RingFourier } from "./fourier.js";
import type { RingGrid } from "./grid.js";
import { Factor, Wind } from "./layout.js";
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
  /** `Factor` for each coefficient. */
  readonly factors: Float64Array;
  /** The doubles in one field of coefficients. */
  readonly size: number;
  private readonly spare: Float64Array;
  private readonly plan: KernelPlan;
  private readonly toWinds: Loop;
  private readonly toCurls: Loop;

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
    this.factors = pool.arena.doubles((this.functions.count + 1) * Factor.Size);
    fillFactors(this.functions, this.factors);
    this.spare = this.allocate(2);
    this.plan = pool.arena.plan(Wind.Slots, {
      [Wind.Factors]: this.factors.byteOffset,
      [Wind.Count]: this.functions.count,
    });
    this.toWinds = pool.loop(kernelModule(import.meta.url), "windsOfCurls");
    this.toCurls = pool.loop(kernelModule(import.meta.url), "curlsOfWinds");
  }

  /** Room for that many fields of coefficients, between zeros that the derivatives may read. */
  allocate(fields: number): Float64Array {
    return this.pool.arena.doubles(fields * this.size + 4).subarray(2, -2);
  }

  /** A view of `count` fields of `coefficients`. */
  part(coefficients: Float64Array, first: number, count = 1): Float64Array {
    return coefficients.subarray(first * this.size, (first + count) * this.size);
  }

  /** Sets one field of coefficients from its values at the vertices. */
  analyse(values: Float64Array, coefficients: Float64Array): void {
    this.fourier.analyse(0, values);
    this.legendre.analyse(coefficients);
    for (let m = 0; m <= this.functions.truncation; m++) {
      const end = 2 * this.functions.start(m + 1);
      coefficients.fill(0, end - 2, end);
    }
  }

  synthesise(coefficients: Float64Array): Float64Array {
    this.legendre.synthesise(coefficients);
    return this.fourier.synthesise(0);
  }

  /** Sets two fields, the curl and the divergence, from the xyz of a tangent vector at each vertex. */
  analyseVectors(vectors: Float64Array, curls: Float64Array): void {
    for (const [field, values] of this.grid.windsOf(vectors).entries()) this.fourier.analyse(field, values);
    this.legendre.analyse(this.spare);
    this.map(this.toCurls, this.spare, curls);
  }

  synthesiseVectors(curls: Float64Array): Float64Array {
    this.legendre.synthesise(this.winds(curls));
    return this.grid.vectorsOf(this.fourier.synthesise(0), this.fourier.synthesise(1));
  }

  /** The coefficients of u cos φ and v cos φ. By default they hold only until the next transform of vectors. */
  winds(curls: Float64Array, winds: Float64Array = this.spare): Float64Array {
    this.map(this.toWinds, curls, winds);
    return winds;
  }

  private map(loop: Loop, input: Float64Array, output: Float64Array): void {
    this.plan.set(Wind.Input, input.byteOffset);
    this.plan.set(Wind.Output, output.byteOffset);
    loop(this.plan, this.functions.count);
  }
}

function fillFactors({ truncation, epsilons }: LegendreFunctions, factors: Float64Array): void {
  for (let m = 0, k = 0; m <= truncation; m++) {
    for (let n = m; n <= truncation + 1; n++, k++) {
      const at = k * Factor.Size;
      factors[at + Factor.Zonal] = n && m / (n * (n + 1));
      factors[at + Factor.Meridional] = n && epsilons[k] / n;
      factors[at + Factor.Eigenvalue] = n > truncation ? 0 : n * (n + 1);
    }
  }
}
