/**
 * The integrands of the weak form. With U = h u, the flux of momentum is Tˡᵐ = Uˡ uᵐ + g h² gˡᵐ/2, and for each basis
 * function φ,
 *
 *   ∫ φ ∂h/∂t  = ∫ Uᵐ ∂ₘφ - sides
 *   ∫ φ ∂Uˡ/∂t = ∫ Tˡᵐ ∂ₘφ - sides - ∫ φ (Γˡₘₙ Tᵐⁿ + f (k × U)ˡ + g h gˡᵐ ∂ₘhs)
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { putRecord } from "../../spaces/elements/matrix.as";
import { gather } from "../dg/parts.as";
import { FORCING, Plan, Point, Side } from "./layout.js";

const POINT_BYTES: usize = Point.Size * VECTOR;
const SIDE_BYTES: usize = Side.Size * VECTOR;

/** Replaces the state at each point by the sources, and writes the fluxes along r and s to the next two lists. */
export function integrands(plan: usize, pair: usize, q: usize): void {
  const count = word(plan, Plan.Points);
  const list = count * RECORD;
  const halfGravity = both(real(plan, Plan.Gravity) / 2);
  const zero = both(0);
  const forced = word(plan, Plan.Forcing);
  let forcing = forced + pair * count * FORCING * VECTOR;
  let point = word(plan, Plan.PointGeometry) + pair * count * POINT_BYTES;
  for (const end = q + list; q < end; q += RECORD, point += POINT_BYTES, forcing += FORCING * VECTOR) {
    const area = get(point, Point.Area);
    const h = get(q, 0);
    const inverse = f64x2.div(both(1), h);
    const speedR = mul(get(q, 1), inverse);
    const speedS = mul(get(q, 2), inverse);
    const flowR = mul(area, get(q, 1));
    const flowS = mul(area, get(q, 2));
    const volume = mul(area, h);
    const pressure = mul(mul(halfGravity, h), volume);
    const rr = madd(flowR, speedR, mul(pressure, get(point, Point.MetricRR)));
    const rs = madd(flowR, speedS, mul(pressure, get(point, Point.MetricRS)));
    const ss = madd(flowS, speedS, mul(pressure, get(point, Point.MetricSS)));
    putRecord(q + list, flowR, rr, rs, zero);
    putRecord(q + 2 * list, flowS, rs, ss, zero);

    const pullR = msub(get(point, Point.Coriolis), flowS, mul(volume, get(point, Point.GroundR)));
    const pullS = madd(get(point, Point.Coriolis), flowR, mul(volume, get(point, Point.GroundS)));
    let r = madd(rr, get(point, Point.BendR), mul(rs, get(point, Point.BendS)));
    let s = madd(rs, get(point, Point.BendR), mul(ss, get(point, Point.BendS)));
    r = msub(pullR, get(point, Point.MetricRR), msub(pullS, get(point, Point.MetricRS), r));
    s = msub(pullR, get(point, Point.MetricRS), msub(pullS, get(point, Point.MetricSS), s));
    let rise = zero;
    if (forced) {
      rise = mul(area, get(forcing, 0));
      r = madd(volume, get(forcing, 1), madd(rise, speedR, r));
      s = madd(volume, get(forcing, 2), madd(rise, speedS, s));
    }
    putRecord(q, rise, r, s, zero);
  }
}

export function advectedIntegrands(plan: usize, pair: usize, q: usize): void {
  const list = word(plan, Plan.Points) * RECORD;
  const zero = both(0);
  let point = word(plan, Plan.PointGeometry) + pair * word(plan, Plan.Points) * POINT_BYTES;
  for (const end = q + list; q < end; q += RECORD, point += POINT_BYTES) {
    const volume = mul(get(point, Point.Area), get(q, 0));
    putRecord(q + list, mul(volume, get(q, 1)), zero, zero, zero);
    putRecord(q + 2 * list, mul(volume, get(q, 2)), zero, zero, zero);
    putRecord(q, zero, zero, zero, zero);
  }
}

/** Writes the Rusanov flux out through each node of each side to `to`. */
export function sideFluxes(plan: usize, pair: usize, state: usize, to: usize): void {
  const count = word(plan, Plan.SideNodes);
  const gravity = both(real(plan, Plan.Gravity));
  const half = both(0.5);
  const input = word(plan, Plan.Input);
  const indices = word(plan, Plan.SideIndices);
  const across = word(plan, Plan.Across) + pair * count * 8;
  let side = word(plan, Plan.SideGeometry) + pair * count * SIDE_BYTES;
  for (let k: usize = 0; k < count; k++, side += SIDE_BYTES, to += RECORD) {
    const node = load<u32>(indices + k * 4) * RECORD;
    const first = input + load<u32>(across + k * 8);
    const second = input + load<u32>(across + k * 8, 4);
    const hOut = gather(first, second, 0);
    const theirR = gather(first, second, 1);
    const theirS = gather(first, second, 2);
    const rOut = along(side, Side.TurnRR, theirR, theirS);
    const sOut = along(side, Side.TurnSR, theirR, theirS);
    const own = state + node;
    const h = get(own, 0);
    const flow = along(side, Side.NormalR, get(own, 1), get(own, 2));
    const flowOut = along(side, Side.NormalR, rOut, sOut);
    const speed = f64x2.div(flow, h);
    const speedOut = f64x2.div(flowOut, hOut);
    const reach = mul(gravity, along(side, Side.NormalR, get(side, Side.RaisedR), get(side, Side.RaisedS)));
    const fastest = f64x2.pmax(
      add(f64x2.abs(speed), f64x2.sqrt(mul(reach, h))),
      add(f64x2.abs(speedOut), f64x2.sqrt(mul(reach, hOut))),
    );
    const inner = add(speed, fastest);
    const outer = sub(speedOut, fastest);
    const pressure = mul(mul(half, gravity), madd(h, h, mul(hOut, hOut)));
    const r = madd(inner, get(own, 1), madd(outer, rOut, mul(pressure, get(side, Side.RaisedR))));
    const s = madd(inner, get(own, 2), madd(outer, sOut, mul(pressure, get(side, Side.RaisedS))));
    const mass = madd(fastest, sub(h, hOut), add(flow, flowOut));
    putRecord(to, mul(half, mass), mul(half, r), mul(half, s), both(0));
  }
}

/** In advection the Rusanov flux is the upwind one. */
export function advectedSideFluxes(plan: usize, pair: usize, state: usize, to: usize): void {
  const count = word(plan, Plan.SideNodes);
  const input = word(plan, Plan.Input);
  const across = word(plan, Plan.Across) + pair * count * 8;
  let side = word(plan, Plan.SideGeometry) + pair * count * SIDE_BYTES;
  for (let k: usize = 0; k < count; k++, side += SIDE_BYTES, to += RECORD) {
    const node = load<u32>(word(plan, Plan.SideIndices) + k * 4) * RECORD;
    const hOut = gather(input + load<u32>(across + k * 8), input + load<u32>(across + k * 8, 4), 0);
    const speed = along(side, Side.NormalR, get(state + node, 1), get(state + node, 2));
    const upwind = v128.bitselect(get(state + node, 0), hOut, f64x2.gt(speed, both(0)));
    putRecord(to, mul(speed, upwind), both(0), both(0), both(0));
  }
}

/** The product of (r, s) with the two vectors of `side` that start at index `first`. @inline */
function along(side: usize, first: i32, r: v128, s: v128): v128 {
  return madd(get(side, first), r, mul(get(side, first + 1), s));
}
