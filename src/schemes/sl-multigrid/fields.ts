import type { StaggeredVector } from "../../model/staggered-flow.js";
import type { CGrid } from "../../spaces/c-grid/grid.js";
import type { TimeLevel } from "../../time/stepper.js";
import { layersOf } from "./columns.js";

/** The unknowns at one time, or their tendencies. */
export interface LayeredFields {
  readonly arrays: TimeLevel<"u" | "v" | "scalars">;
  readonly wind: StaggeredVector;
  readonly scalars: Float64Array;
  /** The same, layer by layer. */
  readonly winds: readonly StaggeredVector[];
  readonly sheets: readonly Float64Array[];
}

export function layeredFields(c: CGrid, layers: number, scalarCount: number): LayeredFields {
  const [u, v, scalars] = [c.allocate(c.u, layers), c.allocate(c.v, layers), c.allocate(c.scalar, scalarCount)];
  const north = layersOf(v, c.v);
  const winds = layersOf(u, c.u).map((east, k): StaggeredVector => [east, north[k]]);
  return { arrays: { u, v, scalars }, wind: [u, v], scalars, winds, sheets: layersOf(scalars, c.scalar) };
}
