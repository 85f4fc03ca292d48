/** The name of a grid of elements gives its size, so a run that cannot fit is refused before the grid is built. */
import { recipeOfName } from "../grids/names.js";
import type { Scheme } from "../model/scheme.js";
import { isGridName } from "../pipeline/make-grid.js";
import { checkWorkingMemory } from "../runtime/arena.js";
import { VECTOR } from "../runtime/layout.js";
import { DgNode } from "../schemes/dg/layout.js";
import { ENTRY, SePoint } from "../schemes/se/layout.js";
import { RECORD } from "../spaces/elements/layout.js";
import { COPIES } from "../time/runge-kutta.js";

/** Two time levels, the tendency and the surface. */
const SE_FIELDS = 4;

/** The least working memory of a scheme on the grid `name`, under any settings. It is 0 where that is not known. */
export function leastWorkingBytes(name: string, scheme: string | Scheme = "dg"): number {
  const { n = 0, order } = recipeOfName(name)?.options ?? {};
  if (order === undefined) return 0;
  const [faces, degree] = [6 * Number(n) ** 2, Number(order)];
  const pairNodes = (faces * (degree + 1) ** 2) / 2;
  if (scheme === "dg") return pairNodes * (COPIES * RECORD + VECTOR * DgNode.Size);
  return scheme === "se" ? pairNodes * VECTOR * SePoint.Size + faces * degree ** 2 * SE_FIELDS * ENTRY : 0;
}

/** For a run in one process. `source` may also be a file. */
export function checkNamedGrid(source: string, scheme?: string | Scheme): void {
  if (isGridName(source)) checkWorkingMemory(leastWorkingBytes(source, scheme));
}
