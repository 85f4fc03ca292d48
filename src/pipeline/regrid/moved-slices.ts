/** A variable's slices on the target, made a few at a time as the file asks for them. */
import type { DataGrid, DataVariable } from "../../formats/data/data.js";
import type { Packing } from "../../formats/maps/packing.js";
import type { Numbers, Variable } from "../../formats/netcdf/dataset.js";
import { missingValues } from "../../formats/netcdf/values.js";
import type { MapApplier } from "./applier.js";
import type { ChosenIndices } from "./carried.js";
import type { Vector } from "./variables.js";

export interface Move {
  readonly variable: DataVariable;
  /** The vector of which it is a part. */
  readonly vector?: Vector;
  readonly packing: Packing;
  readonly chosen: ChosenIndices;
  applierFor(grid: DataGrid): MapApplier;
  /** Is told of so many more slices. */
  advance(slices: number): void;
}

/** The indices in the source of a slice of the output. */
export function indicesOf({ dimensions, shape }: DataVariable, chosen: ChosenIndices, slice: number): number[] {
  const indices = dimensions.map((dimension) => chosen.get(dimension) ?? 0);
  for (let k = shape.length - 1, rest = slice; k >= 0; k--) {
    if (chosen.has(dimensions[k])) continue;
    indices[k] = rest % shape[k];
    rest = Math.floor(rest / shape[k]);
  }
  return indices;
}

/** The variable in its file, if its slices there are single precision that needs no unpacking, as most models write. */
function plainSingles({ stored, dimensions }: DataVariable, grid: DataGrid, packing: Packing): Variable | undefined {
  if (stored?.type !== "float" || packing.isPacked || packing.hasValidRange || grid.isReduced) return undefined;
  const isInOrder = stored.dimensions.join() === [...dimensions, ...grid.dimensions].join();
  return isInOrder && missingValues(stored).length <= 2 ? stored : undefined;
}

export function* movedSlices(move: Move, first: number, count: number, bigEndian: boolean): Generator<Numbers> {
  const { variable, vector, packing, chosen } = move;
  for (let next = first; next < first + count; ) {
    const batch = [indicesOf(variable, chosen, next++)];
    const grid = variable.grid(batch[0]);
    const applier = move.applierFor(grid);
    for (; batch.length < applier.lanes && next < first + count; next++) {
      const indices = indicesOf(variable, chosen, next);
      if (variable.grid(indices) !== grid) break;
      batch.push(indices);
    }
    const stored = vector || !applier.isLinear ? undefined : plainSingles(variable, grid, packing);
    if (stored) {
      const slices = batch.map((indices) => stored.read(0, undefined, indices));
      yield* applier.singles(slices, { marks: missingValues(stored), fill: packing.fill, bigEndian });
    } else {
      const [own, northward] = (vector ?? [variable]).map((one) => batch.map((indices) => one.read(indices)));
      const results = vector ? applier.vectors(own, northward, vector.indexOf(variable)) : applier.scalars(own);
      for (const values of results) yield packing.pack(values);
    }
    move.advance(batch.length);
  }
}
