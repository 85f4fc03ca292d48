/**
 * The integrands of the weak form (5) and (6). With U = h u, the flux of momentum is Tˡᵐ = Uˡ uᵐ + g h² gˡᵐ/2, and for each basis
 * function φ,
 *
 *   ∫ φ ∂h/∂t  = ∫ Uᵐ ∂ₘφ - sides
 *   ∫ φ ∂Uˡ/∂t = ∫ Tˡᵐ ∂ₘφ - sides - ∫ φ (Γˡₘₙ Tᵐⁿ + f (k × U)ˡ + g h gˡᵐ ∂ₘhs)
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { gather, putRecord } from "../../spaces/elements/records.as";
import { CovariantArgs } from "./arguments.js";
import { CovariantPoint, CovariantSide, FORCING } from "./layout.js";

const POINT_BYTES: usize = CovariantPoint.Size * VECTOR;
const SIDE_BYTES: usize = CovariantSide.Size * VECTOR;

/** Replaces the state at each point by the sources, and writes the fluxes along r and s to the next two lists. */
export function integrands(args: CovariantArgs, pair: usize, q: usize): void {
  const count = args.points;
  const list = count * RECORD;
  const halfGravity = both(args.gravity / 2);
  const zero = both(0);
  const forced = args.hasForcing;
  let forcing = args.forcing + pair * count * FORCING * VECTOR;
  let point = args.pointGeometry + pair * count * POINT_BYTES;
  for (const end = q + list; q < end; q += RECORD, point += POINT_BYTES, forcing += FORCING * VECTOR) {
    const area = get(point, CovariantPoint.Area);
    const h = get(q, 0);
    const inverse = f64x2.div(both(1), h);
    const speedR = mul(get(q, 1), inverse);
    const speedS = mul(get(q, 2), inverse);
    const flowR = mul(area, get(q, 1));
    const flowS = mul(area, get(q, 2));
    const volume = mul(area, h);
    const pressure = mul(mul(halfGravity, h), volume);
    const rr = madd(flowR, speedR, mul(pressure, get(point, CovariantPoint.MetricRR)));
    const rs = madd(flowR, speedS, mul(pressure, get(point, CovariantPoint.MetricRS)));
    const ss = madd(flowS, speedS, mul(pressure, get(point, CovariantPoint.MetricSS)));
    putRecord(q + list, flowR, rr, rs, zero);
    putRecord(q + 2 * list, flowS, rs, ss, zero);

    const forceR = msub(get(point, CovariantPoint.Coriolis), flowS, mul(volume, get(point, CovariantPoint.OrographyR)));
    const forceS = madd(get(point, CovariantPoint.Coriolis), flowR, mul(volume, get(point, CovariantPoint.OrographyS)));
    let r = madd(rr, get(point, CovariantPoint.ChristoffelR), mul(rs, get(point, CovariantPoint.ChristoffelS)));
    let s = madd(rs, get(point, CovariantPoint.ChristoffelR), mul(ss, get(point, CovariantPoint.ChristoffelS)));
    r = msub(forceR, get(point, CovariantPoint.MetricRR), msub(forceS, get(point, CovariantPoint.MetricRS), r));
    s = msub(forceR, get(point, CovariantPoint.MetricRS), msub(forceS, get(point, CovariantPoint.MetricSS), s));
    let rise = zero;
    if (forced) {
      rise = mul(area, get(forcing, 0));
      r = madd(volume, get(forcing, 1), madd(rise, speedR, r));
      s = madd(volume, get(forcing, 2), madd(rise, speedS, s));
    }
    putRecord(q, rise, r, s, zero);
  }
}

export function advectedIntegrands(args: CovariantArgs, pair: usize, q: usize): void {
  const list = args.points * RECORD;
  const zero = both(0);
  let point = args.pointGeometry + pair * args.points * POINT_BYTES;
  for (const end = q + list; q < end; q += RECORD, point += POINT_BYTES) {
    const volume = mul(get(point, CovariantPoint.Area), get(q, 0));
    putRecord(q + list, mul(volume, get(q, 1)), zero, zero, zero);
    putRecord(q + 2 * list, mul(volume, get(q, 2)), zero, zero, zero);
    putRecord(q, zero, zero, zero, zero);
  }
}

/** Writes the Rusanov flux out through each node of each side to `to`. */
export function numericalFluxes(args: CovariantArgs, pair: usize, state: usize, to: usize): void {
  const count = args.sideNodes;
  const gravity = both(args.gravity);
  const half = both(0.5);
  const input = args.stage.input;
  const indices = args.sideIndices;
  const across = args.across + pair * count * 8;
  let side = args.sideGeometry + pair * count * SIDE_BYTES;
  for (let k: usize = 0; k < count; k++, side += SIDE_BYTES, to += RECORD) {
    const node = load<u32>(indices + k * 4) * RECORD;
    const first = input + load<u32>(across + k * 8);
    const second = input + load<u32>(across + k * 8, 4);
    const hOut = gather(first, second, 0);
    const theirR = gather(first, second, 1);
    const theirS = gather(first, second, 2);
    const rOut = contract(side, CovariantSide.TransformRR, theirR, theirS);
    const sOut = contract(side, CovariantSide.TransformSR, theirR, theirS);
    const own = state + node;
    const h = get(own, 0);
    const flow = contract(side, CovariantSide.NormalR, get(own, 1), get(own, 2));
    const flowOut = contract(side, CovariantSide.NormalR, rOut, sOut);
    const speed = f64x2.div(flow, h);
    const speedOut = f64x2.div(flowOut, hOut);
    const waveFactor = mul(
      gravity,
      contract(side, CovariantSide.NormalR, get(side, CovariantSide.RaisedR), get(side, CovariantSide.RaisedS)),
    );
    const fastest = f64x2.pmax(
      add(f64x2.abs(speed), f64x2.sqrt(mul(waveFactor, h))),
      add(f64x2.abs(speedOut), f64x2.sqrt(mul(waveFactor, hOut))),
    );
    const inner = add(speed, fastest);
    const outer = sub(speedOut, fastest);
    const pressure = mul(mul(half, gravity), madd(h, h, mul(hOut, hOut)));
    const r = madd(inner, get(own, 1), madd(outer, rOut, mul(pressure, get(side, CovariantSide.RaisedR))));
    const s = madd(inner, get(own, 2), madd(outer, sOut, mul(pressure, get(side, CovariantSide.RaisedS))));
    const mass = madd(fastest, sub(h, hOut), add(flow, flowOut));
    putRecord(to, mul(half, mass), mul(half, r), mul(half, s), both(0));
  }
}

/** In advection the Rusanov flux is the upwind one. */
export function upwindFluxes(args: CovariantArgs, pair: usize, state: usize, to: usize): void {
  const count = args.sideNodes;
  const input = args.stage.input;
  const across = args.across + pair * count * 8;
  let side = args.sideGeometry + pair * count * SIDE_BYTES;
  for (let k: usize = 0; k < count; k++, side += SIDE_BYTES, to += RECORD) {
    const node = load<u32>(args.sideIndices + k * 4) * RECORD;
    const hOut = gather(input + load<u32>(across + k * 8), input + load<u32>(across + k * 8, 4), 0);
    const speed = contract(side, CovariantSide.NormalR, get(state + node, 1), get(state + node, 2));
    const upwind = v128.bitselect(get(state + node, 0), hOut, f64x2.gt(speed, both(0)));
    putRecord(to, mul(speed, upwind), both(0), both(0), both(0));
  }
}

/** The product of (r, s) with the two vectors of `side` that start at index `first`. @inline */
function contract(side: usize, first: i32, r: v128, s: v128): v128 {
  return madd(get(side, first), r, mul(get(side, first + 1), s));
}
