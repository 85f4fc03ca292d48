/** What FESOM and ADCIRC share: numbered rows of nodes. */
import { reals } from "./list.js";
import type { Scanner } from "./scanner.js";
import { indexOfTags } from "./tags.js";

export interface NodeRows {
  /** Triples (x, y, 0). */
  readonly points: Float64Array;
  /** The number that each row begins with. */
  readonly numbers: Float64Array;
  /** The fourth number of each row. */
  readonly values: Float64Array;
  /** Reads a node's number, and returns its row. */
  readNode(scanner: Scanner): number;
}

/** Reads `count` rows of a node's number, its two coordinates and `value`. */
export function readNodeRows(scanner: Scanner, count: number, value: string): NodeRows {
  scanner.checkClaim(count, 8, "nodes");
  const [tags, points, values] = [1, 3, 1].map((width) => reals().reserve(width * count));
  for (let row = 0; row < count; row++) {
    scanner.row("a node");
    tags.push(scanner.integer("a node's number"));
    points.push(scanner.real("a node's first coordinate"));
    points.push(scanner.real("a node's second coordinate"));
    points.push(0);
    values.push(scanner.real(value));
    scanner.endRow();
  }
  const numbers = tags.toArray();
  const indexOf = indexOfTags(numbers, (tag) =>
    scanner.fail(`two of the nodes above have the number ${tag}. Renumber one`),
  );
  const readNode = (from: Scanner): number => {
    const tag = from.integer("a node's number");
    const index = indexOf(tag);
    return index >= 0 ? index : from.fail(`none of the ${count} nodes has the number ${tag}. Correct it`);
  };
  return { points: points.toArray(), numbers, values: values.toArray(), readNode };
}
