/**
 * Legendre transforms, one order at a time. Degrees of even n - m are symmetric about the equator and the others
 * antisymmetric, so each sum runs over half of the degrees and half of the rings. Both inner loops keep eight sums
 * for six loads, which is as much as the registers hold.
 */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { MODE } from "../../solvers/fft/fft-layout.js";
import { BLOCK } from "../rings/layout.js";
import { LegendreArgs } from "./arguments.js";
import { LINE } from "./layout.js";

const BLOCK_BYTES: usize = (BLOCK / 2) * MODE;

/** An item is the orders m and T - m, so that all items cost the same. */
export function synthesiseOrders(args: LegendreArgs, _thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) {
    synthesiseOrder(args, m);
    if (partnerOf(args, m) > m) synthesiseOrder(args, partnerOf(args, m));
  }
}

export function analyseOrders(args: LegendreArgs, thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) {
    analyseOrder(args, thread, m);
    if (partnerOf(args, m) > m) analyseOrder(args, thread, partnerOf(args, m));
  }
}

function synthesiseOrder(args: LegendreArgs, m: usize): void {
  const degrees = degreesOf(args, m);
  for (let block: usize = 0; block < args.blocks; block++) {
    const skip: usize = load<u32>(skipsOf(args, m) + 4 * block);
    const table = tableOf(args, m) + (block * degrees + skip) * LINE;
    for (let field: usize = 0; field < args.fields; field++) {
      const modes = modesOf(args, m, field) + block * BLOCK_BYTES;
      synthesiseBlock(table, coefficientsOf(args, m, field) + skip * VECTOR, degrees - skip, modes);
    }
  }
}

function analyseOrder(args: LegendreArgs, thread: usize, m: usize): void {
  const bytes = args.blocks * BLOCK_BYTES;
  const folded = args.scratch + thread * bytes;
  for (let field: usize = 0; field < args.fields; field++) {
    fold(modesOf(args, m, field), args.weights, bytes, folded);
    sumRows(tableOf(args, m), skipsOf(args, m), folded, bytes, degreesOf(args, m), coefficientsOf(args, m, field));
  }
}

/** @inline */
function partnerOf(args: LegendreArgs, m: usize): usize {
  return degreesOf(args, m) - 2;
}

/** @inline */
function skipsOf(args: LegendreArgs, m: usize): usize {
  return args.skips + 4 * m * args.blocks;
}

/** @inline */
function degreesOf(args: LegendreArgs, m: usize): usize {
  return args.orders + 1 - m;
}

/** The number of coefficients of lower orders. @inline */
function startOf(args: LegendreArgs, m: usize): usize {
  return (m * (degreesOf(args, 0) + degreesOf(args, m) + 1)) >> 1;
}

/** @inline */
function tableOf(args: LegendreArgs, m: usize): usize {
  return args.table + startOf(args, m) * args.blocks * LINE;
}

/** @inline */
function coefficientsOf(args: LegendreArgs, m: usize, field: usize): usize {
  return args.coefficients + (field * args.count + startOf(args, m)) * VECTOR;
}

/** @inline */
function modesOf(args: LegendreArgs, m: usize, field: usize): usize {
  return args.spectrum + m * args.orderBytes + field * args.fieldBytes;
}

function synthesiseBlock(table: usize, coefficients: usize, degrees: usize, modes: usize): void {
  sumDegrees(table, coefficients, coefficients + degrees * VECTOR, modes, false);
  sumDegrees(table + LINE, coefficients + VECTOR, coefficients + degrees * VECTOR, modes, true);
}

/** Sums every second degree. @inline */
function sumDegrees(table: usize, first: usize, end: usize, modes: usize, odd: bool): void {
  let re0 = both(0);
  let re1 = re0;
  let re2 = re0;
  let re3 = re0;
  let im0 = re0;
  let im1 = re0;
  let im2 = re0;
  let im3 = re0;
  let line = table;
  let at = first;
  do {
    const re = v128.load64_splat(at);
    const im = v128.load64_splat(at, 8);
    const p0 = get(line, 0);
    const p1 = get(line, 1);
    const p2 = get(line, 2);
    const p3 = get(line, 3);
    re0 = madd(p0, re, re0);
    im0 = madd(p0, im, im0);
    re1 = madd(p1, re, re1);
    im1 = madd(p1, im, im1);
    re2 = madd(p2, re, re2);
    im2 = madd(p2, im, im2);
    re3 = madd(p3, re, re3);
    im3 = madd(p3, im, im3);
    line += 2 * LINE;
    at += 2 * VECTOR;
  } while (at < end);
  unfold(modes, 0, re0, odd);
  unfold(modes, 1, im0, odd);
  unfold(modes, 4, re1, odd);
  unfold(modes, 5, im1, odd);
  unfold(modes, 8, re2, odd);
  unfold(modes, 9, im2, odd);
  unfold(modes, 12, re3, odd);
  unfold(modes, 13, im3, odd);
}

/** The symmetric sum waits in the northern place for the antisymmetric one. @inline */
function unfold(modes: usize, index: i32, sum: v128, odd: bool): void {
  if (odd) {
    const even = get(modes, index);
    put(modes, index, add(even, sum));
    put(modes, index + 2, sub(even, sum));
  } else put(modes, index, sum);
}

/** From the north and the south to their weighted sum and difference. */
function fold(modes: usize, weights: usize, bytes: usize, folded: usize): void {
  for (let at: usize = 0; at < bytes; at += MODE, weights += VECTOR) {
    const weight = get(weights, 0);
    const northR = get(modes + at, 0);
    const northI = get(modes + at, 1);
    const southR = get(modes + at, 2);
    const southI = get(modes + at, 3);
    put(folded + at, 0, mul(weight, add(northR, southR)));
    put(folded + at, 1, mul(weight, add(northI, southI)));
    put(folded + at, 2, mul(weight, sub(northR, southR)));
    put(folded + at, 3, mul(weight, sub(northI, southI)));
  }
}

/** Takes four degrees of one parity at a time. Those past the last read what follows in the table, and are dropped. */
function sumRows(table: usize, skips: usize, folded: usize, bytes: usize, degrees: usize, coefficients: usize): void {
  let block = bytes / BLOCK_BYTES - 1;
  for (let first: usize = 0; first < degrees; first += first & 1 ? 7 : 1) {
    // Higher degrees reach nearer to the pole.
    while (block > 0 && usize(load<u32>(skips + 4 * (block - 1))) < first + 7) block--;
    let re0 = both(0);
    let re1 = re0;
    let re2 = re0;
    let re3 = re0;
    let im0 = re0;
    let im1 = re0;
    let im2 = re0;
    let im3 = re0;
    let line = table + (block * degrees + first) * LINE;
    let at = folded + block * BLOCK_BYTES + (first & 1) * 2 * VECTOR;
    const end = folded + bytes;
    do {
      do {
        const re = get(at, 0);
        const im = get(at, 1);
        const p0 = get(line, 0);
        const p1 = get(line, 8);
        const p2 = get(line, 16);
        const p3 = get(line, 24);
        re0 = madd(p0, re, re0);
        im0 = madd(p0, im, im0);
        re1 = madd(p1, re, re1);
        im1 = madd(p1, im, im1);
        re2 = madd(p2, re, re2);
        im2 = madd(p2, im, im2);
        re3 = madd(p3, re, re3);
        im3 = madd(p3, im, im3);
        at += MODE;
        line += VECTOR;
      } while (line & (LINE - 1));
      line += (degrees - 1) * LINE;
    } while (at < end);
    const out = coefficients + first * VECTOR;
    put(out, 0, addLanes(re0, im0));
    if (first + 2 < degrees) put(out, 2, addLanes(re1, im1));
    if (first + 4 < degrees) put(out, 4, addLanes(re2, im2));
    if (first + 6 < degrees) put(out, 6, addLanes(re3, im3));
  }
}

/** @inline */
function addLanes(re: v128, im: v128): v128 {
  return add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3));
}
