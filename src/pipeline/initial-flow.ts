/** The height and wind that start a run, from a CF file on a grid of longitudes and latitudes. */
import { InputError } from "../base/errors.js";
import type { Flow } from "../cases/case.js";
import { GRAVITY } from "../cases/earth.js";
import { findGridded, griddedVariables, type RasterOptions, rasterOf } from "../formats/gridded.js";
import { withDataset } from "../formats/netcdf/file.js";
import { describePlace } from "../mesh/geometry.js";
import { type Raster, rasterInterpolant, windInterpolant } from "../mesh/raster.js";
import { sum } from "../numerics/sum.js";
import type { Vec3 } from "../sphere/vector.js";

const NAMES = {
  height: ["geopotential", "geopotential_height", "z", "zg", "hgt", "gh", "phi", "h"],
  "eastward wind": ["eastward_wind", "u", "ua", "uwnd", "ugrd"],
  "northward wind": ["northward_wind", "v", "va", "vwnd", "vgrd"],
};

const SEA_NAMES = {
  "sea surface": [
    "sea_surface_height_above_geoid",
    "sea_surface_height",
    "zos",
    "ssh",
    "eta",
    "zeta",
    "surface",
    "z",
    "h",
  ],
  "eastward current": ["eastward_sea_water_velocity", "uo", "ubar", "u"],
  "northward current": ["northward_sea_water_velocity", "vo", "vbar", "v"],
};

/** The cells by which a sea is continued into the land of its file, whose coast is not that of the mesh. */
const SHORE_CELLS = 3;

/** Units, with spaces and signs of powers and products taken out, and what turns each into metres or m/s. */
const HEIGHTS: Record<string, number> = {
  m: 1,
  gpm: 1,
  meter: 1,
  metre: 1,
  cm: 0.01,
  dam: 10,
  km: 1000,
  "m2s-2": 1 / GRAVITY,
  "m2/s2": 1 / GRAVITY,
  "jkg-1": 1 / GRAVITY,
  "j/kg": 1 / GRAVITY,
};
const SPEEDS: Record<string, number> = {
  "ms-1": 1,
  "m/s": 1,
  "m/sec": 1,
  "meter/second": 1,
  knot: 1852 / 3600,
  kt: 1852 / 3600,
  "km/h": 1 / 3.6,
};

function inSI(path: string, raster: Raster, known: Record<string, number>, usual: string): Raster {
  const units = raster.units ?? { geopotential: "m2 s-2", geopotential_height: "m" }[raster.standardName ?? ""];
  const plain = (units ?? "").toLowerCase().replace(/[\s*^.]|(?<=meter|metre|knot)s/g, "");
  if (Object.hasOwn(known, plain)) return { ...raster, values: raster.values.map((value) => value * known[plain]) };
  const has = units === undefined ? "has no units" : `is in "${units}"`;
  throw new InputError(`${path}: "${raster.name}" ${has}. Give it the attribute units = ${usual}`);
}

/** `raster` with each missing value that touches known ones replaced by their mean, `times` over. */
function extended(raster: Raster, times: number): Raster {
  if (times === 0) return raster;
  const [columns, rows] = [raster.longitudes.offsets, raster.latitudes.offsets];
  const values = raster.values.slice();
  columns.forEach((column, i) => {
    rows.forEach((row, j) => {
      if (!Number.isNaN(values[column + row])) return;
      const around = [columns[i - 1] + row, columns[i + 1] + row, column + rows[j - 1], column + rows[j + 1]];
      const known = around.map((at) => raster.values[at]).filter(Number.isFinite);
      values[column + row] = sum(known) / known.length;
    });
  });
  return extended({ ...raster, values }, times - 1);
}

/** The flow of a file, with the height of its level as the free surface. A sea may have no currents, and masked land. */
export function readInitialFlow(
  path: string,
  { atSea, ...options }: RasterOptions & { atSea?: boolean },
): Promise<(point: Vec3) => Flow> {
  return withDataset(path, (dataset) => {
    const [surface, ...currents] = Object.entries(SEA_NAMES);
    const isStill = atSea && !currents.some(([, names]) => findGridded(dataset, names));
    if (isStill) options.note?.(`${path} has no currents, so the sea starts at rest`);
    const wanted = isStill ? [surface] : Object.entries(atSea ? SEA_NAMES : NAMES);
    const [z, u, v] = wanted.map(([what, names]) => {
      const variable = findGridded(dataset, names);
      if (variable) return extended(rasterOf(dataset, variable, options), atSea ? SHORE_CELLS : 0);
      const has = griddedVariables(dataset).map(({ name }) => name);
      throw new InputError(
        `${path} has no ${what} on a grid of longitudes and latitudes (it has: ${has.join(", ") || "none"}). ` +
          `Give that variable one of these names or standard names: ${names.join(", ")}`,
      );
    });
    const height = rasterInterpolant(inSI(path, z, HEIGHTS, '"m" or "m2 s-2"'));
    const wind = isStill
      ? (): Vec3 => [0, 0, 0]
      : windInterpolant(inSI(path, u, SPEEDS, '"m s-1"'), inSI(path, v, SPEEDS, '"m s-1"'));
    return (point) => {
      const flow = { h: height(point), velocity: wind(point) };
      if (Number.isFinite(flow.h) && flow.velocity.every(Number.isFinite)) return flow;
      throw new InputError(
        `${path} has no height or wind at ${describePlace("sphere", point)}. It must cover the mesh`,
      );
    };
  });
}
