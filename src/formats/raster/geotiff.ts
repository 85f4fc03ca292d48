/** The first band of a GeoTIFF in longitude and latitude. */
import { basename } from "node:path";
import type { GeoTIFF, GeoTIFFImage } from "geotiff";
import { checkCapacity } from "../../base/capacity.js";
import { InputError, type Note } from "../../base/errors.js";
import type { Raster } from "../../mesh/raster.js";
import type { Box } from "../../mesh/region/region.js";
import { REPROJECT, windowOf } from "./regular.js";

/** Values of GTModelTypeGeoKey, GTRasterTypeGeoKey and SampleFormat. */
const [PROJECTED, PIXEL_IS_POINT, FLOAT] = [1, 2, 3];

/** Only the tiles or strips that the window meets are decoded. */
export async function readGeoTiff(path: string, box?: Box, note?: Note): Promise<Raster> {
  const { fromFile } = await import("geotiff");
  let file: GeoTIFF | undefined;
  try {
    file = await fromFile(path);
    // The package takes every table that it reads later for little-endian.
    file.parser.eager = !file.littleEndian;
    return await rasterOf(await file.getImage(), path, box, note);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path} cannot be read as GeoTIFF (${(error as Error).message ?? error}). Write it again, as with gdal_translate`,
    );
  } finally {
    await file?.close();
  }
}

async function rasterOf(image: GeoTIFFImage, path: string, box?: Box, note?: Note): Promise<Raster> {
  const keys = image.getGeoKeys() ?? {};
  const matrix = image.getFileDirectory().getValue("ModelTransformation");
  if (keys.GTModelTypeGeoKey === PROJECTED || matrix?.[1] || matrix?.[4]) {
    throw new InputError(`${path} is projected or rotated. ${REPROJECT}`);
  }
  if (image.getSamplesPerPixel() > 1) note?.(`${path} has ${image.getSamplesPerPixel()} bands. The first was used`);
  const [dx, dy] = matrix ? [matrix[0], matrix[5]] : image.getResolution();
  const [column = 0, row = 0] = image.getFileDirectory().getValue("ModelTiepoint") ?? [];
  const [x, y] = image.getOrigin();
  const centre = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const { columns, rows, ...grid } = windowOf(
    path,
    { first: x + (centre - column) * dx, step: dx, count: image.getWidth() },
    { first: y + (centre - row) * dy, step: dy, count: image.getHeight() },
    box,
  );
  const [width, height] = grid.shape;
  checkCapacity(`${width} by ${height} values of ${path}`, 16 * width * height, width * height);
  const band: Record<string, unknown> = (await image.getGDALMetadata(0)) ?? {};
  const [scale, offset] = [Number(band.SCALE ?? 1), Number(band.OFFSET ?? 0)];
  const stated = image.getGDALNoData() ?? Number.NaN;
  const missing = image.getSampleFormat() === FLOAT && image.getBitsPerSample() === 32 ? Math.fround(stated) : stated;
  const values = new Float64Array(width * height);
  let start = 0;
  for (const [from, to] of columns) {
    const part = await image.readRasters({ window: [from, rows[0], to, rows[1]], samples: [0], interleave: true });
    for (let j = 0, at = 0; j < height; j++) {
      for (let i = 0; i < to - from; i++, at++)
        values[j * width + start + i] = part[at] === missing ? Number.NaN : scale * part[at] + offset;
    }
    start += to - from;
  }
  return { name: basename(path), units: band.UNITTYPE as string | undefined, ...grid, values };
}
