/** Sampling a spacing over a part of the surface, finely only where that matters. */
import { DEGREE } from "../base/units.js";
import type { Surface } from "../mesh/mesh.js";
import { fromLonLat, toLonLat, type Vec3 } from "../sphere/vector.js";
import { UNIT_AREA } from "./shapes.js";

/** A rectangle of the plane, or of longitude and latitude in degrees. */
export interface Patch {
  readonly surface: Surface;
  readonly x0: number;
  readonly x1: number;
  readonly y0: number;
  readonly y1: number;
}

/** Where the mesh is to be. */
export interface Domain {
  readonly patch: Patch;
  isWater(x: number, y: number): boolean;
}

export type Spacing = (point: Vec3) => number;

export const GLOBE: Patch = { surface: "sphere", x0: -180, x1: 180, y0: -90, y1: 90 };

/** A patch is always halved this often, so that a survey has some 4000 cells to begin with. */
const FIRST_HALVINGS = 12;
/** The most cells of one size that an estimate halves again, which bounds its time. */
const MAX_CELLS = 8000;

export function placeOn(surface: Surface, x: number, y: number): Vec3 {
  return surface === "sphere" ? fromLonLat(x, y) : [x, y, 1];
}

export function coordinatesOf(surface: Surface, point: Vec3): [number, number] {
  return surface === "sphere" ? toLonLat(point) : [point[0], point[1]];
}

/** The greatest width and height of a patch, in radians on the sphere. */
export function sidesOf({ surface, x0, x1, y0, y1 }: Patch): [number, number] {
  if (surface === "plane") return [x1 - x0, y1 - y0];
  return [(x1 - x0) * DEGREE * Math.cos(Math.max(0, y0, -y1) * DEGREE), (y1 - y0) * DEGREE];
}

export function sizeOf(patch: Patch): number {
  return Math.max(...sidesOf(patch));
}

function areaOf({ surface, x0, x1, y0, y1 }: Patch): number {
  if (surface === "plane") return (x1 - x0) * (y1 - y0);
  return (x1 - x0) * DEGREE * (Math.sin(y1 * DEGREE) - Math.sin(y0 * DEGREE));
}

export function halves(patch: Patch): Patch[] {
  const { surface, x0, x1, y0, y1 } = patch;
  const [width, height] = sidesOf(patch);
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const part = (x0: number, x1: number, y0: number, y1: number): Patch => ({ surface, x0, x1, y0, y1 });
  return width > height ? [part(x0, x, y0, y1), part(x, x1, y0, y1)] : [part(x0, x1, y0, y), part(x0, x1, y, y1)];
}

export function firstCells(patch: Patch): Patch[] {
  let cells = [patch];
  for (let k = 0; k < FIRST_HALVINGS; k++) cells = cells.flatMap(halves);
  return cells;
}

/** The centre of a cell, then its corners. */
export function probesOf({ surface, x0, x1, y0, y1 }: Patch): Vec3[] {
  const at = (x: number, y: number): Vec3 => placeOn(surface, x, y);
  return [at((x0 + x1) / 2, (y0 + y1) / 2), at(x0, y0), at(x1, y0), at(x0, y1), at(x1, y1)];
}

/** About how many triangles of the given spacing cover the water. */
export function estimateTriangles({ patch, isWater }: Domain, spacingAt: Spacing): number {
  let count = 0;
  for (let cells = firstCells(patch); cells.length > 0; ) {
    const uneven: Patch[] = [];
    for (const cell of cells) {
      const spacings = probesOf(cell).map(spacingAt);
      const least = Math.min(...spacings);
      const isUneven = Math.max(...spacings) > 1.5 * least && sizeOf(cell) > least;
      if (isUneven && cells.length <= MAX_CELLS) uneven.push(cell);
      else if (isWater((cell.x0 + cell.x1) / 2, (cell.y0 + cell.y1) / 2)) {
        count += areaOf(cell) / (UNIT_AREA * spacings[0] ** 2);
      }
    }
    cells = uneven.flatMap(halves);
  }
  return count;
}
