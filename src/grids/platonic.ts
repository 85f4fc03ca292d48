import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger } from "../base/errors.js";
import { choice, integer } from "../base/options.js";
import { faceCount, faceSize, type Mesh } from "../mesh/mesh.js";
import { dodecahedron, hexahedron, icosahedron, octahedron, tetrahedron } from "../mesh/solids.js";
import { starTriangles } from "../mesh/split.js";
import { subdivide } from "../mesh/subdivide.js";
import { type GridFamily, gridFamily } from "./family.js";

const SOLIDS = { tetrahedron, octahedron, icosahedron, hexahedron, dodecahedron };
export type Solid = keyof typeof SOLIDS;
const NAMES = Object.keys(SOLIDS) as Solid[];

/**
 * The triangles of Giraldo and Warburton (2005): each face of a solid is cut into n². Squares and pentagons are first
 * cut about their centres, which gives 24 and 60 triangles.
 */
export function platonic(solid: Solid, n = 1): Mesh {
  checkInteger("n", n, 1);
  const whole = SOLIDS[checkChoice("the solid", solid, NAMES)]();
  const start = faceSize(whole, 0) === 3 ? whole : starTriangles(whole);
  const faces = faceCount(start) * n * n;
  checkCapacity(`a grid of ${faces} triangles`, 60 * faces, 3 * faces);
  return subdivide(start, n);
}

export const platonicFamily: GridFamily = gridFamily(
  "platonic",
  "triangles on any of the five Platonic solids",
  { solid: choice("the solid", NAMES, "icosahedron"), n: integer("parts along each edge", 1, undefined, 1) },
  ({ solid, n }) => platonic(solid, n),
);
