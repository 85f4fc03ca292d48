/** The name of a grid of elements gives its size, so a run that cannot fit is refused before the grid is built. */
import { recipeOfName } from "../grids/names.js";
import type { Scheme } from "../model/scheme.js";
import { isGridName } from "../pipeline/make-grid.js";
import { checkWorkingMemory } from "../runtime/arena.js";
import { schemes } from "../schemes/schemes.js";
import { lookUp } from "./recipe.js";

/** The least working memory of a scheme on the grid `name`, under any settings. It is 0 where that is not known. */
export function leastWorkingBytes(name: string, scheme: string | Scheme = "dg"): number {
  const { n, order } = recipeOfName(name)?.options ?? {};
  if (order === undefined) return 0;
  const [faces, degree] = [6 * Number(n) ** 2, Number(order)];
  return lookUp("scheme", scheme, schemes).leastMemory?.(faces * (degree + 1) ** 2, faces * degree ** 2) ?? 0;
}

/** For a run in one process. `source` may also be a file. */
export function checkNamedGrid(source: string, scheme?: string | Scheme): void {
  if (isGridName(source)) checkWorkingMemory(leastWorkingBytes(source, scheme));
}
