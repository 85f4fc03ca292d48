/** Work on spectra. An item is a zonal wavenumber, and a vector is one complex coefficient. */
import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { BlockSolveArgs, ZonalDerivativeArgs } from "./arguments.js";
import { PivotBlock } from "./layout.js";

const BLOCK_BYTES: usize = 8 * PivotBlock.Size;

export function addDerivative(args: ZonalDerivativeArgs, _thread: usize, begin: usize, end: usize): void {
  const kept = both(args.kept);
  const secants = args.secants;
  const bytes = args.rows * VECTOR;
  for (let m = begin; m < end; m++) {
    const symbol = mul(entry(args.symbols + 8 * m, 0), f64x2(-1, 1));
    const input = args.input + m * 8 * args.orderStride;
    const output = args.output + m * 8 * args.orderStride;
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const value = get(input + at, 0);
      const factor = mul(symbol, entry(secants + at / 2, 0));
      put(output + at, 0, madd(factor, v128.shuffle<f64>(value, value, 1, 0), mul(kept, get(output + at, 0))));
    }
  }
}

export function solveBlocks(args: BlockSolveArgs, _thread: usize, begin: usize, end: usize): void {
  const rows = args.rows;
  for (let m = begin; m < end; m++) {
    const input = args.input + m * 8 * args.orderStride;
    const values = args.values + m * 8 * args.orderStride;
    const derivatives = args.derivatives + m * 8 * args.orderStride;
    const last = (rows - 1) * VECTOR;
    let block = args.blocks + m * rows * BLOCK_BYTES;
    let g = both(0);
    let z = g;
    let before = g;
    let here = get(input, 0);
    for (let at: usize = 0, mass = args.masses; at <= last; at += VECTOR, mass += 24) {
      const after = get(input + min(at + VECTOR, last), 0);
      const given = madd(entry(mass, 0), before, madd(entry(mass, 1), here, mul(entry(mass, 2), after)));
      const next = less(block, PivotBlock.Below, g, z, mul(entry(block, PivotBlock.Given), given));
      z = less(block, PivotBlock.Below + 2, g, z, mul(entry(block, PivotBlock.Given + 1), given));
      g = next;
      put(values + at, 0, g);
      put(derivatives + at, 0, z);
      before = here;
      here = after;
      block += BLOCK_BYTES;
    }
    block -= BLOCK_BYTES;
    for (let at = last; at > 0; ) {
      at -= VECTOR;
      block -= BLOCK_BYTES;
      const next = less(block, PivotBlock.Above, g, z, get(values + at, 0));
      z = less(block, PivotBlock.Above + 2, g, z, get(derivatives + at, 0));
      g = next;
      put(values + at, 0, g);
      put(derivatives + at, 0, z);
    }
  }
}

/** `from` less a row of a block times (g, z). @inline */
function less(block: usize, row: i32, g: v128, z: v128, from: v128): v128 {
  return msub(entry(block, row), g, msub(entry(block, row + 1), z, from));
}

/** @inline */
function entry(table: usize, index: i32): v128 {
  return v128.load64_splat(table + 8 * index);
}
