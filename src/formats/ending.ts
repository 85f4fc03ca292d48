/** File names whose ending promises another format than the file has. */
import { extname } from "node:path";
import type { Note } from "../base/errors.js";

/** The ending of `path`, if it may name a format and that is not NetCDF. One of digits, as in `run.0001`, names none. */
export function foreignEnding(path: string): string | undefined {
  const ending = extname(path).toLowerCase();
  return /^\.[a-z\d]*[a-z][a-z\d]*$/.test(ending) && !/^\.(nc[34]?|cdf|netcdf)$/.test(ending) ? ending : undefined;
}

/** For `what`, such as "a run", that has no other format. */
export function noteNetcdfOnly(what: string, path: string, note?: Note): void {
  const ending = foreignEnding(path);
  if (ending) note?.(`${what} is always NetCDF, and so is ${path}, though it ends in ${ending}`);
}
