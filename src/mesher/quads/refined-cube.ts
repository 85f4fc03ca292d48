/** A cubed sphere with finer regions, of quadrilaterals alone, as CAM-SE and E3SM take it. */
import { checkCapacity } from "../../base/capacity.js";
import { InputError, type Noting } from "../../base/errors.js";
import { EARTH_RADIUS } from "../../base/units.js";
import { cornerMeans } from "../../mesh/geometry.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import { regionShape } from "../../mesh/region/region.js";
import type { RegionShape } from "../../mesh/region/shape.js";
import { hexahedron } from "../../mesh/solids.js";
import { subdivide } from "../../mesh/subdivide.js";
import { type CubeProjection, cubeSpacings } from "../../sphere/cube.js";
import { add, chord, normalise, normaliseAll, pointAt } from "../../sphere/vector.js";
import { type Warp, warpPoints } from "../../sphere/warp.js";
import type { Refinement } from "../request.js";
import { smoothedVertices } from "./smooth.js";
import { type RefinedQuads, refineOnce, TRANSITION } from "./templates.js";

export interface CubeRefinement extends Noting {
  readonly projection: CubeProjection;
  readonly refine: readonly Refinement[];
  /** The sweeps of smoothing. */
  readonly smoothing: number;
  /** The maps that the mesh is yet to be taken through. The regions are where it will then lie. */
  readonly warps: readonly Warp[];
}

interface RefinedLevels {
  readonly shape: RegionShape;
  readonly levels: number;
}

const MOST_LEVELS = 4;
const SAMPLES = 16;
/** The faces of one level that lie between two transitions, and the most that are tried where those collide. */
const [LEAST_GAP, MOST_GAP] = [1, 12];

export function refinedCube(n: number, options: CubeRefinement): Mesh {
  const targets = options.refine.map((region) => ({
    shape: regionShape(region),
    levels: levelsFor(n, region, options),
  }));
  checkCapacity(`a cubed sphere of ${6 * n * n} faces`, 2400 * n * n, 24 * n * n);
  checkRegionsFit(n, targets);
  const { vertices, ...plain } = subdivide({ ...hexahedron(), cubeProjection: "equidistant" }, n);
  for (let at = 0; at < vertices.length; at += 3) {
    const height = Math.max(...vertices.subarray(at, at + 3).map(Math.abs));
    for (let k = at; k < at + 3; k++) vertices[k] /= height;
  }
  const base = { mesh: { ...plain, vertices }, levels: new Int8Array(6 * n * n) };
  const onSphere = (mesh: Mesh): Float64Array =>
    normaliseAll(mesh.vertices.map(cubeSpacings[options.projection].toCube));
  for (let gap = LEAST_GAP; gap <= MOST_GAP; gap++) {
    const refined = refineAll(base, targets, gap, (mesh) => warpPoints(onSphere(mesh), options.warps));
    if (!refined) continue;
    const mesh = { ...refined.mesh, vertices: onSphere(refined.mesh) };
    const transitions = new Set(
      Array.from(refined.levels.keys()).filter((face) => refined.levels[face] === TRANSITION),
    );
    if (transitions.size === 0) options.note?.("the regions and their transitions cover the whole sphere");
    return { ...mesh, vertices: smoothedVertices(mesh, transitions, options.smoothing) };
  }
  throw new InputError("the transitions round these regions do not fit within each other. Use a larger -n");
}

/** Refuses at once regions that the last level would find too large, from their share of the faces of a coarse cube. */
function checkRegionsFit(n: number, targets: readonly RefinedLevels[]): void {
  const centres = cornerMeans(subdivide({ ...hexahedron(), cubeProjection: "equiangular" }, SAMPLES));
  let pieces = 0;
  for (let k = 0; k < centres.length / 3; k++) {
    const point = pointAt(centres, k);
    pieces += 4 ** Math.max(0, ...targets.map(({ shape, levels }) => (shape.contains(point) ? levels : 0)));
  }
  const faces = pieces * (n / SAMPLES) ** 2;
  checkCapacity(`a refined cube of about ${faces.toPrecision(2)} faces`, 400 * faces, 4 * faces);
}

/** The number of halvings that brings the side of a face nearest to a region's spacing. */
function levelsFor(n: number, { spacing }: Refinement, { note }: Noting): number {
  const side = (Math.PI * EARTH_RADIUS) / (2 * n);
  const levels = Math.round(Math.log2(side / spacing));
  const km = (metres: number): string => `${Number((metres / 1000).toPrecision(3))} km`;
  if (!(levels >= 1 && levels <= MOST_LEVELS)) {
    const remedy =
      levels > MOST_LEVELS ? `, or use -n ${Math.ceil((n * side) / spacing / 2 ** MOST_LEVELS)} or more` : "";
    throw new InputError(
      `the faces of this cube have sides of ${km(side)}, which 1 to ${MOST_LEVELS} halvings bring to between ` +
        `${km(side / 2)} and ${km(side / 2 ** MOST_LEVELS)}, and not to ${km(spacing)}. Give such a spacing${remedy}`,
    );
  }
  if (Math.abs(side / 2 ** levels / spacing - 1) > 0.05) {
    note?.(`sides of ${km(side)} can only be halved, so the region of ${km(spacing)} gets ${km(side / 2 ** levels)}`);
  }
  return levels;
}

function refineAll(
  base: RefinedQuads,
  targets: readonly RefinedLevels[],
  gap: number,
  placed: (mesh: Mesh) => Float64Array,
): RefinedQuads | undefined {
  let quads: RefinedQuads | undefined = base;
  for (let level = 0; quads && targets.some(({ levels }) => levels > level); level++) {
    const { mesh, levels: present }: RefinedQuads = quads;
    const points = placed(mesh);
    const margins = targets.map(({ levels }) => marginFor(levels - level - 1, gap));
    const isNear = (face: number): boolean => {
      const [a, b, c, d] = mesh.faceVertices.subarray(4 * face, 4 * face + 4);
      const centre = normalise(add(pointAt(points, a), pointAt(points, c)));
      const radius = Math.max(chord(points, a, c), chord(points, b, d)) / 2;
      return targets.some(({ shape, levels }, k) => {
        const limit = margins[k] * radius;
        return levels > level && shape.signedDistance(centre, limit) < limit;
      });
    };
    const wanted = present.map((own, face) => Number(own === level && isNear(face)));
    const faces = faceCount(mesh) + 3 * wanted.reduce((sum, flag) => sum + flag, 0);
    checkCapacity(`a refined cube of ${faces} faces or more`, 400 * faces, 4 * faces);
    quads = refineOnce(quads, level, (face) => wanted[face] === 1);
  }
  return quads;
}

/**
 * How near to a region the centre of a face must be for it to be cut, in half diagonals, if `more` levels follow. Each
 * needs room for its own margin, a row of transition faces and the gap, in faces of half the size.
 */
function marginFor(more: number, gap: number): number {
  return more <= 0 ? 1.1 : 1 + (marginFor(more - 1, gap) + 2 + gap) / 2;
}
