/** Finding the grids of a file that is known only by its coordinates or its `grid_mapping`. */
import { type Dataset, textAttribute, type Variable } from "./dataset.js";
import { axisOf } from "./positions.js";
import { isTime } from "./values.js";

/** In the order of preference. Axes come last, since some files add them to a curved grid only to please old tools. */
const KINDS = ["cells", "mapped", "healpix", "bounded axes", "points", "axes"] as const;

export interface CfGrid {
  /** The name of its longitude. */
  readonly name: string;
  /** Points in two dimensions are given cells, if they form a grid. */
  readonly kind: (typeof KINDS)[number];
  /** The x and y of a mapped grid. HEALPix has none, and gives its mapping. */
  readonly lon: Variable;
  readonly lat: Variable;
  readonly mapping?: Variable;
  readonly dimensions: readonly string[];
  /** The first dimension of the positions, if each time has its own. */
  readonly time?: string;
  /** The variables that describe it. */
  readonly geometry: readonly Variable[];
}

export function boundsOf(dataset: Dataset, variable: Variable): Variable | undefined {
  const names = [textAttribute(variable, "bounds") ?? "", `${variable.name}_bnds`, `${variable.name}_bounds`];
  return names.map((name) => dataset.variables.get(name)).find(Boolean);
}

/** The variable that says how a field's axes are rotated or projected, or that it is on HEALPix. */
export function mappingOf(dataset: Dataset, variable: Variable): Variable | undefined {
  // The long form is "crs: x y other: lat lon".
  const text = textAttribute(variable, "grid_mapping") ?? "";
  const names = text.match(text.includes(":") ? /[^\s:]+(?=\s*:)/g : /\S+/g) ?? [];
  return names
    .flatMap((name) => dataset.variables.get(name) ?? [])
    .find((mapping) => {
      const name = textAttribute(mapping, "grid_mapping_name")?.trim();
      if (name) return !/^(latitude_longitude|wgs ?84)$/i.test(name);
      const definition = ["crs_wkt", "spatial_ref", "proj4", "proj4_params", "proj4text"].map((key) =>
        textAttribute(mapping, key),
      );
      return /PROJCR?S|\+proj=(?!l(ong|at)l)/.test(definition.join());
    });
}

export function cfGrids(dataset: Dataset): CfGrid[] {
  const given = positionGrids(dataset);
  const isSame = (a: CfGrid, b: CfGrid): boolean => a.dimensions.toSorted().join() === b.dimensions.toSorted().join();
  const mapped = mappedGrids(dataset);
  // Axes that a mapping speaks of are not the Earth's. Tables of true positions, if there are any, serve in its place.
  const kept = given.filter((grid) => !grid.kind.endsWith("axes") || !mapped.some((other) => isSame(grid, other)));
  const grids = kept.map((grid) => ({
    ...grid,
    geometry: [...grid.geometry, ...mapped.filter((other) => isSame(grid, other)).flatMap((other) => other.geometry)],
  }));
  const isServed = (grid: CfGrid): boolean =>
    kept.some((other) => isSame(grid, other) && (grid.kind === "mapped" || other.kind === "cells"));
  const isCurved = ({ kind, dimensions }: CfGrid): boolean => kind === "points" && dimensions.length === 2;
  // ICON's output may have edges and vertices too, with bounds of their own. WRF and ROMS have staggered grids.
  const rank = (grid: CfGrid): number =>
    grid.name === "clon" && grid.kind === "cells"
      ? -1
      : KINDS.indexOf(grid.kind) + (isCurved(grid) && /^u_?lon|_([uv]|psi|c)$/i.test(grid.name) ? 0.5 : 0);
  return [...grids, ...mapped.filter((grid) => !isServed(grid))].sort((a, b) => rank(a) - rank(b));
}

/** Whether a variable is on `grid`. Where several have its dimensions, its `coordinates` decide, or else their order. */
export function isOnGrid(variable: Variable, grid: CfGrid, all: readonly CfGrid[]): boolean {
  const fitting = all.filter(({ dimensions }) => dimensions.every((name) => variable.dimensions.includes(name)));
  const listed = textAttribute(variable, "coordinates")?.split(/[\s,]+/) ?? [];
  const named = fitting.find(({ name, kind }) => listed.includes(name) && !kind.endsWith("axes"));
  return (fitting[0]?.kind === "healpix" ? fitting[0] : (named ?? fitting[0])) === grid;
}

function positionGrids(dataset: Dataset): CfGrid[] {
  const all = [...dataset.variables.values()];
  const bounds = new Set(all.map((variable) => boundsOf(dataset, variable)));
  const usable = all.filter((variable) => variable.shape.length > 0 && !bounds.has(variable));
  const [lons, lats] = ["lon", "lat"].map((axis) => usable.filter((variable) => axisOf(variable) === axis));
  const isAxis = (variable: Variable, others: Variable[]): boolean =>
    variable.shape.length === 1 && !others.some(({ dimensions }) => dimensions.join() === variable.dimensions[0]);
  return lons.flatMap((lon): CfGrid[] => {
    const alike = lats.filter(({ dimensions }) => dimensions.join() === lon.dimensions.join());
    const partners = alike.length > 0 ? alike : lats.filter((lat) => isAxis(lon, lats) && isAxis(lat, lons));
    const twin = lon.name
      .replace(/lon(gitude|g)?/i, (_, rest) => (rest?.length > 1 ? "latitude" : "lat"))
      .toLowerCase();
    const lat = partners.find(({ name }) => name.toLowerCase() === twin) ?? partners[0];
    if (!lat) return [];
    const geometry = [lon, lat].flatMap((one) => [one, boundsOf(dataset, one) ?? []].flat());
    const isBounded = geometry.length === 4;
    const common = { name: lon.name, lon, lat, geometry };
    if (alike.length === 0) {
      const dimensions = [lat.dimensions[0], lon.dimensions[0]];
      return [{ ...common, kind: isBounded ? "bounded axes" : "axes", dimensions }];
    }
    const time = lon.shape.length > 2 && isTime(dataset, lon.dimensions[0]) ? lon.dimensions[0] : undefined;
    return [{ ...common, kind: isBounded ? "cells" : "points", time, dimensions: lon.dimensions.slice(time ? 1 : 0) }];
  });
}

function mappedGrids(dataset: Dataset): CfGrid[] {
  const grids = new Map<string, CfGrid>();
  for (const variable of dataset.variables.values()) {
    const mapping = variable.shape.length > 0 ? mappingOf(dataset, variable) : undefined;
    const grid = mapping && mappedGrid(dataset, variable, mapping);
    if (grid && !grids.has(grid.dimensions.toSorted().join())) grids.set(grid.dimensions.toSorted().join(), grid);
  }
  return [...grids.values()];
}

function mappedGrid(dataset: Dataset, variable: Variable, mapping: Variable): CfGrid | undefined {
  if (textAttribute(mapping, "grid_mapping_name")?.trim() === "healpix") {
    const index = [...dataset.variables.values()].find(
      ({ attributes, dimensions }) =>
        attributes.standard_name === "healpix_index" && variable.dimensions.includes(dimensions[0]),
    );
    const dimensions = index?.dimensions ?? variable.dimensions.slice(-1);
    const lon = index ?? mapping;
    return { name: mapping.name, kind: "healpix", lon, lat: lon, mapping, dimensions, geometry: [mapping, lon] };
  }
  const axes = variable.dimensions.flatMap((dimension) => {
    const along = [...dataset.variables.values()].filter((one) => one.dimensions.join() === dimension);
    const axis = along.find(({ name }) => name === dimension) ?? along.find((one) => directionOf(one));
    return axis && axis.type !== "char" && !isTime(dataset, dimension) ? [axis] : [];
  });
  const last = axes.slice(-2);
  const x = axes.find((axis) => directionOf(axis) === "x") ?? last.findLast((axis) => directionOf(axis) !== "y");
  const y = axes.find((axis) => directionOf(axis) === "y") ?? last.find((axis) => axis !== x);
  if (!x || !y || [x, y].some((axis) => "positive" in axis.attributes)) return undefined;
  const geometry = [mapping, ...[x, y].flatMap((one) => [one, boundsOf(dataset, one) ?? []].flat())];
  const dimensions = variable.dimensions.filter((name) => name === x.dimensions[0] || name === y.dimensions[0]);
  return { name: x.name, kind: "mapped", lon: x, lat: y, mapping, dimensions, geometry };
}

function directionOf(axis: Variable): "x" | "y" | undefined {
  const [mark = "", standard = ""] = ["axis", "standard_name"].map((key) => textAttribute(axis, key)?.trim());
  for (const text of [mark, standard, axis.name]) {
    if (/^(xc?|r?lon(gitude)?|grid_longitude|projection_x.*|easting)$/i.test(text)) return "x";
    if (/^(yc?|r?lat(itude)?|grid_latitude|projection_y.*|northing)$/i.test(text)) return "y";
  }
  return undefined;
}
