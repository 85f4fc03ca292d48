/**
 * Trigonometry from + - * / and sqrt alone, which every JavaScript engine rounds alike. The functions of `Math` may
 * differ in the last bit, and a mesher turns that into another mesh. These are good to a few units in the last place.
 */
import { DEGREE } from "../base/units.js";

/** The sine and cosine of an angle in degrees, exact at multiples of 90. */
export function portableSinCos(degrees: number): [number, number] {
  const quarters = Math.round(degrees / 90);
  const x = (degrees - 90 * quarters) * DEGREE;
  let sin = 1;
  let cos = 1;
  for (let n = 16; n > 0; n -= 2) {
    sin = 1 - sin * ((x * x) / (n * (n + 1)));
    cos = 1 - cos * ((x * x) / (n * (n - 1)));
  }
  sin *= x;
  const turn = quarters & 3;
  const first = turn & 1 ? cos : sin;
  const second = turn & 1 ? sin : cos;
  return [turn & 2 ? 0 - first : first, turn === 1 || turn === 2 ? 0 - second : second];
}

/** The coefficients of Gregory's series, the last first. They suffice up to a tangent of 0.2. */
const GREGORY = Float64Array.from({ length: 11 }, (_, k) => 1 / (21 - 2 * k));

/** The angle of (x, y), from -π to π. That of the origin is 0. */
export function portableAtan2(y: number, x: number): number {
  if (y === 0) return x < 0 ? Math.PI : 0;
  const isSteep = Math.abs(y) > Math.abs(x);
  let tangent = Math.abs(isSteep ? x / y : y / x);
  let factor = 1;
  for (; tangent > 0.2; factor *= 2) tangent /= 1 + Math.sqrt(1 + tangent * tangent);
  let series = 0;
  for (let k = 0; k < GREGORY.length; k++) series = GREGORY[k] - tangent * tangent * series;
  const acute = isSteep ? Math.PI / 2 - factor * tangent * series : factor * tangent * series;
  return Math.sign(y) * (x < 0 ? Math.PI - acute : acute);
}
