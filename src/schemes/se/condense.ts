import { type Dense, dense, invert, multiply } from "../../numerics/dense.js";

/** The static condensation of a symmetric matrix onto its first `rim` unknowns, as `SeArgs` describes it. */
export function condense({ rows: size, data }: Dense, rim: number): { elimination: Dense; condensed: Dense } {
  const inner = size - rim;
  const part = (row: number, rows: number, column: number, columns: number): Dense =>
    dense(rows, columns, (i, j) => data[(row + i) * size + column + j]);
  const inverse = invert(part(rim, inner, rim, inner));
  const coupling = multiply(part(0, rim, rim, inner), inverse);
  const through = multiply(coupling, part(rim, inner, 0, rim)).data;
  return {
    elimination: dense(size, inner, (i, j) =>
      i < rim ? -coupling.data[i * inner + j] : inverse.data[(i - rim) * inner + j],
    ),
    condensed: dense(rim, rim, (i, j) => data[i * size + j] - through[i * rim + j]),
  };
}
