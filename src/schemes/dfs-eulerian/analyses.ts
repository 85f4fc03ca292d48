import { checkInteger } from "../../base/errors.js";
import { ringLatitudes } from "../../grids/latitudes.js";
import type { Findings } from "../../model/analysis.js";
import { jacobiAll } from "../../numerics/jacobi.js";
import { Sum } from "../../numerics/sum.js";
import { WholeSeries } from "../../spaces/double-fourier/whole-series.js";
import { Pencil } from "./pencil.js";

/** Table III of Cheong (2000): the relative error of each eigenvalue of the discrete Laplacian. */
export function eigenvalueErrors(truncation: number, m: number, isSymmetric: boolean): Findings {
  checkInteger("m", m, 1, truncation - 1);
  const pencil = new Pencil(new Bench(truncation).series.operators, m, isSymmetric ? 1 : 2);
  const eigenvalue = (degree: number): number => degree * (degree + 1);
  const errors = pencil.degrees().map((degree, mode) => 1 - eigenvalue(pencil.degreeOf(mode)) / eigenvalue(degree));
  const exact = errors.filter((error) => Math.abs(error) < 1e-12);
  return {
    exact: exact.length,
    rounding: largest(exact),
    ...Object.fromEntries(errors.map((error, mode) => [`mode${mode + 1}`, error])),
  };
}

/** Table I of Cheong (2000): the errors of ∇²u = g, and of (∇² - ε)∇²u = g, for the two lowest modes of one order. */
export function ellipticErrors(nlat: number, m: number, epsilon: number): Findings {
  checkInteger("m", m, 1, nlat - 1);
  const bench = new Bench(nlat);
  const sum = (weight: (eigenvalue: number) => number): Float64Array =>
    bench.tabulate((lon, lat) => {
      const waves = weight(-m * (m + 1)) * Math.cos(m * lon - 1);
      return Math.cos(lat) ** m * (waves + weight(-(m + 1) * (m + 2)) * Math.sin(lat) * Math.cos(m * lon - 2));
    });
  const exact = sum(() => 1);
  const errorOf = (u: Float64Array): number => {
    const misfit = u.map((value, k) => value - exact[k]);
    return Math.sqrt(inner(misfit, misfit) / inner(exact, exact));
  };
  const { series } = bench;
  const [laplacian, biharmonic] = [sum((value) => value), sum((value) => (value - epsilon) * value)];
  return {
    poisson: errorOf(series.helmholtz(laplacian, 0)),
    biharmonic: errorOf(series.helmholtz(series.helmholtz(biharmonic, epsilon), 0)),
  };
}

/**
 * Section 4.1 of Cheong et al. (2002), on 64 rings: the response at one degree, and over the harmonics of order m its
 * greatest relative error, and the greatest error of a value over the largest value.
 */
export function filterResponse(order: number, gamma: number, degree: number, m: number): Findings {
  checkInteger("m", m, 0, degree);
  const bench = new Bench(64);
  const findings = { response: 0, error: 0, misfit: 0 };
  for (let l = m; l < 64; l++) {
    const profiles = bench.latitudes.map((lat) => Math.cos(lat) ** m * jacobiAll(l - m, m, m, Math.sin(lat))[l - m]);
    const harmonic = bench.tabulate((lon, _, ring) => profiles[ring] * Math.cos(m * lon));
    const filtered = bench.series.filter(harmonic, order, gamma);
    const [response, exact] = [
      inner(filtered, harmonic) / inner(harmonic, harmonic),
      1 / (1 + gamma * (l * l + l) ** order),
    ];
    if (l === degree) findings.response = response;
    findings.error = Math.max(findings.error, Math.abs(response / exact - 1));
    const misfit = largest(filtered.map((value, k) => value - exact * harmonic[k]));
    findings.misfit = Math.max(findings.misfit, misfit / largest(harmonic));
  }
  return findings;
}

/**
 * Table II of Cheong et al. (2002), on 128 rings: how a filtered bell on the ring `ring` + 1/2 steps north of the
 * equator differs from one beside the equator, in its mean size and in its value five rings south.
 */
export function filterIsotropy(order: number, gamma: number, ring: number): Findings {
  const bench = new Bench(128);
  const measure = (row: number): number[] => {
    const centre = bench.latitudes[row];
    const bell = bench.tabulate((lon, lat) => {
      const haversine = Math.sin((lat - centre) / 2) ** 2 + Math.cos(lat) * Math.cos(centre) * Math.sin(lon / 2) ** 2;
      return Math.exp(-(((40 / Math.PI) * Math.asin(Math.sqrt(Math.min(1, haversine)))) ** 2));
    });
    const filtered = bench.series.filter(bell, order, gamma);
    const weights = bench.tabulate((_, __, j) => bench.weights[j]);
    return [inner(weights, filtered.map(Math.abs)), filtered[256 * (row + 5)]];
  };
  const [moved, still] = [measure(63 - ring), measure(63)];
  return { mean: moved[0] / still[0] - 1, point: moved[1] / still[1] - 1 };
}

/** An offset grid with twice as many meridians as rings. */
class Bench {
  readonly series: WholeSeries;
  readonly latitudes: Float64Array;
  readonly weights: Float64Array;

  constructor(nlat: number) {
    this.series = new WholeSeries({ kind: "offset", nlon: 2 * nlat, nlat });
    ({ latitudes: this.latitudes, weights: this.weights } = ringLatitudes("offset", nlat));
  }

  tabulate(value: (lon: number, lat: number, ring: number) => number): Float64Array {
    const nlon = 2 * this.latitudes.length;
    return new Float64Array(nlon * this.latitudes.length).map((_, k) => {
      const ring = Math.floor(k / nlon);
      return value((2 * Math.PI * (k % nlon)) / nlon, this.latitudes[ring], ring);
    });
  }
}

function inner(a: Float64Array, b: Float64Array): number {
  const sum = new Sum();
  for (let k = 0; k < a.length; k++) sum.add(a[k] * b[k]);
  return sum.value;
}

function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}
