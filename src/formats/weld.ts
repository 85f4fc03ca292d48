/** Finding the vertices that a file repeats along its seams. */
import { faceCount, faceSize, type Mesh, vertexCount } from "../mesh/mesh.js";
import { chord } from "../sphere/vector.js";

/** Two vertices are never merged across more than this share of a side at either, however coarse the rounding. */
const SIDE_SHARE = 0.02;
/** The least share of a face's longest side that a true side has. By a pole, boxes of 0.01° have 9e-5. */
const THINNEST = 2e-5;

/**
 * For each vertex, the first one that stands at its place. Only vertices on an open edge are candidates, so a mesh
 * whose faces already meet is left as it is, however fine.
 */
export function firstCopies(mesh: Mesh, tolerance: number): Int32Array {
  const first = new Int32Array(vertexCount(mesh));
  const open = openVertices(mesh);
  let candidates = 0;
  for (let v = 0; v < first.length; v++) {
    first[v] = v;
    if (open[v] !== 0) candidates++;
  }
  if (candidates === 0) return first;
  const reach = reaches(mesh, open, tolerance);
  const cells = new SpatialHash(mesh.vertices, reach, candidates);
  for (let v = 0; v < first.length; v++) if (open[v] !== 0) first[v] = cells.findOrAdd(v);
  return first;
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Not zero at a vertex on an open edge: round any other, each neighbour is met twice and its hash cancels. */
function openVertices(mesh: Mesh): Int32Array {
  const { faceOffsets, faceVertices } = mesh;
  const open = new Int32Array(vertexCount(mesh));
  for (let face = 0; face < faceCount(mesh); face++) {
    let from = faceVertices[faceOffsets[face + 1] - 1];
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const to = faceVertices[side];
      open[from] ^= mix(to + 1);
      open[to] ^= mix(from + 1);
      from = to;
    }
  }
  return open;
}

/** How far each open vertex looks for a copy. A side that is only a repeated corner does not count. */
function reaches(mesh: Mesh, open: Int32Array, tolerance: number): Float64Array {
  const { vertices, faceOffsets, faceVertices } = mesh;
  const reach = new Float64Array(open.length).fill(tolerance);
  const lengths: number[] = [];
  for (let face = 0; face < faceCount(mesh); face++) {
    const [start, size] = [faceOffsets[face], faceSize(mesh, face)];
    let longest = 0;
    for (let k = 0; k < size; k++) {
      lengths[k] = chord(vertices, faceVertices[start + k], faceVertices[start + ((k + 1) % size)]);
      longest = Math.max(longest, lengths[k]);
    }
    for (let k = 0; k < size; k++) {
      if (lengths[k] <= Math.min(tolerance, THINNEST * longest)) continue;
      const from = faceVertices[start + k];
      const to = faceVertices[start + ((k + 1) % size)];
      reach[from] = Math.min(reach[from], SIDE_SHARE * lengths[k]);
      reach[to] = Math.min(reach[to], SIDE_SHARE * lengths[k]);
    }
  }
  for (let v = 0; v < reach.length; v++) if (open[v] === 0) reach[v] = 0;
  return reach;
}

/** A hash of space, in cubes so much wider than any reach that most points need look in only their own. */
class SpatialHash {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly width: number;

  constructor(
    private readonly points: Float64Array,
    private readonly reach: Float64Array,
    count: number,
  ) {
    this.heads = new Int32Array(2 ** Math.min(30, Math.ceil(Math.log2(count)))).fill(-1);
    this.next = new Int32Array(reach.length);
    this.width = 32 * reach.reduce((a, b) => Math.max(a, b), 0) || 1;
  }

  /** An earlier point within reach of point `v`, or else `v`, which is then remembered. */
  findOrAdd(v: number): number {
    const { points, reach, heads, next } = this;
    const r = reach[v];
    for (let i = this.cell(v, 0, -r), lastI = this.cell(v, 0, r); i <= lastI; i++) {
      for (let j = this.cell(v, 1, -r), lastJ = this.cell(v, 1, r); j <= lastJ; j++) {
        for (let k = this.cell(v, 2, -r), lastK = this.cell(v, 2, r); k <= lastK; k++) {
          for (let other = heads[this.slot(i, j, k)]; other >= 0; other = next[other]) {
            if (chord(points, v, other) <= Math.min(r, reach[other])) return other;
          }
        }
      }
    }
    const slot = this.slot(this.cell(v, 0, 0), this.cell(v, 1, 0), this.cell(v, 2, 0));
    next[v] = heads[slot];
    heads[slot] = v;
    return v;
  }

  /** The offset keeps round coordinates, such as 0, off the walls. The bounds keep the index a countable integer. */
  private cell(v: number, axis: number, shift: number): number {
    return Math.max(-1e15, Math.min(1e15, Math.floor((this.points[3 * v + axis] + shift) / this.width + 0.37)));
  }

  private slot(i: number, j: number, k: number): number {
    return mix(mix(mix(i | 0) ^ j) ^ k) & (this.heads.length - 1);
  }
}
