/** Where the water is: the polygons, within the region, and with the corridors drawn over them. */
import { InputError, type Note } from "../base/errors.js";
import type { Surface } from "../mesh/mesh.js";
import { loopsOf } from "../mesh/region/loops.js";
import { coordinatesOf, placeOn } from "../mesh/region/places.js";
import { PolygonIndex } from "../mesh/region/polygon-index.js";
import type { Region } from "../mesh/region/region.js";
import type { Polygons } from "../sphere/polygons.js";
import { normalise, pointAt, type Vec3 } from "../sphere/vector.js";
import { clipLoop, type Stretch, thinnedOutside } from "./clip.js";
import { type Corridor, stripOf } from "./corridors.js";
import { GLOBE, type MeshingDomain, type Spacing, sizeOf } from "./domain.js";
import { GradationLimiter } from "./gradation.js";
import { noteRepairs } from "./notes.js";
import { ontoOutline, outlineOf, type RegionOutline } from "./outline.js";
import { SAMPLES_PER_SPACING, type ShoreSamples, sampleLoops } from "./samples.js";
import { OPEN, type RegionBoundary } from "./triangulation.js";

export interface Shores {
  readonly polygons: Polygons;
  readonly surface: Surface;
  /** Whether the polygons hold the land, and not the water. */
  readonly areLand: boolean;
  readonly within?: Region;
}

export interface Waters extends MeshingDomain {
  /** The rings, or their stretches within the region. */
  readonly coasts: readonly Stretch[];
  readonly outline?: RegionOutline;
  /** By the polygons alone. */
  isSea(point: Vec3): boolean;
}

/** A coast is tested against the outline this often for each width of the region, and at its own points. */
const CLIP_STEPS = 1e4;
/** In spacings: a shorter coast is likely to be left out, and does not refine the open boundary. */
const LEAST_COAST = 2;
/** Radians: more than the error of the distance to a polygon. */
const CHORD_ERROR = 1e-5;

export function watersOf({ polygons, surface, areLand, within }: Shores, note?: Note): Waters {
  const outline = within && outlineOf(within);
  const { loops, repairs } = loopsOf(outline ? thinnedOutside(polygons, outline.bounds) : polygons, surface);
  const index = new PolygonIndex(loops, surface);
  const isSea = (point: Vec3): boolean => index.holds(...coordinatesOf(surface, point)) !== areLand;
  if (!outline) {
    const { x0, x1, y0, y1 } = index.bounds;
    if (!(x1 > x0 && y1 > y0))
      throw new InputError("no ring encloses anything. Give each three or more points, not in line");
    noteRepairs(repairs, index, note);
    const isWater = (x: number, y: number): boolean => index.holds(x, y) !== areLand;
    return { bounds: areLand ? GLOBE : index.bounds, isWater, isSea, coasts: loops };
  }
  const { shape, bounds } = outline;
  const isInside = (x: number, y: number): boolean => shape.contains(placeOn(surface, x, y));
  noteRepairs(repairs, index, note, isInside);
  const least = sizeOf(bounds) / CLIP_STEPS;
  const coasts = loops.flatMap((loop) =>
    clipLoop(loop, (point) => {
      const distance = shape.signedDistance(point);
      return [distance < 0, Math.max(least, Math.abs(distance))];
    }),
  );
  return { bounds, isWater: (x, y) => isInside(x, y) && index.holds(x, y) !== areLand, isSea, coasts, outline };
}

/** What a shore is drawn from. */
export interface SampledShore {
  readonly samples: ShoreSamples;
  isWater(point: Vec3): boolean;
  readonly open?: RegionBoundary;
}

export interface ShoreSpacings {
  readonly onCoast: Spacing;
  /** The spacing off the coast, which grows from it by `gradient`. */
  offCoast(limiter: GradationLimiter): Spacing;
  readonly gradient: number;
}

/** Samples the coasts, the corridors and the open boundary. A later corridor lies over an earlier one. */
export function sampleWaters(waters: Waters, corridors: readonly Corridor[], spacings: ShoreSpacings): SampledShore {
  const { coasts, outline } = waters;
  const { surface } = waters.bounds;
  const { onCoast } = spacings;
  const samples: ShoreSamples = { points: [], marks: [] };
  const sources: number[] = [];
  for (const coast of coasts) {
    const first = samples.marks.length;
    sampleLoops([coast], surface, onCoast, samples);
    if (!outline || samples.marks.length - first < LEAST_COAST * SAMPLES_PER_SPACING) continue;
    for (let k = first; k < samples.marks.length; k += 2) {
      const point = pointAt(samples.points, k);
      sources.push(...point, onCoast(point));
    }
  }
  const distanceOutside = (point: Vec3): number => outline?.shape.signedDistance(point) ?? -1;
  const strips = corridors.map((corridor) => stripOf(corridor, onCoast, distanceOutside));
  for (const point of strips.flatMap(({ rim }) => rim)) {
    if (distanceOutside(point) > 0) continue;
    samples.points.push(...point);
    samples.marks.push(0);
  }
  const isSea = (point: Vec3): boolean => strips.findLast(({ holds }) => holds(point))?.isWater ?? waters.isSea(point);
  if (!outline) return { samples, isWater: isSea };
  const { shape, loops } = outline;
  const spacingAt = spacings.offCoast(new GradationLimiter(sources, spacings.gradient, surface));
  const openParts = loops.flatMap((loop) =>
    clipLoop(loop, (point) => {
      const step = spacingAt(point) / SAMPLES_PER_SPACING;
      const isSeam = Math.abs(shape.signedDistance(point)) > Math.max(step, CHORD_ERROR);
      return [!isSeam && isSea(point), step];
    }),
  );
  const first = samples.marks.length;
  sampleLoops(openParts, surface, spacingAt, samples);
  for (let k = first; k < samples.marks.length; k++) samples.marks[k] |= OPEN;
  return {
    samples,
    isWater: (point) => shape.contains(normalise(point)) && isSea(point),
    open: { spacingAt, isSea, distanceOutside, nearest: (point, spacing) => ontoOutline(shape, point, spacing) },
  };
}
