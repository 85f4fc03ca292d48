/** The trajectories of (8) and (9) in Barros and Garcia (2007). Both kernels take the scalars' lattice. */

import { VECTOR } from "../../runtime/layout.js";
import { both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { high, low, read } from "../../transport/arrays.as";
import { LayerTrajectoryArgs, StaggerArgs } from "./arguments.js";
import { Scratch } from "./layout.js";
import { locate } from "./locate.as";
import { clamp, ofRow, RECORD, scratchOf, shiftPitch, toIntegers, widthOf } from "./rows.as";

/** The bytes of a point's motion. */
const MOTION: usize = 2 * VECTOR;

/** @inline */
function motionPitch(paths: LayerTrajectoryArgs): usize {
  return (paths.columns + 1) * MOTION;
}

export function findMotions(site: StaggerArgs, _thread: usize, begin: usize, end: usize): void {
  const paths = site.paths;
  const width = widthOf(paths);
  const span = both(paths.span);
  const step = both(paths.dt);
  const layered = paths.layers > 1;
  for (let item = begin; item < end; item++) {
    const radius = ofRow(site.radii, item % site.rows);
    const height = ofRow(site.heights, item % site.rows);
    const first = paths.motions + item * motionPitch(paths);
    let out = first;
    for (let column: usize = 0, at = item * width; column < width; column += VECTOR, at += VECTOR) {
      const cos = read(site.cosines, column);
      const sin = read(site.sines, column);
      const u = mul(span, read(paths.wind(0), at));
      const v = mul(span, read(paths.wind(1), at));
      const x = f64x2.neg(madd(u, sin, mul(mul(v, height), cos)));
      const y = msub(mul(v, height), sin, mul(u, cos));
      const z = mul(v, radius);
      const vertical = layered ? mul(step, read(paths.sigmaDot, at)) : both(0);
      put(out, 0, low(x, y));
      put(out, 1, low(z, vertical));
      put(out, 2, high(x, y));
      put(out, 3, high(z, vertical));
      out += 2 * MOTION;
    }
    put(out, 0, get(first, 0));
    put(out, 1, get(first, 1));
  }
}

/** The scratch holds the motion at the midpoints, and then the midpoints that follow from it, by turns. */
export function trace(site: StaggerArgs, thread: usize, begin: usize, end: usize): void {
  const paths = site.paths;
  const scratch = scratchOf(paths, thread);
  const stop = scratch + Scratch.Size * widthOf(paths);
  for (let item = begin; item < end; item++) {
    let own = paths.motions + item * motionPitch(paths);
    for (let at = scratch; at < stop; at += RECORD, own += 2 * MOTION) {
      putMotions(at, get(own, 0), get(own, 1), get(own, 2), get(own, 3));
    }
    for (let pass: usize = 0; pass < paths.iterations; pass++) {
      findMidpoints(site, item, scratch);
      locate(site, item % site.rows, scratch);
      if (paths.layers > 1) interpolateMotions(site, scratch, true);
      else interpolateMotions(site, scratch, false);
    }
    findShifts(site, item, scratch);
  }
}

/** From the two vectors of each of two points. @inline */
function putMotions(at: usize, xy: v128, zk: v128, nextXy: v128, nextZk: v128): void {
  put(at, Scratch.X, low(xy, nextXy));
  put(at, Scratch.Y, high(xy, nextXy));
  put(at, Scratch.Z, low(zk, nextZk));
  put(at, Scratch.Level, high(zk, nextZk));
}

/** They are not projected on the sphere, as only their directions matter. */
function findMidpoints(site: StaggerArgs, item: usize, scratch: usize): void {
  const width = widthOf(site.paths);
  const radius = ofRow(site.radii, item % site.rows);
  const height = ofRow(site.heights, item % site.rows);
  const level = both(f64(item / site.rows));
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += RECORD) {
    put(at, Scratch.X, sub(mul(radius, read(site.cosines, column)), get(at, Scratch.X)));
    put(at, Scratch.Y, sub(mul(radius, read(site.sines, column)), get(at, Scratch.Y)));
    put(at, Scratch.Z, sub(height, get(at, Scratch.Z)));
    put(at, Scratch.Level, sub(level, get(at, Scratch.Level)));
  }
}

/** Linear in each direction. @inline */
function interpolateMotions(site: StaggerArgs, scratch: usize, layered: bool): void {
  const paths = site.paths;
  const pitch = motionPitch(paths);
  const sheet = pitch * site.rows;
  const zero = both(0);
  const columns = both(f64(paths.columns));
  const rowsPerRadian = both(paths.rowsPerRadian);
  const lastColumn = both(f64(paths.columns) - 1);
  const lastRow = both(f64(site.rows) - 2);
  const top = both(f64(paths.layers) - 1);
  const lastLayer = both(f64(paths.layers) - 2);
  const motionBytes = both(f64(MOTION));
  const rowBytes = both(f64(pitch));
  const layerBytes = both(f64(sheet));
  const stop = scratch + Scratch.Size * widthOf(paths);
  for (let at = scratch; at < stop; at += RECORD) {
    const x = mul(columns, get(at, Scratch.Turns));
    const y = mul(rowsPerRadian, get(at, Scratch.Colatitude));
    const column = clamp(f64x2.floor(x), zero, lastColumn);
    const row = clamp(f64x2.floor(y), zero, lastRow);
    let offset = madd(row, rowBytes, mul(column, motionBytes));
    if (layered) {
      const z = clamp(get(at, Scratch.Level), zero, top);
      const layer = f64x2.pmin(f64x2.floor(z), lastLayer);
      offset = madd(layer, layerBytes, offset);
      put(at, Scratch.Up, sub(z, layer));
    }
    put(at, Scratch.Along, sub(x, column));
    put(at, Scratch.Down, sub(y, row));
    put(at, Scratch.Corner, toIntegers(offset));
  }
  const motions = paths.motions;
  for (let at = scratch; at < stop; at += RECORD) {
    const first = motions + load<u32>(at, Scratch.Corner * VECTOR);
    const second = motions + load<u32>(at, Scratch.Corner * VECTOR + 8);
    putMotions(
      at,
      linear(at, first, pitch, sheet, layered),
      linear(at, first + VECTOR, pitch, sheet, layered),
      linear(at + 8, second, pitch, sheet, layered),
      linear(at + 8, second + VECTOR, pitch, sheet, layered),
    );
  }
}

/** `at` has one point's fractions of its cell. @inline */
function linear(at: usize, corner: usize, pitch: usize, sheet: usize, layered: bool): v128 {
  const below = bilinear(at, corner, pitch);
  if (!layered) return below;
  return between(below, bilinear(at, corner + sheet, pitch), v128.load64_splat(at, Scratch.Up * VECTOR));
}

/** @inline */
function bilinear(at: usize, corner: usize, pitch: usize): v128 {
  const along = v128.load64_splat(at, Scratch.Along * VECTOR);
  const north = between(get(corner, 0), get(corner, 2), along);
  const south = between(get(corner + pitch, 0), get(corner + pitch, 2), along);
  return between(north, south, v128.load64_splat(at, Scratch.Down * VECTOR));
}

/** @inline */
function between(a: v128, b: v128, share: v128): v128 {
  return madd(share, sub(b, a), a);
}

/** The departure point is the mirror image of the arrival point g in the midpoint m: 2 (g·m) m / |m|² - g. */
function findShifts(site: StaggerArgs, item: usize, scratch: usize): void {
  const paths = site.paths;
  const pitch = shiftPitch(paths);
  const first = paths.shifts + 4 * item * pitch;
  const radius = ofRow(site.radii, item % site.rows);
  const gz = ofRow(site.heights, item % site.rows);
  const two = both(2);
  for (let column: usize = 0, at = scratch; column < widthOf(paths); column += VECTOR, at += RECORD) {
    const gx = mul(radius, read(site.cosines, column));
    const gy = mul(radius, read(site.sines, column));
    const x = sub(gx, get(at, Scratch.X));
    const y = sub(gy, get(at, Scratch.Y));
    const z = sub(gz, get(at, Scratch.Z));
    const share = f64x2.div(dot(gx, gy, gz, x, y, z), dot(x, y, z, x, y, z));
    put(first + column, 0, mul(two, sub(mul(share, x), gx)));
    put(first + pitch + column, 0, mul(two, sub(mul(share, y), gy)));
    put(first + 2 * pitch + column, 0, mul(two, sub(mul(share, z), gz)));
    put(first + 3 * pitch + column, 0, f64x2.neg(mul(two, get(at, Scratch.Level))));
  }
  for (let row = first; row < first + 4 * pitch; row += pitch) put(row + widthOf(paths), 0, get(row, 0));
}
