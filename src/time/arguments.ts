import { count, doubles, Kernels, kernelArguments, nested, real } from "../runtime/kernels.js";
import { BLOCK } from "../solvers/vectors/layout.js";

const level = doubles(({ size }: { size: number }) => size);
const blocks = ({ size }: { size: number }): number => Math.ceil(size / BLOCK);

/**
 * What ends a leapfrog step: the shares of the second difference in time that the middle level gains, and that the new
 * one loses.
 */
export const TimeFilterArgs = kernelArguments({ middleShare: real, nextShare: real }, {});

export const ShiftArgs = kernelArguments(
  { size: count },
  { filter: nested(TimeFilterArgs), before: level, now: level, next: level },
);

/** See `Stage` in runge-kutta.ts. `step` is in seconds. */
export const StageArgs = kernelArguments(
  { size: count, step: real, share: real, inputWeight: real, oldWeight: real, newWeight: real },
  { base: level, input: level, output: level, tendency: level },
);

export const kernels = new Kernels(import.meta.url, {
  shiftLevels: ShiftArgs.over(blocks),
  finishStage: StageArgs.over(blocks),
});
