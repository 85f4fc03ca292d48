import { InputError, type Note } from "../../base/errors.js";
import type { Rings } from "../../mesh/mesh.js";

/** The truncation that was asked for, if the grid can hold it, or else the grid's own. */
export function truncationOf({ counts }: Rings, asked?: number, note?: Note): number {
  const widest = counts.reduce((most, count) => Math.max(most, count));
  const round = Math.min(widest, 2 * counts.length);
  const quadratic = Math.floor((round - 1) / 3);
  const linear = Math.floor((round - 1) / 2);
  // The short rings of a reduced grid alias at the quadratic truncation, so it takes the cubic one, as at ECMWF.
  const isFull = counts.every((count) => count === widest);
  const truncation = asked ?? Math.max(1, isFull ? quadratic : Math.floor((round - 1) / 4));
  if (truncation > linear) {
    throw new InputError(
      `a grid of ${counts.length} rings of up to ${widest} points holds at most truncation ${linear}, not ` +
        `${truncation}. Lower it, or make a finer grid with: orbmesh grid T${truncation} -o gaussian.nc`,
    );
  }
  if (truncation > quadratic) note?.(`above truncation ${quadratic}, this grid aliases the products of fields`);
  return truncation;
}
