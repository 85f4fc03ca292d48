import { checkPositive, InputError, type Noting } from "../../base/errors.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { applyOperator, directGrid, type EllipticOperator } from "./direct.js";

/** A mean below this share of the largest value is rounding, or the error of a good quadrature. */
const NEGLIGIBLE_MEAN = 1e-8;

/**
 * The u with ∇²u = `field` on the unit sphere, and with no mean. The field's own mean is left out, as there is no
 * solution otherwise. The mesh is a full longitude-latitude or Gaussian grid.
 */
export function solvePoisson(mesh: Mesh, field: Field, { note }: Noting = {}): Field {
  const grid = gridFor("solvePoisson", mesh, field);
  const values = applyOperator(grid, field, inverse(0));
  const mean = grid.areas.reduce((sum, area, i) => sum + area * field.values[i], 0) / (4 * Math.PI);
  if (field.values.every((value) => NEGLIGIBLE_MEAN * Math.abs(value) < Math.abs(mean)))
    note?.(`the mean of "${field.name}", ${mean.toPrecision(4)}, was left out: a Laplacian has none`);
  return { name: field.name, location: "vertex", values };
}

/** The u with ∇²u - `epsilon` u = `field` on the unit sphere. The mesh is as for `solvePoisson`. */
export function solveHelmholtz(mesh: Mesh, field: Field, options: { epsilon: number }): Field {
  checkPositive("epsilon", options?.epsilon);
  const values = applyOperator(gridFor("solveHelmholtz", mesh, field), field, inverse(options.epsilon));
  return { name: field.name, location: "vertex", values };
}

function gridFor(name: string, mesh: Mesh, field: Field): RingGrid {
  const grid = directGrid(mesh, field);
  if (grid) return grid;
  throw new InputError(
    `${name} needs values at the vertices of a full longitude-latitude or Gaussian grid that is not stretched and ` +
      `has 4 rings or more. Remap "${field.name}" onto one, such as latlon(256, 128, { latitudes: "offset" })`,
  );
}

function inverse(epsilon: number): EllipticOperator {
  return {
    response: (eigenvalue) => (eigenvalue + epsilon === 0 ? 0 : -1 / (eigenvalue + epsilon)),
    onSeries: (series, values) => series.helmholtz(values, epsilon),
  };
}
