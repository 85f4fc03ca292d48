/** The positions of the vertices for a model that takes longitudes as they stand, and never wraps them. */
import { eastOf } from "../../mesh/listing.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { nextSide } from "../../mesh/topology.js";
import { fromLonLat, pointAt } from "../../sphere/vector.js";
import { mapPosition } from "./position.js";

/** Gaps are sought among this many strips of longitude. */
const STRIPS = 3600;

/**
 * Pairs of x and y, or of longitude and latitude. A vertex that stands where its file put it has that file's digits,
 * and the others are in the same range. A new mesh is cut in the widest gap.
 */
export function mapPositions(mesh: Mesh): Float64Array {
  const count = vertexCount(mesh);
  const pairs = new Float64Array(2 * count);
  for (let v = 0; v < count; v++) pairs.set(mapPosition(mesh.surface, pointAt(mesh.vertices, v)), 2 * v);
  if (mesh.surface === "plane") return pairs;
  const { lonLat = new Float64Array(0), west: listed } = mesh.listing ?? {};
  const isUnmoved = Uint8Array.from({ length: count }, (_, v) => {
    if (2 * v >= lonLat.length) return 0;
    const point = fromLonLat(lonLat[2 * v], lonLat[2 * v + 1]);
    return Number(point.every((x, k) => Math.abs(x - mesh.vertices[3 * v + k]) < 1e-15));
  });
  const covered = coveredStrips(mesh, pairs);
  const keepsRange = listed !== undefined && (isUnmoved.includes(1) || !covered[stripOf(listed)]);
  const west = keepsRange ? listed : widestGap(covered);
  for (let v = 0; v < count; v++) {
    if (isUnmoved[v]) pairs.set(lonLat.subarray(2 * v, 2 * v + 2), 2 * v);
    else pairs.set([west === -180 ? pairs[2 * v] : eastOf(west, pairs[2 * v]), pairs[2 * v + 1]].map(tidied), 2 * v);
  }
  return pairs;
}

/** 232 for 232.00000000000003, which is how it may come back from a unit vector. */
function tidied(degrees: number): number {
  const short = Math.round(degrees * 1e10) / 1e10;
  return Math.abs(short - degrees) < 3e-14 ? short : degrees;
}

function stripOf(lon: number): number {
  return Math.floor(((eastOf(-180, lon) + 180) * STRIPS) / 360) % STRIPS;
}

/** Whether any side reaches each strip, from 180°W eastwards. */
function coveredStrips(mesh: Mesh, pairs: Float64Array): boolean[] {
  const lengths = new Int32Array(STRIPS);
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      const from = stripOf(pairs[2 * mesh.faceVertices[side]]);
      const to = stripOf(pairs[2 * mesh.faceVertices[nextSide(mesh, face, side)]]);
      const eastwards = (to - from + STRIPS) % STRIPS;
      const start = 2 * eastwards <= STRIPS ? from : to;
      lengths[start] = Math.max(lengths[start], Math.min(eastwards, STRIPS - eastwards) + 1);
    }
  }
  const covered = new Array<boolean>(STRIPS).fill(false);
  for (let strip = 0, end = 0; strip < 2 * STRIPS; strip++) {
    end = Math.max(end, strip + lengths[strip % STRIPS]);
    if (strip < end) covered[strip % STRIPS] = true;
  }
  return covered;
}

/** The western end of a range that is cut in the widest gap: -180 if that will do, or if there is no gap. */
function widestGap(covered: boolean[]): number {
  let [start, width] = [0, 0];
  for (let strip = 0, run = 0; strip < 2 * STRIPS; strip++) {
    run = covered[strip % STRIPS] ? 0 : run + 1;
    if (run > width) [start, width] = [strip - run + 1, run];
  }
  if (width === 0 || start === 0 || start + width > STRIPS) return -180;
  const [first, middle] = [start, start + width / 2].map((strip) => (360 * strip) / STRIPS - 180);
  return first > 0.2 ? middle - 360 : middle;
}
