import { count, Kernels, kernelArguments, list, nested, real } from "../../runtime/kernels.js";
import {
  blocks,
  ComponentTransportArgs,
  field,
  InterpolationArgs,
  TrajectoryArgs,
  xyz,
} from "../../transport/arguments.js";

const components = list(field, 2);

/** The work at grid points. Gradients and the divergence are those on the unit sphere. */
export const RightSideArgs = kernelArguments(
  /** Half the step over the radius, gravity times that, h̄, and 1 to extrapolate in time, or 0 if there is no past. */
  { size: count, span: real, gravitySpan: real, reference: real, lead: real },
  {
    /** Ω Δt. */
    rotation: list(real, 3),
    ...{ cosines: field, sines: field, depth: field, u: field, v: field, gradient: components, divergence: field },
    ...{ orography: field, orographyGradient: components },
    /** 2Ω × r. */
    planetary: components,
    /** From the step before: ∇h, and the terms of the continuity equation that are explicit. */
    pastGradient: components,
    pastNonlinear: field,
    /** The terms with the subscript D in (114b) and (115b). */
    departing: list(field, 3),
    /** The parts of the wind of (113) that are taken at the departure point, and at the arrival point. */
    departureWind: xyz,
    arrivalWind: xyz,
    trajectories: nested(TrajectoryArgs),
    transport: nested(ComponentTransportArgs),
    /** What each pass of (113) interpolates, of which the last is the departing wind, and then the departing h. */
    passes: list(nested(InterpolationArgs), 3),
    toSurface: nested(InterpolationArgs),
  },
);

export const kernels = new Kernels(import.meta.url, {
  prepare: RightSideArgs.over(blocks),
  advect: RightSideArgs.over(blocks),
});
