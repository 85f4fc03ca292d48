/** The parts of the right-hand side that lie before, between and after the Legendre transforms. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, real, sub, word } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { analyseBundle, entryOf, lengthOf, listOf, synthesiseBundle } from "../../spaces/rings/fourier.as";
import { curlOf, divergenceOf, factor, factorsOf, windsOfCurls } from "../../spaces/rings/harmonics.as";
import { Bundle, Factor } from "../../spaces/rings/layout.js";
import { analyseOrders, synthesiseOrders } from "../../spaces/rings/legendre.as";
import { Belts, Flow, Level, Product, Rate } from "./layout.js";

/** Each belt's whole share, on one thread. */
export function formBelts(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let k = begin; k < end; k++) {
    const belt = k ? word(plan, Belts.Second) : word(plan, Belts.First);
    formFlow(belt, thread, 0, word(belt, Rate.Count));
    synthesiseFlow(belt, thread, 0, word(belt, Rate.Pairs));
    formProducts(belt, thread, 0, word(belt, Rate.Bundles));
    analyseProducts(belt, thread, 0, word(belt, Rate.Pairs));
    formRates(belt, thread, 0, word(belt, Rate.Count));
  }
}

/** An item is a coefficient. */
export function addBelts(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const field = word(word(plan, Belts.First), Rate.Count) * VECTOR;
  for (let k = 0; k < Level.Size; k++) {
    const sum = word(word(plan, Belts.First), Rate.Output) + k * field;
    const share = word(word(plan, Belts.Second), Rate.Output) + k * field;
    for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR)
      put(sum + at, 0, add(get(sum + at, 0), get(share + at, 0)));
  }
}

export function synthesiseFlow(plan: usize, thread: usize, begin: usize, end: usize): void {
  synthesiseOrders(word(plan, Rate.Synthesis), thread, begin, end);
}

export function analyseProducts(plan: usize, thread: usize, begin: usize, end: usize): void {
  analyseOrders(word(plan, Rate.Analysis), thread, begin, end);
}

/** The fields of `Flow`, for each coefficient. */
export function formFlow(plan: usize, thread: usize, begin: usize, end: usize): void {
  windsOfCurls(word(plan, Rate.Winds), thread, begin, end);
  const field = word(plan, Rate.Count) * VECTOR;
  for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR) {
    const level = word(plan, Rate.Input) + at;
    const flow = word(plan, Rate.Work) + at;
    put(flow + Flow.AbsoluteVorticity * field, 0, add(get(level, 0), get(word(plan, Rate.Coriolis) + at, 0)));
    put(flow + Flow.Depth * field, 0, sub(get(level + Level.Surface * field, 0), get(word(plan, Rate.Ground) + at, 0)));
  }
}

/** From the spectrum of `Flow` to that of `Product`, a bundle at a time, so that no whole grid is ever stored. */
export function formProducts(plan: usize, thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Rate.Rings);
  for (let bundle = begin; bundle < end; bundle++) {
    for (let field = 0; field < Flow.Size; field++) synthesiseBundle(rings, thread, bundle, field);
    multiply(plan, thread, bundle);
    for (let field = 0; field < Product.Size; field++) analyseBundle(rings, thread, bundle, field);
  }
}

function multiply(plan: usize, thread: usize, bundle: usize): void {
  const rings = word(plan, Rate.Rings);
  const secants = word(plan, Rate.Secants) + 8 * entryOf(rings, bundle, Bundle.Row);
  const secant = entryOf(rings, bundle, Bundle.Single) ? v128.load64_splat(secants) : get(secants, 0);
  const first = listOf(rings, thread, 0);
  const list = listOf(rings, thread, 1) - first;
  const end = first + lengthOf(rings, bundle) * POINT;
  const lowest = both(real(plan, Rate.Lowest));
  const highest = both(real(plan, Rate.Highest));
  const half = both(0.5);
  let sound = i64x2.splat(-1);
  for (let at = first; at < end; at += VECTOR) {
    const east = get(at + Flow.East * list, 0);
    const north = get(at + Flow.North * list, 0);
    const vorticity = get(at + Flow.AbsoluteVorticity * list, 0);
    const depth = get(at + Flow.Depth * list, 0);
    const u = mul(secant, east);
    const v = mul(secant, north);
    put(at + Product.VorticityEast * list, 0, mul(vorticity, u));
    put(at + Product.VorticityNorth * list, 0, mul(vorticity, v));
    put(at + Product.MassEast * list, 0, mul(depth, u));
    put(at + Product.MassNorth * list, 0, mul(depth, v));
    put(at + Product.Kinetic * list, 0, mul(half, madd(u, east, mul(v, north))));
    sound = v128.and(sound, v128.and(f64x2.gt(depth, lowest), f64x2.lt(depth, highest)));
  }
  if (!i64x2.all_true(sound)) store<i32>(word(plan, Rate.Alarm), 1);
}

/** With η the absolute vorticity: ∂ζ/∂t = -∇·ηv, ∂D/∂t = k·∇×ηv - ∇²(u²/2 + g(h + hs)), ∂h/∂t = -∇·hv. */
export function formRates(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const field = word(plan, Rate.Count) * VECTOR;
  const gravity = both(real(plan, Rate.Gravity));
  const windScale = both(real(plan, Rate.WindScale));
  const massScale = both(-real(plan, Rate.MassScale));
  for (let k = begin; k < end; k++) {
    const factors = factorsOf(word(plan, Rate.Factors), k);
    const products = word(plan, Rate.Work) + k * VECTOR;
    const rate = word(plan, Rate.Output) + k * VECTOR;
    const east = products + Product.VorticityEast * field;
    const north = products + Product.VorticityNorth * field;
    put(rate + Level.Vorticity * field, 0, f64x2.neg(mul(windScale, divergenceOf(factors, east, north))));
    const surface = get(word(plan, Rate.Input) + k * VECTOR + Level.Surface * field, 0);
    const bernoulli = madd(gravity, surface, get(products + Product.Kinetic * field, 0));
    const spreading = madd(factor(factors, Factor.Eigenvalue), bernoulli, curlOf(factors, east, north));
    put(rate + Level.Divergence * field, 0, mul(windScale, spreading));
    const outflow = divergenceOf(factors, products + Product.MassEast * field, products + Product.MassNorth * field);
    put(rate + Level.Surface * field, 0, mul(massScale, outflow));
  }
}
