/** Smoothing of quadrilaterals on the sphere, which lowers their greatest distortion. */
import type { Mesh } from "../../mesh/mesh.js";
import { edgesOf, type Fans, fansOf } from "../../mesh/topology.js";
import { chord, eastNorth, pointAt } from "../../sphere/vector.js";
import { sideAfter } from "./templates.js";

/** Vertices move if they are within this many edges of a transition. */
const RINGS = 3;
/** The weight of a corner's being narrower than the finest faces, which would shorten a model's step. */
const SIZE_WEIGHT = 16;
/** A vertex that moves by less than this share of an edge leaves its neighbours at rest. */
const SETTLED = 1e-3;

/**
 * The vertices of a closed mesh after `sweeps` sweeps over those near the `transitions`. Each takes a Newton step on the
 * sum of a high power of the condition number of the corners that it moves, so the worst corner counts most, and no
 * step folds a face.
 */
export function smoothedVertices(mesh: Mesh, transitions: ReadonlySet<number>, sweeps: number): Float64Array {
  const { faceVertices } = mesh;
  const points = mesh.vertices.slice();
  const fans = fansOf(mesh, edgesOf(mesh));
  const { offsets, sides } = fans;
  const free = verticesNear(mesh, fans, transitions);
  let squarings = 0;
  /** The square of the width of the narrowest face that is no transition, and that of the last corner measured. */
  let [narrowest, width] = [0, 0];

  /** With J for the Jacobian at a corner, its condition number is |J|² / (2 det J): 1 for a square. */
  function cornerEnergy(side: number): number {
    const p = 3 * faceVertices[side];
    const a = 3 * faceVertices[sideAfter(side, 1)];
    const b = 3 * faceVertices[sideAfter(side, 3)];
    const ax = points[a] - points[p];
    const ay = points[a + 1] - points[p + 1];
    const az = points[a + 2] - points[p + 2];
    const bx = points[b] - points[p];
    const by = points[b + 1] - points[p + 1];
    const bz = points[b + 2] - points[p + 2];
    const area =
      points[p] * (ay * bz - az * by) + points[p + 1] * (az * bx - ax * bz) + points[p + 2] * (ax * by - ay * bx);
    if (!(area > 0)) return Number.POSITIVE_INFINITY;
    const squares = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz;
    width = (2 * area * area) / squares;
    const shortfall = Math.max(0, narrowest / width - 1);
    let energy = squares / (2 * area) + SIZE_WEIGHT * shortfall * shortfall;
    for (let k = 0; k < squarings; k++) energy *= energy;
    return energy;
  }

  function move(vertex: number): boolean {
    const from = pointAt(points, vertex);
    const [east, north] = eastNorth(from);
    const edge = chord(points, vertex, faceVertices[sideAfter(sides[offsets[vertex]], 1)]);
    /** It leaves the vertex at (x, y), in edges from where it was. */
    const energyAt = (x: number, y: number): number => {
      const scale = 1 / Math.sqrt(1 + edge * edge * (x * x + y * y));
      for (let k = 0; k < 3; k++) points[3 * vertex + k] = scale * (from[k] + edge * (x * east[k] + y * north[k]));
      let sum = 0;
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
        sum += cornerEnergy(sides[at]) + cornerEnergy(sideAfter(sides[at], 1)) + cornerEnergy(sideAfter(sides[at], 3));
      }
      return sum;
    };
    const h = 1e-4;
    const here = energyAt(0, 0);
    const [e, w, n, s] = [energyAt(h, 0), energyAt(-h, 0), energyAt(0, h), energyAt(0, -h)];
    const [xx, yy, xy] = [e + w - 2 * here, n + s - 2 * here, energyAt(h, h) - e - n + here];
    const factor = -h / (2 * (xx * yy - xy * xy));
    const [x, y] = [factor * (yy * (e - w) - xy * (n - s)), factor * (xx * (n - s) - xy * (e - w))];
    // A step past the least of one vertex's own energy spreads a change faster through the rest.
    for (const share of [1.5, 0.5, 0.1]) {
      if (energyAt(share * x, share * y) < here) return share * Math.sqrt(x * x + y * y) > SETTLED;
    }
    energyAt(0, 0);
    return false;
  }

  narrowest = faceVertices.reduce((least, _, side) => {
    if (transitions.has(side >> 2)) return least;
    cornerEnergy(side);
    return Math.min(least, width);
  }, Number.POSITIVE_INFINITY);
  const restless = new Uint8Array(offsets.length);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    // The power rises from 4 to 32, as Newton's steps on a high one are short.
    const wanted = 2 + Math.floor((4 * sweep) / sweeps);
    if (wanted > squarings) restless.fill(1);
    squarings = wanted;
    for (const vertex of free) {
      if (!restless[vertex]) continue;
      restless[vertex] = Number(move(vertex));
      for (let at = offsets[vertex]; restless[vertex] && at < offsets[vertex + 1]; at++) {
        for (let k = 1; k < 4; k++) restless[faceVertices[sideAfter(sides[at], k)]] = 1;
      }
    }
  }
  return points;
}

function verticesNear({ faceVertices }: Mesh, { offsets, sides }: Fans, faces: Iterable<number>): Int32Array {
  const near = new Set<number>();
  for (const face of faces) for (let k = 0; k < 4; k++) near.add(faceVertices[4 * face + k]);
  for (let ring = 0; ring < RINGS; ring++) {
    for (const vertex of [...near]) {
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) near.add(faceVertices[sideAfter(sides[at], 1)]);
    }
  }
  return Int32Array.from(near).sort();
}
