import { both, get, madd, mul, put, real, sub, word } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { Step } from "./layout.js";

/** The explicit terms, collocated: all but gravity waves on the reference depth. An item is a ring that is no pole. */
export function formRates(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const dynamic = real(plan, Step.Dynamic);
  for (let ring = begin; ring < end; ring++) {
    const secant = load<f64>(word(plan, Step.Secants) + 8 * ring);
    const bend = load<f64>(word(plan, Step.Sines) + 8 * ring) * secant * secant;
    const starts = word(plan, Step.Starts) + 4 * ring;
    for (let i: usize = load<u32>(starts), last: usize = load<u32>(starts, 4); i < last; i++) {
      const values = word(plan, Step.Values) + i * POINT;
      const zonal = word(plan, Step.Zonal) + i * POINT;
      const meridional = word(plan, Step.Meridional) + i * POINT;
      const u = load<f64>(values);
      const v = load<f64>(values, 8);
      const depth = load<f64>(values, 16) - load<f64>(values, 24);
      if (!(depth > real(plan, Step.Lowest) && depth < real(plan, Step.Highest))) store<i32>(word(plan, Step.Alarm), 1);
      const east = both(u * secant * secant);
      const north = both(v * secant);
      const winds = madd(east, get(zonal, 0), mul(north, get(meridional, 0)));
      const heights = madd(east, get(zonal, 1), mul(north, get(meridional, 1)));
      const divergence = secant * (secant * load<f64>(zonal) + load<f64>(meridional, 8));
      const f = load<f64>(word(plan, Step.Coriolis) + 8 * i);
      const carried = f64x2.extract_lane(heights, 1) - f64x2.extract_lane(heights, 0);
      const rates = word(plan, Step.Rates) + i * POINT;
      put(rates, 0, mul(both(dynamic), sub(f64x2(f * v, -f * u - bend * (u * u + v * v)), winds)));
      put(rates, 1, f64x2(carried - dynamic * (depth - real(plan, Step.Depth)) * divergence, 0));
    }
  }
}
