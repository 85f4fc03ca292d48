/** The implicit parts of a step, each a banded system for each zonal order. */
import { BandedOperator } from "../../solvers/banded/banded.js";
import type { CubicBasis } from "./basis.js";
import { Diffused, ImplicitUnknown, ModePart } from "./layout.js";

/**
 * Gravity waves, with `gDt` and `hDt` the span times gravity and times the reference depth. Derivatives are unknowns
 * too, so the first derivative is applied twice, as eliminating the winds after collocation has it.
 */
export function helmholtzOperator(basis: CubicBasis, gDt: number, hDt: number): BandedOperator {
  const { cosines, sines, step } = basis;
  function entry(m: number, row: number, column: number): number {
    const [j, k] = [Math.floor(row / ImplicitUnknown.Size), Math.floor(column / ImplicitUnknown.Size)];
    const [equation, unknown] = [row % ImplicitUnknown.Size, column % ImplicitUnknown.Size];
    if (equation === ImplicitUnknown.SurfaceDerivative || equation === ImplicitUnknown.VDerivative) {
      if (unknown === equation) return basis.mass(m + 1, j, k);
      return unknown === equation - 1 ? -basis.derivative(m, j, k) : 0;
    }
    const identity = Number(row === column);
    if (!basis.holds(m, j)) return identity;
    if (basis.isPole(j)) {
      if (equation === ImplicitUnknown.V || Math.abs(j - k) !== 1) return identity;
      if (unknown === ImplicitUnknown.V) return hDt * poleDivergence(sines[j], step, 1, 0);
      return unknown === ImplicitUnknown.VDerivative ? hDt * poleDivergence(sines[j], step, 0, 1) : 0;
    }
    if (j !== k) return 0;
    if (equation === ImplicitUnknown.V)
      return unknown === ImplicitUnknown.SurfaceDerivative ? gDt * cosines[j] : identity;
    if (unknown === ImplicitUnknown.VDerivative) return hDt / cosines[j];
    return identity * (1 + gDt * hDt * (basis.wavenumber(m, j) / cosines[j]) ** 2);
  }
  return new BandedOperator(basis.pool, {
    count: basis.orders,
    size: ImplicitUnknown.Size * basis.rings,
    lines: { start: (m) => basis.modeOf(m, 0), stride: 2 },
    imaginary: 1,
    solve: { lower: ImplicitUnknown.Size + 1, upper: 2 * ImplicitUnknown.Size - 1, entry },
  });
}

/** The divergence at the pole z = ±1, which is the spline's curvature there, from V and its derivative on the next ring. */
export function poleDivergence(z: number, step: number, value: number, derivative: number): number {
  return (-6 * z * value) / step ** 2 - (2 * derivative) / step;
}

/** The inverse of 1 - `second` ∇² + `fourth` ∇⁴, on the surface and, if `winds`, on vorticity and divergence. */
export function diffusionOperator(basis: CubicBasis, second: number, fourth: number, winds: boolean): BandedOperator {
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
    lines: { start: (line) => basis.modeOf(Math.floor(line / fields), 0) + 2 * (line % fields), stride: ModePart.Size },
    imaginary: 1,
    solve: { lower: 2, upper: 2, entry },
  });
}

/** The three-point Laplacian of order m of a scalar (spin 0) or of u ± iv (spin ±1), which has no value on a pole. */
function laplacian(basis: CubicBasis, m: number, spin: number, j: number, k: number): number {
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
