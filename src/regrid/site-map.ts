/** The matrix that takes values at one set of sites to another, whatever the values. */
import { InputError } from "../base/errors.js";
import type { OverlapBatch, OverlapJob } from "./overlap-job.js";
import type { Sites } from "./sites.js";
import type { SparseMatrix } from "./sparse.js";

export interface MaskedSites {
  readonly sites: Sites;
  /** 0 for a site that takes no part. */
  readonly mask?: Uint8Array;
}

/** Each site's area, which is 0 unless the map is conservative, and the share of it that takes part. */
export interface Cover {
  readonly areas: Float64Array;
  readonly fractions: Float64Array;
}

export interface SiteMap {
  /** A partly covered cell gets the mean over that part. */
  readonly matrix: SparseMatrix;
  readonly source: Cover;
  readonly target: Cover;
  /** For values of which some are missing, where that takes more than to leave them out: the means, and each cell's cover. */
  readonly withGaps?: (values: Float64Array) => { means: Float64Array; fractions: Float64Array };
}

/** A conservative map, but for the overlaps, which the caller may find on several threads. */
export interface MapPlan {
  readonly job: OverlapJob;
  finish(batches: readonly OverlapBatch[]): SiteMap;
}

/** A cell that lacks less than this share of its area is wholly covered. */
export const WHOLE = 1e-9;

/** Whether a cell with this share covered is neither empty nor full. */
export function isPartial(share: number): boolean {
  return share > 0 && share < 1 - WHOLE;
}

export function checkAreas(areas: Float64Array, side: string): void {
  for (let cell = 0; cell < areas.length; cell++) {
    if (areas[cell] < 0)
      throw new InputError(`cell ${cell} of the ${side} is inverted. orbmesh info finds such faults`);
  }
}

/** `covered`, which is in units of area, becomes the fractions. */
export function coverOf(areas: Float64Array, covered: Float64Array): Cover {
  for (let cell = 0; cell < areas.length; cell++) covered[cell] = areas[cell] === 0 ? 0 : covered[cell] / areas[cell];
  return { areas, fractions: covered };
}
