/** Interpolation in a padded field: bicubic in one layer, and in several on the 32 points of Ritchie et al. (1995). */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { high, low } from "../../transport/arrays.as";
import { StaggerArgs } from "./arguments.js";
import { HALO, Scratch } from "./layout.js";
import { clamp, lane, RECORD, toIntegers, widthOf } from "./rows.as";

/** @inline */
export function paddedPitch(site: StaggerArgs): usize {
  return widthOf(site.paths) + 16 * HALO;
}

/** @inline */
export function paddedSheet(site: StaggerArgs): usize {
  return paddedPitch(site) * (site.rows + 2 * HALO);
}

/** The lattice's field at the points that were located in the scratch. `out` is a vector of its first record. */
export function interpolate(site: StaggerArgs, scratch: usize, out: usize): void {
  if (site.paths.layers > 1) {
    findCells(site, scratch, true);
    quasiCubic(site, scratch, out - scratch);
  } else {
    findCells(site, scratch, false);
    bicubic(site, scratch, out - scratch);
  }
}

/** A level beyond the lowest or the highest layer is moved to it. @inline */
function findCells(site: StaggerArgs, scratch: usize, layered: bool): void {
  const paths = site.paths;
  const columns = both(f64(paths.columns));
  const rowsPerRadian = both(paths.rowsPerRadian);
  // The first point of a stencil is one before its cell.
  const west = both(HALO - 1 - site.firstColumn);
  const north = both(HALO - 1 - site.firstRow);
  const zero = both(0);
  const last = both(f64(paddedSheet(site) - 3 * paddedPitch(site) - 32));
  const top = both(f64(paths.layers) - 1);
  const lastLayer = both(f64(paths.layers) - 2);
  const pointBytes = both(8);
  const rowBytes = both(f64(paddedPitch(site)));
  const layerBytes = both(f64(paddedSheet(site)));
  const stop = scratch + Scratch.Size * widthOf(paths);
  for (let at = scratch; at < stop; at += RECORD) {
    const x = madd(columns, get(at, Scratch.Turns), west);
    const y = madd(rowsPerRadian, get(at, Scratch.Colatitude), north);
    let offset = clamp(madd(f64x2.floor(y), rowBytes, mul(f64x2.floor(x), pointBytes)), zero, last);
    put(at, Scratch.Along, sub(x, f64x2.floor(x)));
    put(at, Scratch.Down, sub(y, f64x2.floor(y)));
    if (layered) {
      const z = clamp(get(at, Scratch.Level), zero, top);
      const layer = f64x2.pmin(f64x2.floor(z), lastLayer);
      const up = sub(z, layer);
      const rest = sub(both(1), up);
      const lower = outer(rest, bulge(up, rest));
      const upper = outer(up, bulge(up, rest));
      offset = madd(layer, layerBytes, offset);
      // Next to the ground or the top, the one second difference that there is serves for both.
      const below = f64x2.gt(layer, zero);
      const above = f64x2.lt(layer, lastLayer);
      put(at, Scratch.Up, up);
      put(at, Scratch.Below, v128.and(below, add(lower, v128.andnot(upper, above))));
      put(at, Scratch.Above, v128.and(above, add(upper, v128.andnot(lower, below))));
    }
    put(at, Scratch.Corner, toIntegers(offset));
  }
}

/**
 * A cubic is the chord across the cell, plus multiples of the second differences at its two ends. With s the share of
 * an end in the chord and q this bulge, the point beyond that end weighs q (1 + s), and the end itself s (1 - 3q). @inline
 */
function bulge(t: v128, rest: v128): v128 {
  return mul(mul(t, rest), both(-1.0 / 6));
}

/** @inline */
function outer(share: v128, q: v128): v128 {
  return madd(share, q, q);
}

/** @inline */
function inner(share: v128, q: v128): v128 {
  return msub(share, add(add(q, q), q), share);
}

/** Along the rows, from the sums down the first two and the last two columns of each point. @inline */
function alongRows(t: v128, west: v128, east: v128, nextWest: v128, nextEast: v128): v128 {
  const rest = sub(both(1), t);
  const q = bulge(t, rest);
  const ends = madd(outer(rest, q), low(west, nextWest), mul(outer(t, q), high(east, nextEast)));
  return madd(inner(rest, q), high(west, nextWest), madd(inner(t, q), low(east, nextEast), ends));
}

function bicubic(site: StaggerArgs, scratch: usize, out: usize): void {
  const pitch = paddedPitch(site);
  const field = site.padded + paddedSheet(site);
  const stop = scratch + Scratch.Size * widthOf(site.paths);
  for (let at = scratch; at < stop; at += RECORD) {
    const first = field + load<u32>(at, Scratch.Corner * VECTOR);
    const second = field + load<u32>(at, Scratch.Corner * VECTOR + 8);
    const t = get(at, Scratch.Down);
    const rest = sub(both(1), t);
    const q = bulge(t, rest);
    const w0 = outer(rest, q);
    const w1 = inner(rest, q);
    const w2 = inner(t, q);
    const w3 = outer(t, q);
    const west = fourRows(first, pitch, 2 * pitch, w0, w1, w2, w3, false);
    const east = fourRows(first + VECTOR, pitch, 2 * pitch, w0, w1, w2, w3, false);
    const nextWest = fourRows(second, pitch, 2 * pitch, w0, w1, w2, w3, true);
    const nextEast = fourRows(second + VECTOR, pitch, 2 * pitch, w0, w1, w2, w3, true);
    put(at + out, 0, alongRows(get(at, Scratch.Along), west, east, nextWest, nextEast));
  }
}

/** Two columns of the rows at `at` and `step` after it, and of the two that are `stride` after those. @inline */
function fourRows(at: usize, step: usize, stride: usize, a: v128, b: v128, c: v128, d: v128, second: bool): v128 {
  const near = madd(lane(a, second), get(at, 0), mul(lane(b, second), get(at + step, 0)));
  return madd(lane(c, second), get(at + stride, 0), madd(lane(d, second), get(at + stride + step, 0), near));
}

/** It is cubic along the four rows round the cell, and linear along the eight next to those. The outer layers are bilinear. */
function quasiCubic(site: StaggerArgs, scratch: usize, out: usize): void {
  const pitch = paddedPitch(site);
  const sheet = paddedSheet(site);
  const field = site.padded + sheet + pitch;
  const stop = scratch + Scratch.Size * widthOf(site.paths);
  for (let at = scratch; at < stop; at += RECORD) {
    const first = field + load<u32>(at, Scratch.Corner * VECTOR);
    const second = field + load<u32>(at, Scratch.Corner * VECTOR + 8);
    const t = get(at, Scratch.Down);
    const rest = sub(both(1), t);
    const q = bulge(t, rest);
    const y0 = outer(rest, q);
    const y3 = outer(t, q);
    const z0 = get(at, Scratch.Below);
    const z3 = get(at, Scratch.Above);
    const z1 = sub(add(sub(both(1), get(at, Scratch.Up)), z3), add(z0, z0));
    const z2 = sub(add(get(at, Scratch.Up), z0), add(z3, z3));

    let a = mul(z0, rest);
    let b = mul(z0, t);
    let c = mul(z3, rest);
    let d = mul(z3, t);
    let ends = fourRows(first + 8 - sheet, pitch, 3 * sheet, a, b, c, d, false);
    let nextEnds = fourRows(second + 8 - sheet, pitch, 3 * sheet, a, b, c, d, true);
    a = mul(z1, y0);
    b = mul(z1, y3);
    c = mul(z2, y0);
    d = mul(z2, y3);
    ends = add(ends, fourRows(first + 8 - pitch, 3 * pitch, sheet, a, b, c, d, false));
    nextEnds = add(nextEnds, fourRows(second + 8 - pitch, 3 * pitch, sheet, a, b, c, d, true));
    const s = get(at, Scratch.Along);
    const linear = madd(s, sub(high(ends, nextEnds), low(ends, nextEnds)), low(ends, nextEnds));

    a = mul(z1, inner(rest, q));
    b = mul(z1, inner(t, q));
    c = mul(z2, inner(rest, q));
    d = mul(z2, inner(t, q));
    const west = fourRows(first, pitch, sheet, a, b, c, d, false);
    const east = fourRows(first + VECTOR, pitch, sheet, a, b, c, d, false);
    const nextWest = fourRows(second, pitch, sheet, a, b, c, d, true);
    const nextEast = fourRows(second + VECTOR, pitch, sheet, a, b, c, d, true);
    put(at + out, 0, add(linear, alongRows(s, west, east, nextWest, nextEast)));
  }
}
