/** The numbers of equations are those of McDonald and Bates (1989). */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, madd, msub, mul, sub } from "../../runtime/simd.as";
import { CellArgs } from "../../transport/arguments.js";
import { read, write } from "../../transport/arrays.as";
import { placeRange } from "../../transport/cells.as";
import { interpolateRange, locateRange } from "../../transport/stencils.as";
import { FirstHalfArgs, SecondHalfArgs } from "./arguments.js";
import { AdvectedField, Parallel } from "./layout.js";

/** W of (13) and (14): the first half step, in which the Coriolis terms are implicit. */
export function firstHalf(args: FirstHalfArgs, _thread: usize, begin: usize, end: usize): void {
  const width = args.columns * 8;
  const half = both(args.dt / 2);
  for (let row = begin; row < end; row++) {
    const curvature = both(args.span * entry(args.parallels, row, Parallel.Tangent));
    for (let at = row * width; at < (row + 1) * width; at += VECTOR) {
      const F = mul(half, read(args.coriolis, at));
      const scale = f64x2.div(both(1), madd(F, F, both(1)));
      const u = read(args.accelerated(0), at);
      const v = read(args.accelerated(1), at);
      write(args.plain(0), at, mul(scale, madd(F, v, u)));
      write(args.plain(1), at, mul(scale, msub(F, u, v)));
      const metric = mul(curvature, read(args.wind(0), at));
      const curvedU = madd(metric, read(args.wind(1), at), u);
      const curvedV = msub(metric, read(args.wind(0), at), v);
      write(args.curved(0), at, mul(scale, madd(F, curvedV, curvedU)));
      write(args.curved(1), at, mul(scale, msub(F, curvedU, curvedV)));
    }
  }
}

/** B of (13) to (15), or A of (27) and (28), from the departure points of each row. */
export function advect(args: SecondHalfArgs, thread: usize, begin: usize, end: usize): void {
  const columns = args.columns;
  const first = thread * columns;
  const scratch = first * 8;
  const width = columns * 8;
  for (let row = begin; row < end; row++) {
    const polar = entry(args.parallels, row, Parallel.Polar) !== 0;
    copy(args.found(0) + scratch, args.later(0) + row * width, width);
    copy(args.found(1) + scratch, args.later(1) + row * width, width);
    for (let left = args.iterations; left >= 0; left--) {
      const stencils = left ? args.fromLater : polar ? args.fromPlain : args.fromCurved;
      const span = args.span * (left ? 0.5 : 1);
      if (polar) backInRotatedFrames(args, row, scratch, span, stencils.located);
      else backAlongCoordinates(args, row, scratch, span, stencils.located);
      interpolateRange(stencils, first, first + columns);
      if (polar && (left || args.quantity !== AdvectedField.Scalar)) toRotatedFrames(args, scratch);
    }
    secondHalf(args, row, scratch);
  }
}

/** (3) and (4), which give the place in the lattice directly. */
function backAlongCoordinates(args: SecondHalfArgs, row: usize, scratch: usize, span: f64, stencils: CellArgs): void {
  const columns = args.columns;
  const sin = both(entry(args.parallels, row, Parallel.Sine));
  const cos = both(entry(args.parallels, row, Parallel.Cosine));
  const half = both(args.span / 2);
  const last = both(f64(args.rows - 1));
  const rowsPerSpeed = both(span * args.rowsPerRadian);
  const turnsPerSpeed = both(span / (2 * Math.PI));
  const spacing = both(1 / f64(columns));
  let column = add(f64x2(0, 1), both(args.shift));
  for (let at = scratch; at < scratch + columns * 8; at += VECTOR) {
    const v = read(args.found(1), at);
    const drop = mul(half, v);
    const radius = madd(cos, cosine(drop), mul(sin, sine(drop)));
    const turns = sub(mul(spacing, column), f64x2.div(mul(turnsPerSpeed, read(args.found(0), at)), radius));
    write(stencils.turns, at, sub(turns, f64x2.floor(turns)));
    write(stencils.rows, at, f64x2.pmin(last, f64x2.pmax(both(0), madd(rowsPerSpeed, v, both(f64(row))))));
    column = add(column, both(2));
  }
  placeRange(stencils, scratch / 8, scratch / 8 + columns);
}

/** (25) and (26), then (22) and (23) in Cartesian form, and the G and S of (24). */
function backInRotatedFrames(args: SecondHalfArgs, row: usize, scratch: usize, span: f64, stencils: CellArgs): void {
  const columns = args.columns;
  const sin = both(entry(args.parallels, row, Parallel.Sine));
  const cos = both(entry(args.parallels, row, Parallel.Cosine));
  const half = both(args.span / 2);
  for (let column: usize = 0, at = scratch; column < columns * 8; column += VECTOR, at += VECTOR) {
    const v = read(args.found(1), at);
    const lon = f64x2.div(mul(both(-span), read(args.found(0), at)), cosine(mul(half, v)));
    const lat = mul(both(-span), v);
    const radius = cosine(lat);
    const ahead = mul(radius, cosine(lon));
    const up = sine(lat);
    const x = msub(up, sin, mul(ahead, cos));
    const y = mul(radius, sine(lon));
    const z = madd(up, cos, mul(ahead, sin));
    const squared = madd(x, x, mul(y, y));
    const scale = f64x2.div(both(1), mul(radius, f64x2.sqrt(squared)));
    write(args.rotation(0), at, mul(scale, madd(squared, cos, mul(mul(z, sin), x))));
    write(args.rotation(1), at, mul(scale, mul(sin, y)));
    const east = read(args.cosines, column);
    const north = read(args.sines, column);
    write(args.point(0), at, msub(y, north, mul(x, east)));
    write(args.point(1), at, madd(y, east, mul(x, north)));
    write(args.point(2), at, z);
  }
  const xs = args.point(0);
  const first = scratch / 8;
  locateRange(stencils, xs, args.point(1), args.point(2), first, first + columns);
}

/** (24). */
function toRotatedFrames(args: SecondHalfArgs, scratch: usize): void {
  for (let at = scratch; at < scratch + args.columns * 8; at += VECTOR) {
    const G = read(args.rotation(0), at);
    const S = read(args.rotation(1), at);
    const u = read(args.found(0), at);
    const v = read(args.found(1), at);
    write(args.found(0), at, msub(S, v, mul(G, u)));
    write(args.found(1), at, madd(S, u, mul(G, v)));
  }
}

/** The explicit Coriolis terms of (10) and (11). */
function secondHalf(args: SecondHalfArgs, row: usize, scratch: usize): void {
  const width = args.columns * 8;
  const quantity = args.quantity;
  if (quantity === AdvectedField.Scalar) {
    copy(args.output + row * width, args.found(0) + scratch, width);
    return;
  }
  const own = quantity === AdvectedField.East ? 0 : 1;
  const half = both(args.dt * (own ? -0.5 : 0.5));
  for (let at = row * width, from = scratch; at < (row + 1) * width; at += VECTOR, from += VECTOR) {
    const F = mul(half, read(args.coriolis, at));
    write(args.output, at, madd(F, read(args.found(1 - own), from), read(args.found(own), from)));
  }
}

/** The engine's own copy is slow in shared memory. */
function copy(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) v128.store(to + at, v128.load(from + at));
}

/** @inline */
function entry(parallels: usize, row: usize, entry: i32): f64 {
  return load<f64>(parallels + 8 * (row * Parallel.Size + entry));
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
