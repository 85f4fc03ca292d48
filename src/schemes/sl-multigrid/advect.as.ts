/** Brings fields from the departure points to the points of their own lattices. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { read } from "../../transport/arrays.as";
import { LayerAdvectionArgs, StaggerArgs } from "./arguments.js";
import { interpolate, paddedPitch, paddedSheet } from "./cubic.as";
import { HALO, Scratch } from "./layout.js";
import { locate } from "./locate.as";
import { ofRow, RECORD, scratchOf, shiftPitch, widthOf } from "./rows.as";

/** Copies the input, and continues it round the circles and over the poles. */
export function pad(args: LayerAdvectionArgs, _thread: usize, begin: usize, end: usize): void {
  const site = args.site;
  const width = widthOf(site.paths);
  const pitch = paddedPitch(site);
  const rows = site.rows;
  const gap = usize(site.firstRow > 0);
  for (let item = begin; item < end; item++) {
    const row = item % rows;
    const input = args.input + item * width;
    const north = site.padded + (item / rows + 1) * paddedSheet(site) + HALO * (pitch + 8);
    for (let at: usize = 0; at < width; at += VECTOR) put(north + row * pitch + at, 0, get(input + at, 0));
    wrap(north + row * pitch, width);
    const beyondNorth = row + gap;
    const beyondSouth = rows - 1 - row + gap;
    if (beyondNorth > 0 && beyondNorth <= usize(HALO)) mirror(site, input, north - beyondNorth * pitch);
    if (beyondSouth > 0 && beyondSouth <= usize(HALO)) mirror(site, input, north + (rows - 1 + beyondSouth) * pitch);
  }
}

function mirror(site: StaggerArgs, input: usize, out: usize): void {
  const width = widthOf(site.paths);
  const half = width / 2;
  for (let at: usize = 0; at < half; at += 8) {
    store<f64>(out + at, site.sign * load<f64>(input + half + at));
    store<f64>(out + half + at, site.sign * load<f64>(input + at));
  }
  wrap(out, width);
}

/** @inline */
function wrap(row: usize, width: usize): void {
  for (let at: usize = 0; at < usize(8 * HALO); at += 8) {
    store<f64>(row + width + at, load<f64>(row + at));
    store<f64>(row - 8 - at, load<f64>(row + width - 8 - at));
  }
}

export function advectScalar(args: LayerAdvectionArgs, thread: usize, begin: usize, end: usize): void {
  const site = args.site;
  const paths = site.paths;
  const scratch = scratchOf(paths, thread);
  for (let item = begin; item < end; item++) {
    depart(site, item, scratch);
    interpolate(site, scratch, scratch + Scratch.Found * VECTOR);
    arrive(args, item, scratch);
    const row = item % site.rows;
    if (row === 0 || row === site.rows - 1) keepMean(args, item);
  }
}

export function advectWind(args: LayerAdvectionArgs, thread: usize, begin: usize, end: usize): void {
  const site = args.site;
  const scratch = scratchOf(site.paths, thread);
  for (let item = begin; item < end; item++) {
    depart(site, item, scratch);
    interpolate(args.winds(0), scratch, scratch + Scratch.Found * VECTOR);
    interpolate(args.winds(1), scratch, scratch + (Scratch.Found + 1) * VECTOR);
    transport(site, site === args.winds(0), item, scratch);
    arrive(args, item, scratch);
  }
}

/** A wind's point is shifted by the mean of the shifts of the two scalars' points beside it. */
function depart(site: StaggerArgs, item: usize, scratch: usize): void {
  const paths = site.paths;
  const pitch = shiftPitch(paths);
  const row = item % site.rows;
  const layer = item / site.rows;
  const betweenRows = usize(site.firstRow > 0);
  const next = betweenRows * 4 * pitch + usize(site.firstColumn > 0) * 8;
  const shifts = paths.shifts + 4 * (item + betweenRows * layer) * pitch;
  const radius = ofRow(site.radii, row);
  const height = ofRow(site.heights, row);
  const level = both(f64(layer));
  const half = both(0.5);
  const layered = paths.layers > 1;
  const width = widthOf(paths);
  const cosines = site.cosines;
  const sines = site.sines;
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += RECORD) {
    const from = shifts + column;
    put(at, Scratch.X, madd(half, sumOf(from, next), mul(radius, get(cosines + column, 0))));
    put(at, Scratch.Y, madd(half, sumOf(from + pitch, next), mul(radius, get(sines + column, 0))));
    put(at, Scratch.Z, madd(half, sumOf(from + 2 * pitch, next), height));
    if (layered) put(at, Scratch.Level, madd(half, sumOf(from + 3 * pitch, next), level));
  }
  locate(site, row, scratch);
}

/** @inline */
function sumOf(at: usize, next: usize): v128 {
  return add(get(at, 0), get(at + next, 0));
}

/**
 * Leaves the lattice's own component of the vector that was found, in the frame of the arrival point. To resolve both
 * ends in the plane that touches the midpoint, as Ritchie (1988) does, is to rotate the vector along its great circle.
 */
function transport(site: StaggerArgs, zonal: bool, item: usize, scratch: usize): void {
  const width = widthOf(site.paths);
  const radius = ofRow(site.radii, item % site.rows);
  const height = ofRow(site.heights, item % site.rows);
  // A point on a pole has the frame of longitude 0, as it has when it is located.
  const tiny = both(1e-150);
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += RECORD) {
    const x = add(get(at, Scratch.X), tiny);
    const y = get(at, Scratch.Y);
    const z = get(at, Scratch.Z);
    const cos = read(site.cosines, column);
    const sin = read(site.sines, column);
    const length = f64x2.sqrt(dot(x, y, z, x, y, z));
    const along = madd(x, cos, mul(y, sin));
    // The cosine and the sine of the rotation, but for a common factor.
    const p = madd(madd(x, x, mul(y, y)), radius, mul(madd(z, height, length), along));
    const q = mul(madd(length, height, z), msub(x, sin, mul(y, cos)));
    const u = get(at, Scratch.Found);
    const v = get(at, Scratch.Found + 1);
    const own = zonal ? msub(q, v, mul(p, u)) : madd(q, u, mul(p, v));
    put(at, Scratch.Found, f64x2.div(own, f64x2.sqrt(madd(p, p, mul(q, q)))));
  }
}

function arrive(args: LayerAdvectionArgs, item: usize, scratch: usize): void {
  const width = widthOf(args.site.paths);
  const first = args.output + item * width;
  const keep = both(args.keep);
  const keeps = args.keep !== 0;
  for (let out = first, at = scratch; out < first + width; out += VECTOR, at += RECORD) {
    put(out, 0, keeps ? madd(keep, get(out, 0), get(at, Scratch.Found)) : get(at, Scratch.Found));
  }
}

function keepMean(args: LayerAdvectionArgs, item: usize): void {
  const paths = args.site.paths;
  const first = args.output + item * widthOf(paths);
  let sum: f64 = 0;
  for (let at = first; at < first + widthOf(paths); at += 8) sum += load<f64>(at);
  for (let at = first; at < first + widthOf(paths); at += 8) store<f64>(at, sum / f64(paths.columns));
}
