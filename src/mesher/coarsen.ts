/** From rings to a shore at the spacing. A sea is generalised for a model's sake, and a basin is followed closely. */

import type { Note } from "../base/errors.js";
import type { Bounds } from "../mesh/region/places.js";
import { keepWholeArea, waterArea } from "./area.js";
import type { Spacing } from "./domain.js";
import { displace } from "./edits.js";
import { noteDropped } from "./notes.js";
import { drawShore } from "./shore.js";
import { type Dropped, divideShore, dropPools, simplifyShore } from "./simplify.js";
import { framedPlane, wholeSphere } from "./start.js";
import { type ConstrainedDelaunay, OPEN } from "./triangulation.js";
import type { SampledShore } from "./waters.js";
import { widen } from "./widen.js";

/** In spacings: channels narrower than `gap` close, and others are widened to `water`, as land is to `land`. */
const SEA = { gap: 1 / 64, water: 0.5, land: 0.12 };
const BASIN = { gap: 1 / 500, water: 0.02, land: 0.01, tolerance: 0.1 };
/** Each step undoes a little of the others' work, so they take turns. */
const ROUNDS = 4;

/** A triangulation whose only vertices, but for a few anchors, are those that the mesh will have on its shore. */
export function shoreAtSpacing(
  { samples, isWater, open }: SampledShore,
  bounds: Bounds,
  spacingAt: Spacing,
  note?: Note,
): ConstrainedDelaunay {
  const cdt = bounds.surface === "sphere" ? wholeSphere(spacingAt) : framedPlane(bounds, spacingAt);
  cdt.open = open;
  drawShore(cdt, samples, isWater, (cdt.isSphere ? SEA : BASIN).gap);
  const dropped: Dropped = { islands: 0, pools: 0 };
  (cdt.isSphere ? coarsenSea : coarsenBasin)(cdt, dropped);
  noteDropped(dropped, note);
  return cdt;
}

function coarsenSea(cdt: ConstrainedDelaunay, dropped: Dropped): void {
  const area = waterArea(cdt);
  for (let round = 0; round < ROUNDS; round++) {
    simplifyShore(cdt, dropped);
    dropPools(cdt, dropped);
    divideShore(cdt);
    keepWholeArea(cdt, area);
    widen(cdt, SEA);
  }
  // Samples lie on chords of the outline, and a move of no length puts them on the outline itself.
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    if (cdt.marks[vertex] & OPEN && cdt.leaving[vertex] >= 0) displace(cdt, vertex, [0, 0, 0]);
  }
}

function coarsenBasin(cdt: ConstrainedDelaunay, dropped: Dropped): void {
  for (let round = 0; round < ROUNDS; round++) {
    simplifyShore(cdt, dropped, BASIN.tolerance);
    divideShore(cdt);
    widen(cdt, BASIN);
  }
}
