import { count, doubles, integer, integers, Kernels, kernelArguments, list, real } from "../../runtime/kernels.js";

type EGridSize = { readonly nx: number; readonly ny: number };
const heights = ({ nx, ny }: EGridSize): number => ((2 * nx + 1) * (2 * ny + 1) + 1) / 2;
const field = doubles(heights);
const vectors = doubles((cells: EGridSize) => 2 * heights(cells));
const rows = ({ ny }: EGridSize): number => 2 * ny + 1;

/** The pairs of entries between the first row and the last. */
export const innerPairs = (cells: EGridSize): number => Math.ceil(heights(cells) / 2 - cells.nx - 1);

/** The explicit substep, and its advection. `frame` is in half cells. */
export const ExplicitSubstepArgs = kernelArguments(
  {
    ...{ nx: count, ny: count, frame: count, iterations: count, curvature: real },
    /** Half the step, that over the spacing, gravity times that, the reference depth, and a unit wind's move in a step. */
    ...{ halfStep: real, span: real, gravitySpan: real, depth: real, pace: real },
  },
  {
    ...{ u: field, v: field, surface: field, error: field, coriolis: field, orography: field },
    /** The weights of the wind now and before in that half a step ahead, and u and v one step before, and then two. */
    extrapolation: list(real, 3),
    past: list(field, 4),
    /** The squares of the map factor. */
    ...{ windMap: field, heightMap: field },
    /** At the wind points: the move that the wind there makes, and the one that ends there. */
    ...{ drift: vectors, moves: vectors },
    /** What is interpolated: vectors of (u, v) and (the gain in v, the old v) at a wind point, and (h, 0) at a height. */
    departingWind: doubles((cells) => 4 * heights(cells)),
    departingHeight: vectors,
    ...{ departedV: field, departedGain: field },
    /** It is set if a trajectory was cut short at the margin. */
    overrun: integers(() => 1),
  },
);

type EntryRange = Readonly<Record<"first" | "pairs" | "ahead" | "behind", number>>;
const entries = (shift?: "ahead" | "behind") =>
  doubles((range: EntryRange) => range.first + (shift ? range[shift] : 0) + 2 * range.pairs - 1);

/**
 * Adds scale weights[i] (plus[i + ahead] - minus[i + behind]) to output[i], for pairs of i from `first` on. The second
 * of the last pair may lie just past the end of a field.
 */
export const WeightedDifferenceArgs = kernelArguments(
  { first: count, pairs: count, ahead: integer, behind: integer, scale: real },
  { output: entries(), weights: entries(), plus: entries("ahead"), minus: entries("behind") },
);

export const kernels = new Kernels(import.meta.url, {
  explicitPart: ExplicitSubstepArgs.over(innerPairs),
  trace: ExplicitSubstepArgs.over(rows),
  advectHeights: ExplicitSubstepArgs.over(rows),
  advectWinds: ExplicitSubstepArgs.over(rows),
  addDifference: WeightedDifferenceArgs.over(({ pairs }) => pairs),
});
