/** The numbers of equations are those of Carfora (2000). */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, madd, msub, mul, sub } from "../../runtime/simd.as";
import { InterpolationArgs } from "../../transport/arguments.js";
import { read, write } from "../../transport/arrays.as";
import { interpolateRange, locateRange } from "../../transport/stencils.as";
import { MomentumArgs } from "./arguments.js";

/**
 * The explicit terms of (10) or (16). A split step has no Coriolis force on its pressure gradient, so that is rotated
 * here by as much as the arrival will rotate it back.
 */
export function depart(args: MomentumArgs, _thread: usize, begin: usize, end: usize): void {
  const width = args.columns * 8;
  const explicit = both(args.explicit);
  const split = both(args.split);
  for (let row = begin; row < end; row++) {
    let fastest = both(0);
    for (let at = row * width; at < (row + 1) * width; at += VECTOR) {
      const f = read(args.coriolis, at);
      const u = read(args.wind(0), at);
      const v = read(args.wind(1), at);
      const pressureU = read(args.pressureTerm(0), at);
      const pressureV = read(args.pressureTerm(1), at);
      write(args.departing(0), at, madd(f, msub(split, pressureV, mul(explicit, v)), add(u, pressureU)));
      write(args.departing(1), at, msub(f, msub(split, pressureU, mul(explicit, u)), add(v, pressureV)));
      fastest = f64x2.pmax(fastest, madd(u, u, mul(v, v)));
    }
    store<f64>(args.speeds + 8 * row, max(f64x2.extract_lane(fastest, 0), f64x2.extract_lane(fastest, 1)));
  }
}

/** Follows (18) back from each row in substeps, and sets its component of the terms L. */
export function arrive(args: MomentumArgs, thread: usize, begin: usize, end: usize): void {
  const first = thread * args.columns;
  const span = args.span;
  for (let row = begin; row < end; row++) {
    setOut(args, row, first * 8);
    for (let substep: usize = 0; substep < args.substeps; substep++) {
      if (substep) find(args, args.fromWind, first);
      if (args.stages === 2) {
        stepBack(args, first * 8, span / 2, false);
        find(args, args.fromWind, first);
      }
      stepBack(args, first * 8, span, true);
    }
    find(args, args.fromDeparting, first);
    project(args, row, first * 8);
  }
}

/** Starts at the points of a row, where the wind needs no interpolation. */
function setOut(args: MomentumArgs, row: usize, scratch: usize): void {
  const width = args.columns * 8;
  const sin = both(load<f64>(args.latitudes + 16 * row));
  const cos = both(load<f64>(args.latitudes + 16 * row, 8));
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += VECTOR) {
    const x = mul(cos, read(args.cosines, column));
    const y = mul(cos, read(args.sines, column));
    moveTo(args, at, x, y, sin, true);
    write(args.found(0), at, read(args.wind(0), row * width + column));
    write(args.found(1), at, read(args.wind(1), row * width + column));
  }
}

function find(args: MomentumArgs, stencils: InterpolationArgs, first: usize): void {
  const last = first + args.columns;
  const x = args.point(0);
  locateRange(stencils.located, x, args.point(1), args.point(2), first, last);
  interpolateRange(stencils, first, last);
}

/** Goes back from the start of the substep with the wind that was found, in Cartesian form, which has no poles. */
function stepBack(args: MomentumArgs, scratch: usize, span: f64, isWhole: bool): void {
  for (let at = scratch; at < scratch + args.columns * 8; at += VECTOR) {
    const px = read(args.point(0), at);
    const py = read(args.point(1), at);
    const squared = madd(px, px, mul(py, py));
    const angle = f64x2.div(both(span), f64x2.sqrt(squared));
    const east = mul(angle, read(args.found(0), at));
    const north = mul(angle, read(args.found(1), at));
    const inward = mul(north, read(args.point(2), at));
    const x = madd(inward, px, madd(east, py, read(args.start(0), at)));
    const y = madd(inward, py, msub(east, px, read(args.start(1), at)));
    const z = msub(north, squared, read(args.start(2), at));
    // A substep is short, so two terms of the series of the inverse square root bring it back to the sphere.
    const excess = sub(dot(x, y, z, x, y, z), both(1));
    const scale = madd(excess, madd(excess, both(0.375), both(-0.5)), both(1));
    moveTo(args, at, mul(scale, x), mul(scale, y), mul(scale, z), isWhole);
  }
}

/** The matrix r of (8), which projects on the arrival's horizontal, and the inverse of the implicit Coriolis terms. */
function project(args: MomentumArgs, row: usize, scratch: usize): void {
  const width = args.columns * 8;
  const sin = both(load<f64>(args.latitudes + 16 * row));
  const cos = both(load<f64>(args.latitudes + 16 * row, 8));
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += VECTOR) {
    const px = read(args.point(0), at);
    const py = read(args.point(1), at);
    // The departure point, with longitude counted from the arrival's. u and v lack a division by its cos φ.
    const x = madd(px, read(args.cosines, column), mul(py, read(args.sines, column)));
    const y = msub(px, read(args.sines, column), mul(py, read(args.cosines, column)));
    const squared = madd(x, x, mul(y, y));
    const east = read(args.found(0), at);
    const north = read(args.found(1), at);
    const inward = mul(north, read(args.point(2), at));
    const u = msub(inward, y, mul(east, x));
    const v = madd(sin, madd(inward, x, mul(east, y)), mul(cos, mul(north, squared)));
    const F = mul(both(args.implicit), read(args.coriolis, row * width + column));
    const own = args.northward ? msub(F, u, v) : madd(F, v, u);
    write(args.output, row * width + column, f64x2.div(own, mul(f64x2.sqrt(squared), madd(F, F, both(1)))));
  }
}

/** @inline */
function moveTo(args: MomentumArgs, at: usize, x: v128, y: v128, z: v128, isStart: bool): void {
  write(args.point(0), at, x);
  write(args.point(1), at, y);
  write(args.point(2), at, z);
  if (!isStart) return;
  write(args.start(0), at, x);
  write(args.start(1), at, y);
  write(args.start(2), at, z);
}
