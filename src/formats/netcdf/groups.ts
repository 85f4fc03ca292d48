/** The groups of a NetCDF-4 file are shown as one, so each name must be distinct and each reference follow it. */
import type { Attributes } from "./dataset.js";

const REFERENCES =
  /^(coordinates|bounds|climatology|grid_mapping|formula_terms|cell_measures|ancillary_variables|mesh|\w+_(coordinates|connectivity|dimension))$/;

/** For each path, such as /forecast/t: its last part if it is in the root or the only one, and otherwise forecast_t. */
export function flatNames(paths: readonly string[]): Map<string, string> {
  const lastOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
  const uses = new Map<string, number>();
  for (const path of paths) uses.set(lastOf(path), (uses.get(lastOf(path)) ?? 0) + 1);
  const taken = new Set(uses.keys());
  return new Map(
    paths.map((path) => {
      if (path.lastIndexOf("/") === 0 || uses.get(lastOf(path)) === 1) return [path, lastOf(path)];
      let name = path.slice(1).replaceAll("/", "_");
      while (taken.has(name)) name += "_";
      taken.add(name);
      return [path, name];
    }),
  );
}

/** The attributes of the variable at `path`, with the variables that they name found as CF 2.7 says, and renamed. */
export function withFlatReferences(
  attributes: Attributes,
  path: string,
  names: ReadonlyMap<string, string>,
): Attributes {
  const resolve = (word: string): string => {
    const groups = path.split("/").slice(0, -1);
    for (let depth = word.startsWith("/") ? 0 : groups.length; depth >= 0; depth--) {
      const parts = groups.slice(0, depth);
      for (const part of word.split("/")) {
        if (part === "..") parts.pop();
        else if (part !== ".") parts.push(part);
      }
      const found = names.get(parts.join("/"));
      if (found) return found;
    }
    return word;
  };
  return Object.fromEntries(
    Object.entries(attributes).map(([key, value]) => [
      key,
      typeof value === "string" && REFERENCES.test(key) ? value.replace(/[^\s,:]+/g, resolve) : value,
    ]),
  );
}
