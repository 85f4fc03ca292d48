/** Keeping one body of water, and making land of the others. */
import { InputError, type Note } from "../base/errors.js";
import { describePlace } from "../mesh/geometry.js";
import { placeOn } from "../mesh/region/places.js";
import { locate } from "./edits.js";
import { areaOf, distance, nearestOn } from "./shapes.js";
import { bodiesOf, clearOffShore } from "./shore.js";
import { relabel } from "./simplify.js";
import { type ConstrainedDelaunay, LAND, triangleOf, WATER } from "./triangulation.js";

/** The largest body, or the one at a longitude and latitude. */
export type Keep = "largest" | readonly [number, number];

export function keepBody(cdt: ConstrainedDelaunay, keep: Keep, note?: Note): void {
  const bodies = bodiesOf(cdt);
  if (bodies.length === 0) return;
  const chosen = keep === "largest" ? largestOf(cdt, bodies) : bodyAt(cdt, bodies, keep);
  const others = bodies.filter((body) => body !== chosen);
  if (others.length === 0) return;
  note?.(`kept one body of water, and left out ${others.length}`);
  relabel(cdt, others.flat(), LAND);
  clearOffShore(cdt);
}

function largestOf(cdt: ConstrainedDelaunay, bodies: number[][]): number[] {
  const areas = bodies.map((body) => body.reduce((total, triangle) => total + areaOf(cdt, 3 * triangle), 0));
  return bodies[areas.indexOf(areas.reduce((a, b) => Math.max(a, b)))];
}

/** Simplifying may have moved the shore past the point, so water within a spacing of it counts. */
function bodyAt(cdt: ConstrainedDelaunay, bodies: number[][], [lon, lat]: readonly [number, number]): number[] {
  const point = placeOn("sphere", lon, lat);
  const vertex = cdt.addVertex(point);
  let [found, least] = [locate(cdt, vertex, 3 * bodies[0][0], true), cdt.spacings[vertex]];
  cdt.vertexSlots--;
  const isDry = found < 0 || cdt.regionOf(found) !== WATER;
  for (let edge = 0; isDry && edge < 3 * cdt.triangleSlots; edge++) {
    if (!cdt.isShore(edge)) continue;
    const gap = distance(point, nearestOn(cdt.point(cdt.corners[edge]), cdt.point(cdt.end(edge)), point));
    if (gap < least) [found, least] = [edge, gap];
  }
  const body = bodies.find((triangles) => triangles.includes(triangleOf(found)));
  if (body) return body;
  throw new InputError(
    `the point of --keep, ${describePlace("sphere", point)}, is not in the water of the mesh. Give LON,LAT in the sea, or largest`,
  );
}
