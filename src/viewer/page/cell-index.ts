/**
 * The table in which a shader finds the cell under its pixel, so that a frame costs the same for any size of mesh.
 *
 * The sphere is seen on the six panels of a cube, where great circles are straight; the plane is one such panel.
 * A panel is a grid of bins, and a crowded bin is a grid again. The first six entries are the panels'. An entry is
 * - 0 where there is no cell;
 * - minus the place of a grid: its width k, then k × k entries;
 * - the place of a list of cells, the last of which is stored as its complement.
 */
import { faceCount, type Mesh } from "../../mesh/mesh.js";

/** The shader's single precision may put a pixel this far into the next bin. */
const MARGIN = 5e-7;
/** A bin with more cells is divided. Fewer would mainly swell the table round the poles of a lat-lon grid. */
const CROWDED = 24;
export const MAX_DEPTH = 6;
/** Cells are cut off at this height above a panel's horizon, where its projection is infinite. */
const HORIZON = 1e-3;

class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.data = new Int32Array(capacity);
  }

  /** Adds `count` entries, and returns the place of the first. */
  extend(count: number): number {
    if (this.length + count > this.data.length) {
      const longer = new Int32Array(2 * (this.length + count));
      longer.set(this.data);
      this.data = longer;
    }
    this.length += count;
    return this.length - count;
  }
}

/** A square of a panel, the cells that reach it, and the place of its entry. */
interface Bin {
  readonly entry: number;
  readonly panel: number;
  readonly left: number;
  readonly bottom: number;
  readonly width: number;
  readonly depth: number;
  readonly faces: Int32Array;
}

/** Indexes the faces of `mesh`. `points` are its vertices as the shader has them, four numbers each. */
export function indexCells(mesh: Mesh, points: Float32Array): Int32Array {
  const faces = faceCount(mesh);
  // Memory that is never touched costs nothing, and growing costs a copy.
  const table = new IntList(8 * faces + 2 ** 20);
  const runs = new IntList(8 * faces);
  table.extend(6);
  const queue: Bin[] = Array.from({ length: mesh.surface === "sphere" ? 6 : 1 }, (_, panel) => ({
    entry: panel,
    panel,
    left: -1,
    bottom: -1,
    width: 2,
    depth: 1,
    faces: facesOnPanel(mesh, points, panel),
  }));
  const binsPerFace = Math.min(16, Math.max(1, 3e5 / faces));
  // Cells that lie on top of one another are never told apart, however fine the bins.
  const budget = 16 * faces + 2 ** 22;
  const outline = new PanelPolygon(mesh, points);
  for (const bin of queue) {
    if (bin.faces.length === 0) continue;
    if (bin.depth > 1 && table.length > budget) {
      addList(table, bin.entry, bin.faces, 0, bin.faces.length);
      continue;
    }
    const k = Math.ceil(Math.sqrt(bin.faces.length * (bin.depth === 1 ? binsPerFace : 1)));
    const { starts, members } = distribute(outline, bin, k, runs);
    const grid = table.extend(1 + k * k);
    table.data[bin.entry] = -grid;
    table.data[grid] = k;
    const width = bin.width / k;
    const mayDivide = bin.depth < MAX_DEPTH && width > 4 * MARGIN;
    for (let b = 0; b < k * k; b++) {
      const entry = grid + 1 + b;
      if (mayDivide && starts[b + 1] - starts[b] > CROWDED) {
        const [left, bottom] = [bin.left + (b % k) * width, bin.bottom + Math.floor(b / k) * width];
        const inside = members.subarray(starts[b], starts[b + 1]);
        queue.push({ entry, panel: bin.panel, left, bottom, width, depth: bin.depth + 1, faces: inside });
      } else addList(table, entry, members, starts[b], starts[b + 1]);
    }
  }
  return table.data.subarray(0, table.length);
}

function addList(table: IntList, entry: number, members: Int32Array, from: number, to: number): void {
  if (from === to) return;
  const place = table.extend(to - from);
  const { data } = table;
  for (let i = from; i < to; i++) data[place + i - from] = i + 1 < to ? members[i] : ~members[i];
  data[entry] = place;
}

/** The faces that are not wholly beyond one side of a panel. Panel p looks along axis p / 2, backwards if p is odd. */
function facesOnPanel(mesh: Mesh, points: Float32Array, panel: number): Int32Array {
  const { faceOffsets, faceVertices } = mesh;
  const beyond = new Uint8Array(points.length / 4);
  const axis = panel >> 1;
  for (let i = 0; mesh.surface === "sphere" && i < beyond.length; i++) {
    const u = points[4 * i + ((axis + 1) % 3)];
    const v = points[4 * i + ((axis + 2) % 3)];
    const w = (panel & 1 ? -1 : 1) * points[4 * i + axis] + MARGIN;
    beyond[i] = (u > w ? 1 : 0) | (u < -w ? 2 : 0) | (v > w ? 4 : 0) | (v < -w ? 8 : 0);
  }
  const found = new Int32Array(faceCount(mesh));
  let count = 0;
  for (let face = 0; face < found.length; face++) {
    let shared = 15;
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) shared &= beyond[faceVertices[side]];
    if (shared === 0) found[count++] = face;
  }
  return found.subarray(0, count);
}

/** One face at a time, as a polygon on a panel. */
class PanelPolygon {
  readonly u: number[] = [];
  readonly v: number[] = [];
  size = 0;
  /** The result of `span`. */
  low = 0;
  high = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly points: Float32Array,
  ) {}

  trace(face: number, panel: number): void {
    const { points } = this;
    const { faceOffsets, faceVertices, surface } = this.mesh;
    const axis = surface === "sphere" ? panel >> 1 : 2;
    const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
    const sign = panel & 1 ? -1 : 1;
    this.size = 0;
    let a = 4 * faceVertices[faceOffsets[face + 1] - 1];
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const b = 4 * faceVertices[side];
      const from = surface === "sphere" ? sign * points[a + axis] : 1;
      const to = surface === "sphere" ? sign * points[b + axis] : 1;
      if (from > HORIZON !== to > HORIZON) {
        const t = (HORIZON - from) / (to - from);
        this.u[this.size] = ((1 - t) * points[a + first] + t * points[b + first]) / HORIZON;
        this.v[this.size++] = ((1 - t) * points[a + second] + t * points[b + second]) / HORIZON;
      }
      if (to > HORIZON) {
        this.u[this.size] = points[b + first] / to;
        this.v[this.size++] = points[b + second] / to;
      }
      a = b;
    }
  }

  /** The range of one coordinate over the whole polygon. */
  range(along: number[]): void {
    this.low = Number.POSITIVE_INFINITY;
    this.high = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < this.size; i++) this.include(along[i]);
  }

  /** The range of u over the part of the polygon from `bottom` to `top`. A thin, slanting cell fills few bins of its box. */
  span(bottom: number, top: number): void {
    const { u, v, size } = this;
    this.low = Number.POSITIVE_INFINITY;
    this.high = Number.NEGATIVE_INFINITY;
    for (let a = size - 1, b = 0; b < size; a = b++) {
      const slope = (u[b] - u[a]) / (v[b] - v[a]);
      if (v[b] >= bottom && v[b] <= top) this.include(u[b]);
      if (v[a] < bottom !== v[b] < bottom) this.include(u[a] + slope * (bottom - v[a]));
      if (v[a] > top !== v[b] > top) this.include(u[a] + slope * (top - v[a]));
    }
  }

  private include(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }
}

/**
 * Cuts `bin` into k × k. Part b is reached by the faces `members[starts[b]]` up to `starts[b + 1]`.
 * `runs` is room to note, for each row that a face crosses, the face and its first and last part.
 */
function distribute(
  outline: PanelPolygon,
  bin: Bin,
  k: number,
  runs: IntList,
): { starts: Int32Array; members: Int32Array } {
  const step = bin.width / k;
  const firstFrom = (origin: number): number => Math.max(0, Math.floor((outline.low - MARGIN - origin) / step));
  const lastFrom = (origin: number): number => Math.min(k - 1, Math.floor((outline.high + MARGIN - origin) / step));
  runs.length = 0;
  const starts = new Int32Array(k * k + 2);
  for (const face of bin.faces) {
    outline.trace(face, bin.panel);
    outline.range(outline.v);
    const firstRow = firstFrom(bin.bottom);
    const lastRow = lastFrom(bin.bottom);
    for (let row = firstRow; row <= lastRow; row++) {
      outline.span(bin.bottom + row * step - MARGIN, bin.bottom + (row + 1) * step + MARGIN);
      const from = row * k + firstFrom(bin.left);
      const to = row * k + lastFrom(bin.left);
      if (from > to) continue;
      const at = runs.extend(3);
      runs.data[at] = face;
      runs.data[at + 1] = from;
      runs.data[at + 2] = to;
      for (let b = from; b <= to; b++) starts[b + 2]++;
    }
  }
  for (let b = 2; b < starts.length; b++) starts[b] += starts[b - 1];
  const members = new Int32Array(starts[k * k + 1]);
  const { data, length } = runs;
  for (let at = 0; at < length; at += 3) {
    for (let b = data[at + 1]; b <= data[at + 2]; b++) members[starts[b + 1]++] = data[at];
  }
  return { starts, members };
}
