/** The numbers of equations are those of Carfora (2000). */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { read, write } from "../../transport/pairs.as";
import { interpolateRange, locateRange } from "../../transport/stencils.as";
import { Momentum } from "./layout.js";

/**
 * The explicit terms of (10) or (16). A split step has no Coriolis force on its pressure gradient, so that is turned
 * here by as much as the arrival will turn it back.
 */
export function depart(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const width = word(plan, Momentum.Columns) * 8;
  const explicit = both(real(plan, Momentum.Explicit));
  const split = both(real(plan, Momentum.Split));
  for (let row = begin; row < end; row++) {
    let fastest = both(0);
    for (let at = row * width; at < (row + 1) * width; at += VECTOR) {
      const f = read(plan, Momentum.Coriolis, at);
      const u = read(plan, Momentum.Wind, at);
      const v = read(plan, Momentum.Wind + 1, at);
      const pushU = read(plan, Momentum.Push, at);
      const pushV = read(plan, Momentum.Push + 1, at);
      write(plan, Momentum.Carried, at, madd(f, msub(split, pushV, mul(explicit, v)), add(u, pushU)));
      write(plan, Momentum.Carried + 1, at, msub(f, msub(split, pushU, mul(explicit, u)), add(v, pushV)));
      fastest = f64x2.pmax(fastest, madd(u, u, mul(v, v)));
    }
    store<f64>(
      word(plan, Momentum.Speeds) + 8 * row,
      max(f64x2.extract_lane(fastest, 0), f64x2.extract_lane(fastest, 1)),
    );
  }
}

/** Follows (18) back from each row in substeps, and sets its component of the terms L. */
export function arrive(plan: usize, thread: usize, begin: usize, end: usize): void {
  const first = thread * word(plan, Momentum.Columns);
  const span = real(plan, Momentum.Span);
  for (let row = begin; row < end; row++) {
    setOut(plan, row, first * 8);
    for (let substep: usize = 0; substep < word(plan, Momentum.Substeps); substep++) {
      if (substep) find(plan, Momentum.WindStencils, first);
      if (word(plan, Momentum.Stages) === 2) {
        stepBack(plan, first * 8, span / 2, false);
        find(plan, Momentum.WindStencils, first);
      }
      stepBack(plan, first * 8, span, true);
    }
    find(plan, Momentum.CarriedStencils, first);
    project(plan, row, first * 8);
  }
}

/** Starts at the points of a row, where the wind needs no interpolation. */
function setOut(plan: usize, row: usize, scratch: usize): void {
  const width = word(plan, Momentum.Columns) * 8;
  const sin = both(load<f64>(word(plan, Momentum.Latitudes) + 16 * row));
  const cos = both(load<f64>(word(plan, Momentum.Latitudes) + 16 * row, 8));
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += VECTOR) {
    const x = mul(cos, read(plan, Momentum.Cosines, column));
    const y = mul(cos, read(plan, Momentum.Sines, column));
    writeXyz(plan, Momentum.Point, at, x, y, sin);
    writeXyz(plan, Momentum.Start, at, x, y, sin);
    write(plan, Momentum.Found, at, read(plan, Momentum.Wind, row * width + column));
    write(plan, Momentum.Found + 1, at, read(plan, Momentum.Wind + 1, row * width + column));
  }
}

function find(plan: usize, slot: i32, first: usize): void {
  const stencils = word(plan, slot);
  const last = first + word(plan, Momentum.Columns);
  const x = word(plan, Momentum.Point);
  locateRange(stencils, x, word(plan, Momentum.Point + 1), word(plan, Momentum.Point + 2), first, last);
  interpolateRange(stencils, first, last);
}

/** Goes back from the start of the substep with the wind that was found, in Cartesian form, which has no poles. */
function stepBack(plan: usize, scratch: usize, span: f64, isWhole: bool): void {
  for (let at = scratch; at < scratch + word(plan, Momentum.Columns) * 8; at += VECTOR) {
    const px = read(plan, Momentum.Point, at);
    const py = read(plan, Momentum.Point + 1, at);
    const squared = madd(px, px, mul(py, py));
    const reach = f64x2.div(both(span), f64x2.sqrt(squared));
    const east = mul(reach, read(plan, Momentum.Found, at));
    const north = mul(reach, read(plan, Momentum.Found + 1, at));
    const inward = mul(north, read(plan, Momentum.Point + 2, at));
    const x = madd(inward, px, madd(east, py, read(plan, Momentum.Start, at)));
    const y = madd(inward, py, msub(east, px, read(plan, Momentum.Start + 1, at)));
    const z = msub(north, squared, read(plan, Momentum.Start + 2, at));
    // A substep is short, so two terms of the series of the inverse square root bring it back to the sphere.
    const excess = sub(dot(x, y, z, x, y, z), both(1));
    const scale = madd(excess, madd(excess, both(0.375), both(-0.5)), both(1));
    writeXyz(plan, Momentum.Point, at, mul(scale, x), mul(scale, y), mul(scale, z));
    if (isWhole) writeXyz(plan, Momentum.Start, at, mul(scale, x), mul(scale, y), mul(scale, z));
  }
}

/** The matrix r of (8), which projects on the arrival's horizontal, and the inverse of the implicit Coriolis terms. */
function project(plan: usize, row: usize, scratch: usize): void {
  const width = word(plan, Momentum.Columns) * 8;
  const sin = both(load<f64>(word(plan, Momentum.Latitudes) + 16 * row));
  const cos = both(load<f64>(word(plan, Momentum.Latitudes) + 16 * row, 8));
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += VECTOR) {
    const px = read(plan, Momentum.Point, at);
    const py = read(plan, Momentum.Point + 1, at);
    // The departure point, with longitude counted from the arrival's. u and v lack a division by its cos φ.
    const x = madd(px, read(plan, Momentum.Cosines, column), mul(py, read(plan, Momentum.Sines, column)));
    const y = msub(px, read(plan, Momentum.Sines, column), mul(py, read(plan, Momentum.Cosines, column)));
    const squared = madd(x, x, mul(y, y));
    const east = read(plan, Momentum.Found, at);
    const north = read(plan, Momentum.Found + 1, at);
    const inward = mul(north, read(plan, Momentum.Point + 2, at));
    const u = msub(inward, y, mul(east, x));
    const v = madd(sin, madd(inward, x, mul(east, y)), mul(cos, mul(north, squared)));
    const F = mul(both(real(plan, Momentum.Implicit)), read(plan, Momentum.Coriolis, row * width + column));
    const turned = word(plan, Momentum.Component) ? msub(F, u, v) : madd(F, v, u);
    write(
      plan,
      Momentum.Output,
      row * width + column,
      f64x2.div(turned, mul(f64x2.sqrt(squared), madd(F, F, both(1)))),
    );
  }
}

/** @inline */
function writeXyz(plan: usize, slot: i32, at: usize, x: v128, y: v128, z: v128): void {
  write(plan, slot, at, x);
  write(plan, slot + 1, at, y);
  write(plan, slot + 2, at, z);
}
