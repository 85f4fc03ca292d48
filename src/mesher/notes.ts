/** Telling users what was done to their coasts. */
import type { Note } from "../base/errors.js";
import { describePlace } from "../mesh/geometry.js";
import type { Region } from "./region.js";
import type { Repairs } from "./rings.js";
import type { Dropped } from "./simplify.js";
import { placeOn } from "./survey.js";

export function noteDropped({ islands, pools }: Dropped, note?: Note): void {
  const parts = [counted(islands, "island"), counted(pools, "pool")].filter(Boolean);
  if (parts.length > 0) note?.(`left out ${parts.join(" and ")}, too small for the spacing`);
}

export function noteRepairs({ repeatedPoints, emptyRings, longEdges }: Repairs, region: Region, note?: Note): void {
  if (!note) return;
  const { surface } = region.bounds;
  const tangle = region.findTangle();
  const mended = [
    repeatedPoints && `merged ${counted(repeatedPoints, "repeated point")}`,
    emptyRings && `left out ${counted(emptyRings, "ring")} of fewer than three points`,
    tangle && `resolved crossing or repeated edges, as near ${describePlace(surface, placeOn(surface, ...tangle))}`,
  ].filter(Boolean);
  if (mended.length > 0) note(`repaired the ${surface === "sphere" ? "coastline" : "outline"}: ${mended.join("; ")}`);
  if (longEdges > 0) {
    note(
      `took ${counted(longEdges, "edge")} of over 180° of longitude the short way round. For the long way, add points`,
    );
  }
}

function counted(count: number, noun: string): string {
  return count === 0 ? "" : `${count} ${noun}${count === 1 ? "" : "s"}`;
}
