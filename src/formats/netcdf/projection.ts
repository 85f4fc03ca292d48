/** The grid mappings of CF (appendix F), as functions from a grid's own x and y to longitude and latitude. */
import { createRequire } from "node:module";
import type Proj4 from "proj4";
import { InputError, type Note } from "../../base/errors.js";
import { fromLonLat, sinCos, toLonLat } from "../../sphere/vector.js";
import { numberAttribute, textAttribute, type Variable } from "./dataset.js";

/** It gives degrees, or NaN for a point that is off the Earth. */
export type Inverse = (x: number, y: number) => readonly number[];

/** PROJ's name for each. */
const PROJECTIONS: Record<string, string> = {
  albers_conical_equal_area: "aea",
  azimuthal_equidistant: "aeqd",
  geostationary: "geos",
  lambert_azimuthal_equal_area: "laea",
  lambert_conformal_conic: "lcc",
  lambert_cylindrical_equal_area: "cea",
  mercator: "merc",
  orthographic: "ortho",
  polar_stereographic: "stere",
  sinusoidal: "sinu",
  stereographic: "stere",
  transverse_mercator: "tmerc",
};
const DEFINITIONS = ["crs_wkt", "spatial_ref", "esri_pe_string", "proj4", "proj4_params", "proj4text", "proj4string"];

export function mappingName(mapping: Variable): string {
  return textAttribute(mapping, "grid_mapping_name")?.trim().toLowerCase() ?? "";
}

function lacking(path: string, mapping: Variable, what: string): InputError {
  return new InputError(`${path}: the grid_mapping "${mapping.name}" (${mappingName(mapping)}) lacks ${what}. Add it`);
}

/** From degrees about a rotated pole. */
export function unrotation(path: string, mapping: Variable): Inverse {
  const [poleLon, poleLat] = ["longitude", "latitude"].map((angle) => {
    const value = numberAttribute(mapping, `grid_north_pole_${angle}`) ?? Number.NaN;
    if (Number.isNaN(value)) throw lacking(path, mapping, `grid_north_pole_${angle}`);
    return value;
  });
  const turn = numberAttribute(mapping, "north_pole_grid_longitude") ?? 0;
  const [[sinLon, cosLon], [sinLat, cosLat]] = [sinCos(poleLon), sinCos(poleLat)];
  return (lon, lat) => {
    // The true pole lies at the grid's longitude `turn`.
    const [x, y, z] = fromLonLat(lon - turn, lat);
    const out = z * cosLat - x * sinLat;
    return toLonLat([out * cosLon + y * sinLon, out * sinLon - y * cosLon, z * sinLat + x * cosLat]);
  };
}

/** From the axes' own unit, which is `metres` long. False eastings and northings are in it too. */
export function unprojection(path: string, mapping: Variable, metres: number, note?: Note): Inverse {
  const name = mappingName(mapping);
  const given = DEFINITIONS.map((key) => textAttribute(mapping, key)?.trim()).find(Boolean);
  const isKnown = Object.hasOwn(PROJECTIONS, name);
  if (!isKnown && !given) {
    throw new InputError(
      `${path} is on the map projection "${name}", which orbmesh does not know. Add crs_wkt to "${mapping.name}", or longitudes and latitudes to the file`,
    );
  }
  const proj4: typeof Proj4 = createRequire(import.meta.url)("proj4");
  try {
    const projection = proj4.Proj(isKnown ? projString(path, mapping, metres, note) : (given ?? ""));
    const scale = metres / ((projection as { to_meter?: number }).to_meter ?? 1);
    const converter = proj4(projection, "WGS84");
    const isDisc = /^(geostationary|orthographic|sinusoidal)$/.test(name);
    return (x, y) => {
      try {
        const angles = converter.forward([x * scale, y * scale]);
        if (!isDisc) return angles;
        const back = converter.inverse(angles);
        if (Math.hypot(back[0] - x * scale, back[1] - y * scale) < 100) return angles;
      } catch {
        // The library throws for some points that are off the Earth.
      }
      return [Number.NaN, Number.NaN];
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path}: orbmesh cannot follow the projection that "${mapping.name}" defines. Add longitudes and latitudes to the file`,
    );
  }
}

function projString(path: string, mapping: Variable, metres: number, note?: Note): string {
  const name = mappingName(mapping);
  const any = (...keys: string[]): number | undefined =>
    keys.map((key) => numberAttribute(mapping, key)).find(Number.isFinite);
  const needed = (value: number | undefined, what: string): number => {
    if (value === undefined) throw lacking(path, mapping, what);
    return value;
  };
  const listed = mapping.attributes.standard_parallel ?? [];
  const parallels = typeof listed === "string" ? (listed.match(/[-+.\d]+/g) ?? []).map(Number) : [...listed];
  const isConic = /conic/.test(name);
  const isPolar = name === "polar_stereographic";
  const origin = any("latitude_of_projection_origin");
  const scale = any("scale_factor_at_projection_origin", "scale_factor_at_central_meridian");
  const meridian = any(
    "straight_vertical_longitude_from_pole",
    "longitude_of_central_meridian",
    "longitude_of_projection_origin",
  );
  const sweep =
    textAttribute(mapping, "sweep_angle_axis") ?? { y: "x" }[textAttribute(mapping, "fixed_angle_axis") ?? ""];
  const parameters = {
    proj: PROJECTIONS[name],
    lon_0: needed(meridian, "the longitude of its origin") + (any("longitude_of_prime_meridian") ?? 0),
    lat_0: isPolar
      ? 90 * Math.sign(needed(origin ?? parallels[0], "latitude_of_projection_origin"))
      : (origin ?? (name === "lambert_conformal_conic" && parallels.length === 1 ? parallels[0] : 0)),
    ...(isConic && { lat_1: needed(parallels[0], "standard_parallel"), lat_2: parallels.at(-1) }),
    ...(!isConic && parallels.length > 0 && (isPolar || scale === undefined)
      ? { lat_ts: parallels[0] }
      : { k_0: scale ?? 1 }),
    ...(name === "lambert_cylindrical_equal_area" && { lat_ts: equalAreaParallel(mapping, parallels[0], scale) }),
    ...(name === "geostationary" && {
      h: needed(any("perspective_point_height"), "perspective_point_height"),
      sweep: sweep?.trim().toLowerCase() === "x" ? "x" : "y",
    }),
    x_0: (any("false_easting") ?? 0) * metres,
    y_0: (any("false_northing") ?? 0) * metres,
    ...figureOf(mapping),
  };
  if (any("earth_radius", "semi_major_axis") === undefined) {
    note?.(`${path}: "${mapping.name}" gives no figure of the Earth, so WGS 84 is taken`);
  }
  return Object.entries(parameters)
    .map(([key, value]) => `+${key}=${value}`)
    .join(" ");
}

/** The semi-axes in metres. Some files give a radius in kilometres. */
function figureOf(mapping: Variable): { a: number; b: number } {
  const [radius, major, minor, flattening] = [
    "earth_radius",
    "semi_major_axis",
    "semi_minor_axis",
    "inverse_flattening",
  ].map((key) => numberAttribute(mapping, key));
  const given = major ?? radius;
  if (!given) return { a: 6378137, b: 6378137 * (1 - 1 / 298.257223563) };
  const unit = given < 1e4 ? 1000 : 1;
  return { a: unit * given, b: unit * (minor ?? (flattening ? given * (1 - 1 / flattening) : given)) };
}

/** The latitude of true scale, from the scale at the equator if need be (Snyder 1987, equation 10-13). */
function equalAreaParallel(mapping: Variable, parallel?: number, scale = 1): number {
  const { a, b } = figureOf(mapping);
  const sine = Math.sqrt((1 - scale ** 2) / (1 - (1 - (b / a) ** 2) * scale ** 2));
  return parallel ?? (Math.asin(sine) * 180) / Math.PI;
}
