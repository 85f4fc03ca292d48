import {
  count,
  doubles,
  integer,
  Kernels,
  kernelArguments,
  list,
  nested,
  optional,
  real,
} from "../../runtime/kernels.js";
import { allRows, components, layer, oneRow, threadRows } from "../../spaces/c-grid/arguments.js";
import { InterpolationArgs } from "../../transport/arguments.js";
import { Parallel } from "./layout.js";

/** `span` is the step over the radius. */
const step = { rows: count, columns: count, dt: real, span: real };
const parallels = doubles(({ rows }: { rows: number }) => rows * Parallel.Size);

/** `accelerated` is the wind after half a step of the pressure gradient. W is `plain`, and with curvature terms `curved`. */
export const FirstHalfArgs = kernelArguments(step, {
  parallels,
  coriolis: layer,
  wind: components,
  accelerated: components,
  plain: components,
  curved: components,
});

/** `shift` is the longitude of the first column, in columns. */
export const SecondHalfArgs = kernelArguments(
  { ...step, shift: real, rowsPerRadian: real, quantity: integer, iterations: integer },
  {
    parallels,
    cosines: oneRow,
    sines: oneRow,
    coriolis: optional(layer),
    /** The wind half a step ahead. */
    later: components,
    output: layer,
    /** They interpolate that wind, what the polar rows advect, and what the others do, into `found`. */
    fromLater: nested(InterpolationArgs),
    fromPlain: nested(InterpolationArgs),
    fromCurved: nested(InterpolationArgs),
    found: list(threadRows, 2),
    /** G and S of (24), and the departure point's xyz. */
    rotation: list(threadRows, 2),
    point: list(threadRows, 3),
  },
);

export const kernels = new Kernels(import.meta.url, {
  firstHalf: FirstHalfArgs.over(allRows),
  advect: SecondHalfArgs.over(allRows),
});
