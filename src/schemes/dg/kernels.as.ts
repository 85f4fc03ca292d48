import { RECORD } from "../../spaces/elements/layout.js";
import { checkBounds, finishStage } from "../../spaces/elements/stage.as";
import { DgArgs, WavefrontArgs } from "./arguments.js";
import { collocatedTendency } from "./collocated.as";
import { exactTendency } from "./exact.as";
import { keepPositive, putMeanSurface } from "./limiter.as";
import { putGhosts } from "./open-boundary.as";
import { list, stateOf } from "./parts.as";
import { addSources } from "./sources.as";
import { addViscosity } from "./viscous.as";
import { putEffectiveBathymetry } from "./wetting.as";

export { envelope } from "./envelope.as";
export { filter } from "./filter.as";
export { limit, positive } from "./limiter.as";
export { viscousGradients } from "./viscous.as";

/** One Runge-Kutta stage. Neighbours read only its input, so its output may be the state itself. */
export function stage(args: DgArgs, thread: usize, begin: usize, end: usize): void {
  const tendency = list(args, thread, 0);
  const bytes = args.nodes * RECORD;
  for (let pair = begin; pair < end; pair++) {
    if (args.hasOpen) putGhosts(args, pair, tendency);
    if (args.dryDepth > 0) putEffectiveBathymetry(args, thread, pair);
    if (args.hasCubature) exactTendency(args, thread, pair, tendency);
    else collocatedTendency(args, thread, pair, tendency);
    addSources(args, pair, tendency);
    if (args.hasGradients) addViscosity(args, thread, pair, tendency);
    const offset = stateOf(args, 0, pair);
    finishStage(args.stage, offset, bytes, tendency);
    if (args.limited) {
      if (args.hasMeanSurface) putMeanSurface(args, thread, pair);
      else keepPositive(args, thread, pair, args.stage.output + offset);
    }
    checkBounds(args.stage, offset, bytes);
  }
}

/** Lists `begin` up to `end` of a phase of a wavefront. */
export function fused(phase: WavefrontArgs, thread: usize, begin: usize, end: usize): void {
  const stages = phase.stageCount;
  for (let k: usize = load<u32>(phase.offsets + begin * 4); k < load<u32>(phase.offsets + end * 4); k++) {
    const task: usize = load<u32>(phase.tasks + k * 4);
    stage(phase.stages(task % stages), thread, task / stages, task / stages + 1);
  }
}
