/** Jacobi polynomials, and the Gauss and Lobatto rules that come from them. */

export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** P_0 to P_n of the Jacobi family (alpha, beta) at x, in the classical normalisation. */
export function jacobiAll(n: number, alpha: number, beta: number, x: number): Float64Array {
  const p = new Float64Array(n + 1);
  p[0] = 1;
  for (let k = 1; k <= n; k++) {
    const [a, b, c] = jacobiRecurrence(k, alpha, beta);
    p[k] = (a * x + b) * p[k - 1] - (k > 1 ? c * p[k - 2] : 0);
  }
  return p;
}

/** The a, b and c of P_k = (a x + b) P_(k-1) - c P_(k-2). */
export function jacobiRecurrence(k: number, alpha: number, beta: number): [number, number, number] {
  if (k === 1) return [(alpha + beta + 2) / 2, (alpha - beta) / 2, 0];
  const s = 2 * k + alpha + beta;
  const divisor = 2 * k * (k + alpha + beta) * (s - 2);
  return [
    ((s - 1) * s * (s - 2)) / divisor,
    ((s - 1) * (alpha * alpha - beta * beta)) / divisor,
    (2 * (k + alpha - 1) * (k + beta - 1) * s) / divisor,
  ];
}

/** The derivatives of P_0 to P_n at x. */
export function jacobiDerivatives(n: number, alpha: number, beta: number, x: number): Float64Array {
  const lower = jacobiAll(Math.max(0, n - 1), alpha + 1, beta + 1, x);
  return Float64Array.from({ length: n + 1 }, (_, k) => (k === 0 ? 0 : ((k + alpha + beta + 1) / 2) * lower[k - 1]));
}

/** The roots of P_n, ascending, by Newton's method with the roots already found divided out. */
function jacobiRoots(n: number, alpha: number, beta: number): Float64Array {
  const roots = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    let x = -Math.cos(((2 * k + 1) * Math.PI) / (2 * n));
    if (k > 0) x = (x + roots[k - 1]) / 2;
    for (let step = 1, iteration = 0; Math.abs(step) > 1e-15 && iteration < 100; iteration++) {
      let found = 0;
      for (let j = 0; j < k; j++) found += 1 / (x - roots[j]);
      const value = jacobiAll(n, alpha, beta, x)[n];
      step = value / (jacobiDerivatives(n, alpha, beta, x)[n] - found * value);
      x -= step;
    }
    roots[k] = x;
  }
  return alpha === beta ? roots.map((x, k) => (x - roots[n - 1 - k]) / 2) : roots;
}

/** The n-point Gauss rule on [-1, 1] for the weight (1 - x)^alpha, exact to degree 2n - 1. */
export function gauss(n: number, alpha = 0): Rule {
  const points = jacobiRoots(n, alpha, 0);
  const weights = points.map((x) => 2 ** (alpha + 1) / ((1 - x) * (1 + x) * jacobiDerivatives(n, alpha, 0, x)[n] ** 2));
  return { points, weights };
}

/** The order + 1 Legendre-Gauss-Lobatto points on [-1, 1], exact to degree 2 order - 1. */
export function lobatto(order: number): Rule {
  const points = Float64Array.of(-1, ...jacobiRoots(order - 1, 1, 1), 1);
  const weights = points.map((x) => 2 / (order * (order + 1) * jacobiAll(order, 0, 0, x)[order] ** 2));
  return { points, weights };
}
