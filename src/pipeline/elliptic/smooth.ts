import { InputError, type Noting } from "../../base/errors.js";
import { checkScalar, isOnEdges, offEdges } from "../../mesh/edge-fields.js";
import { asReal } from "../../mesh/integers.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import { remapping } from "../../regrid/remap.js";
import { smoothByCells } from "../../regrid/static/diffuse.js";
import { applyOperator, directGrid } from "./direct.js";
import { smoothedSource } from "./resample.js";
import { type Strength, strengthOf } from "./strength.js";

export interface SmoothOptions extends Strength, Noting {
  /** Gives places without data, on the mesh or beyond it, the nearest value first. */
  fill?: boolean;
  /** In place of a wavelength: halves waves that are this many local cells long, by diffusion on any mesh. */
  cells?: number;
}

/**
 * The harmonic filter of Cheong et al. (2002): (1 + γ(-∇²)^q)⁻¹ of a field on the sphere. It is exact at the points of
 * a full longitude-latitude or Gaussian grid. Any other field is remapped to such a grid and back.
 */
export function smooth(mesh: Mesh, field: Field, options: SmoothOptions = {}): Field {
  if (options.cells !== undefined) {
    if ([options.wavelength, options.gamma, options.order, options.fill || undefined].some((one) => one !== undefined))
      throw new InputError("cells takes the place of wavelength, gamma, order and fill. Give it alone");
    return smoothByCells(mesh, field, options.cells);
  }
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
  return { ...asReal(field), values };
}
