import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger } from "../base/errors.js";
import { choice, integer } from "../base/options.js";
import type { Mesh } from "../mesh/mesh.js";
import { icosahedron } from "../mesh/solids.js";
import { cornerQuads } from "../mesh/split.js";
import { subdivide } from "../mesh/subdivide.js";
import { type GridFamily, gridFamily } from "./family.js";

const CELLS = ["triangle", "quad"] as const;
const SUBDIVISIONS = ["gnomonic", "bisection"] as const;

export interface IcosahedralOptions {
  /** `quad` cuts each triangle into three (Giraldo, Hesthaven and Warburton 2002). */
  cells?: (typeof CELLS)[number];
  /**
   * `gnomonic` cuts each flat face evenly, then projects it. `bisection` halves arcs as often as 2 divides n, after
   * one gnomonic cut by the odd part of n.
   */
  subdivision?: (typeof SUBDIVISIONS)[number];
}

/** The icosahedron with each edge cut into n: 20 n² triangles, or 60 n² quadrilaterals. */
export function icosahedral(n: number, options: IcosahedralOptions = {}): Mesh {
  const { cells = "triangle", subdivision = "gnomonic" } = options;
  checkInteger("n", n, 1);
  checkChoice("cells", cells, CELLS);
  checkChoice("the subdivision", subdivision, SUBDIVISIONS);
  const faces = (cells === "quad" ? 60 : 20) * n * n;
  checkCapacity(`an icosahedral grid of ${faces} faces`, 90 * faces, 4 * faces);
  let root = n;
  while (subdivision === "bisection" && root % 2 === 0) root /= 2;
  let mesh = subdivide(icosahedron(), root);
  for (let parts = root; parts < n; parts *= 2) mesh = subdivide(mesh, 2);
  return cells === "quad" ? cornerQuads(mesh) : mesh;
}

export const icosahedralFamily: GridFamily = gridFamily(
  "icosahedral",
  "a subdivided icosahedron, as triangles or quadrilaterals",
  {
    n: integer("parts along each edge", 1, undefined, 1),
    cells: choice("the shape of the faces", CELLS, "triangle"),
    subdivision: choice("how a face is cut", SUBDIVISIONS, "gnomonic"),
  },
  ({ n, ...options }) => icosahedral(n, options),
);
