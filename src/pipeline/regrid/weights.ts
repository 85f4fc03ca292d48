import { availableParallelism } from "node:os";
import { noteNetcdfOnly } from "../../formats/ending.js";
import { writeMapFile } from "../../formats/maps/write.js";
import { checkOutputs, writeTogether } from "../../formats/output/replace.js";
import type { ReadOptions } from "../../formats/read-options.js";
import type { Location } from "../../mesh/mesh.js";
import type { MapConvention, Normalisation, RemapMethod } from "../../regrid/choices.js";
import { openGrid } from "../open-data.js";
import { makeMap } from "./make-map.js";
import { noteCover } from "./notes.js";

export interface WeightsOptions extends ReadOptions {
  /** By default conservative, or linear if either side is only a set of points. */
  method?: RemapMethod;
  normalisation?: Normalisation;
  /** The places of the source and of the target: by default nodes, the points of a ring grid, or else faces. */
  from?: Location;
  at?: Location;
  /** By default `both`, which every tool reads. */
  weightsFormat?: MapConvention;
  threads?: number;
  compress?: boolean;
  /** A line for the file's history. */
  history?: string;
}

/** Writes the map from one grid to another. Each is a file or a grid's name. */
export function writeWeights(
  source: string,
  target: string,
  output: string,
  options: WeightsOptions = {},
): Promise<void> {
  const { method, normalisation, from, at, weightsFormat, threads, compress, history, ...reading } = options;
  return writeTogether(options, async () => {
    checkOutputs(output);
    noteNetcdfOnly("a map", output, options.note);
    const grids = [
      await openGrid(source, { ...reading, at: from }, "--from"),
      await openGrid(target, { ...reading, at }),
    ];
    const map = await makeMap(grids[0], grids[1], { method, normalisation }, threads ?? availableParallelism());
    await writeMapFile(output, map, { convention: weightsFormat ?? "both", normalisation, history, compress });
    noteCover(map, grids[0], options);
  });
}
