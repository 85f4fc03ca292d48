/**
 * The right-hand side as a sum over *belts*, which are sets of rings. Threads that share each transform must pass the
 * whole spectrum between their caches twice, which on a grid of middling size costs what the second thread gains. Two
 * threads that each keep to a belt pass only coefficients. The belts depend on the grid alone, and so do the results.
 */
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { RingFourier } from "../../spaces/rings/fourier.js";
import type { Harmonics } from "../../spaces/rings/harmonics.js";
import { BLOCK, Wind } from "../../spaces/rings/layout.js";
import { LegendreTransform } from "../../spaces/rings/legendre.js";
import { Belts, Flow, Level, Product, Rate } from "./layout.js";

/** Grids with this many rows have two belts. On smaller ones the sums would be short, and larger ones need none. */
const ROWS = { fewest: 48, most: 128 };

/** Sets `rate` to the rate of change of `level`, and raises the alarm if a depth is not between the bounds. */
export type FormRate = (level: Float64Array, rate: Float64Array, lowest: number, highest: number) => void;

interface Belt {
  readonly latitudes: Float64Array;
  readonly fourier: RingFourier;
  readonly legendre: LegendreTransform;
}

/** `entries` are the slots of `Rate` that the problem fixes. */
export function rateByBelts(pool: ThreadPool, harmonics: Harmonics, entries: Record<number, number>): FormRate {
  const { fourier, legendre, grid, functions } = harmonics;
  const isSplit = fourier.rows >= ROWS.fewest && fourier.rows <= ROWS.most;
  const belts = isSplit
    ? [0, 1].map((side) => beltOf(pool, harmonics, side))
    : [{ latitudes: grid.rings.latitudes, fourier, legendre }];
  const plans = belts.map((belt) => plansOf(pool, harmonics, belt, entries));
  const [first, second = first] = plans.map(({ share }) => share);
  const both = pool.arena.plan(Belts.Slots, { [Belts.First]: first.address, [Belts.Second]: second.address });
  if (isSplit) {
    // The slope of the free surface is no sum over rings, and counts once.
    second.set(Rate.Gravity, 0);
    second.set(Rate.Output, harmonics.allocate(Level.Size).byteOffset);
  }
  const loop = (name: string): ReturnType<ThreadPool["loop"]> => pool.loop(kernelModule(import.meta.url), name);
  const [formBelts, addBelts] = [loop("formBelts"), loop("addBelts")];
  const parts = [
    { run: loop("formFlow"), items: Rate.Count },
    { run: loop("synthesiseFlow"), items: Rate.Pairs },
    { run: loop("formProducts"), items: Rate.Bundles },
    { run: loop("analyseProducts"), items: Rate.Pairs },
    { run: loop("formRates"), items: Rate.Count },
  ];
  return (level, rate, lowest, highest) => {
    first.set(Rate.Output, rate.byteOffset);
    for (const { share, winds } of plans) {
      winds.set(Wind.Input, level.byteOffset);
      share.set(Rate.Input, level.byteOffset);
      share.set(Rate.Lowest, lowest);
      share.set(Rate.Highest, highest);
    }
    if (pool.threads <= belts.length) formBelts(both, belts.length);
    else for (const { share } of plans) for (const { run, items } of parts) run(share, share.get(items));
    if (isSplit) addBelts(both, functions.count);
  };
}

/** Blocks go to the belts in the order 0, 1, 1, 0, as those nearer to the poles cost less. */
function beltOf(pool: ThreadPool, { grid: { rings }, functions }: Harmonics, side: number): Belt {
  const isIn = (_: number, ring: number): boolean =>
    ((Math.floor(Math.min(ring, rings.counts.length - 1 - ring) / BLOCK) + 1) >> 1) % 2 === side;
  const [latitudes, weights] = [rings.latitudes.filter(isIn), rings.weights.filter(isIn)];
  const fourier = new RingFourier(pool, rings.counts.filter(isIn), functions.truncation + 1, Product.Size);
  return { latitudes, fourier, legendre: new LegendreTransform(pool, { latitudes, weights }, fourier, functions) };
}

function plansOf(
  { arena }: ThreadPool,
  harmonics: Harmonics,
  { latitudes, fourier, legendre }: Belt,
  entries: Record<number, number>,
): Record<"share" | "winds", KernelPlan> {
  const work = harmonics.allocate(Product.Size);
  const [factors, count] = [harmonics.factors.byteOffset, harmonics.functions.count];
  const winds = arena.plan(Wind.Slots, {
    [Wind.Factors]: factors,
    [Wind.Count]: count,
    [Wind.Output]: work.byteOffset,
  });
  const share = arena.plan(Rate.Slots, {
    ...entries,
    [Rate.Winds]: winds.address,
    [Rate.Synthesis]: legendre.planOn(harmonics.part(work, 0, Flow.Size)).address,
    [Rate.Analysis]: legendre.planOn(work).address,
    [Rate.Pairs]: legendre.pairs,
    [Rate.Bundles]: fourier.bundles,
    [Rate.Rings]: fourier.plan.address,
    [Rate.Secants]: arena.store(latitudes.map((latitude) => Math.cos(latitude) ** -2)),
    [Rate.Factors]: factors,
    [Rate.Count]: count,
    [Rate.Work]: work.byteOffset,
  });
  return { share, winds };
}
