// The analytic fields of TempestRemap's GenerateTestData, and their exact means over cells.
import { cubatureFor } from "../../src/regrid/overlap-job.ts";
import { regionsOf } from "../../src/regrid/region-cubature.ts";
import { cellsRound, nodesOf, pointsOf } from "../../src/regrid/sites.ts";

export const FIELDS = {
  Y22: (x, y) => 2 + x * x - y * y,
  Y16_32: (x, y, z) => 2 + (2 * z * Math.hypot(x, y)) ** 16 * Math.cos(16 * Math.atan2(y, x)),
  vortex(x, y, z) {
    const [sin, cos] = [Math.sin(0.6), Math.cos(0.6)];
    const rho = 3 * Math.hypot(y, x * sin - cos * z);
    const omega = rho && (1.5 * Math.sqrt(3) * Math.tanh(rho)) / Math.cosh(rho) ** 2 / rho;
    return 1 - Math.tanh((rho / 5) * Math.sin(Math.atan2(y, x * sin - cos * z) - 6 * omega));
  },
};

/** Values at nodes, and means over any other sites' cells. */
export function exactly(sites, f) {
  if (nodesOf(sites)) {
    const p = pointsOf(sites);
    return new Float64Array(p.length / 3).map((_, k) => f(p[3 * k], p[3 * k + 1], p[3 * k + 2]));
  }
  const cells = cellsRound(sites);
  const [cubature, regions] = [cubatureFor(cells, 6), regionsOf(cells)];
  return cells.areas.map((_, cell) => {
    const { points: p, filled } = cubature.over(regions, cell);
    let [total, area] = [0, 0];
    for (let at = 0; at < filled; at += 4) {
      total += p[at + 3] * f(p[at], p[at + 1], p[at + 2]);
      area += p[at + 3];
    }
    return total / area;
  });
}

/** The relative L1, L2 and greatest errors. */
export function errorsOf(values, exact, areas) {
  const norm = (f, power) =>
    exact.reduce((total, _, k) => total + areas[k] * Math.abs(f(k)) ** power, 0) ** (1 / power);
  const most = (f) => exact.reduce((worst, _, k) => Math.max(worst, Math.abs(f(k))), 0);
  const [error, own] = [(k) => values[k] - exact[k], (k) => exact[k]];
  return [norm(error, 1) / norm(own, 1), norm(error, 2) / norm(own, 2), most(error) / most(own)];
}
