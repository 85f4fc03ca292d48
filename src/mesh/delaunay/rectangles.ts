/** Sorts points of a plane into rectangles that hold about as many each. */
import KDBush from "kdbush";
import type { DelaunayPatch, PatchBounds } from "./patch.js";

type Memory = typeof ArrayBuffer | typeof SharedArrayBuffer;

interface Rectangles {
  /** The points, rectangle by rectangle, and the index that each had. */
  readonly xy: Float64Array;
  readonly ids: Int32Array;
  readonly patches: readonly DelaunayPatch[];
}

/** The points of the sample for each rectangle, with the one at a cut. */
const SAMPLED = 128;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Halves the set `depth` times, by x and y in turn. The cuts are a sample's medians, so each point is moved only once. */
export function rectangles(points: Float64Array, depth: number, Memory: Memory): Rectangles {
  const leaves = 2 ** depth;
  const { cuts, boxes } = cutsOf(points, leaves);
  const starts = new Int32Array(leaves + 1);
  const homes = homesOf(points, cuts, depth, starts.subarray(1));
  for (let k = 0; k < leaves; k++) starts[k + 1] += starts[k];
  const patches = boxes.map((box, k) => ({ start: starts[k], end: starts[k + 1], box }));
  const [xy, ids] = [new Float64Array(new Memory(points.byteLength)), new Int32Array(new Memory(4 * homes.length))];
  deal(points, homes, starts, xy, ids);
  return { xy, ids, patches };
}

/** Cut k has the children 2k and 2k + 1, from a root of 1. */
function cutsOf(points: Float64Array, leaves: number): { cuts: Float64Array; boxes: PatchBounds[] } {
  const sample = new KDBush(SAMPLED * leaves - 1, SAMPLED - 1);
  for (let k = 0; k < sample.numItems; k++) {
    // An even stride could fall on one column of a regular grid.
    const i = Math.floor((((k * GOLDEN_SHARE) % 1) * points.length) / 2);
    sample.add(points[2 * i], points[2 * i + 1]);
  }
  const { coords } = sample.finish();
  const cuts = new Float64Array(leaves);
  const split = (node: number, start: number, end: number, axis: number, box: PatchBounds): PatchBounds[] => {
    if (node >= leaves) return [box];
    const middle = (start + end - 1) >> 1;
    const cut = coords[2 * middle + axis];
    const [x0, y0, x1, y1] = box;
    cuts[node] = cut;
    return [
      ...split(2 * node, start, middle, 1 - axis, axis === 0 ? [x0, y0, cut, y1] : [x0, y0, x1, cut]),
      ...split(2 * node + 1, middle + 1, end, 1 - axis, axis === 0 ? [cut, y0, x1, y1] : [x0, cut, x1, y1]),
    ];
  };
  return { cuts, boxes: split(1, 0, sample.numItems, 0, [-Infinity, -Infinity, Infinity, Infinity]) };
}

/** Each point's rectangle. It goes a level at a time, so that no comparison waits for the one before. */
function homesOf(points: Float64Array, cuts: Float64Array, depth: number, counts: Int32Array): Int32Array {
  const homes = new Int32Array(points.length / 2).fill(1);
  for (let level = 0; level < depth; level++) descend(homes, points, cuts, level % 2);
  for (let i = 0; i < homes.length; i++) {
    homes[i] -= cuts.length;
    counts[homes[i]]++;
  }
  return homes;
}

function descend(nodes: Int32Array, points: Float64Array, cuts: Float64Array, axis: number): void {
  for (let i = 0; i < nodes.length; i++) nodes[i] = 2 * nodes[i] + +(points[2 * i + axis] >= cuts[nodes[i]]);
}

function deal(points: Float64Array, homes: Int32Array, next: Int32Array, xy: Float64Array, ids: Int32Array): void {
  for (let i = 0; i < homes.length; i++) {
    const place = next[homes[i]]++;
    xy[2 * place] = points[2 * i];
    xy[2 * place + 1] = points[2 * i + 1];
    ids[place] = i;
  }
}
