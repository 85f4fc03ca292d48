/** The three sweeps of a step. An item is a point, whose vectors are (wind x, wind y) and (wind z, free surface). */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { filterAndShift } from "../../time/leapfrog.as";
import { LinearStepArgs } from "./arguments.js";
import { SiteEntry } from "./layout.js";

/** The equations in advective form, collocated. */
export function advance(args: LinearStepArgs, _thread: usize, begin: usize, end: usize): void {
  const now = args.now;
  const forcing = args.forcing;
  const gravity = args.gravity;
  const compressible = args.compressible;
  const curvature = 1 / args.radius;
  for (let i = begin; i < end; i++) {
    const at = i * POINT;
    const low = get(now + at, 0);
    const high = get(now + at, 1);
    let lowX = both(0);
    let lowY = both(0);
    let lowZ = both(0);
    let highX = both(0);
    let highY = both(0);
    let highZ = both(0);
    for (let link = startOf(args, i), last = startOf(args, i + 1); link < last; link++) {
      const other = now + neighbourOf(args, link) * POINT;
      const gradient = args.gradients + 24 * link;
      const lowDifference = sub(get(other, 0), low);
      const highDifference = sub(get(other, 1), high);
      lowX = madd(v128.load64_splat(gradient), lowDifference, lowX);
      highX = madd(v128.load64_splat(gradient), highDifference, highX);
      lowY = madd(v128.load64_splat(gradient, 8), lowDifference, lowY);
      highY = madd(v128.load64_splat(gradient, 8), highDifference, highY);
      lowZ = madd(v128.load64_splat(gradient, 16), lowDifference, lowZ);
      highZ = madd(v128.load64_splat(gradient, 16), highDifference, highZ);
    }
    const site = args.sites + 8 * SiteEntry.Size * i;
    const u = first(low);
    const v = second(low);
    const w = first(high);
    const depth = second(high) - fixed(site, SiteEntry.Orography);
    if (!(depth > args.lowest && depth < args.highest)) store<i32>(args.blowUp, 1);
    const uplift =
      u * fixed(site, SiteEntry.GradientX) +
      v * fixed(site, SiteEntry.GradientY) +
      w * fixed(site, SiteEntry.GradientZ);
    const divergenceTerm = compressible * depth * (first(lowX) + second(lowY) + first(highZ));
    const lowForce = f64x2(gravity * second(highX), gravity * second(highY));
    const highForce = f64x2(gravity * second(highZ), divergenceTerm - uplift);
    const lowTerms = add(lowForce, dot(both(u), both(v), both(w), lowX, lowY, lowZ));
    const highTerms = add(highForce, dot(both(u), both(v), both(w), highX, highY, highZ));
    const f = fixed(site, SiteEntry.Coriolis);
    const x = fixed(site, SiteEntry.X);
    const y = fixed(site, SiteEntry.Y);
    const z = fixed(site, SiteEntry.Z);
    let lowTendency = msub(both(curvature), lowTerms, f64x2(f * (v * z - w * y), f * (w * x - u * z)));
    let highTendency = msub(both(curvature), highTerms, f64x2(f * (u * y - v * x), 0));
    if (forcing) {
      lowTendency = add(lowTendency, get(forcing + at, 0));
      highTendency = add(highTendency, get(forcing + at, 1));
    }
    const time = both(args.span);
    const before = args.before + at;
    putTangent(args, i, args.next + at, mul(time, lowTendency), mul(time, highTendency));
    put(args.next + at, 0, add(get(args.next + at, 0), get(before, 0)));
    put(args.next + at, 1, add(get(args.next + at, 1), get(before, 1)));
  }
}

export function formLaplacian(args: LinearStepArgs, _thread: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i++) putLaplacian(args, i, args.next, args.curvature + i * POINT);
}

/** Diffuses the next level, and ends the leapfrog step. */
export function finish(args: LinearStepArgs, _thread: usize, begin: usize, end: usize): void {
  const viscosity = both(args.viscosity);
  const middleShare = both(args.filter.middleShare);
  const nextShare = both(args.filter.nextShare);
  for (let i = begin; i < end; i++) {
    const next = args.next + i * POINT;
    const now = args.now + i * POINT;
    const before = args.before + i * POINT;
    const curvature = args.curvature + i * POINT;
    const filter = both(load<f64>(args.filters + 8 * i) + args.hyperviscosity);
    const low = madd(viscosity, get(curvature, 0), get(next, 0));
    const high = madd(viscosity, get(curvature, 1), get(next, 1));
    putLaplacian(args, i, args.curvature, next);
    for (let part = 0; part < 2; part++) {
      const value = msub(filter, get(next, part), part ? high : low);
      filterAndShift(before + part * VECTOR, now + part * VECTOR, value, middleShare, nextShare);
    }
  }
}

/** The tangent part of the Laplacian of a wind's Cartesian parts is that which diffuses its vorticity and divergence. @inline */
function putLaplacian(args: LinearStepArgs, i: usize, level: usize, output: usize): void {
  let low = both(0);
  let high = both(0);
  for (let link = startOf(args, i), last = startOf(args, i + 1); link < last; link++) {
    const other = level + neighbourOf(args, link) * POINT;
    const weight = v128.load64_splat(args.laplacians + 8 * link);
    low = madd(weight, sub(get(other, 0), get(level + i * POINT, 0)), low);
    high = madd(weight, sub(get(other, 1), get(level + i * POINT, 1)), high);
  }
  putTangent(args, i, output, low, high);
}

/** Stores a change at point i, with no vertical wind, and with no wind at all if that is given. @inline */
function putTangent(args: LinearStepArgs, i: usize, output: usize, low: v128, high: v128): void {
  const site = args.sites + 8 * SiteEntry.Size * i;
  const dynamic = args.dynamic;
  const z = fixed(site, SiteEntry.Z);
  const vertical = first(low) * fixed(site, SiteEntry.X) + second(low) * fixed(site, SiteEntry.Y) + first(high) * z;
  put(output, 0, mul(both(dynamic), msub(both(vertical), get(site, 0), low)));
  put(output, 1, f64x2.replace_lane(high, 0, dynamic * (first(high) - vertical * z)));
}

/** @inline */
function startOf(args: LinearStepArgs, point: usize): usize {
  return load<u32>(args.starts + 4 * point);
}

/** @inline */
function neighbourOf(args: LinearStepArgs, link: usize): usize {
  return load<u32>(args.neighbours + 4 * link);
}

/** @inline */
function fixed(site: usize, entry: i32): f64 {
  return load<f64>(site + 8 * entry);
}

/** @inline */
function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

/** @inline */
function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}
