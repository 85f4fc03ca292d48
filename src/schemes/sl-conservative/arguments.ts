import {
  count,
  doubles,
  flag,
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

/** The momentum on one lattice. The northward one is that of v. */
export const MomentumArgs = kernelArguments(
  {
    rows: count,
    columns: count,
    northward: flag,
    /** The step times the explicit share of the Coriolis terms, times the implicit share, and that again if it is split. */
    explicit: real,
    implicit: real,
    split: real,
    /** `span` is a substep over the radius. Euler's method has 1 stage, and the midpoint rule 2. */
    substeps: count,
    span: real,
    stages: count,
  },
  {
    /** The sine and the cosine of each row's latitude, and the greatest squared speed on it. */
    latitudes: doubles(({ rows }) => 2 * rows),
    speeds: doubles(({ rows }) => rows),
    cosines: oneRow,
    sines: oneRow,
    coriolis: layer,
    wind: components,
    /** The change that the explicit share of the pressure gradient makes, and Y of (8). */
    pressureTerm: components,
    departing: components,
    output: layer,
    /** They interpolate `wind` and `departing` into `found`, at `point`. `start` is where the substep began. */
    fromWind: nested(InterpolationArgs),
    fromDeparting: nested(InterpolationArgs),
    found: list(threadRows, 2),
    point: list(threadRows, 3),
    start: list(threadRows, 3),
  },
);

/** The fluxes round the rows of cells. `span` is the implicit share of the step, and `gain` that times -g. */
export const MassFluxArgs = kernelArguments(
  {
    ...{ rows: count, columns: count, pass: integer, inverseHeight: real, span: real, gain: real },
    /** Half the shares of the new and the old wind in the flux, as they multiply the sum of two depths. */
    ...{ newShare: real, oldShare: real },
  },
  {
    /** For each row, one over its cells' width in the middle and on the north side. */
    inverseWidths: doubles(({ rows }) => 2 * rows),
    surface: layer,
    /** The surface at the corners of the cells, unless the step is split. */
    corners: optional(doubles(({ rows, columns }: { rows: number; columns: number }) => (rows + 1) * columns)),
    depth: layer,
    coriolis: components,
    advected: components,
    wind: components,
    output: components,
  },
);

export const kernels = new Kernels(import.meta.url, {
  depart: MomentumArgs.over(allRows),
  arrive: MomentumArgs.over(allRows),
  accelerate: MassFluxArgs.over(allRows),
});
