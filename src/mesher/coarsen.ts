/** From rings to a shore at the spacing. A sea is generalised for a model's sake, and a basin is followed closely. */
import type { Note } from "../base/errors.js";
import type { Vec3 } from "../sphere/vector.js";
import { keepWholeArea, waterArea } from "./area.js";
import { noteDropped } from "./notes.js";
import type { Loop } from "./rings.js";
import { sampleLoops } from "./samples.js";
import { drawShore } from "./shore.js";
import { type Dropped, divideShore, dropPools, simplifyShore } from "./simplify.js";
import { framedPlane, wholeSphere } from "./start.js";
import { coordinatesOf, type Domain, type Spacing } from "./survey.js";
import type { Triangulation } from "./triangulation.js";
import { widen } from "./widen.js";

/** In spacings: channels narrower than `gap` close, and others are widened to `water`, as land is to `land`. */
const SEA = { gap: 1 / 64, water: 0.5, land: 0.12 };
const BASIN = { gap: 1 / 500, water: 0.02, land: 0.01, tolerance: 0.1 };
/** Each step undoes a little of the others' work, so they take turns. */
const ROUNDS = 4;

/** A triangulation whose only vertices, but for a few anchors, are those that the mesh will have on its shore. */
export function shoreAtSpacing(loops: readonly Loop[], domain: Domain, spacingAt: Spacing, note?: Note): Triangulation {
  const { surface } = domain.patch;
  const net = surface === "sphere" ? wholeSphere(spacingAt) : framedPlane(domain.patch, spacingAt);
  const isWater = (point: Vec3): boolean => domain.isWater(...coordinatesOf(surface, point));
  drawShore(net, sampleLoops(loops, surface, spacingAt), isWater, (net.isSphere ? SEA : BASIN).gap);
  const dropped: Dropped = { islands: 0, pools: 0 };
  (net.isSphere ? coarsenSea : coarsenBasin)(net, dropped);
  noteDropped(dropped, note);
  return net;
}

function coarsenSea(net: Triangulation, dropped: Dropped): void {
  const area = waterArea(net);
  for (let round = 0; round < ROUNDS; round++) {
    simplifyShore(net, dropped);
    dropPools(net, dropped);
    divideShore(net);
    keepWholeArea(net, area);
    widen(net, SEA);
  }
}

function coarsenBasin(net: Triangulation, dropped: Dropped): void {
  for (let round = 0; round < ROUNDS; round++) {
    simplifyShore(net, dropped, BASIN.tolerance);
    divideShore(net);
    widen(net, BASIN);
  }
}
