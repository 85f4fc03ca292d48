/** Fields for a mesh whose vertices have moved within the region that it covers. */
import type { Note } from "../base/errors.js";
import { pointAt } from "../sphere/vector.js";
import { applyStencil, stencilsOf } from "./evaluate.js";
import { cornerMeans } from "./geometry.js";
import { locator } from "./locate.js";
import type { Mesh } from "./mesh.js";

/**
 * `after` with the vertex and face fields of `before`, which has as many of each, taken at its own points: those on
 * vertices linearly, and those on faces from the old face that holds the new one's middle.
 */
export function withFieldsResampled(before: Mesh, after: Mesh, note?: Note): Mesh {
  if (before.fields.length === 0) return after;
  const locate = locator(before);
  const fields = before.fields.map((field) => ({ ...field, values: field.values.slice() }));
  for (const location of ["vertex", "face"] as const) {
    const here = [...fields.keys()].filter((k) => fields[k].location === location);
    if (here.length === 0) continue;
    const [from, to] = [before, after].map((mesh) => (location === "face" ? cornerMeans(mesh) : mesh.vertices));
    const stencilAt = stencilsOf(before, location, locate);
    for (let i = 0; i < to.length / 3; i++) {
      const point = pointAt(to, i);
      if (point.every((value, axis) => value === from[3 * i + axis])) continue;
      const stencil = stencilAt(point);
      if (stencil) for (const k of here) fields[k].values[i] = applyStencil(stencil, before.fields[k].values);
    }
  }
  note?.(`the fields ${fields.map(({ name }) => `"${name}"`).join(", ")} were interpolated to the new points`);
  return { ...after, fields };
}
