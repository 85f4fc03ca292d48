import type { Noting } from "../../base/errors.js";
import { checkScalar, isOnEdges, offEdges } from "../../mesh/edge-fields.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import { remapping } from "../../regrid/remap.js";
import { applyOperator, directGrid } from "./direct.js";
import { smoothedSource } from "./resample.js";
import { type Strength, strengthOf } from "./strength.js";

export interface SmoothOptions extends Strength, Noting {
  /** Gives places without data, on the mesh or beyond it, the nearest value first. */
  fill?: boolean;
}

/**
 * The harmonic filter of Cheong et al. (2002): (1 + γ(-∇²)^q)⁻¹ of a field on the sphere. It is exact at the points of
 * a full longitude-latitude or Gaussian grid. Any other field is remapped to such a grid and back.
 */
export function smooth(mesh: Mesh, field: Field, options: SmoothOptions = {}): Field {
  if (isOnEdges(field)) {
    checkScalar(field);
    const diamonds = offEdges(mesh, field);
    return { ...smooth(diamonds.mesh, diamonds.field, options), location: "edge" };
  }
  const { order, gamma } = strengthOf(options);
  const grid = field.values.some(Number.isNaN) ? undefined : directGrid(mesh, field);
  if (!grid) return remapping(smoothedSource({ mesh, field }, mesh, options), mesh, { at: field.location }).field;
  const values = applyOperator(grid, field, {
    response: (eigenvalue) => 1 / (1 + gamma * eigenvalue ** order),
    onSeries: (series, given) => series.filter(given, order, gamma),
  });
  return { ...field, values };
}
