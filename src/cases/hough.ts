/** The Hough mode of McDonald and Bates (1989): the gravest symmetric rotational one of zonal wavenumber 1. */
import { parsed, positive } from "../base/options.js";
import { DAY, EARTH_RADIUS, parseNumber } from "../base/units.js";
import { apply, dense, invert } from "../numerics/dense.js";
import { jacobiAll, jacobiDerivatives } from "../numerics/jacobi.js";
import { add, cross, scale, type Vec3 } from "../sphere/vector.js";
import type { Case, Flow } from "./case.js";
import { earthCase, GRAVITY, OMEGA } from "./earth.js";

const DEPTH = 10000;
/** The units of speed and of height. That of time is 1 / 2Ω. */
const SPEED = 2 * OMEGA * EARTH_RADIUS;
const HEIGHT = SPEED ** 2 / GRAVITY;
/** The series reach rounding by this degree. */
const DEGREES = 20;
/** A frequency near that of the mode, which goes west once in five days. */
const GUESS = -0.1;

enum HoughPart {
  Stream,
  Potential,
  Height,
  Size,
}

export const houghMode: Case = earthCase(
  "hough-mode",
  "the five-day wave, a free Rossby mode of a layer 10 km deep",
  { amplitude: positive(parsed("METRES", "the height of its crests", parseNumber, "1000")) },
  ({ amplitude }) => {
    const mode = eigenvector();
    const size = amplitude / crest(mode);
    const initial = (point: Vec3): Flow => {
      const [x, y, z] = point;
      // The stream function is x S(z), the potential -y C(z), and the height x F(z).
      const [[S, dSdz], [C, dCdz], [F]] = profiles(mode, z);
      const stream: Vec3 = [S, 0, x * dSdz];
      const potential: Vec3 = [0, -C, -y * dCdz];
      const velocity = cross(point, add(stream, cross(potential, point)));
      return { h: DEPTH + size * x * F, velocity: scale(velocity, (size * SPEED) / HEIGHT) };
    };
    return { duration: 10 * DAY, cascades: false, initial };
  },
);

/** The tendency of `part` of degree n that `other` of degree k causes, in Laplace's tidal equations. */
function coupling(part: HoughPart, n: number, other: HoughPart, k: number): number {
  const eigenvalue = n * (n + 1);
  if (part === HoughPart.Height) return other === HoughPart.Potential && k === n ? (-eigenvalue * DEPTH) / HEIGHT : 0;
  if (other === HoughPart.Height) return part === HoughPart.Potential && k === n ? -1 : 0;
  if (other === part) return k === n ? -1 / eigenvalue : 0;
  const upper = Math.max(n, k) ** 2;
  return Math.abs(k - n) === 1 ? ((upper - 1) * Math.sqrt((upper - 1) / (4 * upper - 1))) / eigenvalue : 0;
}

/** The coefficients of the normalised harmonics of order 1, degree after degree, by inverse iteration. */
function eigenvector(): Float64Array {
  const size = HoughPart.Size * DEGREES;
  const degreeOf = (index: number): number => 1 + Math.floor(index / HoughPart.Size);
  const entry = (i: number, j: number): number =>
    coupling(i % HoughPart.Size, degreeOf(i), j % HoughPart.Size, degreeOf(j));
  const inverse = invert(dense(size, size, (i, j) => entry(i, j) - (i === j ? GUESS : 0)));
  const leading = HoughPart.Size + HoughPart.Stream;
  let mode = new Float64Array(size).fill(1, leading, leading + 1);
  for (let iteration = 0; iteration < 12; iteration++) {
    const next = apply(inverse, mode);
    mode = next.map((value) => value / next[leading]);
  }
  return mode;
}

/** Each part over the cosine of the latitude, and its derivative, at the sine `z`. */
function profiles(mode: Float64Array, z: number): number[][] {
  const bases = [jacobiAll(DEGREES - 1, 1, 1, z), jacobiDerivatives(DEGREES - 1, 1, 1, z)];
  const norm = (n: number): number => Math.sqrt(((2 * n + 1) * (n + 1)) / (8 * n));
  return [HoughPart.Stream, HoughPart.Potential, HoughPart.Height].map((part) =>
    bases.map((basis) =>
      basis.reduce((sum, value, k) => sum + value * norm(k + 1) * mode[HoughPart.Size * k + part], 0),
    ),
  );
}

/** The mode's greatest height, by ternary search: it has one crest in each hemisphere. */
function crest(mode: Float64Array): number {
  const height = (z: number): number => Math.sqrt(1 - z * z) * profiles(mode, z)[HoughPart.Height][0];
  let [low, high] = [0, 1];
  while (high - low > 1e-8) {
    const third = (high - low) / 3;
    if (height(low + third) < height(high - third)) low += third;
    else high -= third;
  }
  return height(low);
}
