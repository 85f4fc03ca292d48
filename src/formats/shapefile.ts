/** ESRI shapefiles, as GeoJSON. */
import { closeSync, existsSync, readFileSync } from "node:fs";
import { InputError } from "../base/errors.js";
import { fileError, openForReading } from "./files.js";
import { readText } from "./text/decode.js";

const [FILE_CODE, HEADER_BYTES] = [9994, 100];

/** Projected coordinates become longitudes and latitudes, by the .prj beside the file. */
export async function readShapefile(path: string): Promise<unknown> {
  // The package loads in Node only as a module, which a static import would not be in the bundled command.
  const { parseShp } = await import("shpjs");
  const bytes = bytesOf(path);
  const refuse = (cause: string): never => {
    throw new InputError(`${path} ${cause}. Write it again, as with ogr2ogr -t_srs EPSG:4326`);
  };
  if (bytes.length < HEADER_BYTES || bytes.readInt32BE(0) !== FILE_CODE) refuse("is not a shapefile");
  if (bytes.length < 2 * bytes.readInt32BE(24)) refuse("is cut short");
  const beside = ["prj", "PRJ"].map((ending) => path.slice(0, -3) + ending).find((file) => existsSync(file));
  const system = beside && readText(beside);
  // Degrees are left as they are, since a projection library would wrap those at 180°.
  const projection = system && /^\s*PROJ/i.test(system) ? system : undefined;
  try {
    // The rings of a record bound one area, so they need no sorting into shells and holes.
    const geometries = parseShp(bytes, projection).map((shape) =>
      shape?.type === "MultiPolygon" ? { type: "Polygon", coordinates: shape.coordinates.flat() } : shape,
    );
    return { type: "FeatureCollection", features: geometries };
  } catch (error) {
    return refuse(`is damaged, or its projection is unknown (${(error as Error).message ?? error})`);
  }
}

function bytesOf(path: string): Buffer {
  const descriptor = openForReading(path);
  try {
    return readFileSync(descriptor);
  } catch (error) {
    throw fileError(error, "read", path);
  } finally {
    closeSync(descriptor);
  }
}
