/** A whole run, from one container to another. */
import { statSync } from "node:fs";
import { InputError, type Noting, RunError } from "../base/errors.js";
import type { Content, Dataset, NewVariable } from "./netcdf/dataset.js";
import { withDataset, writeDataset } from "./netcdf/file.js";
import { versionOf } from "./output/job.js";
import { allowUpdate, writeTogether } from "./output/replace.js";

const WRITABLE: readonly string[] = ["byte", "char", "short", "int", "float", "double"];

/** Copies a run with all its levels and its state, as compressed NetCDF-4 or as classic NetCDF. `to` may be `from`. */
export function copyRun(from: string, to: string, options: Noting & { compress?: boolean } = {}): Promise<void> {
  return writeTogether(options, async (job) => {
    const version = (): string | undefined => {
      const stats = statSync(from, { bigint: true, throwIfNoEntry: false });
      return stats && versionOf(stats);
    };
    await withDataset(from, async (dataset) => {
      if (!("orbmesh_run_format" in dataset.attributes))
        throw new InputError(`${from} is not a run file. Make one with orbmesh solve -o`);
      const before = version();
      allowUpdate(job, from, () => []);
      await writeDataset(to, contentOf(dataset), options);
      if (version() !== before) throw new RunError(`${from} changed while it was copied. Let its run end first`);
    });
  });
}

/** The values stay in the file until they are written, a few rows at a time. */
function contentOf({ dimensions, recordDimension, attributes, variables }: Dataset): Content {
  return {
    dimensions: Object.fromEntries(dimensions),
    recordDimension: recordDimension ?? "time",
    attributes,
    variables: [...variables.values()].map((variable) => ({
      name: variable.name,
      type: (WRITABLE.includes(variable.type) ? variable.type : "double") as NewVariable["type"],
      dimensions: variable.dimensions,
      attributes: variable.attributes,
      data: (start, count) => variable.read(start, count),
    })),
  };
}
