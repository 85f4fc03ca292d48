/** Making a `Listing`, and taking it along to a mesh whose vertices have other numbers. */
import { type Listing, type Mesh, vertexCount } from "./mesh.js";
import { listedSegments, renumberedSegment } from "./segments.js";

/** The range and the digits of a file's triples (longitude, latitude, 0). */
export function listedDegrees(points: Float64Array): Required<Pick<Listing, "west" | "lonLat">> {
  const lonLat = new Float64Array((2 * points.length) / 3);
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let point = 0; 3 * point < points.length; point++) {
    lonLat[2 * point] = points[3 * point];
    lonLat[2 * point + 1] = points[3 * point + 1];
    least = Math.min(least, points[3 * point]);
    most = Math.max(most, points[3 * point]);
  }
  const usual = [-180, 0].find((west) => least > west && most < west + 360);
  return { west: usual ?? (least + most) / 2 - 180, lonLat };
}

/** The listing for `count` vertices, of which `numbers` gives the one that each old vertex became, or -1. */
export function renumberedListing(mesh: Mesh, numbers: ArrayLike<number>, count: number = vertexCount(mesh)): Listing {
  const { segments: _, vertexNumbers, faceNumbers, lonLat, ...kept } = mesh.listing ?? {};
  const segments = listedSegments(mesh)?.map((segment) => renumberedSegment(segment, numbers));
  return { ...kept, ...(segments && { segments }), ...(lonLat && { lonLat: movedPairs(lonLat, numbers, count) }) };
}

export function movedPairs(pairs: Float64Array, numbers: ArrayLike<number>, count: number): Float64Array {
  const moved = new Float64Array(2 * count).fill(Number.NaN);
  for (let old = 0; old < numbers.length && 2 * old < pairs.length; old++)
    if (numbers[old] >= 0) moved.set(pairs.subarray(2 * old, 2 * old + 2), 2 * numbers[old]);
  return moved;
}

/** The same longitude, from `west` up to `west + 360`. */
export function eastOf(west: number, lon: number): number {
  return lon - 360 * Math.floor((lon - west) / 360);
}
