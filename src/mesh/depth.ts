/** The depth of the sea that a mesh keeps as a field. */
import type { Field, Mesh } from "./mesh.js";

/** m/s², as coastal models have it. */
const GRAVITY = 9.81;

/** Metres at each vertex, positive down. */
export function depthField(values: Float64Array): Field {
  return { name: "depth", location: "vertex", values, units: "m", longName: "depth of the sea floor, positive down" };
}

/** The depths on vertices or faces, under our name or that of MPAS. */
export function depthOf({ fields }: Mesh): Field | undefined {
  return fields.find(({ name, location }) => /^(bottom)?depth$/i.test(name) && /vertex|face/.test(location));
}

/** √(g H) in m/s, and 0 on land. */
export function longWaveSpeed(depth: number): number {
  return Math.sqrt(GRAVITY * Math.max(0, depth));
}
