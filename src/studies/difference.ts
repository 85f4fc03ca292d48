/** The difference of two flows at common points. */
import { exactAt, type Problem } from "../cases/case.js";
import type { Norms } from "../simulation/diagnostics.js";
import { type FlowTable, pointsOf } from "../simulation/output.js";
import { cross, dot, fromLonLat, pointAt, type Vec3 } from "../sphere/vector.js";

/** A flow at longitudes and latitudes in degrees or, on a plane, at x and y. */
export type Sampler = (lon: ArrayLike<number>, lat: ArrayLike<number>) => FlowTable;

export const FLOW_FIELDS = ["surface", "h", "wind", "u", "v", "vorticity"] as const;
export type FlowField = (typeof FLOW_FIELDS)[number];

/** The norms are relative to the second flow, unless that is zero throughout. The rest are in the field's units. */
export type Difference = Norms & { rms: number; max: number; mean: number };

/** Points at which either flow is NaN are left out. With none left, all is NaN. */
export function differenceOf(ours: FlowTable, theirs: FlowTable, weights: Float64Array, field: FlowField): Difference {
  return distanceOf(componentsOf(ours, field), componentsOf(theirs, field), weights);
}

/** One array for a scalar field, and two for the wind. */
export function componentsOf(flow: FlowTable, field: FlowField): Float64Array[] {
  if (field === "surface") return [flow.h.map((h, i) => h + flow.hs[i])];
  return field === "wind" ? [flow.u, flow.v] : [flow[field]];
}

/** `differenceOf`, for components that come from elsewhere. */
export function distanceOf(ours: Float64Array[], theirs: Float64Array[], weights: Float64Array): Difference {
  let [area, error1, size1, error2, size2, errorMax, sizeMax] = [0, 0, 0, 0, 0, 0, 0];
  weights.forEach((weight, i) => {
    const error = Math.hypot(...ours.map((values, k) => values[i] - theirs[k][i]));
    if (Number.isNaN(error) || weight === 0) return;
    const size = Math.hypot(...theirs.map((values) => values[i]));
    area += weight;
    error1 += weight * error;
    size1 += weight * size;
    error2 += weight * error * error;
    size2 += weight * size * size;
    errorMax = Math.max(errorMax, error);
    sizeMax = Math.max(sizeMax, size);
  });
  const max = area > 0 ? errorMax : Number.NaN;
  return {
    l1: error1 / (size1 || area),
    l2: Math.sqrt(error2 / (size2 || area)),
    linf: max / (sizeMax || 1),
    rms: Math.sqrt(error2 / area),
    max,
    mean: error1 / area,
  };
}

/** The exact solution at `time`. What the case does not give, which is most often the vorticity, is NaN. */
export function exactSampler(problem: Problem, time: number): Sampler {
  const exact = exactAt(problem, time);
  return (lon, lat) => {
    const points = pointsOf(problem.surface, lon, lat);
    const [h, hs, u, v, vorticity] = Array.from({ length: 5 }, () => new Float64Array(lon.length).fill(Number.NaN));
    for (let i = 0; i < lon.length && exact; i++) {
      const point = pointAt(points, i);
      const flow = exact(point);
      const [east, up]: Vec3[] =
        problem.surface === "sphere" ? [fromLonLat(lon[i] + 90, 0), point] : [fromLonLat(0, 0), fromLonLat(0, 90)];
      h[i] = flow.h;
      hs[i] = problem.orography(point);
      u[i] = dot(flow.velocity, east);
      v[i] = dot(flow.velocity, cross(up, east));
      vorticity[i] = flow.vorticity ?? Number.NaN;
    }
    return { h, hs, u, v, vorticity };
  };
}
