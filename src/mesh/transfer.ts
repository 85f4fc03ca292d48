/** Moving a polynomial from one set of points of each face to another. */

/** For each new point, the old points that count there and their weights. */
export type PointWeights = readonly { readonly sources: Int32Array; readonly weights: Float64Array }[];

/** A face's part in a transfer. */
export interface FaceTransfer {
  /** The global numbers of its old points and of its new ones. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly stencils: PointWeights;
}

/**
 * Weights that are zero but for rounding are left out. A point that both sets have then keeps its exact value, and a
 * missing value inside a face does not spread to its sides.
 */
export function stencilsOf(basis: (r: number, s: number) => Float64Array, points: Float64Array): PointWeights {
  return Array.from({ length: points.length / 2 }, (_, k) => {
    const values = basis(points[2 * k], points[2 * k + 1]);
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const hit = values.findIndex((value) => Math.abs(value - 1) < 1e-10);
    if (hit >= 0 && values.every((value, i) => i === hit || Math.abs(value) < 1e-10)) {
      return { sources: Int32Array.of(hit), weights: Float64Array.of(1) };
    }
    const sources = Int32Array.from(values.keys()).filter((i) => Math.abs(values[i]) > 1e-14 * largest);
    return { sources, weights: Float64Array.from(sources, (i) => values[i]) };
  });
}

/** The values at `count` new points, `width` numbers to a point. */
export function transfer(
  values: Float64Array,
  width: number,
  count: number,
  faces: number,
  partOf: (face: number) => FaceTransfer,
): Float64Array {
  const result = new Float64Array(width * count);
  const done = new Uint8Array(count);
  for (let face = 0; face < faces; face++) {
    const { from, to, stencils } = partOf(face);
    for (let point = 0; point < to.length; point++) {
      if (done[to[point]]) continue;
      done[to[point]] = 1;
      const { sources, weights } = stencils[point];
      for (let k = 0; k < width; k++) {
        // Differences from one value keep a constant exact, and lose less far from the origin.
        const base = values[width * from[sources[0]] + k];
        let change = 0;
        for (let i = 1; i < sources.length; i++) change += weights[i] * (values[width * from[sources[i]] + k] - base);
        result[width * to[point] + k] = base + change;
      }
    }
  }
  return result;
}

/** Row `row` of a table with offsets, as a view. */
export function rowOf(offsets: Int32Array, entries: Int32Array, row: number): Int32Array {
  return entries.subarray(offsets[row], offsets[row + 1]);
}
