/** Banded matrices and their LU factors, in the rows that layout.ts describes. */

/** Square matrices, by number. `entry` is asked only for places in the band. */
export interface Bands {
  /** The diagonals below the main one, and above it. */
  readonly lower: number;
  readonly upper: number;
  entry(matrix: number, row: number, column: number): number;
}

/** One matrix. Its entry (i, j) is at `i * width + lower + j - i`. */
export interface BandMatrix {
  readonly lower: number;
  readonly upper: number;
  readonly width: number;
  readonly entries: Float64Array;
}

/** L is below the diagonal. Step i of the elimination first swaps row i with the one `swaps[i]` below it. */
export interface Factors extends BandMatrix {
  readonly swaps: Uint8Array;
}

/** Rows are swapped only for a pivot this much smaller than the best, as a swap widens the band. */
const THRESHOLD = 0.1;

/** The factors of a periodic matrix decay along it, and would end in subnormal numbers, which are slow. */
const NEGLIGIBLE = 1e-100;

/** A periodic matrix is folded, which makes it a plain banded one of twice the width. */
export function tabulate(bands: Bands, matrix: number, size: number, periodic: boolean): BandMatrix {
  const bandwidth = 2 * Math.max(bands.lower, bands.upper);
  const [lower, upper] = periodic ? [bandwidth, bandwidth] : [bands.lower, bands.upper];
  const width = lower + upper + 1;
  const entries = new Float64Array(size * width);
  for (let row = 0; row < size; row++) {
    for (let column = row - bands.lower; column <= row + bands.upper; column++) {
      const i = periodic ? folded(row, size) : row;
      const j = periodic ? folded(((column % size) + size) % size, size) : column;
      if (j >= 0 && j < size) entries[i * width + lower + j - i] += bands.entry(matrix, row, column);
    }
  }
  return { lower, upper, width, entries };
}

/** The place of an unknown in the order 0, n - 1, 1, n - 2, and so on. */
function folded(index: number, size: number): number {
  return 2 * index < size ? 2 * index : 2 * (size - index) - 1;
}

/** Gaussian elimination. Each candidate for a pivot is judged against the largest entry of its row. */
export function factor(matrix: BandMatrix, name: number): Factors {
  const { lower } = matrix;
  const size = matrix.entries.length / matrix.width;
  const width = matrix.width + lower;
  const entries = new Float64Array(size * width);
  const scales = new Float64Array(size);
  const swaps = new Uint8Array(size);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < matrix.width; k++) {
      entries[i * width + k] = matrix.entries[i * matrix.width + k];
      scales[i] = Math.max(scales[i], Math.abs(entries[i * width + k]));
    }
  }
  const at = (i: number, j: number): number => i * width + lower + j - i;
  const merit = (i: number, j: number): number => Math.abs(entries[at(i, j)]) / scales[i];
  let upper = matrix.upper;
  for (let j = 0; j < size; j++) {
    const last = Math.min(j + lower, size - 1);
    let best = j;
    for (let i = j + 1; i <= last; i++) if (merit(i, j) > merit(best, j)) best = i;
    if (!(merit(best, j) > 0)) throw new Error(`banded matrix ${name} is singular, or not finite, in column ${j}`);
    if (merit(j, j) < THRESHOLD * merit(best, j)) {
      swaps[j] = best - j;
      upper = Math.max(upper, matrix.upper + best - j);
      [scales[j], scales[best]] = [scales[best], scales[j]];
      for (let k = j; k <= j + upper; k++) {
        [entries[at(j, k)], entries[at(best, k)]] = [entries[at(best, k)], entries[at(j, k)]];
      }
    }
    for (let i = j + 1; i <= last; i++) {
      const ratio = flushed(entries[at(i, j)] / entries[at(j, j)]);
      entries[at(i, j)] = ratio;
      for (let k = j + 1; k <= j + upper; k++) entries[at(i, k)] -= ratio * entries[at(j, k)];
    }
  }
  return { lower, upper, width, entries, swaps };
}

/** Writes the rows that the kernels read, each of `pitch` doubles with `upper` of U. */
export function packFactors(factors: Factors, upper: number, pitch: number, packed: Float64Array): void {
  const { lower, width, entries, swaps } = factors;
  for (let i = 0; i < swaps.length; i++) {
    const diagonal = i * width + lower;
    packed[i * pitch] = 1 / entries[diagonal];
    for (let k = 1; k <= factors.upper; k++) packed[i * pitch + k] = flushed(entries[diagonal + k] / entries[diagonal]);
    for (let k = 1; k <= lower && i + k < swaps.length; k++) {
      packed[i * pitch + upper + k] = entries[diagonal + k * (width - 1)];
    }
    if (swaps[i]) packed[i * pitch + upper + lower + 1] = swaps[i];
  }
}

function flushed(ratio: number): number {
  return Math.abs(ratio) < NEGLIGIBLE ? 0 : ratio;
}
