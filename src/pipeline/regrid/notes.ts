import type { Noting } from "../../base/errors.js";
import type { DataGrid } from "../../formats/data/data.js";
import type { GridMap } from "../../formats/maps/grid-map.js";
import type { Normalisation } from "../../regrid/choices.js";
import { isPartial } from "../../regrid/site-map.js";

/** Says what a map does that its user may not expect. */
export function noteCover(
  { method, matrix: { offsets }, target }: GridMap,
  { source, cells }: DataGrid,
  { note, normalisation }: Noting & { normalisation?: Normalisation },
): void {
  const { fractions, mask } = target;
  let [empty, partial, twice] = [0, 0, 0];
  for (let row = 0; row < fractions.length; row++) {
    if (offsets[row] === offsets[row + 1]) empty += Number(mask?.[row] !== 0);
    else if (fractions[row] > 1.001) twice++;
    else if (isPartial(fractions[row] + 1e-6)) partial++;
  }
  if (empty > 0) note?.(`${source} does not reach ${empty} of the ${fractions.length} places, which get no value`);
  if (partial > 0 && !normalisation && method.startsWith("conservative"))
    note?.(
      `${partial} cells are partly covered, and get the mean over that part. --normalisation destarea keeps the integral`,
    );
  if (twice > 0)
    note?.(`the cells of ${source} overlap, so its integral counts some places twice. orbmesh info shows where`);
  if (method === "conservative" && "mesh" in cells && cells.location === "node")
    note?.(
      "nodes are taken as small cells. --method conservative2 integrates their polynomials, under their own weights",
    );
}
