import {
  count,
  doubles,
  flag,
  integer,
  integers,
  Kernels,
  kernelArguments,
  list,
  nested,
} from "../../runtime/kernels.js";
import { Bundle } from "./fft-layout.js";

/** The transforms of one length: the radix of each pass, and exp(-2πik / length) for each k. */
export const FftArgs = kernelArguments(
  { length: count, passes: count },
  { radices: integers(({ passes }) => passes), roots: doubles(({ length }) => 2 * length) },
);

/**
 * Cosine and sine transforms on points that have a `Spacing`. The steps from 0 to π are also the highest degree.
 * `shifts` has exp(-inδ) for each degree n, where δ is half a step if the points are offset, and else 0.
 */
export const TrigArgs = kernelArguments(
  { spacing: integer, points: count, steps: count },
  { fft: nested(FftArgs), shifts: doubles(({ steps }) => 2 * steps + 2) },
);

/** See `RingLayout` in ring-fft.ts. Each thread has `lists` lists of points, of which the last two are spare. */
export const RingLayoutArgs = kernelArguments(
  {
    bundles: count,
    lengths: count,
    orders: count,
    orderBytes: count,
    fieldBytes: count,
    lists: count,
    listBytes: count,
    interleaved: flag,
    complex: flag,
  },
  {
    ffts: list(nested(FftArgs), ({ lengths }: { lengths: number }) => lengths),
    table: integers(({ bundles }) => bundles * Bundle.Size),
    scratch: doubles(({ threads, lists, listBytes }) => (threads * lists * listBytes) / 8),
  },
);

export const RingTransformArgs = kernelArguments(
  { bundles: count, fields: count, firstField: count, valueSize: count, spectrumSize: count },
  {
    rings: nested(RingLayoutArgs),
    values: list(
      doubles(({ valueSize }: { valueSize: number }) => valueSize),
      ({ fields }: { fields: number; valueSize: number }) => fields,
    ),
    spectrum: doubles(({ spectrumSize }) => spectrumSize),
  },
);

export const kernels = new Kernels(import.meta.url, {
  analyseRings: RingTransformArgs.over(({ bundles }) => bundles),
  synthesiseRings: RingTransformArgs.over(({ bundles }) => bundles),
});
