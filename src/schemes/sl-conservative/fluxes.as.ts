/** The numbers of equations are those of Carfora (2000). */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, madd, mul, real, sub, word } from "../../runtime/simd.as";
import { read, write } from "../../transport/pairs.as";
import { Flux, Pass } from "./layout.js";

/** The implicit pressure gradient of (9) or (15), and the fluxes of (5), on the east and north sides of a row of cells. */
export function accelerate(plan: usize, _thread: usize, begin: usize, end: usize): void {
  for (let row = begin; row < end; row++) {
    if (word(plan, Flux.Corners)) sides(plan, row, true);
    else sides(plan, row, false);
  }
}

/** @inline */
function sides(plan: usize, row: usize, turns: bool): void {
  const width = word(plan, Flux.Columns) * 8;
  const first = row * width;
  const last = first + width - VECTOR;
  const across = both(real(plan, Flux.Gain) * real(plan, Flux.InverseHeight));
  let along = both(real(plan, Flux.Gain) * load<f64>(word(plan, Flux.InverseWidths) + 16 * row));
  for (let at = first; at <= last; at += VECTOR) {
    const east = at === last ? first : at + VECTOR;
    const slope = mul(along, sub(between(plan, Flux.Surface, at, east), read(plan, Flux.Surface, at)));
    const skew = turns ? mul(across, sub(read(plan, Flux.Corners, at), read(plan, Flux.Corners, at + width))) : slope;
    side(plan, 0, at, slope, skew, between(plan, Flux.Depth, at, east), turns);
  }
  // The side on a pole has no length.
  if (row === 0) return;
  along = both(real(plan, Flux.Gain) * load<f64>(word(plan, Flux.InverseWidths) + 16 * row, 8));
  for (let at = first, west = last; at <= last; west = at, at += VECTOR) {
    const slope = mul(across, sub(read(plan, Flux.Surface, at - width), read(plan, Flux.Surface, at)));
    const skew = turns ? mul(along, sub(between(plan, Flux.Corners, west, at), read(plan, Flux.Corners, at))) : slope;
    side(plan, 1, at, slope, skew, read(plan, Flux.Depth, at - width), turns);
  }
}

/** Component `k`, from the changes that the slopes across and along the side would make without Coriolis terms. @inline */
function side(plan: usize, k: i32, at: usize, slope: v128, skew: v128, depthBeyond: v128, turns: bool): void {
  let wind = slope;
  if (turns) {
    const F = mul(both(real(plan, Flux.Span)), read(plan, Flux.Coriolis + k, at));
    wind = f64x2.div(madd(F, skew, slope), madd(F, F, both(1)));
  }
  let carrying = mul(both(real(plan, Flux.NewShare)), wind);
  const pass = word(plan, Flux.Pass);
  if (pass === <usize>Pass.Predict) {
    const carried = read(plan, Flux.Carried + k, at);
    carrying = madd(both(real(plan, Flux.NewShare)), carried, carrying);
    carrying = madd(both(real(plan, Flux.OldShare)), read(plan, Flux.Wind + k, at), carrying);
    write(plan, Flux.Wind + k, at, add(carried, wind));
  }
  if (pass === <usize>Pass.Correct) write(plan, Flux.Wind + k, at, add(read(plan, Flux.Wind + k, at), wind));
  write(plan, Flux.Output + k, at, mul(carrying, add(read(plan, Flux.Depth, at), depthBeyond)));
}

/** The second point of the pair at `west`, and the first of that at `east`. @inline */
function between(plan: usize, slot: i32, west: usize, east: usize): v128 {
  return v128.shuffle<f64>(read(plan, slot, west), read(plan, slot, east), 1, 2);
}
