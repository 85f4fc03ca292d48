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
function putLanes(address: usize, alone: bool, value: v128): void {
  if (alone) v128.store64_lane(address, value, 0);
  else v128.store(address, value);
}

/** The part of a Runge-Kutta stage that follows its tendency. */
export function finishStage(args: StageArgs, _thread: usize, begin: usize, end: usize): void {
  const first = 8 * BLOCK * begin;
  const last = 8 * min(end * BLOCK, args.size);
  const even = last & ~15;
  const gathers = args.newWeight !== 0;
  const blends = gathers || args.share !== 0;
  if (gathers) sweepStage(args, first, even, true, true, false);
  else if (blends) sweepStage(args, first, even, true, false, false);
  else sweepStage(args, first, even, false, false, false);
  if (even < last) sweepStage(args, even, last, blends, gathers, true);
}

/** Two values at a time, or the last of an odd number `alone`. @inline */
function sweepStage(args: StageArgs, first: usize, last: usize, blends: bool, gathers: bool, alone: bool): void {
  const step = both(args.step);
  const share = both(args.share);
  const inputWeight = both(args.inputWeight);
  const oldWeight = both(args.oldWeight);
  const newWeight = both(args.newWeight);
  const base = args.base;
  const input = args.input;
  const output = args.output;
  const tendency = args.tendency;
  for (let at = first; at < last; at += VECTOR) {
    const q = v128.load(base + at);
    let change = mul(step, v128.load(tendency + at));
    if (blends) {
      const distance = sub(v128.load(input + at), q);
      if (gathers) {
        const earlier = madd(inputWeight, distance, mul(oldWeight, sub(v128.load(output + at), q)));
        putLanes(base + at, alone, add(q, madd(newWeight, change, earlier)));
      }
      change = madd(share, distance, change);
    }
    putLanes(output + at, alone, add(q, change));
  }
}
