import type { BandedOperator } from "../../solvers/banded/banded.js";
import { meridionalOperator } from "../../solvers/separable/separable.js";
import type { Calculus } from "./calculus.js";

/** The inverse of 1 - `second` ∇² + `fourth` ∇⁴ on spectra, with the Laplacian of finite volumes in latitude. */
export function implicitDiffusion(
  { lattice, fourier, meridian }: Calculus,
  second: number,
  fourth: number,
): BandedOperator {
  const { step, last, cosines } = meridian;
  const areas = cosines.map((cos) => (cos ? 2 * cos * Math.sin(step / 2) : 2 * Math.sin(step / 4) ** 2));
  const laplacian = (m: number, row: number, column: number): number => {
    if (Math.abs(row - column) > 1 || (m > 0 && meridian.isPole(row))) return 0;
    const [north, south] = [meridian.flux(row, row - 1) / areas[row], -meridian.flux(row, row) / areas[row]];
    if (column !== row) return column < row ? north : south;
    return -north - south - (m && (m / cosines[row]) ** 2);
  };
  const entry = (m: number, row: number, column: number): number => {
    let square = 0;
    for (let k = Math.max(0, row - 1); fourth > 0 && k <= Math.min(last, row + 1); k++) {
      square += laplacian(m, row, k) * laplacian(m, k, column);
    }
    return Number(row === column) - second * laplacian(m, row, column) + fourth * square;
  };
  const bandwidth = fourth > 0 ? 2 : 1;
  return meridionalOperator(lattice.pool, fourier, { solve: { lower: bandwidth, upper: bandwidth, entry } });
}
