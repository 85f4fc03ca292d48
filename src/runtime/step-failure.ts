import type { Vec3 } from "../sphere/vector.js";

/** Why a model cannot go on, and where. */
export interface StepFailure {
  readonly cause: string;
  readonly place?: Vec3;
  /** What to try, if a shorter step is not the cure. */
  readonly remedy?: string;
}
