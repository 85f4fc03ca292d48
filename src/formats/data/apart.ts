/** Data whose grid is in another file, or has a name: their dimensions are known by their sizes. */
import { InputError, type Noting } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { arc, fromLonLat } from "../../sphere/vector.js";
import { type Dataset, product, textAttribute, type Variable } from "../netcdf/dataset.js";
import { axisOf, inUnitOf, kindOf } from "../netcdf/positions.js";
import { isTime, unpacked } from "../netcdf/values.js";
import type { DataGrid } from "./data.js";
import type { DataLayout, Layouts } from "./layouts.js";

const PLURALS = { face: "faces", vertex: "vertices", edge: "edges", node: "nodes" };

function isVertical(dataset: Dataset, dimension: string): boolean {
  const { positive, axis } = dataset.variables.get(dimension)?.attributes ?? {};
  return (
    positive !== undefined || axis === "Z" || /^(n?[ip]?lev|nVertLevels|nz\d?$|depth|height|sigl)/i.test(dimension)
  );
}

/** The dimensions of a variable that are the grid's: by their names, else the last run with its shape or its size. */
function fitting(dataset: Dataset, { dimensions, shape }: Variable, grid: DataGrid): readonly string[] | undefined {
  const named = grid.dimensions.map((dimension) => shape[dimensions.indexOf(dimension)]);
  if (named.join() === grid.shape.join()) return grid.dimensions;
  for (let end = dimensions.length; end > 0; end--) {
    for (let start = end - 1; start >= 0; start--) {
      const [names, lengths] = [dimensions.slice(start, end), shape.slice(start, end)];
      const isOther = isTime(dataset, names[0]) && (names[0] !== dataset.recordDimension || dimensions.length > 1);
      if (isOther || isVertical(dataset, names[0])) break;
      const isFlat = (names.length === 1 || grid.shape.length === 1) && product(lengths) === grid.size;
      if (isFlat || lengths.join() === grid.shape.join()) return names;
    }
  }
  return undefined;
}

/** The layouts of a file whose variables are on some of `grids`. It is refused if none is. */
export function layoutsApart(dataset: Dataset, grids: readonly DataGrid[], { note }: Noting): Layouts {
  const all = [...dataset.variables.values()].filter(({ type }) => type !== "char");
  const bounds = new Set(all.map((variable) => textAttribute(variable, "bounds")));
  const isGeometry = (variable: Variable): boolean =>
    (axisOf(variable) !== undefined && variable.shape.length > 0) ||
    "grid_mapping_name" in variable.attributes ||
    (bounds.has(variable.name) && all.some((one) => one.attributes.bounds === variable.name && axisOf(one)));
  const layouts = new Map<string, DataLayout>();
  for (const variable of all.filter((one) => !isGeometry(one))) {
    for (const given of grids) {
      const dimensions = fitting(dataset, variable, given);
      if (!dimensions) continue;
      if (!layouts.has(dimensions.join())) {
        const lengths = dimensions.map((dimension) => dataset.dimensions.get(dimension) ?? 0);
        const grid = { ...given, dimensions, shape: given.shape.length > 1 ? given.shape : lengths };
        noteMisplaced(dataset, grid, note);
        layouts.set(dimensions.join(), {
          dimensions,
          location: "mesh" in grid.cells ? grid.cells.location : undefined,
          holds: (one) => dimensions.every((dimension) => one.dimensions.includes(dimension)),
          grid: () => grid,
        });
      }
      break;
    }
  }
  if (layouts.size > 0) return { layouts: [...layouts.values()], isGeometry };
  const has = [...dataset.dimensions].map(([name, length]) => `${name} = ${length}`).join(", ");
  const sizes = grids.map(
    ({ shape, cells }) => `${shape.join(" × ")} ${"mesh" in cells ? PLURALS[cells.location] : "cells"}`,
  );
  throw new InputError(
    `${dataset.path} does not fit the grid ${grids[0].source}: its dimensions are ${has || "none"}, and that grid has ${sizes.join(", ")}. Give --grid the grid that the data are on`,
  );
}

/** A grid of the right size may still be another, or in another order. The data's own positions show that. */
function noteMisplaced(dataset: Dataset, grid: DataGrid, note: Noting["note"]): void {
  const [lon, lat] = ["lon", "lat"].map((axis) =>
    [...dataset.variables.values()].find(
      (one) => axisOf(one) === axis && kindOf(one) && one.dimensions.join() === grid.dimensions.join(),
    ),
  );
  if (!note || !lon || !lat || ("mesh" in grid.cells && grid.cells.mesh.surface === "plane")) return;
  const [x, y] = [lon, lat].map((one) => inUnitOf(unpacked(one), one, "degrees"));
  const [lons, lats] = grid.centres();
  let [worst, step] = [0, Number.POSITIVE_INFINITY];
  for (let i = 0; i < x.length; i++) {
    const centre = fromLonLat(lons[i], lats[i]);
    worst = Math.max(worst, arc(centre, fromLonLat(x[i], y[i])) || 0);
    if (i > 0) step = Math.min(step, arc(centre, fromLonLat(lons[i - 1], lats[i - 1])) || step);
  }
  if (worst <= Math.max(step, 1e-4)) return;
  note(
    `${dataset.path}: "${lon.name}" and "${lat.name}" are up to ${(worst / DEGREE).toPrecision(3)}° from the places of ${grid.source}. Check that it is their grid, in their order`,
  );
}
