/** The spacing at every point. From here on, lengths on the sphere are radians. */
import { checkCapacity } from "../base/capacity.js";
import { InputError } from "../base/errors.js";
import { DEGREE, EARTH_RADIUS } from "../base/units.js";
import { describePlace } from "../mesh/geometry.js";
import type { Surface } from "../mesh/mesh.js";
import { arc, type Vec3 } from "../sphere/vector.js";
import { Cones } from "./cones.js";
import { COARSEST, DEFAULT_GRADIENT, FINEST, type SpacingOptions } from "./request.js";
import { distance } from "./shapes.js";
import {
  coordinatesOf,
  type Domain,
  estimateTriangles,
  firstCells,
  halves,
  type Patch,
  placeOn,
  probesOf,
  type Spacing,
  sizeOf,
} from "./survey.js";

const BYTES_PER_TRIANGLE = 110;
/** On the plane, a spacing below this share of the coordinates is lost in their rounding. */
const RESOLVABLE = 1e-10;

/** A spacing that may change at any rate. It is NaN where it asks for nothing. */
export interface Wish {
  readonly at: Spacing;
  /** Visits the points where its data lie, so that no dip is missed, however narrow. */
  readonly forEachDip?: (visit: (point: Vec3) => void) => void;
}

/** The metres in a unit of length. */
export function unitOf(surface: Surface): number {
  return surface === "sphere" ? EARTH_RADIUS : 1;
}

/** Refuses a mesh of about this many triangles if it cannot fit. */
export function checkTriangles(count: number, moreBytes = 0): void {
  const what = `a mesh of about ${Number(count.toPrecision(2)).toExponential()} triangles`;
  checkCapacity(what, BYTES_PER_TRIANGLE * count + moreBytes, 4 * count);
}

/** The greatest spacing that is nowhere above `ceiling`, a disc, a band or a wish, and keeps to the gradient. */
export function limitedSpacing(options: SpacingOptions, wishes: Wish[], ceiling: number, domain: Domain): Spacing {
  const { gradient = DEFAULT_GRADIENT } = options;
  const { patch } = domain;
  const shaped = shapedSpacing(options, ceiling, patch);
  if (wishes.length === 0) return shaped;
  const wanted: Spacing = (point) => {
    let least = shaped(point);
    for (const wish of wishes) least = Math.min(least, checkResolvable(wish.at(point), patch) || least);
    return least;
  };
  checkTriangles(estimateTriangles(domain, wanted));
  const sources: number[] = [];
  for (const cell of firstCells(patch)) gatherSteep(cell, wanted, gradient, sources);
  for (const wish of wishes) wish.forEachDip?.((point) => sources.push(...point, wanted(point)));
  const cones = new Cones(sources, gradient, patch.surface);
  return (point) => cones.least(point, wanted(point));
}

/** A user's function of position as a wish. On the plane it is never asked about a point beyond the outline's box. */
export function functionWish(spacing: (x: number, y: number) => number, { surface, x0, x1, y0, y1 }: Patch): Wish {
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

/** The greatest spacing that a patch can have. */
export function coarsestOn(patch: Patch): number {
  return patch.surface === "sphere" ? COARSEST / EARTH_RADIUS : 100 * sizeOf(patch);
}

function checkResolvable(spacing: number, { surface, x0, x1, y0, y1 }: Patch): number {
  const least = surface === "sphere" ? FINEST / EARTH_RADIUS : RESOLVABLE * Math.max(-x0, x1, -y0, y1);
  if (!(spacing < least)) return spacing;
  const [found, limit] = [spacing, least].map((length) => Number((length * unitOf(surface)).toPrecision(3)));
  throw new InputError(
    `a spacing of ${found} m is too fine for the digits of the coordinates. Ask for ${limit} m or more`,
  );
}

/** Discs and bands, whose limited spacing has a closed form. */
function shapedSpacing(options: SpacingOptions, ceiling: number, patch: Patch): Spacing {
  const { refine = [], bands = [], gradient = DEFAULT_GRADIENT } = options;
  const { surface } = patch;
  const unit = unitOf(surface);
  const separation = surface === "sphere" ? arc : distance;
  const centres = refine.map(({ centre }) => placeOn(surface, ...centre));
  for (const { spacing } of refine) checkResolvable(spacing / unit, patch);
  return (point) => {
    let least = ceiling;
    for (let k = 0; k < refine.length; k++) {
      const outside = Math.max(0, separation(point, centres[k]) - refine[k].radius / unit);
      least = Math.min(least, refine[k].spacing / unit + gradient * outside);
    }
    for (const { south, north, spacing } of bands) {
      const [, lat] = coordinatesOf(surface, point);
      least = Math.min(least, spacing / unit + gradient * DEGREE * Math.max(0, south - lat, lat - north));
    }
    return least;
  };
}

/** Only a point where the wanted spacing grows too fast can lower it elsewhere. Adds the xyz and spacing of such. */
function gatherSteep(cell: Patch, wanted: Spacing, gradient: number, sources: number[]): void {
  const probes = probesOf(cell);
  const spacings = probes.map(wanted);
  const [least, size] = [Math.min(...spacings), sizeOf(cell)];
  const isSteep = Math.max(...spacings) - least > 0.7 * gradient * size;
  if (size > (isSteep ? 0.7 : 3) * least) for (const half of halves(cell)) gatherSteep(half, wanted, gradient, sources);
  else if (isSteep) sources.push(...probes[spacings.indexOf(least)], least);
}
