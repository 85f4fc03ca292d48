/** Short sums of cosines or of sines of the colatitude θ. The matrices of the schemes are derived from these. */

/** Each term is a degree and its coefficient. A degree may be negative, and may come more than once. */
export interface Waves {
  readonly sine: boolean;
  readonly terms: readonly (readonly [number, number])[];
}

export const NONE: Waves = { sine: false, terms: [] };

export const cosine = (n: number): Waves => ({ sine: false, terms: [[n, 1]] });
export const sine = (n: number): Waves => ({ sine: true, terms: [[n, 1]] });

/** The function of order m and degree n in `Basis.Scalar`, and in `Basis.Vector`. */
export const scalarWave = (m: number, n: number): Waves => (m % 2 ? sine(n) : cosine(n));
export const vectorWave = (m: number, n: number): Waves => scalarWave(m + 1, n);

export function timesSine({ sine, terms }: Waves): Waves {
  return { sine: !sine, terms: sine ? shareOut(terms, 0.5, -0.5) : shareOut(terms, -0.5, 0.5) };
}

export function timesCosine({ sine, terms }: Waves): Waves {
  return { sine, terms: shareOut(terms, 0.5, 0.5) };
}

/** Shares each term between the degrees below and above it. */
function shareOut(terms: Waves["terms"], below: number, above: number): Waves["terms"] {
  const shared: [number, number][] = [];
  for (const [n, c] of terms) shared.push([n - 1, below * c], [n + 1, above * c]);
  return shared;
}

/** The derivative by θ. */
export function derivative({ sine, terms }: Waves): Waves {
  return { sine: !sine, terms: terms.map(([n, c]) => [n, (sine ? n : -n) * c]) };
}

/** 2/π times the integral from 0 to π of the product of two sums of like parity. */
export function inner(a: Waves, b: Waves): number {
  let sum = 0;
  for (const [j, x] of a.terms) {
    for (const [k, y] of b.terms) sum += x * y * (Number(j === k) + (a.sine ? -1 : 1) * Number(j === -k));
  }
  return sum;
}

export function coefficient(waves: Waves, n: number): number {
  return inner(waves.sine ? sine(n) : cosine(n), waves) / (n === 0 ? 2 : 1);
}
