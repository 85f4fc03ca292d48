/** What the source holds within each cell of the target, beyond its mean. */
import type { Side } from "../conserve.js";
import { findOverlaps, type Overlap } from "../overlaps.js";
import { cellsRound } from "../sites.js";

/** Areas that differ by less than this share are a tie. */
const TIE = 1e-12;

function forEachPart(source: Side, target: Side, visit: Overlap): void {
  findOverlaps(cellsRound(target.sites), cellsRound(source.sites), (cell, from, area) => {
    if (!Number.isNaN(source.values[from])) visit(cell, source.values[from], area);
  });
}

/** The variance over the part of each cell that has data, weighted by area. A cell with none has NaN. */
export function subgridVariance(source: Side, target: Side): Float64Array {
  const [areas, means, squares] = [0, 1, 2].map(() => new Float64Array(target.values.length));
  // West's (1979) update, which keeps its digits where the mean is far greater than the spread.
  forEachPart(source, target, (cell, value, area) => {
    const gap = value - means[cell];
    const total = areas[cell] + area;
    if (total === 0) return;
    means[cell] += gap * (area / total);
    squares[cell] += gap * gap * area * (areas[cell] / total);
    areas[cell] = total;
  });
  return squares.map((square, cell) => Math.max(0, square / areas[cell]));
}

/** The value that covers most of each cell, and in a tie the least. A cell with no data keeps what it has. */
export function majority(source: Side, target: Side): Float64Array {
  // The categories met in each cell, as linked lists.
  const heads = new Int32Array(target.values.length).fill(-1);
  const [following, categories, areas]: number[][] = [[], [], []];
  forEachPart(source, target, (cell, value, area) => {
    let at = heads[cell];
    while (at >= 0 && categories[at] !== value) at = following[at];
    if (at >= 0) areas[at] += area;
    else {
      following.push(heads[cell]);
      categories.push(value);
      heads[cell] = areas.push(area) - 1;
    }
  });
  return target.values.map((kept, cell) => {
    let [most, chosen] = [0, Number.POSITIVE_INFINITY];
    for (let at = heads[cell]; at >= 0; at = following[at]) most = Math.max(most, areas[at]);
    for (let at = heads[cell]; at >= 0; at = following[at])
      if (areas[at] >= most * (1 - TIE)) chosen = Math.min(chosen, categories[at]);
    return most > 0 ? chosen : kept;
  });
}
