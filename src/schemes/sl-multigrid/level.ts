import type { Pair } from "../../model/staggered-flow.js";
import type { CGrid } from "../../spaces/c-grid/grid.js";
import { layersOf } from "./columns.js";

/** The unknowns at one time, or their rates of change. */
export interface Level {
  /** The wind, and then the scalars. */
  readonly all: Float64Array;
  readonly wind: Pair;
  readonly scalars: Float64Array;
  /** The same, layer by layer. */
  readonly winds: readonly Pair[];
  readonly sheets: readonly Float64Array[];
}

export function newLevel(c: CGrid, layers: number, scalarCount: number): Level {
  const [first, second] = [layers * c.u.size, layers * (c.u.size + c.v.size)];
  const all = c.pool.arena.doubles(second + scalarCount * c.scalar.size);
  const [u, v, scalars] = [all.subarray(0, first), all.subarray(first, second), all.subarray(second)];
  const north = layersOf(v, c.v);
  const winds = layersOf(u, c.u).map((east, k): Pair => [east, north[k]]);
  return { all, wind: [u, v], scalars, winds, sheets: layersOf(scalars, c.scalar) };
}
