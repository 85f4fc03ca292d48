/** Faults of files that list each cell's corners apart: corners out of order, and cells that repeat others. */
import { faceCorners, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";

/** Positive if the way from a through b to c turns left. */
function turn(points: Float64Array, a: number, b: number, c: number, onPlane: boolean): number {
  const [x, y, z] = [points[3 * b], points[3 * b + 1], points[3 * b + 2]];
  const [ux, uy, uz] = [x - points[3 * a], y - points[3 * a + 1], z - points[3 * a + 2]];
  const [vx, vy, vz] = [points[3 * c] - x, points[3 * c + 1] - y, points[3 * c + 2] - z];
  const up = ux * vy - uy * vx;
  return onPlane ? up : x * (uy * vz - uz * vy) + y * (uz * vx - ux * vz) + z * up;
}

/** The left turns less the right ones round a quadrilateral: ±4 if it is convex, and 0 if two sides cross. */
export function turning(points: Float64Array, a: number, b: number, c: number, d: number, onPlane = false): number {
  return (
    Math.sign(turn(points, a, b, c, onPlane)) +
    Math.sign(turn(points, b, c, d, onPlane)) +
    Math.sign(turn(points, c, d, a, onPlane)) +
    Math.sign(turn(points, d, a, b, onPlane))
  );
}

/** Puts in order, in place, the corners of each quadrilateral whose sides cross, and counts those. */
export function untwist({ surface, vertices, faceOffsets, faceVertices: at }: Mesh, first: Int32Array): number {
  const onPlane = surface === "plane";
  let count = 0;
  for (let face = 0; face + 1 < faceOffsets.length; face++) {
    const s = faceOffsets[face];
    if (faceOffsets[face + 1] - s !== 4) continue;
    const [a, b, c, d] = [first[at[s]], first[at[s + 1]], first[at[s + 2]], first[at[s + 3]]];
    if (a === b || b === c || c === d || d === a || turning(vertices, a, b, c, d, onPlane) !== 0) continue;
    const k = Math.abs(turning(vertices, a, b, d, c, onPlane)) >= 2 ? s + 2 : s + 1;
    if (k === s + 1 && Math.abs(turning(vertices, a, c, b, d, onPlane)) < 2) continue;
    [at[k], at[k + 1]] = [at[k + 1], at[k]];
    count++;
  }
  return count;
}

/** How far inside an array of this shape an entry is. Of two copies, the one in the halo has less. */
export function depthIn(shape: readonly number[], entry: number): number {
  const [rows, columns] = [shape.at(-2) ?? 1, shape.at(-1) ?? 1];
  const [j, i] = [Math.floor(entry / columns) % rows, entry % columns];
  return Math.min(i, columns - 1 - i, 8) + Math.min(j, rows - 1 - j, 8);
}

/** For each face, the one that counts of all that have its corners, if any face repeats another. */
export function repeatedFaces(mesh: Mesh, first: Int32Array, shape: readonly number[]): Int32Array | undefined {
  const { faceOffsets, faceVertices } = mesh;
  const count = faceCount(mesh);
  const cornersOf = (face: number): Set<number> => new Set(faceCorners(mesh, face).map((point) => first[point]));
  // Faces are listed by a hash of their distinct corners.
  const heads = new Int32Array(Math.min(vertexCount(mesh), 2 * count)).fill(-1);
  const [next, hashes, twins] = [0, 1, 2].map(() => new Int32Array(count));
  const seen = new Int32Array(first.length).fill(-1);
  let repeats = 0;
  for (let face = 0; face < count; face++) {
    let [hash, size] = [0, 0];
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const vertex = first[faceVertices[side]];
      if (seen[vertex] === face) continue;
      seen[vertex] = face;
      const mixed = Math.imul(vertex + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
      size++;
    }
    twins[face] = face;
    if (size < 3) continue;
    hashes[face] = hash;
    const slot = (hash >>> 0) % heads.length;
    for (let other = heads[slot]; other >= 0 && twins[face] === face; other = next[other]) {
      const corners = hashes[other] === hash ? cornersOf(other) : undefined;
      if (corners?.size === size && [...corners].every((vertex) => seen[vertex] === face)) twins[face] = other;
    }
    if (twins[face] !== face) repeats++;
    else [next[face], heads[slot]] = [heads[slot], face];
  }
  return repeats > 0 ? innermost(twins, shape) : undefined;
}

/** `firsts`, which gives each entry's first copy, with the copy that is furthest inside the array in its place. */
export function innermost(firsts: Int32Array, shape: readonly number[]): Int32Array {
  const best = firsts.slice();
  for (let entry = 0; entry < firsts.length; entry++) {
    const first = firsts[entry];
    if (first >= 0 && first !== entry && depthIn(shape, entry) > depthIn(shape, best[first])) best[first] = entry;
  }
  return firsts.map((first) => (first < 0 ? -1 : best[first]));
}
