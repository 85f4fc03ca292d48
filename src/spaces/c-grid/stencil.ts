import { later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { kernels, RowStencilArgs } from "./arguments.js";
import { Finish, GAP, GROUP, SCRATCH } from "./layout.js";

/** A multiple of a row of one of the inputs, read `shift` columns to the east. */
export interface StencilTerm {
  readonly input: 0 | 1;
  readonly row: number;
  readonly shift: number;
  readonly weight: number;
}

export interface StencilRow {
  readonly terms: readonly StencilTerm[];
  /** A further stencil along the row, on the sum of `terms`. A tensor product needs fewer terms so. */
  readonly along?: readonly Pick<StencilTerm, "shift" | "weight">[];
  /** On a pole, a scalar keeps only its zonal mean, and a component of a vector only wavenumber 1. */
  readonly pole?: "mean" | "wave";
}

/** Sets `output` to `keep` times itself and `scale` times the stencil's sum, on as many layers as it has. */
export type RowStencil = (inputs: readonly Float64Array[], output: Float64Array, scale?: number, keep?: number) => void;

const NOTHING: StencilTerm = { input: 0, row: 0, shift: 0, weight: 0 };

/**
 * A linear operator on periodic rows of `columns` doubles, whose weights vary only from row to row. `inputRows` is the
 * height of a layer of each input. A row of the output that is undefined in `rows` is left alone.
 */
export function stencil(
  pool: ThreadPool,
  columns: number,
  inputRows: number[],
  rows: (StencilRow | undefined)[],
): RowStencil {
  const { arena } = pool;
  const terms: (Omit<StencilTerm, "input"> & { input: number })[] = [];
  const append = (list: Readonly<typeof terms>): number => {
    const padding = list.length === 0 ? GROUP : (GROUP - (list.length % GROUP)) % GROUP;
    return terms.push(...list, ...Array(padding).fill({ ...(list[0] ?? NOTHING), weight: 0 }));
  };
  const lines = rows.flatMap((row) => {
    const first = terms.length;
    if (!row) return [first, first, first, Finish.All];
    const middle = row.along ? append(row.terms) : first;
    const end = append(row.along?.map((term) => ({ ...term, input: SCRATCH, row: 0 })) ?? row.terms);
    return [first, middle, end, row.pole ? { mean: Finish.Mean, wave: Finish.Wave }[row.pole] : Finish.All];
  });
  const taps = terms.flatMap(({ input, row, shift }) => [input, row, ((shift % columns) + columns) % columns]);
  const circle = Float64Array.from({ length: 2 * columns }, (_, k) =>
    (k % 2 ? Math.sin : Math.cos)((2 * Math.PI * (k >> 1)) / columns),
  );
  const args = RowStencilArgs.bind(pool, {
    columns,
    rows: rows.length,
    firstRows: inputRows[0],
    secondRows: inputRows[1] ?? 0,
    terms: terms.length,
    lines: arena.copyOf(Int32Array.from(lines)),
    taps: arena.copyOf(Int32Array.from(taps)),
    weights: arena.copyOf(Float64Array.from(terms, ({ weight }) => weight)),
    circle: arena.copyOf(circle),
    scratch: arena.doubles(pool.threads * (columns + GAP / 8)),
    ...({ layers: later, first: later, second: later, output: later, scale: later, keep: later } as const),
  });
  const apply = kernels.loop(pool, "applyStencil");
  return ([first, second = first], output, scale = 1, keep = 0) =>
    apply(args.set({ layers: output.length / (rows.length * columns), first, second, output, scale, keep }));
}
