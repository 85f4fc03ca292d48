/** Telling users what was done to their coasts. */

import type { Note } from "../base/errors.js";
import { describePlace } from "../mesh/geometry.js";
import type { Repairs } from "../mesh/region/loops.js";
import { placeOn } from "../mesh/region/places.js";
import type { PolygonIndex } from "../mesh/region/polygon-index.js";
import type { Dropped } from "./simplify.js";

export function noteDropped({ islands, pools }: Dropped, note?: Note): void {
  const parts = [counted(islands, "island"), counted(pools, "pool")].filter(Boolean);
  if (parts.length > 0) note?.(`left out ${parts.join(" and ")}, too small for the spacing`);
}

export function noteRepairs(
  { repeatedPoints, emptyRings, longEdges }: Repairs,
  index: PolygonIndex,
  note?: Note,
  matters?: (x: number, y: number) => boolean,
): void {
  if (!note) return;
  const { surface } = index.bounds;
  const crossing = index.findCrossing(matters);
  const repaired = [
    repeatedPoints && `merged ${counted(repeatedPoints, "repeated point")}`,
    emptyRings && `left out ${counted(emptyRings, "ring")} of fewer than three points`,
    crossing && `resolved crossing or repeated edges, as near ${describePlace(surface, placeOn(surface, ...crossing))}`,
  ].filter(Boolean);
  if (repaired.length > 0)
    note(`repaired the ${surface === "sphere" ? "coastline" : "outline"}: ${repaired.join("; ")}`);
  if (longEdges > 0) {
    note(
      `took ${counted(longEdges, "edge")} of over 180° of longitude the short way round. For the long way, add points`,
    );
  }
}

function counted(count: number, noun: string): string {
  return count === 0 ? "" : `${count} ${noun}${count === 1 ? "" : "s"}`;
}
