/** The trajectories of (8) and (9) in Barros and Garcia (2007). Both kernels take the plan of the scalars' lattice. */
import { VECTOR } from "../../runtime/layout.js";
import { both, dot, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { read } from "../../transport/pairs.as";
import { Paths, Scratch, Site } from "./layout.js";
import { locate } from "./locate.as";
import { clamp, high, low, ofRow, RECORD, scratchOf, shiftPitch, toIntegers, widthOf } from "./rows.as";

/** The bytes of a point's motion. */
const MOTION: usize = 2 * VECTOR;

/** @inline */
function motionPitch(paths: usize): usize {
  return (word(paths, Paths.Columns) + 1) * MOTION;
}

export function findMotions(site: usize, _thread: usize, begin: usize, end: usize): void {
  const paths = word(site, Site.Paths);
  const width = widthOf(paths);
  const span = both(real(paths, Paths.Span));
  const step = both(real(paths, Paths.Step));
  const layered = word(paths, Paths.Layers) > 1;
  for (let item = begin; item < end; item++) {
    const radius = ofRow(site, Site.Radii, item % word(site, Site.Rows));
    const height = ofRow(site, Site.Heights, item % word(site, Site.Rows));
    const first = word(paths, Paths.Motions) + item * motionPitch(paths);
    let out = first;
    for (let column: usize = 0, at = item * width; column < width; column += VECTOR, at += VECTOR) {
      const cos = read(site, Site.Cosines, column);
      const sin = read(site, Site.Sines, column);
      const u = mul(span, read(paths, Paths.East, at));
      const v = mul(span, read(paths, Paths.North, at));
      const x = f64x2.neg(madd(u, sin, mul(mul(v, height), cos)));
      const y = msub(mul(v, height), sin, mul(u, cos));
      const z = mul(v, radius);
      const climb = layered ? mul(step, read(paths, Paths.Climb, at)) : both(0);
      put(out, 0, low(x, y));
      put(out, 1, low(z, climb));
      put(out, 2, high(x, y));
      put(out, 3, high(z, climb));
      out += 2 * MOTION;
    }
    put(out, 0, get(first, 0));
    put(out, 1, get(first, 1));
  }
}

/** The scratch holds the motion at the midpoints, and then the midpoints that follow from it, by turns. */
export function trace(site: usize, thread: usize, begin: usize, end: usize): void {
  const paths = word(site, Site.Paths);
  const scratch = scratchOf(paths, thread);
  const stop = scratch + Scratch.Size * widthOf(paths);
  for (let item = begin; item < end; item++) {
    let own = word(paths, Paths.Motions) + item * motionPitch(paths);
    for (let at = scratch; at < stop; at += RECORD, own += 2 * MOTION) {
      putMotions(at, get(own, 0), get(own, 1), get(own, 2), get(own, 3));
    }
    for (let pass: usize = 0; pass < word(paths, Paths.Iterations); pass++) {
      findMidpoints(site, item, scratch);
      locate(site, item % word(site, Site.Rows), scratch);
      if (word(paths, Paths.Layers) > 1) interpolateMotions(site, scratch, true);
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
function findMidpoints(site: usize, item: usize, scratch: usize): void {
  const width = widthOf(word(site, Site.Paths));
  const radius = ofRow(site, Site.Radii, item % word(site, Site.Rows));
  const height = ofRow(site, Site.Heights, item % word(site, Site.Rows));
  const level = both(f64(item / word(site, Site.Rows)));
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += RECORD) {
    put(at, Scratch.X, sub(mul(radius, read(site, Site.Cosines, column)), get(at, Scratch.X)));
    put(at, Scratch.Y, sub(mul(radius, read(site, Site.Sines, column)), get(at, Scratch.Y)));
    put(at, Scratch.Z, sub(height, get(at, Scratch.Z)));
    put(at, Scratch.Level, sub(level, get(at, Scratch.Level)));
  }
}

/** Linear in each direction. @inline */
function interpolateMotions(site: usize, scratch: usize, layered: bool): void {
  const paths = word(site, Site.Paths);
  const pitch = motionPitch(paths);
  const sheet = pitch * word(site, Site.Rows);
  const zero = both(0);
  const columns = both(real(paths, Paths.Columns));
  const rowsPerRadian = both(real(paths, Paths.RowsPerRadian));
  const lastColumn = both(real(paths, Paths.Columns) - 1);
  const lastRow = both(real(site, Site.Rows) - 2);
  const top = both(real(paths, Paths.Layers) - 1);
  const lastLayer = both(real(paths, Paths.Layers) - 2);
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
  const motions = word(paths, Paths.Motions);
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
function findShifts(site: usize, item: usize, scratch: usize): void {
  const paths = word(site, Site.Paths);
  const pitch = shiftPitch(paths);
  const first = word(paths, Paths.Shifts) + 4 * item * pitch;
  const radius = ofRow(site, Site.Radii, item % word(site, Site.Rows));
  const gz = ofRow(site, Site.Heights, item % word(site, Site.Rows));
  const two = both(2);
  for (let column: usize = 0, at = scratch; column < widthOf(paths); column += VECTOR, at += RECORD) {
    const gx = mul(radius, read(site, Site.Cosines, column));
    const gy = mul(radius, read(site, Site.Sines, column));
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
