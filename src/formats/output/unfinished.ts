/** A run that has not reached its end is never replaced. It is given another name. */
import { lstatSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { formatTime } from "../../base/units.js";
import { isClassic } from "../netcdf/classic.js";
import { headOf, isNetcdf, withDataset } from "../netcdf/open.js";
import { outsideJob } from "./job.js";
import { shortName } from "./target.js";

/** Such as "2 days of 5 days", if `path` is an unfinished run. */
export function progressOf(path: string): Promise<string | undefined> {
  return outsideJob(async () => {
    const head = headOf(path);
    // HDF5 is slow to load, so it is asked only about a file that shows some sign of being a run.
    if (!isClassic(head) && !(isNetcdf(head) && /orbmesh_run|planned_end/.test(Buffer.from(head).toString("latin1"))))
      return undefined;
    return withDataset(path, (dataset) => {
      const [time, end] = ["time", "planned_end"].map((name) =>
        "orbmesh_run" in dataset.attributes ? dataset.variables.get(name)?.read().at(-1) : undefined,
      );
      if (time === undefined || end === undefined) return undefined;
      return time < end * (1 - 1e-8) ? `${formatTime(time)} of ${formatTime(end)}` : undefined;
    });
  }).catch(() => undefined);
}

/** The first of run.unfinished.nc, run.unfinished-2.nc and so on that is free. */
export function asideName(path: string): string {
  const ending = extname(path).length <= 8 ? extname(path) : "";
  for (let k = 1; ; k++) {
    const name = `${shortName(basename(path, ending))}.unfinished${k > 1 ? `-${k}` : ""}${ending}`;
    if (!lstatSync(join(dirname(path), name), { throwIfNoEntry: false })) return join(dirname(path), name);
  }
}
