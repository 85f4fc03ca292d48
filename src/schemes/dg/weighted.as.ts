/**
 * Over an uneven sea floor the momentum equation is divided by the depth at rest, H, before it is tested. The scheme
 * then cannot add to the energy of small waves, the integral of m²/2H + g η²/2. Otherwise steep slopes make it grow.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { along } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { NORMAL } from "./layout.js";
import { wallsOf } from "./parts.as";

/** Divides the motion in `count` records by the depths at `depths`. */
export function divideByDepths(at: usize, depths: usize, count: usize): void {
  for (const end = at + count * RECORD; at < end; at += RECORD, depths += VECTOR) {
    const inverse = f64x2.div(both(1), get(depths, 0));
    put(at, 1, mul(inverse, get(at, 1)));
    put(at, 2, mul(inverse, get(at, 2)));
    put(at, 3, mul(inverse, get(at, 3)));
  }
}

/**
 * Divides the fluxes of momentum at the points of the sides. At a shallow side of a deep element that would make their
 * damping stiff, so a share of it is first taken back.
 */
export function weighFluxes(args: DgArgs, pair: usize, flux: usize, inside: usize, outside: usize): void {
  const count = args.cubature.sidePoints;
  const first = pair * args.sides * count;
  const depths = args.cubature.sideDepths + first * VECTOR;
  const gravity = both(args.gravity);
  for (let side: usize = 0, k: usize = 0; side < args.sides; side++) {
    const walls = wallsOf(args, pair, side);
    for (const end = k + count; k < end; k++) {
      const n = args.cubature.sideNormals + (first + k) * NORMAL;
      const own = inside + k * RECORD;
      const out = outside + k * RECORD;
      const squared = dot(get(n, 0), get(n, 1), get(n, 2), get(n, 0), get(n, 1), get(n, 2));
      const h = args.linear ? get(depths + k * VECTOR, 0) : f64x2.pmax(get(own, 0), get(out, 0));
      const share = mul(both(0.5), get(args.cubature.sideRelief + (first + k) * VECTOR, 0));
      const damping = mul(share, f64x2.sqrt(mul(mul(gravity, h), squared)));
      const mirror = f64x2.div(mul(add(walls, walls), along(own, n, 0)), squared);
      for (let i = 0; i < 3; i++) {
        const jump = msub(mirror, get(n, i), sub(get(out, 1 + i), get(own, 1 + i)));
        put(flux + k * RECORD, 1 + i, madd(damping, jump, get(flux + k * RECORD, 1 + i)));
      }
    }
  }
  divideByDepths(flux, depths, args.sides * count);
}
