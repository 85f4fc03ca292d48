/**
 * A fit in double precision leaves the last digit or two of a rule wrong. One Newton step from errors that are summed
 * in long fixed-point numbers gives each weight and coordinate the double nearest to an exact rule's.
 */
import { dubiner, triangleSize } from "../dubiner.js";
import type { Orbit } from "../orbits.js";
import { cholesky, multiplyRows, solveFactored } from "./algebra.js";
import { ORBIT_SIZES } from "./angles.js";
import type { SymmetricBasis } from "./symmetry.js";

const BITS = 256n;
const ONE = 1n << BITS;

/** The orbits, with their weights first, after that step. `basis` holds the invariants up to `degree`. */
export function polish(orbits: readonly Orbit[], degree: number, basis: SymmetricBasis): Orbit[] {
  const { size } = basis;
  const columns = orbits.flatMap((orbit) => modeDerivatives(orbit, degree));
  const transposed = new Float64Array(columns.length * size);
  columns.forEach((modes, k) => {
    basis.combine(0, modes, transposed, k * size);
  });
  const jacobian = transposed.map((_, k) => transposed[(k % columns.length) * size + Math.floor(k / columns.length)]);
  const [gram, factor] = [0, 1].map(() => new Float64Array(size * size));
  multiplyRows(jacobian, jacobian, gram, size, size, columns.length, true);
  if (!cholesky(gram, 0, factor, size)) return [...orbits];
  const multipliers = new Float64Array(size);
  basis.combine(0, exactErrors(orbits, degree), multipliers, 0);
  solveFactored(factor, multipliers, size);
  const step = new Float64Array(columns.length);
  multiplyRows(transposed, multipliers, step, columns.length, 1, size);
  let at = 0;
  return orbits.map((orbit) => orbit.map((value) => value - step[at++]));
}

/** The derivatives, by each number of an orbit, of its share in the moments. They hold for the invariants. */
function modeDerivatives([weight, ...free]: Orbit, degree: number): Float64Array[] {
  const [r = 1 / 3, s = r] = free;
  const { values, derivativesR, derivativesS } = dubiner(degree, r, s);
  const derivatives = [
    [],
    [derivativesR.map((derivative, k) => derivative + derivativesS[k])],
    [derivativesR, derivativesS],
  ][free.length];
  const count = ORBIT_SIZES[free.length];
  return [
    values.map((value) => count * value),
    ...derivatives.map((modes) => modes.map((derivative) => count * weight * derivative)),
  ];
}

/** The rule's error in each Dubiner mode. Those that are odd about the mirror have none. */
function exactErrors(orbits: readonly Orbit[], degree: number): Float64Array {
  const sums = Array<bigint>(triangleSize(degree)).fill(0n);
  sums[0] = -ONE / 2n;
  const norms: number[] = [];
  for (const orbit of orbits) {
    const [weight, a = ONE / 3n, b = a] = orbit.map((value) => BigInt(Math.round(value * 2 ** Number(BITS))));
    const lambda = [a, b, ONE - a - b];
    const share = (weight * BigInt(ORBIT_SIZES[orbit.length - 1])) / 3n;
    for (let turn = 0; turn < 3; turn++) {
      const [r, s, t] = [0, 1, 2].map((k) => lambda[(turn + k) % 3]);
      const [across, up] = [homogeneousJacobi(r, t, degree), homogeneousJacobi(s, ONE - s, degree)];
      for (let i = 0; i <= degree; i += 2) {
        const first = (share * across(i, 0)) >> BITS;
        for (let j = 0; i + j <= degree; j++) {
          const mode = triangleSize(i + j - 1) + i;
          sums[mode] += (first * up(j, 2 * i + 1)) >> BITS;
          norms[mode] = Math.sqrt(2 * (2 * i + 1) * (i + j + 1));
        }
      }
    }
  }
  return Float64Array.from(sums, (sum, mode) => ((norms[mode] ?? 0) * Number(sum)) / Number(ONE));
}

/** (x + y)^n times the Jacobi polynomial P_n of the family (alpha, 0) at (x - y) / (x + y), by its binomial sum. */
function homogeneousJacobi(x: bigint, y: bigint, degree: number): (n: number, alpha: number) => bigint {
  const [xPowers, yPowers] = [x, -y].map((base) => {
    const powers = [ONE];
    for (let k = 0; k < degree; k++) powers.push((powers[k] * base) >> BITS);
    return powers;
  });
  return (n, alpha) => {
    let total = 0n;
    let coefficient = 1n;
    for (let k = 0; k <= n; k++) {
      total += coefficient * xPowers[k] * yPowers[n - k];
      coefficient = (coefficient * BigInt((n + alpha - k) * (n - k))) / BigInt((k + 1) * (k + 1));
    }
    return total >> BITS;
  };
}
