/** Fields that follow from a run's output and its problem. A run that is going and one in a file get the same. */
import { InputError } from "../base/errors.js";
import { formatTime } from "../base/units.js";
import { exactAt, type Problem } from "../cases/case.js";
import type { Field } from "../mesh/mesh.js";
import { cross, dot, eastNorth, fromLonLat, pointAt, type Vec3 } from "../sphere/vector.js";
import type { DerivedName } from "./options.js";
import type { FlowTable } from "./output.js";
import type { Wind, WindAnalysis } from "./wind.js";

/** What is known of a problem even without a user's module. */
export type Physics = Pick<Problem, "equations" | "radius" | "coriolis">;

export interface Derivation {
  readonly case: string;
  readonly analysis: WindAnalysis;
  readonly physics: Physics;
  /** Only the errors ask for it. */
  problem(): Problem;
}

/** A flow at a time, at the points of the mesh. */
export type FlowAt = FlowTable & Wind & { readonly time: number };

/** Other points, with their longitudes and the flow there. */
export interface Elsewhere {
  readonly points: Float64Array;
  readonly lon: ArrayLike<number>;
  readonly flow: FlowTable;
}

function labelsOf(name: DerivedName, { equations }: Physics): Pick<Field, "units" | "longName"> {
  if (name === "divergence") return { units: "s-1", longName: "divergence" };
  if (name === "potential_vorticity") return { units: "m-1 s-1", longName: "potential vorticity" };
  if (name === "wind_error") return { units: "m s-1", longName: "size of the error of the velocity" };
  return equations === "vorticity"
    ? { units: "s-1", longName: "error of the vorticity" }
    : { units: "m", longName: "error of the free surface" };
}

/** With `known`, the errors are NaN at a time when an exact solution that holds now and then does not. */
export function derivedField(derivation: Derivation, name: DerivedName, flow: FlowAt, known = true): Field {
  const { analysis, physics } = derivation;
  const isUnknown = !known && name.endsWith("error") && !exactAt(derivation.problem(), flow.time);
  const values =
    isUnknown && derivation.problem().exact ? flow.h.map(() => Number.NaN) : derivedValues(derivation, name, flow);
  return { name, location: analysis.location, values, ...labelsOf(name, physics) };
}

export function derivedValues(
  derivation: Derivation,
  name: DerivedName,
  own: FlowAt,
  elsewhere?: Elsewhere,
): Float64Array {
  const { analysis, physics } = derivation;
  const { points = analysis.points, flow = own, lon } = elsewhere ?? {};
  if (name === "divergence") {
    // This wind comes from a stream function, and any divergence of its samples would be aliasing.
    if (physics.equations === "vorticity") return flow.h.map((h) => 0 * h);
    const values = analysis.divergence(own).map((value) => value / physics.radius);
    return elsewhere ? analysis.interpolator()([values], points)[0] : values;
  }
  if (name === "potential_vorticity") {
    if (physics.equations === "advection" || physics.equations === "primitive") {
      throw new InputError(
        `(ζ + f)/h needs the depth of a layer of water, and ${derivation.case} has the ${physics.equations} equations. Take the vorticity`,
      );
    }
    return flow.h.map((h, i) => (flow.vorticity[i] + physics.coriolis(pointAt(points, i))) / h);
  }

  const problem = derivation.problem();
  const solution = exactAt(problem, own.time);
  if (!solution) {
    const when = problem.exact ? ` at ${formatTime(own.time)}` : "";
    throw new InputError(
      `this run of ${derivation.case} has no exact solution${when}, and so no ${name}. Subtract a finer run, with the option minus of plot`,
    );
  }
  const axesAt = (point: Vec3, i: number): Vec3[] => {
    if (problem.surface === "plane") return [fromLonLat(0, 0), fromLonLat(90, 0)];
    const east = lon ? fromLonLat(lon[i] + 90, 0) : eastNorth(point)[0];
    return [east, cross(point, east)];
  };
  return flow.h.map((h, i) => {
    if (Number.isNaN(h)) return h;
    const point = pointAt(points, i);
    const exact = solution(point);
    if (name === "wind_error") {
      const [east, north] = axesAt(point, i);
      return Math.hypot(flow.u[i] - dot(exact.velocity, east), flow.v[i] - dot(exact.velocity, north));
    }
    if (problem.equations === "vorticity") return flow.vorticity[i] - (exact.vorticity ?? Number.NaN);
    return h - exact.h + (flow.hs[i] - problem.orography(point));
  });
}
