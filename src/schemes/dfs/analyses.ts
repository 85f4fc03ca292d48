import { checkInteger } from "../../base/errors.js";
import type { Findings } from "../../model/analysis.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { Algebra } from "../../spaces/double-fourier/algebra.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { DoubleFourier } from "../../spaces/double-fourier/transform.js";
import { LegendreFunctions } from "../../spaces/harmonics/legendre.js";
import { Galerkin } from "./galerkin.js";

/** The error of the Laplacian of the sum of the harmonics of each degree, over its largest value. */
export function laplacianError(truncation: number): Findings {
  const { dfs, galerkin, plain, fitted, project } = testBasis(truncation + 1, truncation + 1, truncation);
  const laplacian = galerkin.laplacianOf(fitted, dfs.allocate(), plain);
  const functions = new LegendreFunctions(truncation);
  const legendre = Array.from(dfs.colatitudes, (theta) => {
    const values = new Float64Array(functions.count);
    for (let m = 0; m <= truncation; m++) {
      functions.fill(m, Math.cos(theta), Math.sin(theta) ** m, values, functions.start(m), 1);
    }
    return values;
  });
  let error = 0;
  for (let degree = 1; degree <= truncation; degree++) {
    const values = tabulate(dfs, (m, j) => (m > degree ? 0 : legendre[j][functions.start(m) + degree - m]));
    dfs.analyse(Basis.Scalar, values, plain);
    project();
    laplacian();
    const misfit = dfs.synthesise(Basis.Scalar, plain).map((value, k) => value / degree / (degree + 1) + values[k]);
    error = Math.max(error, largest(misfit) / largest(values));
  }
  return { error };
}

/** Yoshimura's figure 2a: order 2, with a profile that is 1 north of 30°N and 0 elsewhere. */
export function stepRipples(nlat: number, truncation: number): Findings {
  checkInteger("the truncation", truncation, 3, nlat - 1);
  const { dfs, plain, project } = testBasis(3, nlat, truncation);
  const step = tabulate(dfs, (m, j) => Number(m === 2 && dfs.colatitudes[j] < Math.PI / 3));
  const south = dfs.shape.nlon * dfs.colatitudes.findIndex((theta) => theta > (5 * Math.PI) / 12);
  const ripple = (basis: Basis, adjust: () => void): number => {
    dfs.analyse(basis, step, plain);
    adjust();
    return largest(dfs.synthesise(basis, plain).subarray(south));
  };
  return { "least-squares": ripple(Basis.Scalar, project), division: ripple(Basis.Cheong, () => {}) };
}

interface TestBasis {
  readonly dfs: DoubleFourier;
  readonly galerkin: Galerkin;
  readonly plain: Float64Array;
  readonly fitted: Float64Array;
  /** Fits `plain`, and replaces it by the fit. */
  project(): void;
}

function testBasis(orders: number, nlat: number, truncation: number): TestBasis {
  const pool = new ThreadPool(1);
  const size = { orders, degrees: truncation + 1, fields: 1 };
  const dfs = new DoubleFourier(pool, { kind: "offset", nlon: 2 * orders, nlat }, size);
  const galerkin = new Galerkin(new Algebra(pool, dfs));
  const [plain, fitted] = [dfs.allocate(), dfs.allocate()];
  const solveFit = galerkin.fitter(plain, fitted);
  const expand = galerkin.algebra.assigner([plain, [1, galerkin.expansion, fitted]]);
  const project = (): void => {
    solveFit();
    expand();
  };
  return { dfs, galerkin, plain, fitted, project };
}

/** The sum over m of `profile(m, ring)` cos mλ. */
function tabulate(
  { shape: { nlon, nlat }, orders }: DoubleFourier,
  profile: (m: number, j: number) => number,
): Float64Array {
  const cosines = Float64Array.from({ length: nlon }, (_, i) => Math.cos((2 * Math.PI * i) / nlon));
  return new Float64Array(nlon * nlat).map((_, k) => {
    let sum = 0;
    for (let m = 0; m < orders; m++) sum += profile(m, Math.floor(k / nlon)) * cosines[(m * k) % nlon];
    return sum;
  });
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
