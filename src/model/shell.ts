/** What every model shares: the blow-up check, the count of evaluations, and the saved state. */
import { once } from "../base/once.js";
import type { Location } from "../mesh/mesh.js";
import type { StepFailure } from "../runtime/step-failure.js";
import { VectorArithmetic } from "../solvers/vectors/vectors.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Outcome } from "../time/stepper.js";
import { type DepthBounds, worstDepth } from "./depth.js";
import type { Model, Setup } from "./scheme.js";
import { type NamedState, type StateArrays, savedState } from "./state.js";

/** The depths that are looked at after every step. */
export interface DepthWatch {
  bounds(): DepthBounds;
  /** They are in the arena, unless the watch has `holds`. */
  depths(): Float64Array;
  positionOf(index: number): Vec3;
  /** For kernels that look as they write, and raise a blow-up flag. `depths` is then asked for only after a failure. */
  holds?(): boolean;
}

/** What is a scheme's own. A `Stepper` gives `step` and `evaluations`. */
export interface ModelParts<Arrays extends StateArrays = StateArrays>
  extends Pick<
    Model,
    "layers" | "patches" | "mass" | "invariants" | "fields" | "envelope" | "normalVelocity" | "sample" | "probe"
  > {
  /** Where on the mesh `fields` are. */
  readonly location: Location;
  /** A step, in seconds, that is stable and accurate for the initial flow. */
  defaultStep(): number;
  step(index: number, dt: number): Outcome;
  /** The default is one for each step. */
  evaluations?(): number;
  readonly state: NamedState<Arrays>;
  readonly watch?: DepthWatch;
}

export function createModel<Arrays extends StateArrays>({ pool }: Setup, parts: ModelParts<Arrays>): Model {
  const { defaultStep, step, evaluations, state, watch, ...output } = parts;
  const vectors = once(() => new VectorArithmetic(pool));
  let steps = 0;

  function blowUp(): StepFailure | undefined {
    if (!watch) return undefined;
    const { lowest, highest } = watch.bounds();
    if (watch.holds?.() ?? vectors().within(watch.depths(), lowest, highest)) return undefined;
    const depths = watch.depths();
    return worstDepth(lowest, highest, depths.forEach.bind(depths), watch.positionOf);
  }

  return {
    ...output,
    ...savedState(state),
    get defaultStep() {
      return defaultStep();
    },
    get evaluations() {
      return evaluations?.() ?? steps;
    },
    step(index, dt) {
      steps++;
      return step(index, dt) || blowUp();
    },
  };
}
