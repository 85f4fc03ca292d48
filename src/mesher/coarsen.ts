/** From rings to a shore at the spacing. A sea is generalised for a model's sake, and a basin is followed closely. */

import type { Note } from "../base/errors.js";
import type { Loop } from "../mesh/region/loops.js";
import { coordinatesOf } from "../mesh/region/places.js";
import type { Vec3 } from "../sphere/vector.js";
import { keepWholeArea, waterArea } from "./area.js";
import type { Domain, Spacing } from "./domain.js";
import { noteDropped } from "./notes.js";
import { sampleLoops } from "./samples.js";
import { drawShore } from "./shore.js";
import { type Dropped, divideShore, dropPools, simplifyShore } from "./simplify.js";
import { framedPlane, wholeSphere } from "./start.js";
import type { ConstrainedDelaunay } from "./triangulation.js";
import { widen } from "./widen.js";

/** In spacings: channels narrower than `gap` close, and others are widened to `water`, as land is to `land`. */
const SEA = { gap: 1 / 64, water: 0.5, land: 0.12 };
const BASIN = { gap: 1 / 500, water: 0.02, land: 0.01, tolerance: 0.1 };
/** Each step undoes a little of the others' work, so they take turns. */
const ROUNDS = 4;

/** A triangulation whose only vertices, but for a few anchors, are those that the mesh will have on its shore. */
export function shoreAtSpacing(
  loops: readonly Loop[],
  domain: Domain,
  spacingAt: Spacing,
  note?: Note,
): ConstrainedDelaunay {
  const { surface } = domain.bounds;
  const cdt = surface === "sphere" ? wholeSphere(spacingAt) : framedPlane(domain.bounds, spacingAt);
  const isWater = (point: Vec3): boolean => domain.isWater(...coordinatesOf(surface, point));
  drawShore(cdt, sampleLoops(loops, surface, spacingAt), isWater, (cdt.isSphere ? SEA : BASIN).gap);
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
}

function coarsenBasin(cdt: ConstrainedDelaunay, dropped: Dropped): void {
  for (let round = 0; round < ROUNDS; round++) {
    simplifyShore(cdt, dropped, BASIN.tolerance);
    divideShore(cdt);
    widen(cdt, BASIN);
  }
}
