/**
 * The weak Laplacian of the free surface η, and of the velocity as ∇δ + k × ∇ζ. Against a polynomial L they are
 *
 *   -∫ ∇L·∇η   and   -∫ (δ ∇L + ζ k × ∇L)
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { differentiate } from "../../spaces/elements/derivative.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { addRecords, along } from "../../spaces/elements/records.as";
import { LaplacianArgs } from "./arguments.js";
import { scratch } from "./entries.as";
import { deliver, readPair } from "./integrals.as";
import { SePoint } from "./layout.js";

const POINT_BYTES: usize = SePoint.Size * VECTOR;

export function integrateLaplacian(args: LaplacianArgs, thread: usize, begin: usize, end: usize): void {
  const block = args.block;
  const nodal = scratch(block, thread, 0);
  const spare = scratch(block, thread, 1);
  const byR = scratch(block, thread, 2);
  const byS = scratch(block, thread, 3);
  const points = block.points;
  for (let pair = begin; pair < end; pair++) {
    readPair(block, pair, nodal);
    differentiate(block.derivative, nodal, byR, nodal, byS);
    for (let k: usize = 0, at = pair * points; k < points; k++, at++) {
      const area = get(block.areas + at * VECTOR, 0);
      putFluxes(byR + k * RECORD, byS + k * RECORD, block.geometry + at * POINT_BYTES, area, block.advection);
    }
    differentiate(args.test, byR, nodal, byS, spare);
    addRecords(nodal, spare, block.nodes);
    deliver(block, pair, nodal, spare);
  }
}

/** The product of two vectors of a point's geometry. @inline */
function product(point: usize, a: i32, b: i32): v128 {
  return dot(get(point, a), get(point, a + 1), get(point, a + 2), get(point, b), get(point, b + 1), get(point, b + 2));
}

/**
 * Replaces the derivatives at a point by what multiplies those of L. With N = |A × B|, N k × A is (A·A) B - (A·B) A,
 * and N k × B is (A·B) B - (B·B) A.
 * @inline
 */
function putFluxes(byR: usize, byS: usize, point: usize, area: v128, advection: bool): void {
  const aa = product(point, SePoint.Ax, SePoint.Ax);
  const ab = product(point, SePoint.Ax, SePoint.Bx);
  const bb = product(point, SePoint.Bx, SePoint.Bx);
  const scale = f64x2.div(both(-1), area);
  const windScale = advection ? both(0) : scale;
  const aByR = along(byR, point, SePoint.Ax);
  const bByS = along(byS, point, SePoint.Bx);
  const curl = msub(
    bb,
    along(byS, point, SePoint.Ax),
    madd(aa, along(byR, point, SePoint.Bx), mul(ab, sub(bByS, aByR))),
  );
  // -δ, and -ζ / N.
  const delta = mul(windScale, add(aByR, bByS));
  const zeta = f64x2.div(mul(windScale, curl), msub(ab, ab, mul(aa, bb)));
  const etaByR = get(byR, 0);
  const etaByS = get(byS, 0);
  put(byR, 0, mul(scale, madd(aa, etaByR, mul(ab, etaByS))));
  put(byS, 0, mul(scale, madd(ab, etaByR, mul(bb, etaByS))));
  for (let k = 0; k < 3; k++) {
    const a = get(point, SePoint.Ax + k);
    const b = get(point, SePoint.Bx + k);
    put(byR, 1 + k, madd(msub(zeta, ab, delta), a, mul(mul(zeta, aa), b)));
    put(byS, 1 + k, msub(mul(zeta, bb), a, mul(madd(zeta, ab, delta), b)));
  }
}
