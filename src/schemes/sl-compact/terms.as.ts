/** The known terms of Tolstykh's (2002) equations 15 to 17, at grid points. */
import { add, both, dot, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { BLOCK } from "../../transport/layout.js";
import { endOf, read, write } from "../../transport/pairs.as";
import { Step } from "./layout.js";

/** Forms what is to be interpolated, and makes the present the past. */
export function depart(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const half = both(real(plan, Step.Half));
  const old = both(real(plan, Step.Old));
  const push = both(real(plan, Step.Old) * real(plan, Step.Gravity));
  const reference = both(real(plan, Step.Reference));
  const lead = both(real(plan, Step.Lead));
  const last = 8 * endOf(end, word(plan, Step.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const u = read(plan, Step.U, at);
    const v = read(plan, Step.V, at);
    extrapolate(plan, Step.PastU, at, u, lead);
    extrapolate(plan, Step.PastV, at, v, lead);
    write(plan, Step.CarriedU, at, msub(push, read(plan, Step.SlopeEast, at), u));
    write(plan, Step.CarriedV, at, msub(push, read(plan, Step.SlopeNorth, at), v));
    const divergence = read(plan, Step.Divergence, at);
    const vorticity = read(plan, Step.Vorticity, at);
    const spread = extrapolate(plan, Step.PastVorticity, at, mul(vorticity, divergence), lead);
    write(plan, Step.CarriedVorticity, at, msub(half, spread, vorticity));
    const surface = read(plan, Step.Surface, at);
    const climb = madd(u, read(plan, Step.GroundEast, at), mul(v, read(plan, Step.GroundNorth, at)));
    const shortfall = sub(reference, sub(surface, read(plan, Step.Ground, at)));
    const rise = extrapolate(plan, Step.PastSurface, at, madd(shortfall, divergence, climb), lead);
    write(plan, Step.CarriedSurface, at, madd(old, msub(reference, divergence, rise), surface));
  }
}

/**
 * Adds the terms of the arrival point to what has been interpolated, and the changes of f and of 2Ω × r. With d the
 * departure point and a the arrival point, the latter is a × d times the sum of their f, over 1 + a · d.
 */
export function arrive(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const half = both(real(plan, Step.Half));
  const share = both(real(plan, Step.New));
  const spinX = both(real(plan, Step.TwiceSpinX));
  const spinY = both(real(plan, Step.TwiceSpinY));
  const spinZ = both(real(plan, Step.TwiceSpinZ));
  const one = both(1);
  const last = 8 * endOf(end, word(plan, Step.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const ax = read(plan, Step.X, at);
    const ay = read(plan, Step.Y, at);
    const az = read(plan, Step.Z, at);
    const dx = read(plan, Step.DepartureX, at);
    const dy = read(plan, Step.DepartureY, at);
    const dz = read(plan, Step.DepartureZ, at);
    const here = dot(spinX, spinY, spinZ, ax, ay, az);
    const there = dot(spinX, spinY, spinZ, dx, dy, dz);
    const spread = madd(there, read(plan, Step.CarriedDivergence, at), read(plan, Step.MiddleVorticity, at));
    write(
      plan,
      Step.CarriedVorticity,
      at,
      msub(half, spread, add(read(plan, Step.CarriedVorticity, at), sub(there, here))),
    );
    const rise = read(plan, Step.MiddleSurface, at);
    write(plan, Step.CarriedSurface, at, madd(share, rise, read(plan, Step.CarriedSurface, at)));

    const cos = read(plan, Step.Cosines, at);
    const sin = read(plan, Step.Sines, at);
    const east = msub(dx, sin, mul(dy, cos));
    const north = msub(madd(dx, cos, mul(dy, sin)), az, mul(dz, madd(ax, cos, mul(ay, sin))));
    const f = f64x2.div(add(here, there), add(one, dot(ax, ay, az, dx, dy, dz)));
    write(plan, Step.CarriedU, at, msub(f, north, read(plan, Step.CarriedU, at)));
    write(plan, Step.CarriedV, at, madd(f, east, read(plan, Step.CarriedV, at)));
  }
}

/** Sets a term's value at the middle of the step, and returns it. @inline */
function extrapolate(plan: usize, past: i32, at: usize, now: v128, lead: v128): v128 {
  const middle = madd(lead, sub(now, read(plan, past, at)), now);
  write(plan, past, at, now);
  write(plan, past + Step.MiddleU - Step.PastU, at, middle);
  return middle;
}
