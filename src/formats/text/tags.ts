import { identity } from "../repair.js";

/**
 * A function from the number that a file gives a node or element to its place in the file, or -1. The tags may be in
 * any order and have gaps of any size. `repeated` is told of one that occurs twice.
 */
export function indexOfTags(tags: Float64Array, repeated: (tag: number) => never): (tag: number) => number {
  const { length } = tags;
  const first = tags[0];
  if (tags.every((tag, i) => tag === first + i))
    return (tag) => (tag >= first && tag < first + length ? tag - first : -1);
  const largest = tags.reduce((a, b) => Math.max(a, b));
  if (largest < 4 * length) {
    const table = new Int32Array(largest + 1).fill(-1);
    tags.forEach((tag, i) => {
      if (table[tag] >= 0) repeated(tag);
      table[tag] = i;
    });
    return (tag) => table[tag] ?? -1;
  }
  const order = tagOrder(tags);
  for (let i = 1; i < length; i++) if (tags[order[i]] === tags[order[i - 1]]) repeated(tags[order[i]]);
  return (tag) => {
    let [low, high] = [0, length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (tags[order[middle]] < tag) low = middle + 1;
      else high = middle;
    }
    return tags[order[low]] === tag ? order[low] : -1;
  };
}

/** The places of the tags, from the least to the greatest. */
export function tagOrder(tags: Float64Array): Int32Array {
  const order = identity(tags.length);
  return tags.every((tag, i) => i === 0 || tag >= tags[i - 1]) ? order : order.sort((a, b) => tags[a] - tags[b]);
}
