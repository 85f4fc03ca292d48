/**
 * The right-hand side as a sum over *belts*, which are sets of rings. Threads that share each transform must pass the
 * whole spectrum between their caches twice, which on a grid of middling size costs what the second thread gains. Two
 * threads that each keep to a belt pass only coefficients. The belts depend on the grid alone, and so do the results.
 */
import type { DepthBounds } from "../../model/depth.js";
import { later, type ValuesOf } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { WindArgs } from "../../spaces/harmonics/arguments.js";
import type { Harmonics } from "../../spaces/harmonics/harmonics.js";
import { LegendreTransform } from "../../spaces/harmonics/legendre.js";
import { RingFourier } from "../../spaces/rings/fourier.js";
import { BLOCK } from "../../spaces/rings/layout.js";
import type { TimeLevel } from "../../time/stepper.js";
import { BeltArgs, BeltsArgs, kernels, SpectralLevelArgs } from "./arguments.js";
import { GridField, GridProduct } from "./layout.js";

/** Grids with this many rows have two belts. On smaller ones the sums would be short, and larger ones need none. */
const ROWS = { fewest: 48, most: 128 };

export type SpectralLevel = TimeLevel<"vorticity" | "divergence" | "surface">;

/** Sets `tendency` to that of `level`. Returns whether every depth is within the bounds. */
export type FormTendency = (level: SpectralLevel, tendency: SpectralLevel, bounds: DepthBounds) => boolean;

type Constants = Pick<ValuesOf<typeof BeltArgs>, "coriolis" | "orography" | "gravity" | "massScale" | "windScale">;

export function spectralLevel(harmonics: Harmonics): SpectralLevel {
  return { vorticity: harmonics.allocate(), divergence: harmonics.allocate(), surface: harmonics.allocate() };
}

interface Belt {
  readonly latitudes: Float64Array;
  readonly fourier: RingFourier;
  readonly legendre: LegendreTransform;
}

export function tendencyByBelts(pool: ThreadPool, harmonics: Harmonics, constants: Constants): FormTendency {
  const { fourier, legendre, grid, functions } = harmonics;
  const isSplit = fourier.rows >= ROWS.fewest && fourier.rows <= ROWS.most;
  const belts = isSplit
    ? [0, 1].map((side) => beltOf(pool, harmonics, side))
    : [{ latitudes: grid.rings.latitudes, fourier, legendre }];
  const { count } = functions;
  const { factors } = harmonics;
  const blowUp = pool.arena.integers(1);
  const shares = belts.map(({ latitudes, fourier, legendre }, k) => {
    const work = harmonics.allocate(GridProduct.Size);
    const [east, north] = [harmonics.part(work, GridField.East), harmonics.part(work, GridField.North)];
    const winds = WindArgs.bind(pool, { count, factors, east, north, curl: later, divergence: later });
    const tendency = SpectralLevelArgs.bind(pool, { count, ...spectralLevel(harmonics) });
    const belt = BeltArgs.bind(pool, {
      ...constants,
      count,
      factors,
      work,
      winds,
      tendency,
      blowUp,
      // The gradient of the free surface is no sum over rings, and counts once.
      gravity: k ? 0 : constants.gravity,
      pairs: Math.ceil((functions.truncation + 1) / 2),
      bundles: fourier.lanes.length / 2,
      synthesis: legendre.bind(harmonics.part(work, 0, GridField.Size)),
      analysis: legendre.bind(work),
      rings: fourier.fft.layout,
      secants: pool.arena.copyOf(Float64Array.from(fourier.lanes, (row) => Math.cos(latitudes[row]) ** -2)),
      surface: later,
      lowest: later,
      highest: later,
    });
    return { belt, winds, tendency };
  });
  const all = BeltsArgs.bind(pool, { count, length: belts.length, belts: shares.map(({ belt }) => belt) });
  const [formBelts, addBelts] = [kernels.loop(pool, "formBelts"), kernels.loop(pool, "addBelts")];
  const names = ["formFields", "synthesiseFields", "formProducts", "analyseProducts", "formTendency"] as const;
  const stages = names.map((name) => kernels.loop(pool, name));
  return ({ vorticity, divergence, surface }, tendency, { lowest, highest }) => {
    shares[0].tendency.set(tendency);
    for (const { belt, winds } of shares) {
      winds.set({ curl: vorticity, divergence });
      belt.set({ surface, lowest, highest });
    }
    if (pool.threads <= belts.length) formBelts(all);
    else for (const { belt } of shares) for (const stage of stages) stage(belt);
    if (isSplit) addBelts(all);
    return blowUp[0] === 0;
  };
}

/** Blocks go to the belts in the order 0, 1, 1, 0, as those nearer to the poles cost less. */
function beltOf(pool: ThreadPool, { grid: { rings }, functions }: Harmonics, side: number): Belt {
  const isIn = (_: number, ring: number): boolean =>
    ((Math.floor(Math.min(ring, rings.counts.length - 1 - ring) / BLOCK) + 1) >> 1) % 2 === side;
  const [latitudes, weights] = [rings.latitudes.filter(isIn), rings.weights.filter(isIn)];
  const fourier = new RingFourier(pool, rings.counts.filter(isIn), functions.truncation + 1, GridProduct.Size);
  return { latitudes, fourier, legendre: new LegendreTransform(pool, { latitudes, weights }, fourier, functions) };
}
