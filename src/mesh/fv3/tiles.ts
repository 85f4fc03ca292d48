/** The six tiles of FV3's cube, and how they meet. */
import { pickRows } from "../carry.js";
import { faceCount, type Mesh } from "../mesh.js";

/** A logically rectangular grid of `ni` by `nj` cells. */
export interface Tile {
  readonly ni: number;
  readonly nj: number;
  /** The xyz of the corners, with i running fastest. */
  readonly corners: Float64Array;
}

export type TileSide = "west" | "east" | "south" | "north";

/** Two tiles, counted from 1, with the sides by which they meet. */
export type Contact = readonly [number, TileSide, number, TileSide];

/** In the order of a mosaic file. */
export const CONTACTS: readonly Contact[] = [
  [1, "east", 2, "west"],
  [1, "north", 3, "west"],
  [1, "west", 5, "north"],
  [1, "south", 6, "north"],
  [2, "north", 3, "south"],
  [2, "east", 4, "south"],
  [2, "south", 6, "east"],
  [3, "east", 4, "west"],
  [3, "north", 5, "west"],
  [4, "north", 5, "south"],
  [4, "east", 6, "south"],
  [5, "east", 6, "west"],
];

export function runsAlongI(side: TileSide): boolean {
  return side === "south" || side === "north";
}

/** Whether the indices of the two sides run opposite ways. */
export function isReversed([, first, , second]: Contact): boolean {
  return runsAlongI(first) !== runsAlongI(second);
}

/** The n of a mesh of 6 n² quadrilaterals. */
export function panelSize(mesh: Mesh): number | undefined {
  const n = Math.sqrt(faceCount(mesh) / 6);
  const isQuads = mesh.faceOffsets.every((offset, face) => offset === 4 * face);
  return mesh.surface === "sphere" && n > 0 && Number.isInteger(n) && isQuads ? n : undefined;
}

/** The tiles of a mesh whose faces are in FV3's order: tile by tile and row by row, with FV3's contacts. */
export function tilesOf(mesh: Mesh): Tile[] | undefined {
  const n = panelSize(mesh);
  if (!n) return undefined;
  const lattices = Array.from({ length: 6 }, () => new Int32Array((n + 1) ** 2).fill(-1));
  const steps = [0, 1, n + 2, n + 1];
  for (let side = 0; side < mesh.faceVertices.length; side++) {
    const cell = (side >> 2) % (n * n);
    const lattice = lattices[Math.floor(side / (4 * n * n))];
    const at = cell + Math.floor(cell / n) + steps[side & 3];
    if (lattice[at] >= 0 && lattice[at] !== mesh.faceVertices[side]) return undefined;
    lattice[at] = mesh.faceVertices[side];
  }
  const vertexOn = (tile: number, side: TileSide, k: number): number =>
    lattices[tile - 1][{ west: k * (n + 1), east: k * (n + 1) + n, south: k, north: n * (n + 1) + k }[side]];
  for (const contact of CONTACTS) {
    const [first, firstSide, second, secondSide] = contact;
    for (let k = 0; k <= n; k++)
      if (vertexOn(first, firstSide, k) !== vertexOn(second, secondSide, isReversed(contact) ? n - k : k))
        return undefined;
  }
  return lattices.map((lattice) => ({ ni: n, nj: n, corners: pickRows(mesh.vertices, lattice, 3) }));
}
