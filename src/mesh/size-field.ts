/** The size function that a mesh keeps as a field. */
import type { Field, Mesh } from "./mesh.js";

export const SPACING = "spacing";
/** MPAS's name for (finest spacing / spacing)⁴. */
export const MESH_DENSITY = "meshDensity";

/** The size function in metres at each vertex, as a field. */
export function spacingField(values: Float64Array): Field {
  return { name: SPACING, location: "vertex", values, units: "m", longName: "size function: the spacing asked for" };
}

/** The mesh's size function at `location`, up to a factor, under the name of the field that gives it. */
export function sizeFieldOf({ fields }: Mesh, location: "vertex" | "face"): Field | undefined {
  const named = (name: string): Field | undefined =>
    fields.find((field) => field.name === name && field.location === location);
  const density = named(MESH_DENSITY);
  if (!density) return named(SPACING);
  return { name: MESH_DENSITY, location, values: density.values.map((value) => 1 / Math.sqrt(Math.sqrt(value))) };
}

export function isUsableSize({ values }: Field): boolean {
  return values.every((value) => value > 0 && value < Number.POSITIVE_INFINITY);
}
