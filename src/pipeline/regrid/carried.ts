/** What a regridded file takes over from its source: attributes, dimensions, and the variables that are on no grid. */
import type { DataFile } from "../../formats/data/data.js";
import { type Attributes, textAttribute, type Variable } from "../../formats/netcdf/dataset.js";
import { readBlock } from "../../formats/netcdf/slices.js";
import type { StreamedVariable } from "../../formats/netcdf/streamed.js";

/** The index that is chosen along some dimensions. Each stays, with a length of 1. */
export type ChosenIndices = ReadonlyMap<string, number>;

/** These speak of the source's grid, of its values, or of its container. */
const OF_THE_SOURCE =
  /^(orbmesh_|CDI_grid|_(Chunk|Storage|Deflate|Shuffle|Endian|Netcdf4|NCProp|Quantize|Coordinate))|^(grid_mapping|grid_type|number_of_grid_in_reference|mesh|location|grid|cell_measures|actual_range|stagger)$/;
const OF_THE_FILE =
  /^(orbmesh_|_NCProp|geospatial_(lat|lon|bounds))|^(uuidOfHGrid|grid_file_uri|number_of_grid_used|featureType)$/;

function without(attributes: Attributes, pattern: RegExp): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => !pattern.test(name)));
}

/** `coordinates` keeps the names that are `copied`, and gains the target's. */
export function fieldAttributes(
  attributes: Attributes,
  copied: readonly Variable[],
  coordinates: readonly string[],
): Attributes {
  const named = textAttribute({ attributes }, "coordinates")?.split(/\s+/) ?? [];
  const all = [...named.filter((name) => copied.some((one) => one.name === name)), ...coordinates];
  return { ...without(attributes, OF_THE_SOURCE), coordinates: all.length > 0 ? all.join(" ") : undefined };
}

export function withoutValidRange(attributes: Attributes): Attributes {
  return without(attributes, /^valid_(min|max|range)$/);
}

export function fileAttributes({ dataset }: DataFile, history?: string): Attributes {
  const attributes = dataset?.attributes ?? {};
  const [conventions, earlier] = ["Conventions", "history"].map((name) => textAttribute({ attributes }, name));
  return {
    ...without(attributes, OF_THE_FILE),
    Conventions: /CF-\d+\.\d+/.exec(conventions ?? "")?.[0] ?? "CF-1.8",
    history: [history, earlier].filter(Boolean).join("\n") || undefined,
  };
}

export function copyOf(variable: Variable, chosen: ChosenIndices): StreamedVariable {
  const { name, type, dimensions, shape, attributes } = variable;
  const data = (start: number, count: number): ReturnType<Variable["read"]> =>
    dimensions.some((dimension) => chosen.has(dimension))
      ? readBlock(variable, {
          starts: dimensions.map((dimension, k) => chosen.get(dimension) ?? (k === 0 ? start : 0)),
          counts: dimensions.map((dimension, k) => (chosen.has(dimension) ? 1 : k === 0 ? count : shape[k])),
        })
      : variable.read(start, count);
  return { name, type, dimensions, attributes: without(attributes, /^_(Chunk|Netcdf4)/), data };
}
