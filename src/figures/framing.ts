/** The choice of what a map shows. */
import { geoProjection } from "d3-geo";
import { InputError } from "../base/errors.js";
import { DEGREE } from "../base/units.js";
import { faceCount, type Mesh } from "../mesh/mesh.js";
import { boundaryEdges, edgesOf } from "../mesh/topology.js";
import { add, arc, dot, normalise, pointAt, scale, subtract, toLonLat, type Vec3 } from "../sphere/vector.js";
import { warpPoints } from "../sphere/warp.js";
import type { ViewName } from "./choices.js";
import { PROJECTIONS } from "./projections.js";
import type { Window } from "./view.js";

type NumberPair = readonly [number, number];

export interface Framing {
  view?: ViewName;
  /** Longitude and latitude in degrees, or x and y on the plane. */
  centre?: NumberPair;
  zoom?: number;
}

/** A mesh is regional if it lies within this cosine, 75°, of its middle. */
const REGIONAL = 0.26;
const MARGIN = 1.04;
/** No frame is more than this many times as wide as it is high, or as high as it is wide. */
const LONGEST = 4;

/** The window for a mesh: the whole sphere in the view `usual`, or a frame round a regional or planar mesh. */
export function windowOf(mesh: Mesh, framing: Framing, usual: ViewName): Window {
  const { view, centre, zoom = 1 } = framing;
  const points = mesh.nodes?.positions ?? mesh.vertices;
  if (mesh.surface === "plane") {
    if (view) throw new InputError(`the view ${view} is a map of the sphere, and this mesh is planar: leave it out`);
    const frame = frameRound(points.length / 3, (k) => [points[3 * k], points[3 * k + 1]], 1);
    return zoomed({ name: "plane", about: [0, 0], ...frame, middle: centre ?? frame.middle }, zoom);
  }
  if (centre && Math.abs(centre[1]) > 90)
    throw new InputError(`the centre ${centre} has a latitude beyond 90: give the longitude first`);
  const region = regionOf(mesh);
  const name = view ?? (region ? "orthographic" : usual);
  const { forward, reach, azimuthal } = PROJECTIONS[name];
  const [lon, lat] = centre ?? region ?? usualCentre(mesh, name);
  const about: NumberPair =
    name === "polar" ? [centre ? lon : 0, lat < 0 ? -90 : 90] : [lon, name === "orthographic" ? lat : 0];
  const project = geoProjection(forward).rotate([-about[0], -about[1]]).scale(1).translate([0, 0]).reflectY(true);
  const place = (position: NumberPair): NumberPair => project([...position]) ?? [0, 0];
  const middle: NumberPair = name === "polar" && !region ? [0, 0] : place([lon, lat]);
  const frame = region && frameRound(points.length / 3, (k) => place(toLonLat(pointAt(points, k))), 0.05);
  const window = frame
    ? { name, about, ...frame, middle: centre && name !== "polar" ? middle : frame.middle }
    : { name, about, middle, reach, framed: zoom > 1 && name !== "polar" };
  const near = zoomed(window, region ? zoom : Math.max(1, zoom));
  return azimuthal ? near : keptWithin(near, reach);
}

/** A window on a map of the whole sphere goes only as far as that map's edges, which are at `limits`. */
function keptWithin(window: Window, limits: NumberPair): Window {
  const [width, height] = window.reach.map((half, axis) => Math.min(half, limits[axis]));
  const [x, y] = [limits[0] - width, limits[1] - height].map((slack, axis) =>
    Math.max(-slack, Math.min(slack, window.middle[axis])),
  );
  return { ...window, middle: [x, y], reach: [width, height] };
}

function zoomed(window: Window, zoom: number): Window {
  return { ...window, reach: [window.reach[0] / zoom, window.reach[1] / zoom] };
}

/** The rectangle round some points. A single point gets the half-width `least`. */
function frameRound(count: number, at: (k: number) => NumberPair, least: number): Omit<Window, "name" | "about"> {
  const low = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  const high = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let k = 0; k < count; k++) {
    at(k).forEach((coordinate, axis) => {
      low[axis] = Math.min(low[axis], coordinate);
      high[axis] = Math.max(high[axis], coordinate);
    });
  }
  const longer = Math.max(high[0] - low[0], high[1] - low[1]) / 2 || least;
  const [x, y] = [0, 1].map((axis) => Math.max(longer / LONGEST, (high[axis] - low[axis]) / 2 + (MARGIN - 1) * longer));
  return { middle: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2], reach: [x, y], framed: true };
}

/** The middle of a regional mesh: that of the least cap round it, by the steps of Bădoiu and Clarkson (2003). */
function regionOf(mesh: Mesh): NumberPair | undefined {
  const { vertices } = mesh;
  const farthest = (from: Vec3): Vec3 => {
    let [found, least] = [0, Number.POSITIVE_INFINITY];
    for (let i = 0; i < vertices.length; i += 3) {
      const cosine = from[0] * vertices[i] + from[1] * vertices[i + 1] + from[2] * vertices[i + 2];
      if (cosine < least) [found, least] = [i / 3, cosine];
    }
    return pointAt(vertices, found);
  };
  let middle = pointAt(vertices, 0);
  for (let step = 2; step < 40; step++) {
    const far = farthest(middle);
    if (step === 2 && dot(far, middle) < 2 * REGIONAL ** 2 - 1) return undefined;
    middle = add(middle, scale(subtract(far, middle), 1 / step));
  }
  middle = normalise(middle);
  if (!(dot(farthest(middle), middle) > REGIONAL) || coversSphere(mesh)) return undefined;
  const [lon, lat] = toLonLat(middle);
  // Close to a pole the longitude is an accident, and would turn the map at random.
  const isAtPole = 90 - Math.abs(lat) < 0.1 * (arc(farthest(middle), middle) / DEGREE);
  return isAtPole ? [0, 90 * Math.sign(lat)] : [lon, lat];
}

/** A strongly stretched grid has all its vertices in one region, and still covers the sphere. */

function coversSphere(mesh: Mesh): boolean {
  return faceCount(mesh) > 0 && boundaryEdges(edgesOf(mesh)).length === 0;
}

/** A stretched grid is seen from above its focus. Otherwise a globe is tilted to show a pole and no symmetry. */
function usualCentre(mesh: Mesh, name: ViewName): NumberPair {
  const stretch = mesh.warps.findLastIndex(({ factor }) => factor !== 1);
  if (stretch < 0 || name === "polar") return name === "orthographic" ? [20, 25] : [0, 0];
  const pole = Float64Array.of(0, 0, mesh.warps[stretch].factor > 1 ? 1 : -1);
  return toLonLat(pointAt(warpPoints(pole, mesh.warps.slice(stretch)), 0));
}
