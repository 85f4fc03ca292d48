/** The terms of Yoshimura's (2021) equations 113 to 115 at grid points, with both β equal to 1. */
import { add, both, dot, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { BLOCK } from "../../transport/layout.js";
import { endOf, read, write } from "../../transport/pairs.as";
import { interpolate, locate } from "../../transport/stencils.as";
import { advance, turn } from "../../transport/trajectories.as";
import { Step } from "./layout.js";

/** Forms all that is to be interpolated, and makes the present the past. */
export function prepare(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const span = both(real(plan, Step.Span));
  const push = both(real(plan, Step.Push));
  const nudge = both(-0.5 * real(plan, Step.Push));
  const reference = both(real(plan, Step.Reference));
  const lead = both(real(plan, Step.Lead));
  const last = 8 * endOf(end, word(plan, Step.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const u = read(plan, Step.U, at);
    const v = read(plan, Step.V, at);
    const depth = read(plan, Step.Depth, at);
    const divergence = read(plan, Step.Divergence, at);
    const climb = madd(u, read(plan, Step.GroundEast, at), mul(v, read(plan, Step.GroundNorth, at)));
    const rest = madd(sub(reference, depth), divergence, climb);
    const rate = msub(reference, divergence, extrapolate(plan, Step.PastRest, at, rest, lead));
    write(plan, Step.CarriedH, at, madd(span, rate, add(depth, read(plan, Step.Ground, at))));
    const east = read(plan, Step.SlopeEast, at);
    const north = read(plan, Step.SlopeNorth, at);
    write(plan, Step.CarriedU, at, msub(push, east, add(u, read(plan, Step.SpinEast, at))));
    write(plan, Step.CarriedV, at, msub(push, north, add(v, read(plan, Step.SpinNorth, at))));
    const farU = madd(nudge, extrapolate(plan, Step.PastEast, at, east, lead), u);
    const farV = madd(nudge, extrapolate(plan, Step.PastNorth, at, north, lead), v);
    writeVector(plan, Step.FarX, at, farU, farV);
    writeVector(plan, Step.NearX, at, mul(nudge, east), mul(nudge, north));
  }
}

/**
 * Takes each block through the rest of the work while it is in the cache. Equation 113 has three passes. Each leaves
 * little of the error of the last, so only the third need be cubic.
 */
export function follow(plan: usize, thread: usize, begin: usize, end: usize): void {
  const paths = word(plan, Step.Paths);
  for (let block = begin; block < end; block++) {
    const next = block + 1;
    for (let pass = 0; pass < 3; pass++) {
      steer(plan, pass ? Step.WindX : Step.FarX, pass ? Step.MidpointX : Step.X, block);
      advance(paths, thread, block, next);
      const stencils = word(plan, Step.LinearFar + pass);
      locate(stencils, thread, block, next);
      interpolate(stencils, thread, block, next);
    }
    interpolate(word(plan, Step.CubicSurface), thread, block, next);
    turn(paths, thread, block, next);
    arrive(plan, block);
  }
}

/** Adds the terms of the arrival point. */
function arrive(plan: usize, block: usize): void {
  const span = both(real(plan, Step.Span));
  const last = 8 * endOf(block + 1, word(plan, Step.Size));
  for (let at = 8 * BLOCK * block; at < last; at += 16) {
    write(plan, Step.U, at, sub(read(plan, Step.U, at), read(plan, Step.SpinEast, at)));
    write(plan, Step.V, at, sub(read(plan, Step.V, at), read(plan, Step.SpinNorth, at)));
    write(plan, Step.Depth, at, madd(span, read(plan, Step.PastRest, at), read(plan, Step.Depth, at)));
  }
}

/**
 * The wind W of each trajectory, which is the far and near parts w less Δt Ω × W. Iterating on that term would gain
 * only a factor of Ω Δt a pass, so it is solved for in the plane that touches the midpoint.
 */
function steer(plan: usize, far: i32, midpoint: i32, block: usize): void {
  const turnX = both(real(plan, Step.TurnX));
  const turnY = both(real(plan, Step.TurnY));
  const turnZ = both(real(plan, Step.TurnZ));
  const one = both(1);
  const last = 8 * endOf(block + 1, word(plan, Step.Size));
  for (let at = 8 * BLOCK * block; at < last; at += 16) {
    const x = read(plan, midpoint, at);
    const y = read(plan, midpoint + 1, at);
    const z = read(plan, midpoint + 2, at);
    const u = add(read(plan, far, at), read(plan, Step.NearX, at));
    const v = add(read(plan, far + 1, at), read(plan, Step.NearY, at));
    const w = add(read(plan, far + 2, at), read(plan, Step.NearZ, at));
    const spin = dot(turnX, turnY, turnZ, x, y, z);
    const scale = f64x2.div(one, madd(spin, spin, one));
    const radial = dot(u, v, w, x, y, z);
    write(plan, Step.WindX, at, mul(scale, msub(spin, msub(z, v, mul(y, w)), msub(radial, x, u))));
    write(plan, Step.WindY, at, mul(scale, msub(spin, msub(x, w, mul(z, u)), msub(radial, y, v))));
    write(plan, Step.WindZ, at, mul(scale, msub(spin, msub(y, u, mul(x, v)), msub(radial, z, w))));
  }
}

/** A term one step ahead, from `now` and its past, which `now` replaces. @inline */
function extrapolate(plan: usize, past: i32, at: usize, now: v128, lead: v128): v128 {
  const ahead = madd(lead, sub(now, read(plan, past, at)), now);
  write(plan, past, at, now);
  return ahead;
}

/** @inline */
function writeVector(plan: usize, slot: i32, at: usize, east: v128, north: v128): void {
  const cos = read(plan, Step.Cosines, at);
  const sin = read(plan, Step.Sines, at);
  const inward = mul(north, read(plan, Step.Z, at));
  write(plan, slot, at, sub(both(0), madd(east, sin, mul(inward, cos))));
  write(plan, slot + 1, at, msub(inward, sin, mul(east, cos)));
  write(plan, slot + 2, at, mul(north, madd(read(plan, Step.X, at), cos, mul(read(plan, Step.Y, at), sin))));
}
