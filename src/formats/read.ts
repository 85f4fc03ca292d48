import { closeSync, fstatSync } from "node:fs";
import { checkChoice, InputError } from "../base/errors.js";
import type { Mesh } from "../mesh/mesh.js";
import { openSource } from "./files.js";
import type { Format } from "./format.js";
import { isNetcdf, withDataset } from "./netcdf/file.js";
import { netcdfFormats } from "./netcdf/formats.js";
import { lacksGrid } from "./netcdf/lacking.js";
import { setOrigin, type Unread, watchReads } from "./origin.js";
import { versionOf } from "./output/job.js";
import { COORDINATES, type ReadOptions } from "./read-options.js";
import { checkNothingSelected, selectedInFile } from "./select.js";
import { textFormats } from "./text/formats.js";

/** Signatures of files that users may well bring, each with what to do first. */
const WRAPPED: readonly [string, string][] = [
  ["\x1f\x8b", "is compressed with gzip. Unpack it with gunzip"],
  ["BZh", "is compressed with bzip2. Unpack it with bunzip2"],
  ["PK\x03\x04", "is a zip archive or a spreadsheet. Unpack it, or save it as CSV"],
  ["\x0e\x03\x13\x01", "is HDF4. Convert it to NetCDF"],
  ["GRIB", "is GRIB. Convert it with cdo -f nc copy"],
  ["version https://git-lfs", "is only a Git LFS pointer. Fetch the file with git lfs pull"],
];

/** Reads a mesh, recognising the format by the file's content. */
export async function readMesh(path: string, options: ReadOptions = {}): Promise<Mesh> {
  if (options.coordinates !== undefined) checkChoice("coordinates", options.coordinates, COORDINATES);
  const source = openSource(path);
  try {
    const start = String.fromCharCode(...source.head.subarray(0, 32));
    const wrapped = WRAPPED.find(([signature]) => start.startsWith(signature));
    if (wrapped) throw new InputError(`${path} ${wrapped[1]}`);
    const version = versionOf(fstatSync(source.descriptor, { bigint: true }));
    let unread: Unread[] | undefined;
    const mesh = await (isNetcdf(source.head)
      ? withDataset(path, async (dataset) => {
          selectedInFile(dataset, [], options.select);
          const spare = "orbmesh_format" in dataset.attributes ? undefined : watchReads(dataset);
          const found = await readAs(netcdfFormats, dataset, options, (names) => lacksGrid(dataset, names));
          unread = spare?.();
          return found;
        })
      : readAs(textFormats, source, options, (names) => unknownText(path, names)));
    if (!isNetcdf(source.head)) checkNothingSelected(path, options.select);
    return setOrigin(mesh, { path, version, options, unread });
  } finally {
    closeSync(source.descriptor);
  }
}

function unknownText(path: string, names: string): InputError {
  return new InputError(
    `${path} is neither NetCDF nor any other mesh that orbmesh reads (${names}). Check the file, or convert it`,
  );
}

async function readAs<Input extends { readonly path: string }>(
  formats: readonly Format<Input>[],
  input: Input,
  options: ReadOptions,
  complaint: (names: string) => InputError,
): Promise<Mesh> {
  const readable = formats.filter((format) => format.read);
  for (const format of readable) {
    if (format.read && (await format.recognise?.(input))) return format.read(input, options);
  }
  throw complaint(readable.map(({ name }) => name).join(", "));
}
