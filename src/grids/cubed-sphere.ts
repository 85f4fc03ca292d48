import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger, InputError, type Noting } from "../base/errors.js";
import { choice, integer, optional, repeated } from "../base/options.js";
import { parseLength } from "../base/units.js";
import type { Mesh } from "../mesh/mesh.js";
import { loadRegion, regionWith } from "../mesh/region/option.js";
import { hexahedron } from "../mesh/solids.js";
import { subdivide } from "../mesh/subdivide.js";
import { refinedCube } from "../mesher/quads/refined-cube.js";
import type { Refinement } from "../mesher/request.js";
import { CUBE_PROJECTIONS, type CubeProjection } from "../sphere/cube.js";
import { type GridContext, type GridFamily, gridFamily } from "./family.js";

const SMOOTHING = 100;

export interface CubedSphereOptions extends Noting {
  /** Even angles along a panel's middle lines, even steps on the cube, or even arcs along a panel's edges. */
  projection?: CubeProjection;
  /** Regions in which the faces are halved, one to four times, until their sides are nearest to `spacing` metres. */
  refine?: readonly Refinement[];
  /** The sweeps that smooth the faces round those regions. */
  smoothing?: number;
}

/** Six gnomonic panels of n × n quadrilaterals, panel by panel and row by row. The first is centred on (0°, 0°). */
export function cubedSphere(n: number, options: CubedSphereOptions = {}): Mesh {
  checkInteger("n", n, 1);
  const cubeProjection = checkChoice("the projection", options.projection ?? "equiangular", CUBE_PROJECTIONS);
  checkCapacity(`a cubed sphere of ${6 * n * n} faces`, 6 * 80 * n * n, 24 * n * n);
  const { refine = [], smoothing = SMOOTHING, note } = options;
  if (refine.length > 0) return refinedCube(n, { projection: cubeProjection, refine, smoothing, warps: [], note });
  return subdivide({ ...hexahedron(), cubeProjection }, n);
}

export const cubedSphereFamily: GridFamily = gridFamily(
  "cubed-sphere",
  "six gnomonic panels of quadrilaterals",
  {
    n: integer("faces along each edge of a panel", 1, undefined, 1),
    projection: choice("the spacing on a panel", CUBE_PROJECTIONS, "equiangular"),
    refine: repeated(regionWith("SPACING", "a region whose faces are halved to about this side", parseLength)),
    smoothing: optional(integer(`the sweeps that smooth the faces round --refine (default ${SMOOTHING})`, 0, 10_000)),
  },
  async ({ n, projection, refine, smoothing }, { polygons, note, warps = [] }: GridContext) => {
    if (refine.length === 0) {
      if (smoothing !== undefined) throw new InputError("--smoothing needs --refine REGION,SPACING");
      return cubedSphere(n, { projection });
    }
    const regions: Refinement[] = [];
    for (const { region, value } of refine) {
      regions.push({ ...(await loadRegion(region, (path) => polygons(path, "sphere"))), spacing: value });
    }
    return refinedCube(n, { projection, refine: regions, smoothing: smoothing ?? SMOOTHING, warps, note });
  },
);
