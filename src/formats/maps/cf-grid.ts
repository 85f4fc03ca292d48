/** A grid's coordinates and bounds, as CF has them. */
import type { FileAxis } from "../data/data.js";
import { type Attributes, double, type Rows } from "../netcdf/dataset.js";
import type { StreamedVariable } from "../netcdf/streamed.js";
import type { MapPlaces } from "./places.js";

export interface CfGridContent {
  /** With those of the bounds. */
  readonly dimensions: Record<string, number>;
  readonly variables: readonly StreamedVariable[];
  /** The dimensions of a field on it, and what its attribute `coordinates` must name. */
  readonly spanned: readonly string[];
  readonly coordinates: readonly string[];
}

const LABELS = {
  lon: { standard_name: "longitude", long_name: "longitude", units: "degrees_east" },
  lat: { standard_name: "latitude", long_name: "latitude", units: "degrees_north" },
};

/** Its names avoid those of the file's other `variables` and `dimensions`. */
export function cfGridContent(
  places: MapPlaces,
  others: { readonly variables: readonly string[]; readonly dimensions: Readonly<Record<string, number>> },
): CfGridContent {
  const free = (name: string): string =>
    others.variables.includes(name) || Object.hasOwn(others.dimensions, name) ? free(`${name}_2`) : name;
  const shared = (name: string, length: number): string => (others.dimensions[name] === length ? name : free(name));
  const names = { lon: free("lon"), lat: free("lat") };
  const { axes, shape } = places;
  const own = axes ? (axes.lonFirst ? ["lon", "lat"] : ["lat", "lon"]) : places.dimensions;
  const spanned = (own ?? (shape.length > 1 ? ["y", "x"] : ["ncol"])).map(free);
  const corners = axes ? undefined : places.corners();
  const width = axes ? 2 : corners?.width;
  const vertices = width && shared(axes ? "bnds" : "nv", width);
  const variable = (
    name: string,
    dimensions: string[],
    attributes: Attributes,
    data: StreamedVariable["data"],
  ): StreamedVariable => ({ name, type: "double", dimensions, attributes, data });
  const stride = shape[1] ?? 1;
  const byFirstDimension =
    (rows: Rows): Rows =>
    (start, count) =>
      rows(start * stride, count * stride);
  const variables = (["lon", "lat"] as const).flatMap((key) => {
    const [name, bounds] = [names[key], vertices ? free(`${names[key]}_bnds`) : undefined];
    const axis: FileAxis | undefined = axes?.[key];
    const dimensions = axis ? [name] : spanned;
    const hasGaps = !axis && places[key](0, places.size).some(Number.isNaN);
    const attributes = {
      ...LABELS[key],
      axis: axis && (key === "lon" ? "X" : "Y"),
      bounds,
      _FillValue: hasGaps ? double(Number.NaN) : undefined,
    };
    const edges = axis?.bounds ?? (corners && byFirstDimension(corners[key]));
    return [
      variable(name, dimensions, attributes, axis?.points ?? byFirstDimension(places[key])),
      ...(bounds && vertices ? [variable(bounds, [...dimensions, vertices], {}, edges)] : []),
    ];
  });
  return {
    dimensions: {
      ...Object.fromEntries(spanned.map((name, k) => [name, shape[k]])),
      ...(vertices && width ? { [vertices]: width } : {}),
    },
    variables,
    spanned,
    coordinates: axes ? [] : [names.lat, names.lon],
  };
}
