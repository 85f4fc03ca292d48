/**
 * Trajectories, and interpolation at their ends. The winds, like the heights, form a square lattice whose axes are the
 * diagonals of the map, and stencils lie along those. An item is a row, and a vector holds a pair such as (x, y).
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { ExplicitSubstepArgs } from "./arguments.js";
import { MARGIN } from "./layout.js";

/** The midpoint rule, by fixed-point iteration with bilinear winds. It also serves the frame's innermost winds. */
export function trace(args: ExplicitSubstepArgs, _thread: usize, begin: usize, end: usize): void {
  const nx = args.nx;
  const edge = args.frame - 1;
  const drift = args.drift;
  const moves = args.moves;
  const iterations = args.iterations;
  const room = f64x2(f64(2 * nx - 2 * MARGIN), f64(2 * args.ny - 2 * MARGIN));
  for (let row = begin; row < end; row++) {
    const start = firstColumn(edge, row, 1);
    // A whole row at a time, as the updates of one point wait for each other.
    for (let update: usize = 0; update <= iterations; update++) {
      let most = f64x2(f64(start - MARGIN), f64(row - MARGIN));
      let at = indexOf(nx, start, row) * VECTOR;
      for (let column = start; column <= 2 * nx - edge; column += 2, at += VECTOR) {
        const wanted = update ? bilinear(drift + at, nx, mul(both(0.5), get(moves + at, 0))) : get(drift + at, 0);
        put(moves + at, 0, f64x2.pmin(f64x2.pmax(wanted, sub(most, room)), most));
        most = add(most, f64x2(2, 0));
      }
    }
  }
}

/**
 * Brings the wind from the departure points, rotated and scaled as the map is along a great circle. The frame's
 * innermost winds are among them, for the differences of the old v.
 */
export function advectWinds(args: ExplicitSubstepArgs, _thread: usize, begin: usize, end: usize): void {
  const nx = args.nx;
  const edge = args.frame - 1;
  const curvature = args.curvature;
  for (let row = begin; row < end; row++) {
    const y = f64(row) - f64(args.ny);
    for (let column = firstColumn(edge, row, 1); column <= 2 * nx - edge; column += 2) {
      const at = indexOf(nx, column, row);
      const move = get(args.moves + at * VECTOR, 0);
      const origin = args.departingWind + 2 * at * VECTOR;
      const wind = bicubic(origin, nx, 2 * VECTOR, move);
      const old = bicubic(origin + VECTOR, nx, 2 * VECTOR, move);
      // With z the place over the diameter, the map factor is 1 + |z|² and the rotation is twice the phase of 1 + z̄₀z.
      const x = f64(column) - f64(nx);
      const x0 = x - lane(move, 0);
      const y0 = y - lane(move, 1);
      const re = 1 + curvature * (x0 * x + y0 * y);
      const im = curvature * (x0 * y - y0 * x);
      const size = (1 + curvature * (x0 * x0 + y0 * y0)) / ((1 + curvature * (x * x + y * y)) * (re * re + im * im));
      const cos = size * (re * re - im * im);
      const sin = size * 2 * re * im;
      store<f64>(args.u + 8 * at, cos * lane(wind, 0) - sin * lane(wind, 1));
      store<f64>(args.v + 8 * at, sin * lane(wind, 0) + cos * lane(wind, 1));
      store<f64>(args.departedGain + 8 * at, lane(old, 0));
      store<f64>(args.departedV + 8 * at, sin * lane(wind, 0) + cos * lane(old, 1));
    }
  }
}

/** The same for the heights, each of which moves by the mean of the four winds round it. */
export function advectHeights(args: ExplicitSubstepArgs, _thread: usize, begin: usize, end: usize): void {
  const nx = args.nx;
  const frame = args.frame;
  const last = f64x2(f64(2 * nx - MARGIN), f64(2 * args.ny - MARGIN));
  for (let row = begin; row < end; row++) {
    for (let column = firstColumn(frame, row, 0); column <= 2 * nx - frame; column += 2) {
      const at = indexOf(nx, column, row);
      const east = args.moves + at * VECTOR;
      const across = add(get(east + nx * VECTOR, 0), get(east - nx * VECTOR, -1));
      const move = mul(both(0.25), add(add(get(east, 0), get(east, -1)), across));
      const advected = bicubic(args.departingHeight + at * VECTOR, nx, VECTOR, move);
      const orography = load<f64>(args.orography + 8 * at);
      store<f64>(args.surface + 8 * at, lane(advected, 0) + orography);
      const start = sub(f64x2(f64(column), f64(row)), move);
      if (v128.any_true(v128.or(f64x2.le(start, both(MARGIN + 1e-9)), f64x2.ge(start, sub(last, both(1e-9)))))) {
        store<i32>(args.overrun, 1);
      }
    }
  }
}

/** The first column from `edge` on that holds a height (kind 0) or a wind (kind 1). @inline */
function firstColumn(edge: usize, row: usize, kind: usize): usize {
  return edge + ((edge + row + kind) & 1);
}

/** @inline */
function indexOf(nx: usize, column: usize, row: usize): usize {
  return (row * (2 * nx + 1) + column) >> 1;
}

/** @inline */
function lane(pair: v128, index: i32): f64 {
  return index ? f64x2.extract_lane(pair, 1) : f64x2.extract_lane(pair, 0);
}

/** The steps to the north-east and to the north-west that undo a move. @inline */
function diagonalSteps(move: v128): v128 {
  return madd(f64x2(-0.5, 0.5), first(move), mul(both(-0.5), second(move)));
}

/** The entries that whole diagonal steps pass over. A NaN passes none. @inline */
function offsetOf(steps: v128, nx: usize): usize {
  const whole = i32x4.trunc_sat_f64x2_s_zero(steps);
  return i32x4.extract_lane(whole, 0) * i32(nx + 1) + i32x4.extract_lane(whole, 1) * i32(nx);
}

/** @inline */
function first(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 0, 0);
}

/** @inline */
function second(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 1);
}

/** The vector that lies `move` behind the one at `origin`. @inline */
function bilinear(origin: usize, nx: usize, move: v128): v128 {
  const steps = diagonalSteps(move);
  const whole = f64x2.floor(steps);
  const part = sub(steps, whole);
  const low = origin + offsetOf(whole, nx) * VECTOR;
  const high = low + nx * VECTOR;
  const below = madd(first(part), sub(get(high, 1), get(low, 0)), get(low, 0));
  const above = madd(first(part), sub(get(high + nx * VECTOR, 1), get(high, 0)), get(high, 0));
  return madd(second(part), sub(above, below), below);
}

/** Likewise by Lagrange's cubics, for entries of `size` bytes. @inline */
function bicubic(origin: usize, nx: usize, size: usize, move: v128): v128 {
  const steps = diagonalSteps(move);
  const whole = f64x2.floor(steps);
  const t = sub(steps, whole);
  const inner = mul(both(1 / 6), mul(t, sub(t, both(1))));
  const outer = mul(both(0.5), mul(add(t, both(1)), sub(both(2), t)));
  const w0 = mul(inner, sub(both(2), t));
  const w1 = mul(outer, sub(both(1), t));
  const w2 = mul(outer, t);
  const w3 = mul(inner, add(t, both(1)));
  const along = (nx + 1) * size;
  const across = nx * size;
  const start = origin + offsetOf(whole, nx) * size - along;
  const a = first(w0);
  const b = first(w1);
  const c = first(w2);
  const d = first(w3);
  const lower = madd(
    second(w0),
    line(start - across, along, a, b, c, d),
    mul(second(w1), line(start, along, a, b, c, d)),
  );
  const upper = mul(second(w2), line(start + across, along, a, b, c, d));
  return add(lower, madd(second(w3), line(start + 2 * across, along, a, b, c, d), upper));
}

/** @inline */
function line(start: usize, along: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const lower = madd(a, get(start, 0), mul(b, get(start + along, 0)));
  return madd(d, get(start + 3 * along, 0), madd(c, get(start + 2 * along, 0), lower));
}
