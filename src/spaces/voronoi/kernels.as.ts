/** Nearly every cell is a hexagon and every vertex has three edges, so those have paths with no inner loop. */
import { add, both, madd, msub, mul, sub } from "../../runtime/simd.as";
import { PairArgs, RowArgs, SideArgs, VorticityArgs } from "./arguments.js";

/** @inline */
function indexAt(indices: usize, k: usize): usize {
  return load<u32>(indices + (k << 2));
}

/** @inline */
function valueAt(values: usize, k: usize): f64 {
  return load<f64>(values + (k << 3));
}

/** @inline */
function gather(values: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(values + (second << 3), v128.load64_zero(values + (first << 3)), 1);
}

/** @inline */
function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function sumRows(args: RowArgs, _thread: usize, begin: usize, end: usize): void {
  sweepRows(args, begin, end, false);
}

export function sumSquares(args: RowArgs, _thread: usize, begin: usize, end: usize): void {
  sweepRows(args, begin, end, true);
}

/** @inline */
function squaredIf(squares: bool, values: v128): v128 {
  return squares ? mul(values, values) : values;
}

/** @inline */
function sweepRows(args: RowArgs, begin: usize, end: usize, squares: bool): void {
  const offsets = args.offsets;
  const indices = args.indices;
  const weights = args.weights;
  const input = args.input;
  const output = args.output;
  const scale = args.scale;
  const factors = args.factors;
  let k = indexAt(offsets, begin);
  for (let row = begin; row < end; row++) {
    const last = indexAt(offsets, row + 1);
    let sum: f64 = 0;
    if (last - k === 6) {
      const at = indices + (k << 2);
      const w = weights + (k << 3);
      let sums = mul(v128.load(w), squaredIf(squares, gather(input, load<u32>(at), load<u32>(at, 4))));
      sums = madd(v128.load(w, 16), squaredIf(squares, gather(input, load<u32>(at, 8), load<u32>(at, 12))), sums);
      sums = madd(v128.load(w, 32), squaredIf(squares, gather(input, load<u32>(at, 16), load<u32>(at, 20))), sums);
      sum = sumOfLanes(sums);
    } else if (last - k === 3 && !squares) sum = sumOfThree(weights, indices, input, k);
    else sum = sumOfMany(weights, indices, input, k, last, squares);
    store<f64>(output + (row << 3), scale * valueAt(factors, row) * sum);
    k = last;
  }
}

/** @inline */
function sumOfThree(weights: usize, indices: usize, input: usize, k: usize): f64 {
  const at = indices + (k << 2);
  const w = weights + (k << 3);
  return (
    load<f64>(w) * valueAt(input, load<u32>(at)) +
    load<f64>(w, 8) * valueAt(input, load<u32>(at, 4)) +
    load<f64>(w, 16) * valueAt(input, load<u32>(at, 8))
  );
}

/** @inline */
function sumOfMany(weights: usize, indices: usize, input: usize, first: usize, last: usize, squares: bool): f64 {
  let sum: f64 = 0;
  for (let k = first; k < last; k++) {
    const value = valueAt(input, indexAt(indices, k));
    sum += valueAt(weights, k) * (squares ? value * value : value);
  }
  return sum;
}

export function combinePairs(args: PairArgs, _thread: usize, begin: usize, end: usize): void {
  if (!args.hasFactors) sweepPairs(args, begin, end, false, false, false);
  else if (!args.differs) sweepPairs(args, begin, end, true, false, false);
  else if (args.adds) sweepPairs(args, begin, end, true, true, true);
  else sweepPairs(args, begin, end, true, true, false);
}

/** Two rows at a time. An odd last row is taken by the same arithmetic, so the threads' shares do not matter. @inline */
function sweepPairs(args: PairArgs, begin: usize, end: usize, weighted: bool, differs: bool, adds: bool): void {
  const pairs = args.pairs;
  const factors = args.factors;
  const input = args.input;
  const output = args.output;
  const scale = both(args.scale);
  let at = begin << 3;
  for (const last = end << 3; at + 8 < last; at += 16) {
    const pair = pairs + at;
    const first = gather(input, load<u32>(pair), load<u32>(pair, 8));
    const second = gather(input, load<u32>(pair, 4), load<u32>(pair, 12));
    const joined = differs ? sub(second, first) : add(first, second);
    const value = mul(scale, weighted ? mul(v128.load(factors + at), joined) : joined);
    v128.store(output + at, adds ? add(v128.load(output + at), value) : value);
  }
  if (at === end << 3) return;
  const first = valueAt(input, load<u32>(pairs + at));
  const second = valueAt(input, load<u32>(pairs + at, 4));
  const joined = differs ? second - first : first + second;
  const value = args.scale * (weighted ? load<f64>(factors + at) * joined : joined);
  store<f64>(output + at, adds ? load<f64>(output + at) + value : value);
}

/** The terms of an entry in the vorticity and in the depth. @inline */
function vorticityAndDepth(weights: usize, indices: usize, k: usize, u: usize, h: usize, sums: v128): v128 {
  const velocity = v128.load64_zero(u + (indexAt(indices, 2 * k) << 3));
  const values = v128.load64_lane(h + (indexAt(indices, 2 * k + 1) << 3), velocity, 1);
  return madd(v128.load(weights + (k << 4)), values, sums);
}

export function potentialVorticity(args: VorticityArgs, _thread: usize, begin: usize, end: usize): void {
  const offsets = args.offsets;
  const allIndices = args.indices;
  const allWeights = args.weights;
  const coriolis = args.coriolis;
  const h = args.h;
  const u = args.u;
  const output = args.output;
  let first = indexAt(offsets, begin);
  for (let row = begin; row < end; row++) {
    const last = indexAt(offsets, row + 1);
    const indices = allIndices + (first << 3);
    const weights = allWeights + (first << 4);
    let sums = v128.load64_zero(coriolis + (row << 3));
    if (last - first === 3) {
      sums = vorticityAndDepth(weights, indices, 0, u, h, sums);
      sums = vorticityAndDepth(weights, indices, 1, u, h, sums);
      sums = vorticityAndDepth(weights, indices, 2, u, h, sums);
    } else for (let k: usize = 0; k < last - first; k++) sums = vorticityAndDepth(weights, indices, k, u, h, sums);
    store<f64>(output + (row << 3), f64x2.extract_lane(sums, 0) / f64x2.extract_lane(sums, 1));
    first = last;
  }
}

/**
 * Each cell's part of Σ w F' (q + q'), with the weights w of Thuburn et al. (2009). They make each kite lose its share
 * of the cell's outflow, so the sum for one side gives that for the next, and no table of weights is read.
 */
export function tangentialFluxes(args: SideArgs, _thread: usize, begin: usize, end: usize): void {
  if (args.onVertices) sweepSides(args, begin, end, true);
  else sweepSides(args, begin, end, false);
}

/** The sums of F and of q F for a side, from those of the side before it. @inline */
function nextSums(sums: v128, before: v128, own: v128, share: v128, total: v128, half: v128): v128 {
  return add(sums, msub(half, add(before, own), mul(share, total)));
}

/** @inline */
function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Stores a cell's convergence, and gives what its potential adds to the sums of each side. @inline */
function finishCell(args: SideArgs, cell: usize, total: v128, onVertices: bool): v128 {
  const potential = v128.load64_lane(args.potential + (cell << 3), both(0), 1);
  store<f64>(args.convergence + (cell << 3), -f64x2.extract_lane(total, 0) * valueAt(args.factors, cell));
  const twice = add(potential, potential);
  return onVertices ? add(twice, twice) : twice;
}

/** The values at the two indices that stand `offset` bytes into a row. @inline */
function gatherAt(values: usize, row: usize, offset: usize): v128 {
  return gather(values, load<u32>(row + offset), load<u32>(row + offset + 4));
}

/** @inline */
function sweepSides(args: SideArgs, begin: usize, end: usize, onVertices: bool): void {
  const offsets = args.offsets;
  const q = args.q;
  const flux = args.flux;
  const half = both(0.5);
  for (let cell = begin; cell < end; cell++) {
    const first = indexAt(offsets, cell);
    if (indexAt(offsets, cell + 1) - first !== 6) {
      polygon(args, cell, first, indexAt(offsets, cell + 1));
      continue;
    }
    const edges = args.indices + (first << 2);
    const places = onVertices ? args.corners + (first << 2) : edges;
    let q01 = gatherAt(q, places, 0);
    let q23 = gatherAt(q, places, 8);
    let q45 = gatherAt(q, places, 16);
    if (onVertices) {
      const q50 = v128.shuffle<f64>(q45, q01, 1, 2);
      q01 = add(q01, v128.shuffle<f64>(q01, q23, 1, 2));
      q23 = add(q23, v128.shuffle<f64>(q23, q45, 1, 2));
      q45 = add(q45, q50);
    }
    const lengths = args.lengths + (first << 3);
    const f01 = mul(v128.load(lengths), gatherAt(flux, edges, 0));
    const f23 = mul(v128.load(lengths, 16), gatherAt(flux, edges, 8));
    const f45 = mul(v128.load(lengths, 32), gatherAt(flux, edges, 16));
    const f0 = firstLanes(f01, mul(q01, f01));
    const f1 = secondLanes(f01, mul(q01, f01));
    const f2 = firstLanes(f23, mul(q23, f23));
    const f3 = secondLanes(f23, mul(q23, f23));
    const f4 = firstLanes(f45, mul(q45, f45));
    const f5 = secondLanes(f45, mul(q45, f45));
    const shares = args.shares + (first << 3);
    const r1 = v128.load64_splat(shares, 8);
    const r2 = v128.load64_splat(shares, 16);
    const r3 = v128.load64_splat(shares, 24);
    const r4 = v128.load64_splat(shares, 32);
    const r5 = v128.load64_splat(shares, 40);
    const from4 = add(f4, f5);
    const from3 = add(f3, from4);
    const from2 = add(f2, from3);
    const from1 = add(f1, from2);
    const total = add(f0, from1);
    const start = madd(sub(half, r1), from1, finishCell(args, cell, total, onVertices));
    const s0 = msub(r2, from2, msub(r3, from3, msub(r4, from4, msub(r5, f5, start))));
    const s1 = nextSums(s0, f0, f1, r1, total, half);
    const s2 = nextSums(s1, f1, f2, r2, total, half);
    const s3 = nextSums(s2, f2, f3, r3, total, half);
    const s4 = nextSums(s3, f3, f4, r4, total, half);
    const s5 = nextSums(s4, f4, f5, r5, total, half);
    const output = args.output + (first << 3);
    v128.store(output, madd(q01, firstLanes(s0, s1), secondLanes(s0, s1)));
    v128.store(output, madd(q23, firstLanes(s2, s3), secondLanes(s2, s3)), 16);
    v128.store(output, madd(q45, firstLanes(s4, s5), secondLanes(s4, s5)), 32);
  }
}

/** @inline */
function qOfSide(args: SideArgs, side: usize, first: usize, last: usize): f64 {
  if (!args.onVertices) return valueAt(args.q, indexAt(args.indices, side));
  const next = side + 1 < last ? side + 1 : first;
  return valueAt(args.q, indexAt(args.corners, side)) + valueAt(args.q, indexAt(args.corners, next));
}

/** The outflow F through a side, and q F. @inline */
function outflows(args: SideArgs, side: usize, q: f64): v128 {
  const outflow = valueAt(args.lengths, side) * valueAt(args.flux, indexAt(args.indices, side));
  return f64x2.replace_lane(both(outflow), 1, q * outflow);
}

/** The cell with the sides from `first` up to `last`. @inline */
function polygon(args: SideArgs, cell: usize, first: usize, last: usize): void {
  let before = outflows(args, first, qOfSide(args, first, first, last));
  let total = before;
  let sums = both(0);
  let weight: f64 = 0.5;
  for (let side = first + 1; side < last; side++) {
    const own = outflows(args, side, qOfSide(args, side, first, last));
    weight -= valueAt(args.shares, side);
    total = add(total, own);
    sums = madd(both(weight), own, sums);
  }
  sums = add(sums, finishCell(args, cell, total, args.onVertices));
  for (let side = first; side < last; side++) {
    const q = qOfSide(args, side, first, last);
    const own = outflows(args, side, q);
    if (side > first) sums = nextSums(sums, before, own, both(valueAt(args.shares, side)), total, both(0.5));
    store<f64>(args.output + (side << 3), q * f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1));
    before = own;
  }
}
