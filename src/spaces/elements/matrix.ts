import type { Dense } from "../../numerics/dense.js";
import type { BoundTo, Host } from "../../runtime/kernels.js";
import { DerivativeArgs, MatrixArgs, OperatorArgs } from "./arguments.js";
import type { ElementOperator } from "./quadrature.js";

export function storeOperator(host: Host, [alongR, alongS]: ElementOperator): BoundTo<typeof OperatorArgs> {
  return OperatorArgs.bind(host, {
    alongR: storeMatrix(host, alongR),
    alongS: alongS ? storeMatrix(host, alongS) : null,
  });
}

/** Stores a triangle's two derivatives or, for a square, the one along a line of symmetric nodes. */
export function storeDerivative(host: Host, r: Dense, s?: Dense): BoundTo<typeof DerivativeArgs> {
  const first = storeMatrix(host, r);
  if (s) return DerivativeArgs.bind(host, { r: first, s: storeMatrix(host, s) });
  return DerivativeArgs.bind(host, { r: first.set({ folded: host.arena.copyOf(fold(r)) }), s: null });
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

/** The matrix has two rows or more. */
export function storeMatrix(host: Host, { rows, columns, data }: Dense): BoundTo<typeof MatrixArgs> {
  const entries = host.arena.doubles(2 * Math.ceil(rows / 2) * columns);
  for (let panel = 0, at = 0; panel < rows; panel += 2) {
    const row = Math.min(panel, rows - 2);
    for (let column = 0; column < columns; column++) {
      entries[at++] = data[row * columns + column];
      entries[at++] = data[(row + 1) * columns + column];
    }
  }
  return MatrixArgs.bind(host, { rows, columns, entries, folded: null });
}
