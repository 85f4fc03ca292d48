/** A whole run, from one container to another. */
import { statSync } from "node:fs";
import { InputError, type Noting, RunError } from "../base/errors.js";
import { contentOf } from "./netcdf/copy.js";
import { withDataset, writeDataset } from "./netcdf/file.js";
import { versionOf } from "./output/job.js";
import { allowUpdate, writeTogether } from "./output/replace.js";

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
      await writeDataset(to, { ...contentOf(dataset), recordDimension: dataset.recordDimension ?? "time" }, options);
      if (version() !== before) throw new RunError(`${from} changed while it was copied. Let its run end first`);
    });
  });
}
