/** Data for new variables, made a few rows at a time from a mesh's arrays. */
import { DEGREE } from "../../base/units.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Rows } from "./dataset.js";

/** Rows of `width` values, which `fill` puts into an array that is used again for the next rows. */
export function madeRows<T extends Float64Array | Int32Array>(
  array: new (length: number) => T,
  width: number,
  fill: (out: T, start: number, count: number) => void,
): Rows {
  let buffer = new array(0);
  return (start, count) => {
    if (buffer.length !== count * width) buffer = new array(count * width);
    fill(buffer, start, count);
    return buffer;
  };
}

/** Radians in [0, 2π), or degrees in [0, 360) if `unit` is DEGREE, as `toLonLat` gives them. */
export function longitudeOf(points: Float64Array, i: number, unit: number): number {
  const x = points[3 * i];
  const y = points[3 * i + 1];
  const lon = x === 0 && y === 0 ? 0 : Math.atan2(y, x) / unit;
  const east = lon < 0 ? lon + (2 * Math.PI) / unit : lon + 0;
  return east < (2 * Math.PI) / unit ? east : 0;
}

export function latitudeOf(points: Float64Array, i: number, unit: number): number {
  const x = points[3 * i];
  const y = points[3 * i + 1];
  return Math.atan2(points[3 * i + 2], Math.sqrt(x * x + y * y)) / unit;
}

export function longitudes(points: Float64Array, unit: number = DEGREE): Rows {
  return madeRows(Float64Array, 1, (out, start, count) => {
    for (let i = 0; i < count; i++) out[i] = longitudeOf(points, start + i, unit);
  });
}

export function latitudes(points: Float64Array, unit: number = DEGREE): Rows {
  return madeRows(Float64Array, 1, (out, start, count) => {
    for (let i = 0; i < count; i++) out[i] = latitudeOf(points, start + i, unit);
  });
}

/** The x, y or z of each point. */
export function component(points: Float64Array, k: number): Rows {
  return madeRows(Float64Array, 1, (out, start, count) => {
    for (let i = 0; i < count; i++) out[i] = points[3 * (start + i) + k];
  });
}

/** The length of the longest row of a ragged table. */
export function widestRow(offsets: Int32Array): number {
  let widest = 0;
  for (let row = 1; row < offsets.length; row++) widest = Math.max(widest, offsets[row] - offsets[row - 1]);
  return widest;
}

/** A ragged table of indices as rows of `width`, counting from `base`, with `fill` after the end of a short one. */
export function paddedRows(offsets: Int32Array, indices: Int32Array, width: number, base: number, fill: number): Rows {
  const padded = madeRows(Int32Array, width, (out, start, count) => {
    for (let row = 0; row < count; row++) {
      const from = offsets[start + row];
      const size = offsets[start + row + 1] - from;
      for (let k = 0; k < width; k++) out[row * width + k] = k < size ? indices[from + k] + base : fill;
    }
  });
  const isReady = base === 0 && indices.length === width * (offsets.length - 1);
  return isReady ? (start, count) => indices.subarray(start * width, (start + count) * width) : padded;
}

/** The number of entries in each row of a ragged table. */
export function rowSizes(offsets: Int32Array): Rows {
  return madeRows(Int32Array, 1, (out, start, count) => {
    for (let i = 0; i < count; i++) out[i] = offsets[start + i + 1] - offsets[start + i];
  });
}

/** 1, 2, 3 and so on. */
export function counting(): Rows {
  return madeRows(Int32Array, 1, (out, start, count) => {
    for (let i = 0; i < count; i++) out[i] = start + i + 1;
  });
}

export function concatenate<T extends Float64Array | Int32Array>(
  array: new (length: number) => T,
  parts: readonly ArrayLike<number>[],
): T {
  const whole = new array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** One angle of each corner. A face with fewer corners than the widest repeats its last. */
export function cornerRows(
  { vertices, faceOffsets, faceVertices }: Mesh,
  width: number,
  angleOf: typeof latitudeOf,
): Rows {
  const angles = new Float64Array(vertices.length / 3).map((_, vertex) => angleOf(vertices, vertex, DEGREE));
  return madeRows(Float64Array, width, (out, start, count) => {
    for (let row = 0; row < count; row++) {
      const last = faceOffsets[start + row + 1] - 1;
      for (let k = 0; k < width; k++)
        out[row * width + k] = angles[faceVertices[Math.min(faceOffsets[start + row] + k, last)]];
    }
  });
}
