/** The parts of the right-hand side that lie before, between and after the Legendre transforms. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { analyseBundle, fftOf, listOf, synthesiseBundle } from "../../solvers/fft/ring-fft.as";
import { HarmonicFactor } from "../../spaces/harmonics/layout.js";
import { analyseOrders, synthesiseOrders } from "../../spaces/harmonics/legendre.as";
import { curlOf, divergenceOf, factor, windsOfCurls } from "../../spaces/harmonics/winds.as";
import { BeltArgs, BeltsArgs } from "./arguments.js";
import { GridField, GridProduct } from "./layout.js";

/** Each belt's whole share, on one thread. */
export function formBelts(args: BeltsArgs, thread: usize, begin: usize, end: usize): void {
  for (let k = begin; k < end; k++) {
    const belt = args.belts(k);
    formFields(belt, thread, 0, belt.count);
    synthesiseFields(belt, thread, 0, belt.pairs);
    formProducts(belt, thread, 0, belt.bundles);
    analyseProducts(belt, thread, 0, belt.pairs);
    formTendency(belt, thread, 0, belt.count);
  }
}

/** Adds the second belt's share to the first's. An item is a coefficient. */
export function addBelts(args: BeltsArgs, _thread: usize, begin: usize, end: usize): void {
  const sum = args.belts(0).tendency;
  const share = args.belts(1).tendency;
  addTo(sum.vorticity, share.vorticity, begin, end);
  addTo(sum.divergence, share.divergence, begin, end);
  addTo(sum.surface, share.surface, begin, end);
}

function addTo(sum: usize, share: usize, begin: usize, end: usize): void {
  for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR)
    put(sum + at, 0, add(get(sum + at, 0), get(share + at, 0)));
}

export function synthesiseFields(args: BeltArgs, thread: usize, begin: usize, end: usize): void {
  synthesiseOrders(args.synthesis, thread, begin, end);
}

export function analyseProducts(args: BeltArgs, thread: usize, begin: usize, end: usize): void {
  analyseOrders(args.analysis, thread, begin, end);
}

/** The fields of `GridField`, for each coefficient. */
export function formFields(args: BeltArgs, thread: usize, begin: usize, end: usize): void {
  windsOfCurls(args.winds, thread, begin, end);
  const field = args.count * VECTOR;
  for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR) {
    const flow = args.work + at;
    put(flow + GridField.AbsoluteVorticity * field, 0, add(get(args.winds.curl + at, 0), get(args.coriolis + at, 0)));
    put(flow + GridField.Depth * field, 0, sub(get(args.surface + at, 0), get(args.orography + at, 0)));
  }
}

/** From the spectrum of `GridField` to that of `GridProduct`, a bundle at a time, so that no whole grid is ever stored. */
export function formProducts(args: BeltArgs, thread: usize, begin: usize, end: usize): void {
  const rings = args.rings;
  const spectrum = args.analysis.spectrum;
  for (let bundle = begin; bundle < end; bundle++) {
    for (let k = 0; k < GridField.Size; k++)
      synthesiseBundle(rings, thread, bundle, spectrum + k * rings.fieldBytes, listOf(rings, thread, k));
    multiply(args, thread, bundle);
    for (let k = 0; k < GridProduct.Size; k++)
      analyseBundle(rings, thread, bundle, listOf(rings, thread, k), spectrum + k * rings.fieldBytes);
  }
}

function multiply(args: BeltArgs, thread: usize, bundle: usize): void {
  const rings = args.rings;
  const secant = get(args.secants + bundle * VECTOR, 0);
  const first = listOf(rings, thread, 0);
  const list = listOf(rings, thread, 1) - first;
  const end = first + fftOf(rings, bundle).length * POINT;
  const lowest = both(args.lowest);
  const highest = both(args.highest);
  const half = both(0.5);
  let within = i64x2.splat(-1);
  for (let at = first; at < end; at += VECTOR) {
    const east = get(at + GridField.East * list, 0);
    const north = get(at + GridField.North * list, 0);
    const vorticity = get(at + GridField.AbsoluteVorticity * list, 0);
    const depth = get(at + GridField.Depth * list, 0);
    const u = mul(secant, east);
    const v = mul(secant, north);
    put(at + GridProduct.VorticityEast * list, 0, mul(vorticity, u));
    put(at + GridProduct.VorticityNorth * list, 0, mul(vorticity, v));
    put(at + GridProduct.MassEast * list, 0, mul(depth, u));
    put(at + GridProduct.MassNorth * list, 0, mul(depth, v));
    put(at + GridProduct.Kinetic * list, 0, mul(half, madd(u, east, mul(v, north))));
    within = v128.and(within, v128.and(f64x2.gt(depth, lowest), f64x2.lt(depth, highest)));
  }
  if (!i64x2.all_true(within)) store<i32>(args.blowUp, 1);
}

/** With η the absolute vorticity: ∂ζ/∂t = -∇·ηv, ∂D/∂t = k·∇×ηv - ∇²(u²/2 + g(h + hs)), ∂h/∂t = -∇·hv. */
export function formTendency(args: BeltArgs, _thread: usize, begin: usize, end: usize): void {
  const field = args.count * VECTOR;
  const gravity = both(args.gravity);
  const windScale = both(args.windScale);
  const massScale = both(-args.massScale);
  const table = args.factors;
  const count = args.count;
  const tendency = args.tendency;
  const east = args.work + GridProduct.VorticityEast * field;
  const north = args.work + GridProduct.VorticityNorth * field;
  const massEast = args.work + GridProduct.MassEast * field;
  const massNorth = args.work + GridProduct.MassNorth * field;
  const kinetic = args.work + GridProduct.Kinetic * field;
  for (let k = begin, at = k * VECTOR; k < end; k++, at += VECTOR) {
    put(tendency.vorticity + at, 0, f64x2.neg(mul(windScale, divergenceOf(table, k, count, east, north))));
    const bernoulli = madd(gravity, get(args.surface + at, 0), get(kinetic + at, 0));
    const curl = curlOf(table, k, count, east, north);
    put(
      tendency.divergence + at,
      0,
      mul(windScale, madd(factor(table, k, HarmonicFactor.Eigenvalue), bernoulli, curl)),
    );
    put(tendency.surface + at, 0, mul(massScale, divergenceOf(table, k, count, massEast, massNorth)));
  }
}
