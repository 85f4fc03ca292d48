/** Lengths are in radii, so vorticity and divergence are in m/s. */
import { count, doubles, Kernels, kernelArguments, list, real } from "../../runtime/kernels.js";
import { blocks, field, xyz } from "../../transport/arguments.js";
import { PivotBlock } from "./layout.js";

/** The terms at grid points. */
export const KnownTermArgs = kernelArguments(
  /** Half of the step over the radius, the parts of the whole that go to each level, and the steps to extrapolate by. */
  { size: count, half: real, oldShare: real, newShare: real, lead: real, gravity: real, reference: real },
  {
    twiceOmega: list(real, 3),
    ...{ surface: field, vorticity: field, divergence: field, u: field, v: field, gradient: list(field, 2) },
    ...{
      orography: field,
      orographyGradient: list(field, 2),
      cosines: field,
      sines: field,
      arrival: xyz,
      departure: xyz,
    },
    /** u, v and the nonlinear tendencies of the vorticity and the surface: a step ago, and at the middle of this one. */
    past: list(field, 4),
    middle: list(field, 4),
    /** What is to be interpolated, and then what has been: the vector A, the sides of (15) and (17), and D. */
    ...{ knownU: field, knownV: field, knownVorticity: field, knownSurface: field, knownDivergence: field },
  },
);

const spectral = { rows: count, orders: count, orderStride: count };
const spectrum = doubles(
  ({ rows, orders, orderStride }: Record<keyof typeof spectral, number>) => (orders - 1) * orderStride + 2 * rows,
);

/** The derivative along the rings is added to `kept` times the output. */
export const ZonalDerivativeArgs = kernelArguments(
  { ...spectral, kept: real },
  { symbols: doubles(({ orders }) => orders), secants: doubles(({ rows }) => rows), input: spectrum, output: spectrum },
);

/** `masses` has the three weights of the right-hand side in each row. */
export const BlockSolveArgs = kernelArguments(spectral, {
  masses: doubles(({ rows }) => 3 * rows),
  blocks: doubles(({ orders, rows }) => orders * rows * PivotBlock.Size),
  ...{ input: spectrum, values: spectrum, derivatives: spectrum },
});

export const kernels = new Kernels(import.meta.url, {
  depart: KnownTermArgs.over(blocks),
  arrive: KnownTermArgs.over(blocks),
  addDerivative: ZonalDerivativeArgs.over(({ orders }) => orders),
  solveBlocks: BlockSolveArgs.over(({ orders }) => orders),
});
