/** Kernels take two points at once, so an array of odd length is read and written one double past its end. */
import { count, doubles, Kernels, kernelArguments, list, nested, optional, real } from "../runtime/kernels.js";
import { BEYOND, BLOCK, Cell, Constant, LINES, MOST_FIELDS, RingRecord } from "./layout.js";

/** A value at each of `size` points, their Cartesian vectors, and the items of a kernel that takes them in blocks. */
export const field = doubles(({ size }: { size: number }) => size);
export const xyz = list(field, 3);
export const blocks = ({ size }: { size: number }): number => Math.ceil(size / BLOCK);

/**
 * `widest` is the size of the largest ring, and `shift` the longitude of each ring's first point in cells. A colatitude
 * times `rowsPerRadian`, plus `intercept`, is near to its ring's index. `records` has the rings beyond the poles too.
 */
export const LatticeArgs = kernelArguments(
  { rings: count, widest: count, shift: real, rowsPerRadian: real, intercept: real },
  {
    records: doubles(({ rings }) => ((rings + 2 * BEYOND) * RingRecord.Size) / 8),
    constants: doubles(() => 2 * Constant.Size),
  },
);

export const FrameArgs = kernelArguments(
  { size: count },
  { cosines: field, sines: field, point: xyz, vector: xyz, east: field, north: field },
);

/** Where points lie in a lattice: see `Stencils`. */
export const CellArgs = kernelArguments(
  { size: count },
  {
    lattice: nested(LatticeArgs),
    turns: field,
    rows: field,
    cells: doubles(({ size }) => ((size + 1) * Cell.Size) / 8),
  },
);

export const LocationArgs = kernelArguments({ size: count }, { located: nested(CellArgs), point: xyz });

/** The first `fields` of each list count. An input has `nodes` values. For the weights, see weights.ts. */
export const InterpolationArgs = kernelArguments(
  { size: count, nodes: count, rings: count, fields: count, width: count, entryBytes: count, halfBytes: count },
  {
    located: nested(CellArgs),
    weights: doubles(({ rings, entryBytes }) => ((rings + 2) * entryBytes) / 8),
    inputs: list(optional(doubles(({ nodes }: { nodes: number }) => nodes)), MOST_FIELDS),
    outputs: list(optional(field), MOST_FIELDS),
    signs: list(real, MOST_FIELDS),
  },
);

/** `given` is a wind at each arrival point, if there is one. `toWind` interpolates a block for each thread. */
export const TrajectoryArgs = kernelArguments(
  { size: count, iterations: count, halfSpan: real },
  {
    arrival: xyz,
    midpoint: xyz,
    departure: xyz,
    wind: xyz,
    given: list(optional(field), 3),
    toWind: optional(nested(InterpolationArgs)),
  },
);

export const VectorTransportArgs = kernelArguments(
  { size: count },
  { arrival: xyz, from: xyz, input: xyz, output: xyz },
);

export const ComponentTransportArgs = kernelArguments(
  { size: count },
  { cosines: field, sines: field, arrival: xyz, from: xyz, input: list(field, 2), output: list(field, 2) },
);

/** Each thread has a sheet, with a row of `LINES` doubles for each point of a line. */
export const SplineFitArgs = kernelArguments(
  { rings: count, columns: count, sign: real },
  {
    input: doubles(({ rings, columns }) => rings * columns),
    output: doubles(({ rings, columns }) => rings * columns),
    sheets: doubles(({ rings, columns, threads }) => threads * LINES * Math.max(2 * rings, columns)),
  },
);

export const kernels = new Kernels(import.meta.url, {
  toVectors: FrameArgs.over(blocks),
  toComponents: FrameArgs.over(blocks),
  locate: LocationArgs.over(blocks),
  interpolate: InterpolationArgs.over(blocks),
  trace: TrajectoryArgs.over(blocks),
  traceEnds: TrajectoryArgs.over(blocks),
  advance: TrajectoryArgs.over(blocks),
  bisect: TrajectoryArgs.over(blocks),
  transport: VectorTransportArgs.over(blocks),
  transportComponents: ComponentTransportArgs.over(blocks),
  fitMeridians: SplineFitArgs.over(({ columns }) => Math.ceil(columns / (2 * LINES))),
  fitRings: SplineFitArgs.over(({ rings }) => Math.ceil(rings / LINES)),
});
