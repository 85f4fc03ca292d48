import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger } from "../base/errors.js";
import { choice, integer } from "../base/options.js";
import type { Mesh } from "../mesh/mesh.js";
import { hexahedron } from "../mesh/solids.js";
import { subdivide } from "../mesh/subdivide.js";
import { CUBE_PROJECTIONS, type CubeProjection } from "../sphere/cube.js";
import { type GridFamily, gridFamily } from "./family.js";

export interface CubedSphereOptions {
  /** Even angles along a panel's middle lines, even steps on the cube, or even arcs along a panel's edges. */
  projection?: CubeProjection;
}

/** Six gnomonic panels of n × n quadrilaterals, panel by panel and row by row. The first is centred on (0°, 0°). */
export function cubedSphere(n: number, options: CubedSphereOptions = {}): Mesh {
  checkInteger("n", n, 1);
  const cubeProjection = checkChoice("the projection", options.projection ?? "equiangular", CUBE_PROJECTIONS);
  checkCapacity(`a cubed sphere of ${6 * n * n} faces`, 6 * 80 * n * n, 24 * n * n);
  return subdivide({ ...hexahedron(), cubeProjection }, n);
}

export const cubedSphereFamily: GridFamily = gridFamily(
  "cubed-sphere",
  "six gnomonic panels of quadrilaterals",
  {
    n: integer("faces along each edge of a panel", 1, undefined, 1),
    projection: choice("the spacing on a panel", CUBE_PROJECTIONS, "equiangular"),
  },
  ({ n, projection }) => cubedSphere(n, { projection }),
);
