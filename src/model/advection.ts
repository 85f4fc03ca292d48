import type { Model } from "./scheme.js";

/** A scheme's own semi-Lagrangian transport of h. */
export interface Advection {
  /** Finds the departure points of a step. */
  trace?(dt: number): void;
  /** Replaces h by its values at those points. */
  advect(dt: number): void;
}

export function advectionStep({ trace, advect }: Advection): Model["step"] {
  let traced = 0;
  return (_, dt): undefined => {
    if (dt !== traced) trace?.(dt);
    traced = dt;
    advect(dt);
  };
}
