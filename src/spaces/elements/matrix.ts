import type { Dense } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import { Matrix } from "./layout.js";

/** Stores a matrix of two rows or more for the kernels, and returns its address. With `alongS`, it is their tensor product. */
export function storeMatrix(arena: Arena, matrix: Dense, alongS?: Dense): number {
  return store(arena, matrix, alongS, false);
}

/** Stores a derivative along a line of symmetric nodes, for `differentiateSquare`. */
export function storeLineDerivative(arena: Arena, matrix: Dense): number {
  return store(arena, matrix, undefined, true);
}

function fold({ rows: n, data }: Dense): Float64Array {
  const half = Math.ceil(n / 2);
  const entries: number[] = [];
  for (let i = 0; i < half; i++) {
    const [row, isMiddle] = [data.subarray(i * n, (i + 1) * n), 2 * i + 1 === n];
    // The middle value of a line is added to itself, so its entry is halved once more.
    for (let k = 0; k < half; k++) entries.push(isMiddle ? 0 : (row[k] + row[n - 1 - k]) / (2 * k + 1 === n ? 4 : 2));
    for (let k = 0; k < n - half; k++) entries.push((row[k] - row[n - 1 - k]) / 2);
  }
  return Float64Array.from(entries.flatMap((entry) => [entry, entry]));
}

function store(arena: Arena, matrix: Dense, alongS: Dense | undefined, folded: boolean): number {
  const { rows, columns, data } = matrix;
  const entries = arena.doubles(2 * Math.ceil(rows / 2) * columns);
  for (let panel = 0, at = 0; panel < rows; panel += 2) {
    const row = Math.min(panel, rows - 2);
    for (let column = 0; column < columns; column++) {
      entries[at++] = data[row * columns + column];
      entries[at++] = data[(row + 1) * columns + column];
    }
  }
  return arena.plan(Matrix.Slots, {
    [Matrix.Rows]: rows,
    [Matrix.Columns]: columns,
    [Matrix.Entries]: entries.byteOffset,
    [Matrix.AlongS]: alongS ? storeMatrix(arena, alongS) : 0,
    [Matrix.Folded]: folded ? arena.store(fold(matrix)) : 0,
  }).address;
}
