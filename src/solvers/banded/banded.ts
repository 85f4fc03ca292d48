import type { Arena, KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { Band, PAIRS, Pair, ROW } from "./layout.js";
import { type Bands, factor, packFactors, tabulate } from "./matrices.js";

export type { Bands };

/** Element i of a line is at `start(line) + i * stride` in its array. */
export interface Lines {
  start(line: number): number;
  readonly stride: number;
}

/** The matrices of the map from x to the y with A y = B x. One that is left out is the identity. */
export interface Quotient {
  /** B. */
  readonly multiply?: Bands;
  /** A. */
  readonly solve?: Bands;
}

export interface BandedSystems extends Quotient {
  /** The number of lines. */
  readonly count: number;
  /** The unknowns in a line. */
  readonly size: number | ((matrix: number) => number);
  /** The number of a line's matrix, which by default is that of the line. Lines that share one go faster. */
  matrix?(line: number): number;
  readonly lines: Lines;
  /** Where the output goes, if it is laid out otherwise. */
  readonly into?: Lines;
  /** For complex lines, the distance from a real part to its imaginary part. The matrices are real. */
  readonly imaginary?: number;
  /** Whether the band wraps round. Columns are then asked for unwrapped, from below 0 to beyond the last. */
  readonly periodic?: boolean;
}

/** What is needed of a pool of threads. */
interface Threads {
  readonly arena: Arena;
  readonly threads: number;
  loop(module: WebAssembly.Module, name: string): (plan: KernelPlan, end: number) => void;
}

/** Many banded products and solves in one threaded pass. The matrices are factored once. */
export class BandedOperator {
  readonly plan: KernelPlan;
  private readonly items: number;
  private readonly loop: (plan: KernelPlan, end: number) => void;

  constructor(pool: Threads, systems: BandedSystems) {
    const { arena } = pool;
    const { size, lines, into = lines } = systems;
    const members = linesByMatrix(systems);
    const sizes = new Map([...members.keys()].map((k) => [k, typeof size === "number" ? size : size(k)]));
    const rows = [...sizes.values()].reduce((most, each) => Math.max(most, each), 0);
    this.plan = arena.plan(Band.Slots, {
      [Band.InputStride]: 8 * lines.stride,
      [Band.OutputStride]: 8 * into.stride,
      [Band.Periodic]: Number(systems.periodic ?? false),
    });
    const products = storeProducts(arena, this.plan, systems, sizes, rows);
    const factors = storeFactors(arena, this.plan, systems, sizes, rows);
    const pairs = [...members].flatMap(([matrix, own], k) =>
      pairsOf(systems, own).map((offsets) => [Number(sizes.get(matrix)), ...offsets, products[k], factors[k]]),
    );
    // A repeated pair is written twice with the same values, by one thread.
    while (pairs.length % PAIRS) pairs.push(pairs[pairs.length - 1]);
    const table = arena.integers(pairs.length * Pair.Size);
    for (const [k, pair] of pairs.entries()) table.set(pair, k * Pair.Size);
    const margin = Math.max(...[Band.ProductWidth, Band.Lower, Band.Upper].map((slot) => this.plan.get(slot)));
    const sheetBytes = (rows + 2 * margin) * ROW;
    this.plan.set(Band.Pairs, table.byteOffset);
    this.plan.set(Band.Scratch, arena.doubles((2 * pool.threads * sheetBytes) / 8).byteOffset);
    this.plan.set(Band.SheetBytes, sheetBytes);
    this.plan.set(Band.Margin, margin);
    this.items = pairs.length / PAIRS;
    this.loop = pool.loop(kernelModule(import.meta.url), "applyLines");
  }

  /** Both arrays are in the pool's arena. Only the elements of the lines are written. */
  apply(input: Float64Array, output: Float64Array = input): void {
    this.aim(input, output);
    this.loop(this.plan, this.items);
  }

  /** Readies the plan, for a kernel that calls `applyLines` itself. */
  aim(input: Float64Array, output: Float64Array = input): void {
    this.plan.set(Band.Input, input.byteOffset);
    this.plan.set(Band.Output, output.byteOffset);
  }
}

function linesByMatrix(systems: BandedSystems): Map<number, number[]> {
  const members = new Map<number, number[]>();
  for (let line = 0; line < systems.count; line++) {
    const matrix = systems.matrix?.(line) ?? line;
    if (!members.get(matrix)?.push(line)) members.set(matrix, [line]);
  }
  return members;
}

/** For each pair of the lines of one matrix, the byte offsets of its lanes in the input and then in the output. */
function pairsOf({ lines, into = lines, imaginary }: BandedSystems, members: number[]): number[][] {
  const parts = imaginary === undefined ? [0] : [0, imaginary];
  const [from, to] = [lines, into].map((where) =>
    members.flatMap((line) => parts.map((part) => 8 * (where.start(line) + part))),
  );
  return Array.from({ length: Math.ceil(from.length / 2) }, (_, k) => {
    const second = Math.min(2 * k + 1, from.length - 1);
    return [from[2 * k], from[second], to[2 * k], to[second]];
  });
}

/** Returns the address of each matrix. All are padded to `rows`, as an item runs to the end of its longest line. */
function storeProducts(
  arena: Arena,
  plan: KernelPlan,
  { multiply, periodic = false }: BandedSystems,
  sizes: Map<number, number>,
  rows: number,
): number[] {
  return [...sizes].map(([matrix, size]) => {
    if (!multiply) return 0;
    const { lower, width, entries } = tabulate(multiply, matrix, size, periodic);
    plan.set(Band.ProductLower, lower);
    plan.set(Band.ProductWidth, width);
    const stored = arena.doubles(rows * width);
    stored.set(entries);
    return stored.byteOffset;
  });
}

function storeFactors(
  arena: Arena,
  plan: KernelPlan,
  { solve, periodic = false }: BandedSystems,
  sizes: Map<number, number>,
  rows: number,
): number[] {
  if (!solve || sizes.size === 0) return [...sizes].map(() => 0);
  const all = [...sizes].map(([matrix, size]) => factor(tabulate(solve, matrix, size, periodic), matrix));
  const upper = all.reduce((most, each) => Math.max(most, each.upper), 0);
  const pivoted = Number(all.some(({ swaps }) => swaps.some(Boolean)));
  const pitch = 1 + upper + all[0].lower + pivoted;
  plan.set(Band.FactorWidth, pitch);
  plan.set(Band.Lower, all[0].lower);
  plan.set(Band.Upper, upper);
  plan.set(Band.Pivoted, pivoted);
  return all.map((factors) => {
    const packed = arena.doubles(rows * pitch);
    packFactors(factors, upper, pitch, packed);
    return packed.byteOffset;
  });
}
