/** The numbers of equations are those of McDonald and Bates (1989). */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { placeRange } from "../../transport/cells.as";
import { Stencil } from "../../transport/layout.js";
import { read, write } from "../../transport/pairs.as";
import { interpolateRange, locateRange } from "../../transport/stencils.as";
import { Carried, Ring, Upstream } from "./layout.js";

/** W of (13) and (14): the first half step, in which the Coriolis terms are implicit. */
export function firstHalf(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const width = word(plan, Upstream.Columns) * 8;
  const half = both(real(plan, Upstream.Step) / 2);
  for (let row = begin; row < end; row++) {
    const bend = both(real(plan, Upstream.Span) * ring(plan, row, Ring.Tangent));
    for (let at = row * width; at < (row + 1) * width; at += VECTOR) {
      const F = mul(half, read(plan, Upstream.Coriolis, at));
      const scale = f64x2.div(both(1), madd(F, F, both(1)));
      const u = read(plan, Upstream.Pushed, at);
      const v = read(plan, Upstream.Pushed + 1, at);
      write(plan, Upstream.Plain, at, mul(scale, madd(F, v, u)));
      write(plan, Upstream.Plain + 1, at, mul(scale, msub(F, u, v)));
      const turning = mul(bend, read(plan, Upstream.Wind, at));
      const curvedU = madd(turning, read(plan, Upstream.Wind + 1, at), u);
      const curvedV = msub(turning, read(plan, Upstream.Wind, at), v);
      write(plan, Upstream.Curved, at, mul(scale, madd(F, curvedV, curvedU)));
      write(plan, Upstream.Curved + 1, at, mul(scale, msub(F, curvedU, curvedV)));
    }
  }
}

/** B of (13) to (15), or A of (27) and (28), from the departure points of each row. */
export function carry(plan: usize, thread: usize, begin: usize, end: usize): void {
  const columns = word(plan, Upstream.Columns);
  const first = thread * columns;
  const scratch = first * 8;
  const width = columns * 8;
  for (let row = begin; row < end; row++) {
    const polar = ring(plan, row, Ring.Polar) !== 0;
    copy(word(plan, Upstream.Found) + scratch, word(plan, Upstream.Later) + row * width, width);
    copy(word(plan, Upstream.Found + 1) + scratch, word(plan, Upstream.Later + 1) + row * width, width);
    for (let left = i32(word(plan, Upstream.Iterations)); left >= 0; left--) {
      const slot = left ? Upstream.MidpointStencils : polar ? Upstream.PlainStencils : Upstream.CurvedStencils;
      const stencils = word(plan, slot);
      const span = real(plan, Upstream.Span) * (left ? 0.5 : 1);
      if (polar) backInRotatedFrames(plan, row, scratch, span, stencils);
      else backAlongCoordinates(plan, row, scratch, span, stencils);
      interpolateRange(stencils, first, first + columns);
      if (polar && (left || word(plan, Upstream.Carried) !== <usize>Carried.Scalar)) toRotatedFrames(plan, scratch);
    }
    secondHalf(plan, row, scratch);
  }
}

/** (3) and (4), which give the place in the lattice directly. */
function backAlongCoordinates(plan: usize, row: usize, scratch: usize, span: f64, stencils: usize): void {
  const columns = word(plan, Upstream.Columns);
  const sin = both(ring(plan, row, Ring.Sine));
  const cos = both(ring(plan, row, Ring.Cosine));
  const half = both(real(plan, Upstream.Span) / 2);
  const last = both(f64(word(plan, Upstream.Rows) - 1));
  const rowsPerSpeed = both(span * real(plan, Upstream.RowsPerRadian));
  const turnsPerSpeed = both(span / (2 * Math.PI));
  const spacing = both(1 / f64(columns));
  let column = add(f64x2(0, 1), both(real(plan, Upstream.Shift)));
  for (let at = scratch; at < scratch + columns * 8; at += VECTOR) {
    const v = read(plan, Upstream.Found + 1, at);
    const drop = mul(half, v);
    const radius = madd(cos, cosine(drop), mul(sin, sine(drop)));
    const turns = sub(mul(spacing, column), f64x2.div(mul(turnsPerSpeed, read(plan, Upstream.Found, at)), radius));
    write(stencils, Stencil.Turns, at, sub(turns, f64x2.floor(turns)));
    write(stencils, Stencil.Rows, at, f64x2.pmin(last, f64x2.pmax(both(0), madd(rowsPerSpeed, v, both(f64(row))))));
    column = add(column, both(2));
  }
  placeRange(stencils, scratch / 8, scratch / 8 + columns);
}

/** (25) and (26), then (22) and (23) in Cartesian form, and the G and S of (24). */
function backInRotatedFrames(plan: usize, row: usize, scratch: usize, span: f64, stencils: usize): void {
  const columns = word(plan, Upstream.Columns);
  const sin = both(ring(plan, row, Ring.Sine));
  const cos = both(ring(plan, row, Ring.Cosine));
  const half = both(real(plan, Upstream.Span) / 2);
  for (let column: usize = 0, at = scratch; column < columns * 8; column += VECTOR, at += VECTOR) {
    const v = read(plan, Upstream.Found + 1, at);
    const lon = f64x2.div(mul(both(-span), read(plan, Upstream.Found, at)), cosine(mul(half, v)));
    const lat = mul(both(-span), v);
    const radius = cosine(lat);
    const ahead = mul(radius, cosine(lon));
    const up = sine(lat);
    const x = msub(up, sin, mul(ahead, cos));
    const y = mul(radius, sine(lon));
    const z = madd(up, cos, mul(ahead, sin));
    const squared = madd(x, x, mul(y, y));
    const scale = f64x2.div(both(1), mul(radius, f64x2.sqrt(squared)));
    write(plan, Upstream.Turn, at, mul(scale, madd(squared, cos, mul(mul(z, sin), x))));
    write(plan, Upstream.Turn + 1, at, mul(scale, mul(sin, y)));
    const east = read(plan, Upstream.Cosines, column);
    const north = read(plan, Upstream.Sines, column);
    write(plan, Upstream.Point, at, msub(y, north, mul(x, east)));
    write(plan, Upstream.Point + 1, at, madd(y, east, mul(x, north)));
    write(plan, Upstream.Point + 2, at, z);
  }
  const xs = word(plan, Upstream.Point);
  const first = scratch / 8;
  locateRange(stencils, xs, word(plan, Upstream.Point + 1), word(plan, Upstream.Point + 2), first, first + columns);
}

/** (24). */
function toRotatedFrames(plan: usize, scratch: usize): void {
  for (let at = scratch; at < scratch + word(plan, Upstream.Columns) * 8; at += VECTOR) {
    const G = read(plan, Upstream.Turn, at);
    const S = read(plan, Upstream.Turn + 1, at);
    const u = read(plan, Upstream.Found, at);
    const v = read(plan, Upstream.Found + 1, at);
    write(plan, Upstream.Found, at, msub(S, v, mul(G, u)));
    write(plan, Upstream.Found + 1, at, madd(S, u, mul(G, v)));
  }
}

/** The explicit Coriolis terms of (10) and (11). */
function secondHalf(plan: usize, row: usize, scratch: usize): void {
  const width = word(plan, Upstream.Columns) * 8;
  const carried = <i32>word(plan, Upstream.Carried);
  if (carried === Carried.Scalar) {
    copy(word(plan, Upstream.Output) + row * width, word(plan, Upstream.Found) + scratch, width);
    return;
  }
  const own = carried === Carried.East ? 0 : 1;
  const half = both(real(plan, Upstream.Step) * (own ? -0.5 : 0.5));
  for (let at = row * width, from = scratch; at < (row + 1) * width; at += VECTOR, from += VECTOR) {
    const F = mul(half, read(plan, Upstream.Coriolis, at));
    write(
      plan,
      Upstream.Output,
      at,
      madd(F, read(plan, Upstream.Found + 1 - own, from), read(plan, Upstream.Found + own, from)),
    );
  }
}

/** The engine's own copy is slow in shared memory. */
function copy(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) v128.store(to + at, v128.load(from + at));
}

/** @inline */
function ring(plan: usize, row: usize, entry: i32): f64 {
  return load<f64>(word(plan, Upstream.Rings) + 8 * (row * Ring.Size + entry));
}

/** Taylor's series, good to 1e-10 for a trajectory of 2000 km. @inline */
function sine(angle: v128): v128 {
  const s = mul(angle, angle);
  return mul(angle, madd(s, madd(s, madd(s, both(-1.0 / 5040), both(1.0 / 120)), both(-1.0 / 6)), both(1)));
}

/** @inline */
function cosine(angle: v128): v128 {
  const s = mul(angle, angle);
  return madd(s, madd(s, madd(s, madd(s, both(1.0 / 40320), both(-1.0 / 720)), both(1.0 / 24)), both(-0.5)), both(1));
}
