import { checkChoice, InputError } from "../base/errors.js";
import { choice, optional, toggle } from "../base/options.js";
import type { Mesh } from "../mesh/mesh.js";
import { foreignEnding } from "./ending.js";
import type { Format, NetcdfFormat, WriteOptions } from "./format.js";
import { formats } from "./formats.js";
import { netcdfFormats } from "./netcdf/formats.js";
import { originOf } from "./origin.js";

const writable = formats.filter((format) => format.write);
const names = writable.map(({ name }) => name);

/** The options that choose how a mesh is written. Every command that writes one takes them. */
export const writingOptions = {
  to: optional(choice("the format to write, if not the extension's or ugrid", names)),
  compress: toggle("write compressed NetCDF-4"),
};

/** Writes a mesh in the format that `options` or the file's extension names, or else as the native UGRID file. */
export async function writeMesh(path: string, mesh: Mesh, options: WriteOptions = {}): Promise<void> {
  const format = outputFormat(path, options);
  const ending = foreignEnding(path);
  if (ending && options.format === undefined && format.name === "ugrid" && !format.extensions.includes(ending))
    options.note?.(
      `orbmesh writes no format that ends in ${ending}, so ${path} is UGRID NetCDF. --to chooses from: ${names.join(", ")}`,
    );
  const { writeTogether } = await import("./output/replace.js");
  await writeTogether(options, async (job) => {
    if (originOf(mesh)) (await import("./in-place.js")).allowMeshUpdate(job, path, mesh);
    await format.write?.(path, mesh, options);
  });
}

/** The format that `writeMesh` would use. A command calls it first, to refuse a bad choice before any long work. */
export function outputFormat(path: string, { format, compress }: WriteOptions = {}): Format | NetcdfFormat {
  const byExtension = formats.find(({ extensions }) =>
    extensions.some((ending) => path.toLowerCase().endsWith(ending)),
  );
  if (format === undefined && byExtension && !byExtension.write) {
    throw new InputError(
      `${path}: ${byExtension.name} files are only read. Choose with --to from: ${names.join(", ")}`,
    );
  }
  const chosen = writable[names.indexOf(checkChoice("the format", format ?? byExtension?.name ?? "ugrid", names))];
  if (compress && !netcdfFormats.some(({ name }) => name === chosen.name)) {
    throw new InputError(`--compress is for the NetCDF formats, and ${chosen.name} is not one. Leave it out`);
  }
  return chosen;
}
