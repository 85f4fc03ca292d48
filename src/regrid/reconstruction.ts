/** A quadratic in each cell that keeps its mean, and fits its neighbours' means by least squares (Barth and Frederickson 1990). */
import { checkCapacity } from "../base/capacity.js";
import { cross, eastNorth, normalise, type Vec3 } from "../sphere/vector.js";
import { FRAME, QUADRATIC } from "./bases.js";
import { type Cells, ownersOf } from "./cells.js";
import { neighboursIn } from "./neighbours.js";
import { cubatureFor } from "./overlap-job.js";
import { POINT, regionsOf } from "./region-cubature.js";

/** The terms of the quadratic after the constant. */
export const TERMS = QUADRATIC - 1;

/** Cell c has the neighbours from `offsets[c]` up to `offsets[c + 1]`. */
export interface Reconstruction {
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** For each neighbour, what its excess over the cell's own value adds to each term. */
  readonly coefficients: Float64Array;
}

/** Each cell's frame, and the covariance of its points: xx, xy, xz, yy, yz and zz. */
export interface CellMoments {
  readonly frames: Float64Array;
  readonly covariances: Float64Array;
}

/** A fit whose coefficients sum to more than this in size has too few neighbours, or lopsided ones. Squares give 0.8. */
const MOST_GAIN = 3;

export function momentsOf(cells: Cells): CellMoments {
  const count = cells.areas.length;
  checkCapacity(`a second-order map from ${count} cells`, 600 * count, 8 * TERMS * count);
  const [cubature, regions, owners] = [cubatureFor(cells, 2), regionsOf(cells), ownersOf(cells)];
  const onSphere = !("vertices" in regions) || regions.surface === "sphere";
  // The sums are about a cell's first point, which stands in its frame with the sums of the offsets.
  const [frames, covariances, totals] = [FRAME, 6, 1].map((width) => new Float64Array(width * count));
  const started = new Uint8Array(count);
  for (let piece = 0; piece < (owners?.length ?? count); piece++) {
    const cell = owners ? owners[piece] : piece;
    const [f, c] = [FRAME * cell, 6 * cell];
    const { points, filled } = cubature.over(regions, piece);
    if (!started[cell] && filled > 0) for (let k = 0; k < 3; k++) frames[f + k] = points[k];
    if (filled > 0) started[cell] = 1;
    for (let at = 0; at < filled; at += POINT) {
      totals[cell] += points[at + 3];
      for (let i = 0, k = c; i < 3; i++) {
        const weighted = points[at + 3] * (points[at + i] - frames[f + i]);
        frames[f + 3 + i] += weighted;
        for (let j = i; j < 3; j++) covariances[k++] += weighted * (points[at + j] - frames[f + j]);
      }
    }
  }
  for (let cell = 0; cell < count; cell++) {
    if (totals[cell] > 0) finishFrame({ frames, covariances }, cell, totals[cell], onSphere);
  }
  return { frames, covariances };
}

function finishFrame({ frames, covariances }: CellMoments, cell: number, total: number, onSphere: boolean): void {
  const [f, c] = [FRAME * cell, 6 * cell];
  for (let i = 0, k = c; i < 3; i++) {
    for (let j = i; j < 3; j++, k++)
      covariances[k] = (covariances[k] - (frames[f + 3 + i] * frames[f + 3 + j]) / total) / total;
    frames[f + i] += frames[f + 3 + i] / total;
  }
  const up: Vec3 = onSphere ? normalise([frames[f], frames[f + 1], frames[f + 2]]) : [0, 0, 1];
  const [east] = eastNorth(up);
  const north = cross(up, east);
  for (let k = 0; k < 3; k++) [frames[f + 3 + k], frames[f + 6 + k]] = [east[k], north[k]];
  const a = covariance(covariances, c, frames, f + 3, f + 3);
  const b = covariance(covariances, c, frames, f + 3, f + 6);
  const rest = covariance(covariances, c, frames, f + 6, f + 6) - (b * b) / a;
  const isSound = a > 0 && rest > 0;
  for (let k = 0; k < 3; k++) {
    frames[f + 3 + k] = isSound ? east[k] / Math.sqrt(a) : 0;
    frames[f + 6 + k] = isSound ? (north[k] - (b / a) * east[k]) / Math.sqrt(rest) : 0;
  }
}

/** Of the coordinates along the two axes that start at `u` and `v`. */
function covariance(c: Float64Array, at: number, p: Float64Array, u: number, v: number): number {
  return (
    p[u] * (c[at] * p[v] + c[at + 1] * p[v + 1] + c[at + 2] * p[v + 2]) +
    p[u + 1] * (c[at + 1] * p[v] + c[at + 3] * p[v + 1] + c[at + 4] * p[v + 2]) +
    p[u + 2] * (c[at + 2] * p[v] + c[at + 4] * p[v + 1] + c[at + 5] * p[v + 2])
  );
}

/** Where the neighbours do not fix a quadratic, as on a coast, it is linear, or else constant. */
export function reconstruction(cells: Cells, { frames, covariances }: CellMoments, mask?: Uint8Array): Reconstruction {
  const count = cells.areas.length;
  const onSphere = !("pieces" in cells) || cells.pieces.surface === "sphere";
  const neighboursOf = neighboursIn(cells);
  const takesPart = (cell: number): boolean => mask?.[cell] !== 0 && cells.areas[cell] > 0;
  const offsets = new Int32Array(count + 1);
  let [neighbours, coefficients] = [new Int32Array(8 * count), new Float64Array(8 * TERMS * count)];
  let means = new Float64Array(0);
  const found = new Set<number>();
  for (let cell = 0; cell < count; cell++) {
    const [start, f] = [offsets[cell], FRAME * cell];
    found.clear();
    if (takesPart(cell)) neighboursOf(cell, found);
    if (start + found.size > neighbours.length) {
      const [few, old] = [neighbours, coefficients];
      neighbours = new Int32Array(Math.ceil(1.6 * (start + found.size)));
      coefficients = new Float64Array(TERMS * neighbours.length);
      neighbours.set(few);
      coefficients.set(old);
    }
    if (means.length < TERMS * found.size) means = new Float64Array(2 * TERMS * found.size);
    let size = 0;
    for (const other of found) {
      const g = FRAME * other;
      const cosine = frames[f] * frames[g] + frames[f + 1] * frames[g + 1] + frames[f + 2] * frames[g + 2];
      // A frame's coordinates fold back beyond its horizon.
      if (other === cell || !takesPart(other) || (onSphere && cosine < 0.25)) continue;
      let [xi, eta] = [0, 0];
      for (let k = 0; k < 3; k++) {
        xi += (frames[g + k] - frames[f + k]) * frames[f + 3 + k];
        eta += (frames[g + k] - frames[f + k]) * frames[f + 6 + k];
      }
      const at = TERMS * size;
      means[at] = xi;
      means[at + 1] = eta;
      means[at + 2] = xi * xi + covariance(covariances, 6 * other, frames, f + 3, f + 3) - 1;
      means[at + 3] = xi * eta + covariance(covariances, 6 * other, frames, f + 3, f + 6);
      means[at + 4] = eta * eta + covariance(covariances, 6 * other, frames, f + 6, f + 6) - 1;
      neighbours[start + size++] = other;
    }
    const fits =
      leastSquares(means, size, TERMS, coefficients, TERMS * start) ||
      leastSquares(means, size, 2, coefficients, TERMS * start);
    offsets[cell + 1] = start + (fits ? size : 0);
  }
  return { offsets, neighbours, coefficients };
}

const factor = new Float64Array(TERMS * TERMS);

/** Near neighbours count far more, which keeps the fit compact. */
function weightOf(means: Float64Array, at: number): number {
  const squared = 1 + means[at] * means[at] + means[at + 1] * means[at + 1];
  return 1 / (squared * squared * squared * squared);
}

/** Solves the normal equations for the first `terms` terms by Cholesky's method, and says whether that was sound. */
function leastSquares(means: Float64Array, size: number, terms: number, out: Float64Array, start: number): boolean {
  if (size < terms) return false;
  factor.fill(0);
  for (let at = 0; at < TERMS * size; at += TERMS) {
    const weight = weightOf(means, at);
    for (let i = 0; i < terms; i++) {
      for (let j = 0; j <= i; j++) factor[TERMS * i + j] += weight * means[at + i] * means[at + j];
    }
  }
  for (let i = 0; i < terms; i++) {
    for (let j = 0; j <= i; j++) {
      const whole = factor[TERMS * i + j];
      let rest = whole;
      for (let k = 0; k < j; k++) rest -= factor[TERMS * i + k] * factor[TERMS * j + k];
      if (i === j && !(rest > 1e-8 * whole)) return false;
      factor[TERMS * i + j] = i === j ? 1 / Math.sqrt(rest) : rest * factor[TERMS * j + j];
    }
  }
  let gain = 0;
  for (let at = 0, to = start; at < TERMS * size; at += TERMS, to += TERMS) {
    const weight = weightOf(means, at);
    for (let i = 0; i < TERMS; i++) {
      let rest = weight * means[at + i];
      for (let k = 0; k < i; k++) rest -= factor[TERMS * i + k] * out[to + k];
      out[to + i] = rest * factor[TERMS * i + i];
    }
    for (let i = terms - 1; i >= 0; i--) {
      let rest = out[to + i];
      for (let k = i + 1; k < terms; k++) rest -= factor[TERMS * k + i] * out[to + k];
      out[to + i] = rest * factor[TERMS * i + i];
      gain += Math.abs(out[to + i]);
    }
  }
  return gain <= MOST_GAIN;
}
