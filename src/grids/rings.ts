/** The mesh on rings of points: bands join each ring to the next, and triangles close a cap that has no pole. */
import { checkCapacity } from "../base/capacity.js";
import { createMesh, type Mesh, type Rings } from "../mesh/mesh.js";
import { placeRing } from "../sphere/vector.js";

export type RingShape = Omit<Rings, "firstLongitudes">;

/** Refuses a ring grid of about so many points if it cannot fit. */
export function checkRingCapacity(points: number): void {
  checkCapacity(`a grid of about ${Number(points.toPrecision(3))} points`, 60 * points, 6 * points);
}

/**
 * The mesh on rings that all start at longitude 0. Only the first and last may have one point. With
 * `triangles`, it comes as `triangulate` would leave it, without that copy of its faces.
 */
export function ringGrid({ latitudes, weights, counts }: RingShape, triangles = false): Mesh {
  const starts = [0];
  for (const count of counts) starts.push(starts[starts.length - 1] + count);
  const [last, points] = [counts.length - 1, starts[counts.length]];
  checkRingCapacity(points);
  const vertices = new Float64Array(3 * points);
  counts.forEach((count, j) => {
    const radius = count === 1 ? 0 : Math.cos(latitudes[j]);
    placeRing(vertices, starts[j], count, radius, Math.sin(latitudes[j]));
  });

  const faces = new RingFaces(points);
  if (counts[0] > 1) addCap(faces, counts[0], (i) => i);
  for (let j = 0; j < last; j++) addBand(faces, starts[j], counts[j], counts[j + 1], triangles);
  if (counts[last] > 1) addCap(faces, counts[last], (i) => points - 1 - i);
  return createMesh({
    vertices,
    faceOffsets: faces.offsets.subarray(0, faces.count + 1),
    faceVertices: faces.corners.subarray(0, faces.offsets[faces.count]),
    rings: { latitudes, counts, firstLongitudes: new Float64Array(counts.length), weights },
  });
}

/** Room for triangles throughout. Pages that quadrilaterals leave untouched take no memory. */
class RingFaces {
  readonly offsets: Int32Array;
  readonly corners: Int32Array;
  count = 0;

  constructor(points: number) {
    this.offsets = new Int32Array(2 * points);
    this.corners = new Int32Array(6 * points);
  }

  add(a: number, b: number, c: number, d = -1): void {
    let at = this.offsets[this.count];
    this.corners[at++] = a;
    this.corners[at++] = b;
    this.corners[at++] = c;
    if (d >= 0) this.corners[at++] = d;
    this.offsets[++this.count] = at;
  }
}

/**
 * Walks east along a ring of n points and the ring of m below it, taking next the side whose middle comes first. That
 * is the Delaunay rule for two circles with one axis. Two sides with the same middle make a quadrilateral.
 */
function addBand(faces: RingFaces, north: number, n: number, m: number, triangles: boolean): void {
  const south = north + n;
  for (let i = n === 1 ? 1 : 0, k = m === 1 ? 1 : 0; i < n || k < m; ) {
    const lead = i === n ? 1 : k === m ? -1 : (2 * i + 1) * m - (2 * k + 1) * n;
    const above = north + (i === n ? 0 : i);
    const below = south + (k === m ? 0 : k);
    if (lead <= 0) i++;
    if (lead >= 0) k++;
    const nextAbove = north + (i === n ? 0 : i);
    const nextBelow = south + (k === m ? 0 : k);
    if (lead > 0) faces.add(below, nextBelow, above);
    else if (lead === 0) faces.add(below, nextBelow, nextAbove, triangles ? -1 : above);
    if (lead < 0 || (lead === 0 && triangles)) faces.add(below, nextAbove, above);
  }
}

/** One triangle about the pole, then the arcs outside it halved again and again, so that no point has many faces. */
function addCap(faces: RingFaces, count: number, vertexAt: (i: number) => number): void {
  const halve = (from: number, to: number): void => {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    faces.add(vertexAt(from), vertexAt(middle), vertexAt(to % count));
    halve(from, middle);
    halve(middle, to);
  };
  const [second, third] = [Math.round(count / 3), Math.round((2 * count) / 3)];
  faces.add(vertexAt(0), vertexAt(second), vertexAt(third));
  halve(0, second);
  halve(second, third);
  halve(third, count);
}
