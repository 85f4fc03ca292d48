import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger, InputError, type Note, type Noting } from "../base/errors.js";
import { choice, integer, optional, repeated } from "../base/options.js";
import { parseLength } from "../base/units.js";
import { cubeForFv3 } from "../mesh/fv3/frame.js";
import { describeNest, type NestRequest, nestFields, nestsOf } from "../mesh/fv3/nests.js";
import type { Mesh } from "../mesh/mesh.js";
import { type GivenRegion, loadRegion, regionWith } from "../mesh/region/option.js";
import type { Region } from "../mesh/region/region.js";
import { hexahedron } from "../mesh/solids.js";
import { subdivide } from "../mesh/subdivide.js";
import { refinedCube } from "../mesher/quads/refined-cube.js";
import type { Refinement } from "../mesher/request.js";
import { CUBE_PROJECTIONS, type CubeProjection } from "../sphere/cube.js";
import { type Warp, warpPoints } from "../sphere/warp.js";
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
  checkSize(n);
  const { refine = [], smoothing = SMOOTHING, note } = options;
  if (refine.length > 0) return refinedCube(n, { projection: cubeProjection, refine, smoothing, warps: [], note });
  return subdivide({ ...hexahedron(), cubeProjection }, n);
}

function checkSize(n: number): void {
  checkCapacity(`a cubed sphere of ${6 * n * n} faces`, 6 * 80 * n * n, 24 * n * n);
}

/** The cube that `warps` will make FV3's, with nests on the regions where it will then lie. */
function nestedCube(
  n: number,
  projection: CubeProjection,
  nests: readonly NestRequest[],
  warps: readonly Warp[],
  note?: Note,
): Mesh {
  checkSize(n);
  const cube = cubeForFv3(n, projection, warps);
  const mesh = { ...cube, fields: nestFields({ ...cube, vertices: warpPoints(cube.vertices, warps) }, nests) };
  for (const line of nestsOf(mesh).map(describeNest)) note?.(line);
  return mesh;
}

function parseRatio(text: string): number {
  const ratio = Number(text);
  if (Number.isInteger(ratio) && ratio >= 2) return ratio;
  throw new InputError(`the ratio of a nest must be a whole number of 2 or more, such as 3, not "${text}"`);
}

export const cubedSphereFamily: GridFamily = gridFamily(
  "cubed-sphere",
  "six gnomonic panels of quadrilaterals",
  {
    n: integer("faces along each edge of a panel", 1, undefined, 1),
    projection: choice("the spacing on a panel", CUBE_PROJECTIONS, "equiangular"),
    refine: repeated(regionWith("SPACING", "a region whose faces are halved to about this side", parseLength)),
    smoothing: optional(integer(`the sweeps that smooth the faces round --refine (default ${SMOOTHING})`, 0, 10_000)),
    nest: repeated(regionWith("RATIO", "a nest for FV3, whose cells are this many times finer", parseRatio)),
  },
  async ({ n, projection, refine, smoothing, nest }, { polygons, note, warps = [] }: GridContext) => {
    const load = (region: GivenRegion): Promise<Region> => loadRegion(region, (path) => polygons(path, "sphere"));
    if (refine.length > 0 && nest.length > 0)
      throw new InputError("--nest is for FV3, whose cube cannot take --refine. Give one of them");
    if (refine.length === 0) {
      if (smoothing !== undefined) throw new InputError("--smoothing needs --refine REGION,SPACING");
      if (nest.length === 0) return cubedSphere(n, { projection });
      const nests: NestRequest[] = [];
      for (const { region, value } of nest) nests.push({ region: await load(region), ratio: value });
      return nestedCube(n, projection, nests, warps, note);
    }
    const regions: Refinement[] = [];
    for (const { region, value } of refine) {
      regions.push({ ...(await load(region)), spacing: value });
    }
    return refinedCube(n, { projection, refine: regions, smoothing: smoothing ?? SMOOTHING, warps, note });
  },
);
