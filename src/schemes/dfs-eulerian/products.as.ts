/** The nonlinear terms on each ring. They take the place of their factors, as layout.ts says. */
import { VECTOR } from "../../runtime/layout.js";
import { both, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { Product } from "./layout.js";

export function advect(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const u = word(plan, Product.U);
  const v = word(plan, Product.V);
  const zonal = word(plan, Product.Zonal);
  const meridional = word(plan, Product.Meridional);
  const bytes = word(plan, Product.RingBytes);
  for (let ring = begin; ring < end; ring++) {
    const metric = metricOf(plan, ring);
    for (let at = ring * bytes, stop = at + bytes; at < stop; at += VECTOR) {
      const eastward = mul(v128.load(u + at), v128.load(zonal + at));
      v128.store(zonal + at, mul(metric, msub(v128.load(v + at), v128.load(meridional + at), eastward)));
    }
  }
}

export function carry(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const u = word(plan, Product.U);
  const v = word(plan, Product.V);
  const carried = word(plan, Product.Carried);
  const north = word(plan, Product.North);
  const bytes = word(plan, Product.RingBytes);
  for (let ring = begin; ring < end; ring++) {
    const metric = metricOf(plan, ring);
    for (let at = ring * bytes, stop = at + bytes; at < stop; at += VECTOR) {
      const scalar = mul(metric, v128.load(carried + at));
      v128.store(carried + at, mul(scalar, v128.load(u + at)));
      v128.store(north + at, mul(scalar, v128.load(v + at)));
    }
  }
}

/**
 * `advect` for the depth, with what divergence adds to it beyond `Reference`, and `carry` for the absolute vorticity.
 * The kinetic energy takes the place of the divergence.
 */
export function shallowWater(plan: usize, thread: usize, begin: usize, end: usize): void {
  const outflow = word(plan, Product.Zonal);
  const depth = word(plan, Product.Depth);
  const divergence = word(plan, Product.Divergence);
  const reference = both(real(plan, Product.Reference));
  const bytes = word(plan, Product.RingBytes);
  for (let ring = begin; ring < end; ring++) {
    advect(plan, thread, ring, ring + 1);
    carry(plan, thread, ring, ring + 1);
    const half = mul(metricOf(plan, ring), both(0.5));
    for (let at = ring * bytes, stop = at + bytes; at < stop; at += VECTOR) {
      const u = v128.load(word(plan, Product.U) + at);
      const v = v128.load(word(plan, Product.V) + at);
      const excess = sub(v128.load(depth + at), reference);
      v128.store(outflow + at, madd(excess, v128.load(divergence + at), v128.load(outflow + at)));
      v128.store(divergence + at, mul(half, madd(u, u, mul(v, v))));
    }
  }
}

/** @inline */
function metricOf(plan: usize, ring: usize): v128 {
  return v128.load64_splat(word(plan, Product.Metric) + 8 * ring);
}
