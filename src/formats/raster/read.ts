/** A raster in any of its formats, which is told by the first bytes. */
import { closeSync, readSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import type { Raster } from "../../mesh/raster.js";
import type { Box } from "../../mesh/region/region.js";
import { fileError, openForReading } from "../files.js";
import { type RasterOptions, readRaster } from "../gridded.js";
import { decodeHead } from "../text/decode.js";
import { readEsriAscii } from "./esri-ascii.js";

/** Only NetCDF has variables to `name`. With a `window`, the raster may end a few cells beyond it. */
export async function readAnyRaster(
  path: string,
  name?: string,
  options: RasterOptions & { window?: Box } = {},
): Promise<Raster> {
  const kind = imageKind(path);
  if (!kind) return readRaster(path, name, options);
  if (name !== undefined) throw new InputError(`${path} has no named variables. Leave out --field`);
  if (kind === "esri") return readEsriAscii(path, options.window);
  return (await import("./geotiff.js")).readGeoTiff(path, options.window, options.note);
}

export function imageKind(path: string): "tiff" | "esri" | undefined {
  const head = headOf(path);
  const signature = head.toString("latin1", 0, 4);
  if (["II*\0", "II+\0", "MM\0*", "MM\0+"].includes(signature)) return "tiff";
  return !/CDF|HDF/.test(signature) && (/\bncols\b/i.test(decodeHead(head)) || /\.asc$/i.test(path))
    ? "esri"
    : undefined;
}

function headOf(path: string): Buffer {
  const [descriptor, head] = [openForReading(path), Buffer.alloc(1024)];
  try {
    return head.subarray(0, readSync(descriptor, head, 0, head.length, 0));
  } catch (error) {
    throw fileError(error, "read", path);
  } finally {
    closeSync(descriptor);
  }
}
