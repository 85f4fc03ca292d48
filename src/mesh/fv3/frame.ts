/** A cubed sphere in the order and orientation that FV3's make_hgrid gives it. */
import { DEGREE } from "../../base/units.js";
import type { CubeProjection } from "../../sphere/cube.js";
import { toLonLat } from "../../sphere/vector.js";
import { turnAbout, type Warp, warpPoints } from "../../sphere/warp.js";
import type { Mesh } from "../mesh.js";
import { hexahedron } from "../solids.js";
import { rotate, stretch } from "../stretch.js";
import { subdivide } from "../subdivide.js";
import { panelSize } from "./tiles.js";

/** Each tile's corners among those of `hexahedron`, from its first point and along its first row. */
const TILE_CORNERS = Int32Array.of(0, 1, 5, 4, 1, 2, 6, 5, 5, 6, 7, 4, 6, 2, 3, 7, 7, 3, 0, 4, 3, 2, 1, 0);
/** Degrees east by which FV3 turns a cube that has no target. */
const SHIFT = -10;
const ROUND_OFF = 1e-12;

/**
 * The cube that becomes FV3's when it is taken through `warps`. FV3 stretches towards the south pole, which is tile 6,
 * and lines the cube up with the meridian of the target. A rotation that the user chose is left as it is.
 */
export function cubeForFv3(n: number, cubeProjection: CubeProjection, warps: readonly Warp[]): Mesh {
  const meridian = warps.length === 1 ? meridianOfFocus(warps[0]) : undefined;
  const hasTarget = meridian !== undefined || warps.some(({ factor }) => factor !== 1);
  const solid = { ...hexahedron(), faceVertices: TILE_CORNERS, cubeProjection };
  const vertices = hasTarget
    ? warpPoints(solid.vertices, [{ factor: 1, rotation: turnAbout(0, 180) }])
    : solid.vertices;
  return rotate(subdivide({ ...solid, vertices }, n), { lon: warps.length === 0 ? SHIFT : meridian });
}

/** FV3's cube of the same size, spacing and warps, if `mesh` is a cubed sphere as it was generated. */
export function inFv3Frame(mesh: Mesh): Mesh | undefined {
  const { cubeProjection, warps, vertices } = mesh;
  const n = panelSize(mesh);
  if (!n || !cubeProjection) return undefined;
  if (!areAlike(vertices, warpPoints(subdivide({ ...hexahedron(), cubeProjection }, n).vertices, warps)))
    return undefined;
  const cube = cubeForFv3(n, cubeProjection, warps);
  return {
    ...cube,
    vertices: warpPoints(cube.vertices, warps),
    warps: [...cube.warps, ...warps],
    history: mesh.history,
  };
}

/** The longitude of the focus, if the warp does nothing but stretch and take the north pole down that meridian. */
function meridianOfFocus({ rotation }: Warp): number | undefined {
  const [lon, lat] = toLonLat([rotation[2], rotation[5], rotation[8]]);
  // At the south pole, only the axis of the half turn tells the meridian.
  const meridian = lat === -90 ? Math.atan2(0 - rotation[1], -rotation[0]) / 2 / DEGREE : lon;
  const [plain] = stretch(hexahedron(), { factor: 2, focus: [meridian, lat] }).warps;
  return areAlike(rotation, plain.rotation) ? meridian : undefined;
}

function areAlike(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((value, k) => Math.abs(value - b[k]) < ROUND_OFF);
}
