/** Sampling a spacing over a part of the surface, finely only where that matters. */

import { DEGREE } from "../base/units.js";
import { type Bounds, placeOn } from "../mesh/region/places.js";
import { portableSinCos } from "../numerics/portable.js";
import type { Vec3 } from "../sphere/vector.js";
import { UNIT_AREA } from "./shapes.js";

/** Where the mesh is to be. */
export interface MeshingDomain {
  readonly bounds: Bounds;
  isWater(x: number, y: number): boolean;
}

export type Spacing = (point: Vec3) => number;

export const GLOBE: Bounds = { surface: "sphere", x0: -180, x1: 180, y0: -90, y1: 90 };

/** A rectangle is always halved this often, so that sampling has some 4000 cells to begin with. */
const FIRST_HALVINGS = 12;
/** The most cells of one size that an estimate halves again, which bounds its time. */
const MAX_CELLS = 8000;

/** The greatest width and height of a rectangle, in radians on the sphere. */
export function sidesOf({ surface, x0, x1, y0, y1 }: Bounds): [number, number] {
  if (surface === "plane") return [x1 - x0, y1 - y0];
  return [(x1 - x0) * DEGREE * portableSinCos(Math.max(0, y0, -y1))[1], (y1 - y0) * DEGREE];
}

export function sizeOf(bounds: Bounds): number {
  return Math.max(...sidesOf(bounds));
}

function areaOf({ surface, x0, x1, y0, y1 }: Bounds): number {
  if (surface === "plane") return (x1 - x0) * (y1 - y0);
  return (x1 - x0) * DEGREE * (portableSinCos(y1)[0] - portableSinCos(y0)[0]);
}

export function halves(bounds: Bounds): Bounds[] {
  const { surface, x0, x1, y0, y1 } = bounds;
  const [width, height] = sidesOf(bounds);
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const part = (x0: number, x1: number, y0: number, y1: number): Bounds => ({ surface, x0, x1, y0, y1 });
  return width > height ? [part(x0, x, y0, y1), part(x, x1, y0, y1)] : [part(x0, x1, y0, y), part(x0, x1, y, y1)];
}

export function firstCells(bounds: Bounds): Bounds[] {
  let cells = [bounds];
  for (let k = 0; k < FIRST_HALVINGS; k++) cells = cells.flatMap(halves);
  return cells;
}

/** The centre of a cell, then its corners. */
export function probesOf({ surface, x0, x1, y0, y1 }: Bounds): Vec3[] {
  const at = (x: number, y: number): Vec3 => placeOn(surface, x, y);
  return [at((x0 + x1) / 2, (y0 + y1) / 2), at(x0, y0), at(x1, y0), at(x0, y1), at(x1, y1)];
}

/** About how many triangles of the given spacing cover the water. */
export function estimateTriangles({ bounds, isWater }: MeshingDomain, spacingAt: Spacing): number {
  let count = 0;
  for (let cells = firstCells(bounds); cells.length > 0; ) {
    const uneven: Bounds[] = [];
    for (const cell of cells) {
      const spacings = probesOf(cell).map(spacingAt);
      const least = Math.min(...spacings);
      const isUneven = Math.max(...spacings) > 1.5 * least && sizeOf(cell) > least;
      if (isUneven && cells.length <= MAX_CELLS) uneven.push(cell);
      else if (isWater((cell.x0 + cell.x1) / 2, (cell.y0 + cell.y1) / 2)) {
        count += areaOf(cell) / (UNIT_AREA * spacings[0] * spacings[0]);
      }
    }
    cells = uneven.flatMap(halves);
  }
  return count;
}
