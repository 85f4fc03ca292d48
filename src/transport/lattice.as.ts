/** Between eastward and northward components and Cartesian vectors. */
import { madd, msub, mul } from "../runtime/simd.as";
import { FrameArgs } from "./arguments.js";
import { endOf, read, write } from "./arrays.as";
import { BLOCK } from "./layout.js";

export function toVectors(args: FrameArgs, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const cos = read(args.cosines, at);
    const sin = read(args.sines, at);
    const u = read(args.east, at);
    const v = read(args.north, at);
    const inward = mul(v, read(args.point(2), at));
    write(args.vector(0), at, f64x2.neg(madd(u, sin, mul(inward, cos))));
    write(args.vector(1), at, msub(inward, sin, mul(u, cos)));
    write(args.vector(2), at, mul(v, radiusOf(args, at, cos, sin)));
  }
}

export function toComponents(args: FrameArgs, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const cos = read(args.cosines, at);
    const sin = read(args.sines, at);
    const x = read(args.vector(0), at);
    const y = read(args.vector(1), at);
    const upward = mul(read(args.vector(2), at), radiusOf(args, at, cos, sin));
    write(args.east, at, msub(x, sin, mul(y, cos)));
    write(args.north, at, msub(madd(x, cos, mul(y, sin)), read(args.point(2), at), upward));
  }
}

/** The cosine of latitude. @inline */
function radiusOf(args: FrameArgs, at: usize, cos: v128, sin: v128): v128 {
  return madd(read(args.point(0), at), cos, mul(read(args.point(1), at), sin));
}
