/** The three sweeps of a step. An item is a point, whose vectors are (wind x, wind y) and (wind z, free surface). */

import { add, both, dot, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { Site, Step } from "./layout.js";

/** The equations in advective form, collocated. */
export function advance(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const now = word(plan, Step.Now);
  const forcing = word(plan, Step.Forcing);
  const gravity = real(plan, Step.Gravity);
  const dynamic = real(plan, Step.Dynamic);
  const curvature = 1 / real(plan, Step.Radius);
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
    for (let link = startOf(plan, i), last = startOf(plan, i + 1); link < last; link++) {
      const other = now + neighbourOf(plan, link) * POINT;
      const gradient = word(plan, Step.Gradients) + 24 * link;
      const lowRise = sub(get(other, 0), low);
      const highRise = sub(get(other, 1), high);
      lowX = madd(v128.load64_splat(gradient), lowRise, lowX);
      highX = madd(v128.load64_splat(gradient), highRise, highX);
      lowY = madd(v128.load64_splat(gradient, 8), lowRise, lowY);
      highY = madd(v128.load64_splat(gradient, 8), highRise, highY);
      lowZ = madd(v128.load64_splat(gradient, 16), lowRise, lowZ);
      highZ = madd(v128.load64_splat(gradient, 16), highRise, highZ);
    }
    const site = word(plan, Step.Sites) + 8 * Site.Size * i;
    const u = first(low);
    const v = second(low);
    const w = first(high);
    const depth = second(high) - fixed(site, Site.Ground);
    if (!(depth > real(plan, Step.Lowest) && depth < real(plan, Step.Highest))) store<i32>(word(plan, Step.Alarm), 1);
    const climb = u * fixed(site, Site.SlopeX) + v * fixed(site, Site.SlopeY) + w * fixed(site, Site.SlopeZ);
    const spreading = dynamic * depth * (first(lowX) + second(lowY) + first(highZ));
    const lowPush = f64x2(gravity * second(highX), gravity * second(highY));
    const highPush = f64x2(gravity * second(highZ), spreading - climb);
    const lowFall = add(lowPush, dot(both(u), both(v), both(w), lowX, lowY, lowZ));
    const highFall = add(highPush, dot(both(u), both(v), both(w), highX, highY, highZ));
    const f = fixed(site, Site.Coriolis);
    const x = fixed(site, Site.X);
    const y = fixed(site, Site.Y);
    const z = fixed(site, Site.Z);
    let lowRate = msub(both(curvature), lowFall, f64x2(f * (v * z - w * y), f * (w * x - u * z)));
    let highRate = msub(both(curvature), highFall, f64x2(f * (u * y - v * x), 0));
    if (forcing) {
      lowRate = add(lowRate, get(forcing + at, 0));
      highRate = add(highRate, get(forcing + at, 1));
    }
    const time = both(real(plan, Step.Time));
    const before = word(plan, Step.Before) + at;
    putTangent(plan, i, word(plan, Step.Next) + at, mul(time, lowRate), mul(time, highRate));
    put(word(plan, Step.Next) + at, 0, add(get(word(plan, Step.Next) + at, 0), get(before, 0)));
    put(word(plan, Step.Next) + at, 1, add(get(word(plan, Step.Next) + at, 1), get(before, 1)));
  }
}

export function curve(plan: usize, _thread: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i++)
    putLaplacian(plan, i, word(plan, Step.Next), word(plan, Step.Curvature) + i * POINT);
}

/** Diffuses the next level, filters the present one in time, and writes the next over the one before. */
export function finish(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const viscosity = both(real(plan, Step.Viscosity));
  const asselin = both(real(plan, Step.Asselin));
  for (let i = begin; i < end; i++) {
    const next = word(plan, Step.Next) + i * POINT;
    const now = word(plan, Step.Now) + i * POINT;
    const before = word(plan, Step.Before) + i * POINT;
    const curvature = word(plan, Step.Curvature) + i * POINT;
    const filter = both(load<f64>(word(plan, Step.Filters) + 8 * i) + real(plan, Step.Hyperviscosity));
    const low = madd(viscosity, get(curvature, 0), get(next, 0));
    const high = madd(viscosity, get(curvature, 1), get(next, 1));
    putLaplacian(plan, i, word(plan, Step.Curvature), next);
    for (let part = 0; part < 2; part++) {
      const value = msub(filter, get(next, part), part ? high : low);
      const bend = msub(both(2), get(now, part), add(value, get(before, part)));
      put(now, part, madd(asselin, bend, get(now, part)));
      put(before, part, value);
    }
  }
}

/** The tangent part of the Laplacian of a wind's Cartesian parts is that which diffuses its vorticity and divergence. @inline */
function putLaplacian(plan: usize, i: usize, level: usize, output: usize): void {
  let low = both(0);
  let high = both(0);
  for (let link = startOf(plan, i), last = startOf(plan, i + 1); link < last; link++) {
    const other = level + neighbourOf(plan, link) * POINT;
    const weight = v128.load64_splat(word(plan, Step.Laplacians) + 8 * link);
    low = madd(weight, sub(get(other, 0), get(level + i * POINT, 0)), low);
    high = madd(weight, sub(get(other, 1), get(level + i * POINT, 1)), high);
  }
  putTangent(plan, i, output, low, high);
}

/** Stores a change at point i, with no vertical wind, and with no wind at all if that is given. @inline */
function putTangent(plan: usize, i: usize, output: usize, low: v128, high: v128): void {
  const site = word(plan, Step.Sites) + 8 * Site.Size * i;
  const dynamic = real(plan, Step.Dynamic);
  const z = fixed(site, Site.Z);
  const vertical = first(low) * fixed(site, Site.X) + second(low) * fixed(site, Site.Y) + first(high) * z;
  put(output, 0, mul(both(dynamic), msub(both(vertical), get(site, 0), low)));
  put(output, 1, f64x2.replace_lane(high, 0, dynamic * (first(high) - vertical * z)));
}

/** @inline */
function startOf(plan: usize, point: usize): usize {
  return load<u32>(word(plan, Step.Starts) + 4 * point);
}

/** @inline */
function neighbourOf(plan: usize, link: usize): usize {
  return load<u32>(word(plan, Step.Neighbours) + 4 * link);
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
