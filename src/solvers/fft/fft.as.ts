/**
 * Real Fourier transforms of any length, four at a time (see fft-layout.ts). The sequences a and b go through one
 * complex transform as a + ib, by Stockham's algorithm, which moves between two buffers and needs no reordering.
 */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { FftArgs } from "./arguments.js";
import { POINT } from "./fft-layout.js";

/**
 * Sets `values` to the sums of c(m) exp(imλ) over |m| < `count`, where 2 `count` - 1 is at most the length. The modes
 * are `stride` bytes apart. If `single`, only their first lane is read, and both lanes get its values.
 */
export function toValues(
  fft: FftArgs,
  modes: usize,
  stride: usize,
  count: usize,
  single: bool,
  values: usize,
  spare: usize,
): void {
  const odd = fft.passes & 1;
  const start = odd ? spare : values;
  let low = start + POINT;
  let high = start + (fft.length - 1) * POINT;
  put(start, 0, part(modes, 0, single));
  put(start, 1, part(modes, 2, single));
  // The forward transform of the reversed modes is the backward one.
  for (let m: usize = 1; m < count; m++, low += POINT, high -= POINT) {
    modes += stride;
    const ar = part(modes, 0, single);
    const ai = part(modes, 1, single);
    const br = part(modes, 2, single);
    const bi = part(modes, 3, single);
    put(low, 0, add(ar, bi));
    put(low, 1, sub(br, ai));
    put(high, 0, sub(ar, bi));
    put(high, 1, add(br, ai));
  }
  for (; low <= high; low += POINT) {
    put(low, 0, both(0));
    put(low, 1, both(0));
  }
  transform(fft, start, odd ? values : spare);
}

/** The inverse of `toValues`. It overwrites `values`. If `single`, only the first lane of the modes is written. */
export function toModes(
  fft: FftArgs,
  modes: usize,
  stride: usize,
  count: usize,
  single: bool,
  values: usize,
  spare: usize,
): void {
  const length = fft.length;
  const scale = both(0.5 / f64(length));
  const start = transform(fft, values, spare);
  for (let m: usize = 0; m < count; m++, modes += stride) {
    const low = start + m * POINT;
    const high = m ? start + (length - m) * POINT : start;
    const lr = mul(scale, get(low, 0));
    const li = mul(scale, get(low, 1));
    const hr = mul(scale, get(high, 0));
    const hi = mul(scale, get(high, 1));
    putPart(modes, 0, single, add(lr, hr));
    putPart(modes, 1, single, sub(li, hi));
    putPart(modes, 2, single, add(li, hi));
    putPart(modes, 3, single, sub(hr, lr));
  }
}

/** @inline */
function part(mode: usize, index: i32, single: bool): v128 {
  return single ? v128.load64_splat(mode + index * VECTOR) : get(mode, index);
}

/** @inline */
export function putPart(mode: usize, index: i32, single: bool, value: v128): void {
  if (single) store<f64>(mode + index * VECTOR, f64x2.extract_lane(value, 0));
  else put(mode, index, value);
}

/**
 * The forward complex transform. Returns the buffer that holds it. A pass reads the inputs of a butterfly `gap` bytes
 * apart, and writes its outputs `run` bytes apart. The butterflies of one run share their twiddle factors.
 */
export function transform(fft: FftArgs, input: usize, output: usize): usize {
  const bytes = fft.length * POINT;
  const roots = fft.roots;
  let run: usize = POINT;
  for (let pass: usize = 0; pass < fft.passes; pass++) {
    const radix: usize = load<u32>(fft.radices + 4 * pass);
    const gap = bytes / radix;
    if (radix === 4) passOfFour(input, output, gap, run, roots);
    else if (radix === 2) passOfTwo(input, output, gap, run, roots);
    else if (radix === 3) passOfThree(input, output, gap, run, roots);
    else oddPass(input, output, gap, run, roots, radix);
    const written = output;
    output = input;
    input = written;
    run *= radix;
  }
  return input;
}

/** Stores (re + i im) times the root at `root`. @inline */
function putTurned(point: usize, re: v128, im: v128, root: usize): void {
  const cos = v128.load64_splat(root);
  const sin = v128.load64_splat(root, 8);
  put(point, 0, msub(im, sin, mul(re, cos)));
  put(point, 1, madd(re, sin, mul(im, cos)));
}

/** The same, where `turn` is the root's offset in the table, if `turned`. @inline */
function putOutput(point: usize, re: v128, im: v128, roots: usize, turn: usize, turned: bool): void {
  if (turned) putTurned(point, re, im, roots + turn);
  else {
    put(point, 0, re);
    put(point, 1, im);
  }
}

/** @inline */
function butterflyOfFour(x: usize, y: usize, gap: usize, run: usize, roots: usize, turn: usize, turned: bool): void {
  const ar = get(x, 0);
  const ai = get(x, 1);
  const br = get(x + gap, 0);
  const bi = get(x + gap, 1);
  const cr = get(x + 2 * gap, 0);
  const ci = get(x + 2 * gap, 1);
  const dr = get(x + 3 * gap, 0);
  const di = get(x + 3 * gap, 1);
  putOutput(y, add(add(ar, cr), add(br, dr)), add(add(ai, ci), add(bi, di)), roots, 0, false);
  putOutput(y + 2 * run, sub(add(ar, cr), add(br, dr)), sub(add(ai, ci), add(bi, di)), roots, 2 * turn, turned);
  putOutput(y + run, add(sub(ar, cr), sub(bi, di)), sub(sub(ai, ci), sub(br, dr)), roots, turn, turned);
  putOutput(y + 3 * run, sub(sub(ar, cr), sub(bi, di)), add(sub(ai, ci), sub(br, dr)), roots, 3 * turn, turned);
}

function passOfFour(input: usize, output: usize, gap: usize, run: usize, roots: usize): void {
  for (let at: usize = 0; at < run; at += POINT) butterflyOfFour(input + at, output + at, gap, run, roots, 0, false);
  for (let at = run; at < gap; at += POINT) {
    // The passes of four come first, so `run` is a power of two.
    const first = at & (0 - run);
    butterflyOfFour(input + at, output + at + 3 * first, gap, run, roots, first >> 1, true);
  }
}

function passOfTwo(input: usize, output: usize, gap: usize, run: usize, roots: usize): void {
  for (let first: usize = 0; first < gap; first += run) {
    for (let at = first; at < first + run; at += POINT) {
      const ar = get(input + at, 0);
      const ai = get(input + at, 1);
      const br = get(input + at + gap, 0);
      const bi = get(input + at + gap, 1);
      put(output + at + first, 0, add(ar, br));
      put(output + at + first, 1, add(ai, bi));
      putTurned(output + at + first + run, sub(ar, br), sub(ai, bi), roots + (first >> 1));
    }
  }
}

function passOfThree(input: usize, output: usize, gap: usize, run: usize, roots: usize): void {
  const half = both(0.5);
  const sin = both(Math.sqrt(0.75));
  for (let first: usize = 0; first < gap; first += run) {
    for (let at = first; at < first + run; at += POINT) {
      const x = input + at;
      const ar = get(x, 0);
      const ai = get(x, 1);
      const br = get(x + gap, 0);
      const bi = get(x + gap, 1);
      const cr = get(x + 2 * gap, 0);
      const ci = get(x + 2 * gap, 1);
      const evenR = msub(half, add(br, cr), ar);
      const evenI = msub(half, add(bi, ci), ai);
      const y = output + at + 2 * first;
      put(y, 0, add(ar, add(br, cr)));
      put(y, 1, add(ai, add(bi, ci)));
      putTurned(y + run, madd(sin, sub(bi, ci), evenR), msub(sin, sub(br, cr), evenI), roots + (first >> 1));
      putTurned(y + 2 * run, msub(sin, sub(bi, ci), evenR), madd(sin, sub(br, cr), evenI), roots + first);
    }
  }
}

/** Outputs j and radix - j share the products of the sums and the differences of inputs k and radix - k. */
function oddPass(input: usize, output: usize, gap: usize, run: usize, roots: usize, radix: usize): void {
  const circle = (radix * gap) >> 1;
  for (let first: usize = 0; first < gap; first += run) {
    for (let j: usize = 0; j + j < radix; j++) {
      for (let at = first; at < first + run; at += POINT) {
        const x = input + at;
        let evenR = get(x, 0);
        let evenI = get(x, 1);
        let oddR = both(0);
        let oddI = both(0);
        let turn: usize = 0;
        for (let low = x + gap, high = x + (radix - 1) * gap; low < high; low += gap, high -= gap) {
          turn += (j * gap) >> 1;
          turn -= select<usize>(circle, 0, turn >= circle);
          const cos = v128.load64_splat(roots + turn);
          const sin = v128.load64_splat(roots + turn, 8);
          const lr = get(low, 0);
          const li = get(low, 1);
          const hr = get(high, 0);
          const hi = get(high, 1);
          evenR = madd(cos, add(lr, hr), evenR);
          evenI = madd(cos, add(li, hi), evenI);
          oddR = madd(sin, sub(hi, li), oddR);
          oddI = madd(sin, sub(lr, hr), oddI);
        }
        const y = output + at + (radix - 1) * first;
        putTurned(y + j * run, add(evenR, oddR), add(evenI, oddI), roots + j * (first >> 1));
        if (j) putTurned(y + (radix - j) * run, sub(evenR, oddR), sub(evenI, oddI), roots + (radix - j) * (first >> 1));
      }
    }
  }
}
