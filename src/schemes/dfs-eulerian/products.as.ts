/** The nonlinear terms on each ring. They take the place of their factors, as arguments.ts says. */

import { VECTOR } from "../../runtime/layout.js";
import { both, madd, msub, mul, sub } from "../../runtime/simd.as";
import { SeriesAdvectionArgs, SeriesFluxArgs, SeriesShallowWaterArgs } from "./arguments.js";

export function advect(args: SeriesAdvectionArgs, _thread: usize, begin: usize, end: usize): void {
  const u = args.u;
  const v = args.v;
  const zonal = args.zonal;
  const meridional = args.meridional;
  const bytes: usize = 8 * args.nlon;
  for (let ring = begin; ring < end; ring++) {
    const metric = v128.load64_splat(args.metric + 8 * ring);
    for (let at = ring * bytes, stop = at + bytes; at < stop; at += VECTOR) {
      const eastward = mul(v128.load(u + at), v128.load(zonal + at));
      v128.store(zonal + at, mul(metric, msub(v128.load(v + at), v128.load(meridional + at), eastward)));
    }
  }
}

export function formFlux(args: SeriesFluxArgs, _thread: usize, begin: usize, end: usize): void {
  const u = args.u;
  const v = args.v;
  const east = args.east;
  const north = args.north;
  const bytes: usize = 8 * args.nlon;
  for (let ring = begin; ring < end; ring++) {
    const metric = v128.load64_splat(args.metric + 8 * ring);
    for (let at = ring * bytes, stop = at + bytes; at < stop; at += VECTOR) {
      const scalar = mul(metric, v128.load(east + at));
      v128.store(east + at, mul(scalar, v128.load(u + at)));
      v128.store(north + at, mul(scalar, v128.load(v + at)));
    }
  }
}

/**
 * `advect` for the depth, with what divergence adds to it beyond `reference`, and `formFlux` for the absolute vorticity.
 * The kinetic energy takes the place of the divergence.
 */
export function shallowWater(args: SeriesShallowWaterArgs, thread: usize, begin: usize, end: usize): void {
  const outflow = args.advection.zonal;
  const depth = args.depth;
  const divergence = args.divergence;
  const reference = both(args.reference);
  const bytes: usize = 8 * args.nlon;
  for (let ring = begin; ring < end; ring++) {
    advect(args.advection, thread, ring, ring + 1);
    formFlux(args.flux, thread, ring, ring + 1);
    const half = mul(v128.load64_splat(args.flux.metric + 8 * ring), both(0.5));
    for (let at = ring * bytes, stop = at + bytes; at < stop; at += VECTOR) {
      const u = v128.load(args.flux.u + at);
      const v = v128.load(args.flux.v + at);
      const excess = sub(v128.load(depth + at), reference);
      v128.store(outflow + at, madd(excess, v128.load(divergence + at), v128.load(outflow + at)));
      v128.store(divergence + at, mul(half, madd(u, u, mul(v, v))));
    }
  }
}
