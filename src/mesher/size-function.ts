/** The spacing at every point. From here on, lengths on the sphere are radians. */

import { checkCapacity } from "../base/capacity.js";
import { InputError } from "../base/errors.js";
import { EARTH_RADIUS } from "../base/units.js";
import { describePlace } from "../mesh/geometry.js";
import { type Bounds, coordinatesOf, unitOf } from "../mesh/region/places.js";
import { boxShape, regionShape } from "../mesh/region/region.js";
import type { Vec3 } from "../sphere/vector.js";
import { estimateTriangles, firstCells, halves, type MeshingDomain, probesOf, type Spacing, sizeOf } from "./domain.js";
import { GradationLimiter } from "./gradation.js";
import { COARSEST, DEFAULT_GRADIENT, FINEST, type SpacingOptions } from "./request.js";

const BYTES_PER_TRIANGLE = 110;
/** On the plane, a spacing below this share of the coordinates is lost in their rounding. */
const RESOLVABLE = 1e-10;

/** A spacing that may change at any derivative. It is NaN where it asks for nothing. */
export interface SizeFunction {
  readonly at: Spacing;
  /** Visits the points where its data lie, so that no minimum is missed, however narrow. */
  readonly forEachMinimum?: (visit: (point: Vec3) => void) => void;
}

/** Refuses a mesh of about this many triangles if it cannot fit. */
export function checkTriangles(count: number, moreBytes = 0): void {
  const what = `a mesh of about ${Number(count.toPrecision(2)).toExponential()} triangles`;
  checkCapacity(what, BYTES_PER_TRIANGLE * count + moreBytes, 4 * count);
}

/** The greatest spacing that is nowhere above `ceiling`, a region, a band or a size function, and keeps to the gradient. */
export function limitedSpacing(
  options: SpacingOptions,
  sizes: SizeFunction[],
  ceiling: number,
  domain: MeshingDomain,
): Spacing {
  const { gradient = DEFAULT_GRADIENT } = options;
  const { bounds } = domain;
  const shaped = shapedSpacing(options, ceiling, bounds);
  if (sizes.length === 0) return shaped;
  const wanted: Spacing = (point) => {
    let least = shaped(point);
    for (const size of sizes) least = Math.min(least, checkResolvable(size.at(point), bounds) || least);
    return least;
  };
  checkTriangles(estimateTriangles(domain, wanted));
  const sources: number[] = [];
  for (const cell of firstCells(bounds)) gatherSteep(cell, wanted, gradient, sources);
  for (const size of sizes) size.forEachMinimum?.((point) => sources.push(...point, wanted(point)));
  const limiter = new GradationLimiter(sources, gradient, bounds.surface);
  return (point) => limiter.least(point, wanted(point));
}

/** A user's function of position as a size. On the plane it is never asked about a point beyond the outline's box. */
export function userSize(spacing: (x: number, y: number) => number, { surface, x0, x1, y0, y1 }: Bounds): SizeFunction {
  const at = (point: Vec3): number => {
    const [x, y] = coordinatesOf(surface, point);
    const value =
      surface === "sphere" ? spacing(x, y) : spacing(Math.max(x0, Math.min(x1, x)), Math.max(y0, Math.min(y1, y)));
    if (typeof value === "number" && value > 0) return value / unitOf(surface);
    throw new InputError(
      `the spacing function must give metres above 0, but gave ${value} at ${describePlace(surface, point)}`,
    );
  };
  return { at };
}

/** The greatest spacing that a rectangle can have. */
export function coarsestOn(bounds: Bounds): number {
  return bounds.surface === "sphere" ? COARSEST / EARTH_RADIUS : 100 * sizeOf(bounds);
}

function checkResolvable(spacing: number, { surface, x0, x1, y0, y1 }: Bounds): number {
  const least = surface === "sphere" ? FINEST / EARTH_RADIUS : RESOLVABLE * Math.max(-x0, x1, -y0, y1);
  if (!(spacing < least)) return spacing;
  const [found, limit] = [spacing, least].map((length) => Number((length * unitOf(surface)).toPrecision(3)));
  throw new InputError(
    `a spacing of ${found} m is too fine for the digits of the coordinates. Ask for ${limit} m or more`,
  );
}

/** Regions and bands, whose limited spacing follows from the distance to them. */
function shapedSpacing(options: SpacingOptions, ceiling: number, bounds: Bounds): Spacing {
  const { refine = [], bands = [], gradient = DEFAULT_GRADIENT } = options;
  const { surface } = bounds;
  const parts = [
    ...refine.map((region) => ({ ...regionShape(region, surface), spacing: region.spacing })),
    ...bands.map((band) => ({ ...boxShape({ ...band, west: 0, east: 360 }), spacing: band.spacing })),
  ];
  const spacings = parts.map(({ spacing }) => checkResolvable(spacing / unitOf(surface), bounds));
  return (point) => {
    let least = ceiling;
    for (let k = 0; k < parts.length; k++) {
      if (spacings[k] >= least) continue;
      const outside = parts[k].signedDistance(point, (ceiling - spacings[k]) / gradient);
      least = Math.min(least, spacings[k] + gradient * Math.max(0, outside));
    }
    return least;
  };
}

/** Only a point where the wanted spacing grows too fast can lower it elsewhere. Adds the xyz and spacing of such. */
function gatherSteep(cell: Bounds, wanted: Spacing, gradient: number, sources: number[]): void {
  const probes = probesOf(cell);
  const spacings = probes.map(wanted);
  const [least, size] = [Math.min(...spacings), sizeOf(cell)];
  const isSteep = Math.max(...spacings) - least > 0.7 * gradient * size;
  if (size > (isSteep ? 0.7 : 3) * least) for (const half of halves(cell)) gatherSteep(half, wanted, gradient, sources);
  else if (isSteep) sources.push(...probes[spacings.indexOf(least)], least);
}
