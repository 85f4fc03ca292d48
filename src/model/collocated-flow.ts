/** The output and the blow-up check of a model whose depth and velocity are values at the same points. */
import { InputError } from "../base/errors.js";
import { once } from "../base/once.js";
import { pointsAt } from "../mesh/evaluate.js";
import { areasAt } from "../spaces/areas.js";
import type { Samples } from "../spaces/samples.js";
import { dot, pointAt } from "../sphere/vector.js";
import { checkInitialDepth, depthBounds } from "./depth.js";
import { fieldInterpolator } from "./field-interpolator.js";
import type { Setup } from "./scheme.js";
import type { ModelParts } from "./shell.js";

/** The arrays are the model's own, which it steps in place. They hold the initial flow. */
export interface CollocatedParts {
  readonly location: "vertex" | "face" | "node";
  /** In the pool's arena. */
  readonly h: Float64Array;
  /** The Cartesian components. */
  readonly velocity: readonly Float64Array[];
  /** The present relative vorticity, in 1/s. The result is copied at once. */
  vorticity(): Float64Array;
}

export function collocatedFlow(
  { mesh, problem, pool }: Setup,
  { location, h, velocity, vorticity }: CollocatedParts,
): Pick<ModelParts, "location" | "fields" | "patches" | "sample" | "watch"> {
  const [points, weights] = [pointsAt(mesh, location), areasAt(mesh, location)];
  if (velocity.length !== 3 || [h, ...velocity].some(({ length }) => length !== weights.length))
    throw new InputError(
      `h and the x, y and z of velocity each need ${weights.length} values, one for each ${location}`,
    );
  if (!pool.arena.holds(h)) throw new InputError("h must be in the pool's arena: make it with pool.arena.doubles");
  const hs = weights.map((_, k) => problem.orography(pointAt(points, k)));
  if (problem.equations !== "advection")
    h.forEach((depth, k) => void checkInitialDepth(depth, mesh.surface, pointAt(points, k)));
  const bounds = depthBounds(
    problem,
    h.reduce((most, depth) => Math.max(most, Math.abs(depth)), 0),
  );
  const interpolate = once(() => fieldInterpolator(mesh, location));

  const samplesOf = ([h, hs, vorticity, ...parts]: Float64Array[], at: Float64Array): Samples => {
    const velocity = at.map((_, k) => parts[k % 3][Math.floor(k / 3)]);
    for (let k = 0; mesh.surface === "sphere" && k < h.length; k++) {
      const radial = dot(pointAt(velocity, k), pointAt(at, k));
      for (let axis = 3 * k; axis < 3 * k + 3; axis++) velocity[axis] -= radial * at[axis];
    }
    return { h, hs, vorticity, velocity };
  };
  const present = (): Float64Array[] => [h.slice(), hs.slice(), vorticity().slice(), ...velocity];
  const fields = (): Samples => samplesOf(present(), points);
  return {
    location,
    fields,
    patches: () => [{ ...fields(), points, weights }],
    sample: (at) => samplesOf(interpolate()(present(), at), at),
    watch: { bounds: () => bounds, depths: () => h, positionOf: (k) => pointAt(points, k) },
  };
}
