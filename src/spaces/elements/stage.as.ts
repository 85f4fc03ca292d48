/** The end of a Runge-Kutta stage at one pair, whose records are the `bytes` from `offset` in each copy of the state. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { ElementStageArgs } from "./arguments.js";
import { RECORD } from "./layout.js";

/** Weights that multiplied the state itself would not sum to 1 when rounded, and the mass would drift. */
export function finishStage(stage: ElementStageArgs, offset: usize, bytes: usize, tendency: usize): void {
  const step = both(stage.step);
  const input = stage.input + offset;
  const base = stage.base + offset;
  const out = stage.output + offset;
  if (stage.share !== 0) {
    const share = both(stage.share);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const q = get(base + at, 0);
      put(out + at, 0, add(q, madd(share, sub(get(input + at, 0), q), mul(step, get(tendency + at, 0)))));
    }
  } else if (stage.newWeight === 0) {
    for (let q = base, to = out; q < base + bytes; q += RECORD, to += RECORD, tendency += RECORD) {
      put(to, 0, madd(step, get(tendency, 0), get(q, 0)));
      put(to, 1, madd(step, get(tendency, 1), get(q, 1)));
      put(to, 2, madd(step, get(tendency, 2), get(q, 2)));
      put(to, 3, madd(step, get(tendency, 3), get(q, 3)));
    }
  } else {
    const inputWeight = both(stage.inputWeight);
    const oldWeight = both(stage.oldWeight);
    const newWeight = both(stage.newWeight);
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const q = get(base + at, 0);
      const change = mul(step, get(tendency + at, 0));
      const earlier = madd(inputWeight, sub(get(input + at, 0), q), mul(oldWeight, sub(get(out + at, 0), q)));
      put(out + at, 0, add(q, change));
      put(base + at, 0, add(q, madd(newWeight, change, earlier)));
    }
  }
}

/** Raises the blow-up flag if the stage ends a step, and h has left its bounds. */
export function checkBounds(stage: ElementStageArgs, offset: usize, bytes: usize): void {
  if (stage.output !== stage.base) return;
  const lowest = both(stage.lowest);
  const highest = both(stage.highest);
  let sound = i64x2.splat(-1);
  for (let at = stage.output + offset, end = at + bytes; at < end; at += RECORD) {
    sound = v128.and(sound, v128.and(f64x2.gt(get(at, 0), lowest), f64x2.lt(get(at, 0), highest)));
  }
  if (!i64x2.all_true(sound)) store<i32>(stage.blowUp, 1);
}
