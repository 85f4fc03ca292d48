import { VECTOR } from "../runtime/layout.js";
import { add, both, madd, mul, sub } from "../runtime/simd.as";
import { BLOCK } from "../solvers/vectors/layout.js";
import { ShiftArgs, StageArgs } from "./arguments.js";
import { filterAndShift } from "./leapfrog.as";

export function shiftLevels(args: ShiftArgs, _thread: usize, begin: usize, end: usize): void {
  const middleShare = both(args.filter.middleShare);
  const nextShare = both(args.filter.nextShare);
  const before = args.before;
  const now = args.now;
  const next = args.next;
  const last = 8 * min(end * BLOCK, args.size);
  for (let at = 8 * BLOCK * begin; at + 8 < last; at += VECTOR) {
    filterAndShift(before + at, now + at, v128.load(next + at), middleShare, nextShare);
  }
  if (last % VECTOR === 0) return;
  // What follows an array of odd length may be another thread's or another array's, so its last value goes alone.
  const middle = load<f64>(now + last - 8);
  const value = load<f64>(next + last - 8);
  const secondDifference = value - middle + (load<f64>(before + last - 8) - middle);
  store<f64>(before + last - 8, middle + args.filter.middleShare * secondDifference);
  store<f64>(now + last - 8, value - args.filter.nextShare * secondDifference);
}

/** @inline */
function putWithin(array: usize, at: usize, last: usize, value: v128): void {
  if (at + 8 < last) v128.store(array + at, value);
  else v128.store64_lane(array + at, value, 0);
}

/** The part of a Runge-Kutta stage that follows its tendency. */
export function finishStage(args: StageArgs, _thread: usize, begin: usize, end: usize): void {
  const step = both(args.step);
  const share = both(args.share);
  const inputWeight = both(args.inputWeight);
  const oldWeight = both(args.oldWeight);
  const newWeight = both(args.newWeight);
  const gathers = args.newWeight !== 0;
  const blends = gathers || args.share !== 0;
  const base = args.base;
  const input = args.input;
  const output = args.output;
  const tendency = args.tendency;
  const last = 8 * min(end * BLOCK, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += VECTOR) {
    const q = v128.load(base + at);
    let change = mul(step, v128.load(tendency + at));
    if (blends) {
      const distance = sub(v128.load(input + at), q);
      if (gathers) {
        const earlier = madd(inputWeight, distance, mul(oldWeight, sub(v128.load(output + at), q)));
        putWithin(base, at, last, add(q, madd(newWeight, change, earlier)));
      }
      change = madd(share, distance, change);
    }
    putWithin(output, at, last, add(q, change));
  }
}
