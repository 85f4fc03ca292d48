import {
  count,
  doubles,
  flag,
  integers,
  Kernels,
  kernelArguments,
  list,
  nested,
  optional,
  real,
} from "../../runtime/kernels.js";
import {
  DerivativeArgs,
  ElementStageArgs,
  MatrixArgs,
  nodalRecords,
  OperatorArgs,
  pairIntegers,
  pairVectors,
} from "../../spaces/elements/arguments.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { DgNode, DgPoint, NORMAL, SCRATCH_LISTS } from "./layout.js";

const [matrix, operator] = [nested(MatrixArgs), nested(OperatorArgs)];

/** Integration by a cubature with `points` in an element, and `sidePoints` on each side. */
export const CubatureArgs = kernelArguments(
  // `rebalanced` makes an element's mass follow the flow through its sides. For `weighted`, see weighted.as.ts.
  { pairs: count, nodes: count, sides: count, points: count, sidePoints: count, rebalanced: flag, weighted: flag },
  {
    geometry: pairVectors((s) => s.points * DgPoint.Size),
    sideNormals: pairVectors((s) => (s.sides * s.sidePoints * NORMAL) / 16),
    sidePointWeights: doubles((s) => s.sides * s.sidePoints),
    /** From nodes to values and derivatives at the points, and the transposes. */
    value: operator,
    valueR: operator,
    valueS: operator,
    sideValue: matrix,
    test: operator,
    testR: operator,
    testS: operator,
    sideTest: matrix,
    /** The inverse mass matrices of h and of the momentum. */
    inverseMass: pairVectors((s) => s.nodes ** 2),
    momentumMass: pairVectors((s) => s.nodes ** 2),
    /** The depth at rest, and the share of the numerical flux's damping that is taken back. */
    pointDepths: optional(pairVectors((s) => s.points)),
    sideDepths: optional(pairVectors((s) => s.sides * s.sidePoints)),
    sideRelief: optional(pairVectors((s) => s.sides * s.sidePoints)),
  },
);

/** The open sides of one block, in one stage: see open-boundary.ts. Without `elevations` they radiate. */
export const OpenBoundaryArgs = kernelArguments(
  { pairSides: count, ghosts: count },
  { firstGhosts: integers((s) => s.pairSides), elevations: optional(doubles((s) => 2 * s.ghosts)) },
);

/** One block of elements, in one stage. Each has `nodes`, and `sideNodes` along each side. */
export const DgArgs = kernelArguments(
  {
    ...{ pairs: count, nodes: count, sides: count, sideNodes: count, firstNode: count, pairNodes: count },
    ...{ listRecords: count, watchedPoints: count, advection: flag, linear: flag, weak: flag, limited: flag },
    ...{ gravity: real, friction: real, viscosity: real, filterWeight: real, liftFactor: real },
    // See `Coast`. `time` is that at the end of the step, and `inverseStep` the fastest that friction may act.
    ...{ drag: real, manning: real, dryDepth: real, film: real, frontSpeed: real, arrivalHeight: real },
    ...{ time: real, inverseStep: real },
  },
  {
    stage: nested(ElementStageArgs),
    scratch: doubles((s) => (s.threads * SCRATCH_LISTS * s.listRecords * RECORD) / 8),
    geometry: pairVectors((s) => s.nodes * DgNode.Size),
    orography: pairVectors((s) => s.nodes),
    /** Each node's weight, in m², in the mass that the scheme conserves, and 1 over their sum. */
    areas: pairVectors((s) => s.nodes),
    inverseAreas: pairVectors(() => 1),
    /** For each side, the two numbers by which A and B combine to its normal. */
    sideDirections: doubles((s) => 2 * s.sides),
    /** 1 in a lane where the side is a wall, and otherwise 0. For the next two, see `sideLinks`. */
    walls: pairVectors((s) => s.sides),
    sideIndices: integers((s) => s.sides * s.sideNodes),
    across: pairIntegers((s) => s.sides * s.sideNodes),
    /** `across` for the numerical flux, in which an open side faces its ghost nodes. */
    exterior: pairIntegers((s) => s.sides * s.sideNodes),
    open: optional(nested(OpenBoundaryArgs)),
    envelope: optional(nodalRecords),
    /** Integration at the nodes. A square lifts the terms of its sides by `liftFactor`, and a triangle by `lift`. */
    derivative: nested(DerivativeArgs),
    weakDerivative: nested(DerivativeArgs),
    lift: optional(matrix),
    weights: doubles((s) => s.nodes),
    sideWeights: doubles((s) => s.sides * s.sideNodes),
    cubature: optional(nested(CubatureArgs)),
    filter: operator,
    stress: optional(nodalRecords),
    forcing: optional(nodalRecords),
    /** What the first sweep of viscosity leaves, and the unit normal of the surface. */
    gradients: optional(nodalRecords),
    upward: optional(nodalRecords),
    /** For the limiters: the way to the points where h must be positive, and what the detector of shocks compares. */
    watched: optional(operator),
    meanSurface: optional(nodalRecords),
    thresholds: optional(pairVectors(() => 1)),
  },
);

/** One phase of a step whose stages are fused: see spaces/elements/wavefront.ts. */
export const WavefrontArgs = kernelArguments(
  { stageCount: count, lists: count, taskCount: count },
  {
    stages: list(nested(DgArgs), (s: { stageCount: number }) => s.stageCount),
    offsets: integers((s) => s.lists + 1),
    tasks: integers((s) => s.taskCount),
  },
);

const overPairs = DgArgs.over(({ pairs }) => pairs);

export const kernels = new Kernels(import.meta.url, {
  stage: overPairs,
  viscousGradients: overPairs,
  limit: overPairs,
  positive: overPairs,
  filter: overPairs,
  envelope: overPairs,
  fused: WavefrontArgs.over(({ lists }) => lists),
});
