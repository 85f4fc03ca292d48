/** The implicit parts of a step, each a banded system for each zonal order. */
import { BandedOperator } from "../../solvers/banded/banded.js";
import type { Basis } from "./basis.js";
import { Diffused, Part, Unknown } from "./layout.js";

/**
 * Gravity waves, with `pull` and `reach` the span times gravity and times the reference depth. Slopes are unknowns
 * too, so the first derivative is applied twice, as eliminating the winds after collocation has it.
 */
export function helmholtzOperator(basis: Basis, pull: number, reach: number): BandedOperator {
  const { cosines, sines, step } = basis;
  function entry(m: number, row: number, column: number): number {
    const [j, k] = [Math.floor(row / Unknown.Size), Math.floor(column / Unknown.Size)];
    const [equation, unknown] = [row % Unknown.Size, column % Unknown.Size];
    if (equation === Unknown.SurfaceSlope || equation === Unknown.VSlope) {
      if (unknown === equation) return basis.mass(m + 1, j, k);
      return unknown === equation - 1 ? -basis.slope(m, j, k) : 0;
    }
    const identity = Number(row === column);
    if (!basis.holds(m, j)) return identity;
    if (basis.isPole(j)) {
      if (equation === Unknown.V || Math.abs(j - k) !== 1) return identity;
      if (unknown === Unknown.V) return reach * poleDivergence(sines[j], step, 1, 0);
      return unknown === Unknown.VSlope ? reach * poleDivergence(sines[j], step, 0, 1) : 0;
    }
    if (j !== k) return 0;
    if (equation === Unknown.V) return unknown === Unknown.SurfaceSlope ? pull * cosines[j] : identity;
    if (unknown === Unknown.VSlope) return reach / cosines[j];
    return identity * (1 + pull * reach * (basis.wavenumber(m, j) / cosines[j]) ** 2);
  }
  return new BandedOperator(basis.pool, {
    count: basis.orders,
    size: Unknown.Size * basis.rings,
    lines: { start: (m) => basis.modeOf(m, 0), stride: 2 },
    imaginary: 1,
    solve: { lower: Unknown.Size + 1, upper: 2 * Unknown.Size - 1, entry },
  });
}

/** The divergence at the pole z = ±1, which is the spline's curvature there, from V and its slope on the next ring. */
export function poleDivergence(z: number, step: number, value: number, slope: number): number {
  return (-6 * z * value) / step ** 2 - (2 * slope) / step;
}

/** The inverse of 1 - `second` ∇² + `fourth` ∇⁴, on the surface and, if `winds`, on vorticity and divergence. */
export function diffusionOperator(basis: Basis, second: number, fourth: number, winds: boolean): BandedOperator {
  const fields = winds ? Diffused.Minus + 1 : 1;
  function entry(line: number, j: number, k: number): number {
    const [m, spin] = [Math.floor(line / fields), [0, 1, -1][line % fields]];
    let squared = 0;
    for (let i = Math.max(j, k) - 1; i <= Math.min(j, k) + 1; i++) {
      squared += laplacian(basis, m, spin, j, i) * laplacian(basis, m, spin, i, k);
    }
    const images = spin ? basis.cosines[j] / basis.cosines[k] : 1;
    return Number(j === k) + images * (fourth * squared - second * laplacian(basis, m, spin, j, k));
  }
  return new BandedOperator(basis.pool, {
    count: fields * basis.orders,
    size: basis.rings,
    lines: { start: (line) => basis.modeOf(Math.floor(line / fields), 0) + 2 * (line % fields), stride: Part.Size },
    imaginary: 1,
    solve: { lower: 2, upper: 2, entry },
  });
}

/** The three-point Laplacian of order m of a scalar (spin 0) or of u ± iv (spin ±1), which has no value on a pole. */
function laplacian(basis: Basis, m: number, spin: number, j: number, k: number): number {
  const { rings, step, sines, cosines } = basis;
  const has = (i: number): boolean => i >= 0 && i < rings && basis.holds(m, i) && !(spin && basis.isPole(i));
  if (!has(j) || !has(k) || Math.abs(j - k) > 1) return 0;
  // A wind that blows over a pole does not vanish there, and the cell beside that pole then takes in the cap.
  const edge = (i: number): number => {
    const isCap = spin !== 0 && basis.isPole(i) && m + spin * sines[i] === 0;
    return isCap ? i * step : Math.max(0, Math.min(Math.PI, ((i + j) * step) / 2));
  };
  const conductance = (i: number): number =>
    Math.sin(edge(i)) / (step * (Math.cos(edge(j - 1)) - Math.cos(edge(j + 1))));
  if (j !== k) return conductance(k);
  const zonal = basis.isPole(j) ? 0 : (m * m + spin * spin + 2 * m * spin * sines[j]) / cosines[j] ** 2;
  return -conductance(j - 1) - conductance(j + 1) - zonal;
}
