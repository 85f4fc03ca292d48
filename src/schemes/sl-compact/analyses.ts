import type { Findings } from "../../model/analysis.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { Calculus } from "./calculus.js";

/** u, v, the vorticity and the divergence on the unit sphere, from the longitude and the sine and cosine of latitude. */
type AnalyticWind = (lon: number, sin: number, cos: number) => number[];

/** The two analytic winds of section 2 of Tolstykh (2002). */
const WINDS: Record<"wave" | "cross-polar", AnalyticWind> = {
  wave: (lon, sin, cos) => [
    cos * (1 + cos ** 2 * (4 * sin ** 2 - cos ** 2) * Math.cos(4 * lon)),
    -4 * cos ** 3 * sin * Math.sin(4 * lon),
    sin * (2 - 30 * cos ** 4 * Math.cos(4 * lon)),
    0,
  ],
  "cross-polar": (lon, sin, cos) => [
    sin * (sin ** 2 - 3 * cos ** 2) * Math.sin(lon) - cos / 2,
    sin ** 2 * Math.cos(lon),
    cos * (16 * cos ** 2 - 13) * Math.sin(lon) - sin,
    -Math.cos(lon) * sin * cos,
  ],
};

/** The relative l2 errors of u and v as recovered from their exact vorticity and divergence, and the largest error. */
export function recovery(nlat: number, wind: keyof typeof WINDS): Findings {
  const nlon = 2 * (nlat - 1);
  const calculus = new Calculus(new ThreadPool(1), nlat, nlon);
  const { lattice, fourier, meridian } = calculus;
  const exact = [0, 1, 2, 3].map(() => lattice.field());
  const cosineAt = (i: number): number => meridian.cosines[Math.floor(i / nlon)];
  for (let i = 0; i < lattice.size; i++) {
    const values = WINDS[wind]((2 * Math.PI * (i % nlon)) / nlon, lattice.points[2][i], cosineAt(i));
    for (const [k, field] of exact.entries()) field[i] = values[k];
  }
  const [vorticity, divergence] = exact.slice(2).map((values) => {
    const spectrum = fourier.allocate();
    calculus.analyse(values, spectrum);
    calculus.removeMean(spectrum);
    return spectrum;
  });
  const found = [lattice.field(), lattice.field()];
  calculus.wind(vorticity, divergence, found[0], found[1]);
  const [du, dv] = found.map((field, k) => field.map((value, i) => value - exact[k][i]));
  const norm = (field: Float64Array): number => Math.sqrt(field.reduce((sum, x, i) => sum + cosineAt(i) * x * x, 0));
  const fastest = (u: Float64Array, v: Float64Array): number =>
    u.reduce((most, east, i) => Math.max(most, Math.hypot(east, v[i])), 0);
  return {
    u: norm(du) / norm(exact[0]),
    v: norm(dv) / norm(exact[1]),
    linf: fastest(du, dv) / fastest(exact[0], exact[1]),
  };
}
