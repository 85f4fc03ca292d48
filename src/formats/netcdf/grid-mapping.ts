import { InputError } from "../../base/errors.js";
import type { ReadOptions } from "../read-options.js";
import type { RawMesh } from "../repair.js";
import type { CfGrid } from "./cf-grids.js";
import type { Dataset } from "./dataset.js";

export function readMapped(dataset: Dataset, { mapping }: CfGrid, _: ReadOptions): RawMesh {
  throw new InputError(`${dataset.path}: the grid_mapping "${mapping?.name}" is not one that orbmesh reads`);
}

export const readHealpix: typeof readMapped = readMapped;
