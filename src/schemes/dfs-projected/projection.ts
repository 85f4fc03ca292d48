import { ringLatitudes } from "../../grids/latitudes.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { quickLength } from "../../solvers/fft/fft.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { DoubleFourier } from "../../spaces/double-fourier/transform.js";
import { LegendreFunctions, LegendreTransform } from "../../spaces/harmonics/legendre.js";

/** What is left of the harmonics of one degree in one field. */
export type Response = (degree: number, field: number) => number;

/**
 * The least-squares projection of scalar series on the spherical harmonics of a triangular truncation. Its integrals
 * are exact, as it takes them on rings of its own that are enough for the product of a series and a harmonic.
 */
export class HarmonicProjection {
  private readonly functions: LegendreFunctions;
  private readonly fine: DoubleFourier;
  private readonly legendre: LegendreTransform;
  private readonly harmonics: Float64Array;
  private readonly arithmetic: VectorArithmetic;

  /** The truncation is the highest order of `dfs`. */
  constructor(
    private readonly pool: ThreadPool,
    { orders, degrees }: DoubleFourier,
    fields: number,
  ) {
    const nlat = quickLength(degrees + orders - 1);
    this.functions = new LegendreFunctions(orders - 1);
    // Nothing is transformed along these rings, so they need no length.
    this.fine = new DoubleFourier(pool, { kind: "offset", nlon: 1, nlat }, { orders, degrees, fields });

    this.legendre = new LegendreTransform(pool, ringLatitudes("offset", nlat), this.fine.rings, this.functions);
    this.harmonics = pool.arena.doubles(2 * fields * this.functions.count);
    this.arithmetic = new VectorArithmetic(pool);
  }

  /** A function that projects the coefficients of `scalars` in place. */
  projector(scalars: readonly Float64Array[], response: Response = () => 1): () => void {
    const { functions, legendre } = this;
    const harmonics = this.harmonics.subarray(0, 2 * scalars.length * functions.count);
    const factors = this.pool.arena.doubles(harmonics.length);
    for (let field = 0; field < scalars.length; field++) {
      for (let m = 0; m <= functions.truncation; m++) {
        let at = 2 * (field * functions.count + functions.start(m));
        for (let n = m; n <= functions.truncation; n++, at += 2) factors.fill(response(n, field), at, at + 2);
      }
    }
    const meridians = this.fine.meridians(scalars);
    return () => {
      meridians.synthesise();
      legendre.analyse(harmonics);
      this.arithmetic.addProduct(harmonics, 1, harmonics, factors);
      legendre.synthesise(harmonics);
      meridians.analyse();
    };
  }
}
