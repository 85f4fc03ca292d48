/** NetCDF files in any container: CDF-1, CDF-2, CDF-5 or NetCDF-4. */

import { InputError } from "../../base/errors.js";
import { writeAll } from "../files.js";
import { replaceFile } from "../output/replace.js";
import { encodeClassic } from "./classic-encode.js";
import { loadHdf5 } from "./hdf5-library.js";
import type { StreamedContent } from "./streamed.js";

export { isNetcdf, openDataset, withDataset } from "./open.js";

/** Replaces `path` with a classic file or, if `compress` is set, a compressed NetCDF-4 one. */
export function writeDataset(
  path: string,
  content: StreamedContent,
  { compress }: { compress?: boolean } = {},
): Promise<void> {
  return replaceFile(path, async (descriptor, temporary) => {
    if (!compress) for (const bytes of encodeClassic(content)) writeAll(descriptor, bytes);
    else if (temporary === path) throw new InputError(`cannot write ${path}: --compress needs a file, not a pipe`);
    else {
      await loadHdf5();
      (await import("./hdf5-write.js")).writeHdf5(temporary, content, path);
    }
  });
}
