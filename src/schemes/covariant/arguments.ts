import {
  count,
  doubles,
  flag,
  integers,
  Kernels,
  kernelArguments,
  nested,
  optional,
  real,
} from "../../runtime/kernels.js";
import { ElementStageArgs, MatrixArgs, pairIntegers, pairVectors } from "../../spaces/elements/arguments.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { CovariantPoint, CovariantSide, FORCING } from "./layout.js";

/** An element has `nodes`, `sideNodes` on its three sides with corners counted twice, and `points` of cubature. */
export const CovariantArgs = kernelArguments(
  {
    pairs: count,
    nodes: count,
    sideNodes: count,
    points: count,
    scratchRecords: count,
    advection: flag,
    gravity: real,
  },
  {
    stage: nested(ElementStageArgs),
    scratch: doubles((s) => (s.threads * s.scratchRecords * RECORD) / 8),
    pointGeometry: pairVectors((s) => s.points * CovariantPoint.Size),
    sideGeometry: pairVectors((s) => s.sideNodes * CovariantSide.Size),
    /** See `sideLinks`. */
    sideIndices: integers((s) => s.sideNodes),
    across: pairIntegers((s) => s.sideNodes),
    /** From nodes to points, and from three lists at the points to integrals against the basis and its derivatives. */
    value: nested(MatrixArgs),
    test: nested(MatrixArgs),
    /** From the outward flux at a side's nodes to the integrals of the inward one against their basis functions. */
    sideTest: nested(MatrixArgs),
    inverseMass: pairVectors((s) => s.nodes ** 2),
    forcing: optional(pairVectors((s) => s.points * FORCING)),
  },
);

export const kernels = new Kernels(import.meta.url, { stage: CovariantArgs.over(({ pairs }) => pairs) });
