/** Between eastward and northward components and Cartesian vectors. */
import { madd, msub, mul, word } from "../runtime/simd.as";
import { BLOCK, Frame } from "./layout.js";
import { endOf, read, write } from "./pairs.as";

export function toVectors(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, word(plan, Frame.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const cos = read(plan, Frame.Cosines, at);
    const sin = read(plan, Frame.Sines, at);
    const u = read(plan, Frame.East, at);
    const v = read(plan, Frame.North, at);
    const inward = mul(v, read(plan, Frame.PointZ, at));
    write(plan, Frame.Vector, at, f64x2.neg(madd(u, sin, mul(inward, cos))));
    write(plan, Frame.VectorY, at, msub(inward, sin, mul(u, cos)));
    write(plan, Frame.VectorZ, at, mul(v, radiusOf(plan, at, cos, sin)));
  }
}

export function toComponents(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, word(plan, Frame.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const cos = read(plan, Frame.Cosines, at);
    const sin = read(plan, Frame.Sines, at);
    const x = read(plan, Frame.Vector, at);
    const y = read(plan, Frame.VectorY, at);
    const upward = mul(read(plan, Frame.VectorZ, at), radiusOf(plan, at, cos, sin));
    write(plan, Frame.East, at, msub(x, sin, mul(y, cos)));
    write(plan, Frame.North, at, msub(madd(x, cos, mul(y, sin)), read(plan, Frame.PointZ, at), upward));
  }
}

/** The cosine of latitude. @inline */
function radiusOf(plan: usize, at: usize, cos: v128, sin: v128): v128 {
  return madd(read(plan, Frame.Point, at), cos, mul(read(plan, Frame.PointY, at), sin));
}
