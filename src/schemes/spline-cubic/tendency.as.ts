import { both, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { CollocationArgs } from "./arguments.js";

/** The explicit terms, collocated: all but gravity waves on the reference depth. An item is a ring that is no pole. */
export function formTendencies(args: CollocationArgs, _thread: usize, begin: usize, end: usize): void {
  const dynamic = args.dynamic;
  for (let ring = begin; ring < end; ring++) {
    const secant = load<f64>(args.secants + 8 * ring);
    const metric = load<f64>(args.sines + 8 * ring) * secant * secant;
    const starts = args.starts + 4 * ring;
    for (let i: usize = load<u32>(starts), last: usize = load<u32>(starts, 4); i < last; i++) {
      const values = args.values + i * POINT;
      const zonal = args.zonal + i * POINT;
      const meridional = args.meridional + i * POINT;
      const u = load<f64>(values);
      const v = load<f64>(values, 8);
      const depth = load<f64>(values, 16) - load<f64>(values, 24);
      if (!(depth > args.lowest && depth < args.highest)) store<i32>(args.blowUp, 1);
      const east = both(u * secant * secant);
      const north = both(v * secant);
      const winds = madd(east, get(zonal, 0), mul(north, get(meridional, 0)));
      const heights = madd(east, get(zonal, 1), mul(north, get(meridional, 1)));
      const divergence = secant * (secant * load<f64>(zonal) + load<f64>(meridional, 8));
      const f = load<f64>(args.coriolis + 8 * i);
      const advection = f64x2.extract_lane(heights, 1) - f64x2.extract_lane(heights, 0);
      const tendencies = args.tendencies + i * POINT;
      put(tendencies, 0, mul(both(dynamic), sub(f64x2(f * v, -f * u - metric * (u * u + v * v)), winds)));
      put(tendencies, 1, f64x2(advection - args.compressible * (depth - args.depth) * divergence, 0));
    }
  }
}
