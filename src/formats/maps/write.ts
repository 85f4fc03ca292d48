/** Remapping weights, with the two grids, as ESMF's and SCRIP's tools write them. */
import { InputError } from "../../base/errors.js";
import { isConservative, type MapConvention, type Normalisation } from "../../regrid/choices.js";
import { isPartial } from "../../regrid/site-map.js";
import { entriesOf } from "../../regrid/sparse.js";
import { type Attributes, int, type NewVariable, type Rows } from "../netcdf/dataset.js";
import { writeDataset } from "../netcdf/file.js";
import { madeRows } from "../netcdf/rows.js";
import type { GridMap, MapEnd } from "./grid-map.js";
import { type GridPart, MATRIX_NAMES, type Names, partName, type Role } from "./names.js";

export interface MapFileOptions {
  /** `esmf` has `S`, `row` and `col`. `scrip`, which CDO reads, has `remap_matrix` and two addresses. */
  convention: MapConvention;
  normalisation?: Normalisation;
  history?: string;
  compress?: boolean;
}

const METHOD_NAMES = {
  conservative: "Conservative remapping",
  conservative2: "Conservative remapping",
  linear: "Bilinear remapping",
  // CDO goes by the first word, and NCO warns unless it finds one of the two above or "none".
  nearest: "Nearest neighbor (interpolation: none)",
};

interface MapPart {
  readonly dimensions: Record<string, number>;
  readonly variables: NewVariable[];
}

/** Indices count from 1. */
export async function writeMapFile(path: string, map: GridMap, options: MapFileOptions): Promise<void> {
  const { method, source, target } = map;
  const { convention, normalisation = "fracarea" } = options;
  if (map.matrix.values.length === 0)
    throw new InputError(`${path}: the grids do not meet, so there are no weights. Check both`);
  const { rows, columns, values } = entriesOf(map.matrix);
  const share = (row: number): number => (isPartial(target.fractions[row]) ? target.fractions[row] : 1);
  const weights = normalisation === "destarea" ? values.map((value, k) => value * share(rows[k])) : values;
  const sets: Names[] = convention === "both" ? ["esmf", "scrip"] : [convention];
  const parts = sets.flatMap((names): MapPart[] => {
    const own = MATRIX_NAMES[names];
    const variables = [
      variable("int", own.columns, [own.links], countingFromOne(columns)),
      variable("int", own.rows, [own.links], countingFromOne(rows)),
      variable("double", own.values, names === "esmf" ? [own.links] : [own.links, "num_wgts"], weights),
    ];
    return [
      gridPart(source, "src", names),
      gridPart(target, "dst", names),
      { dimensions: { [own.links]: values.length, num_wgts: 1 }, variables },
    ];
  });
  const [from, to] = [source, target].map(({ places }) =>
    places.axes ? "lonlat" : places.shape.length > 1 ? "curvilinear" : "unstructured",
  );
  const hasEsmf = convention !== "scrip";
  const attributes = {
    // NCO tells a map's kind from these words, unless the conventions are SCRIP's, which CDO needs.
    title: `orbmesh remapping weights${hasEsmf ? ", in the layout of the ESMF Offline Regridding Weight Generator" : ""}`,
    conventions: convention === "esmf" ? "NCAR-CSM" : "SCRIP",
    map_method: METHOD_NAMES[method],
    normalization: isConservative(method) ? normalisation : "none",
    orbmesh_method: method,
    ...(hasEsmf && { domain_a: from, domain_b: to }),
    ...(convention !== "esmf" && { source_grid: from, dest_grid: to }),
    history: options.history,
  };
  const dimensions = Object.assign({}, ...parts.map((part) => part.dimensions));
  // The grids' shapes have the same names in both sets.
  const variables = new Map(parts.flatMap((part) => part.variables).map((one) => [one.name, one]));
  await writeDataset(path, { dimensions, attributes, variables: [...variables.values()] }, options);
}

function variable(
  type: "int" | "double",
  name: string,
  dimensions: string[],
  data: NewVariable["data"],
  attributes: Attributes = {},
): NewVariable {
  return { name, type, dimensions, attributes, data };
}

function countingFromOne(indices: Int32Array): Rows {
  return madeRows(Int32Array, 1, (out, start, count) => {
    for (let k = 0; k < count; k++) out[k] = indices[start + k] + 1;
  });
}

/** A point with no cell stands as its own corner, and a masked entry with no place at (0, 0). */
function gridPart({ places, mask, areas, fractions }: MapEnd, role: Role, names: Names): MapPart {
  const name = (part: GridPart): string => partName(names, role, part);
  const [size, width, rank] = [name("size"), name("width"), `${role}_grid_rank`];
  const [lon, lat] = [places.lon, places.lat].map(
    (rows): Rows => (mask ? (start, count) => rows(start, count).map((angle) => angle || 0) : rows),
  );
  const corners = places.corners() ?? { width: 1, lon, lat };
  const degrees = { units: "degrees" };
  const present = madeRows(Int32Array, 1, (out, start, count) =>
    mask ? out.set(mask.subarray(start, start + count)) : out.fill(1),
  );
  return {
    dimensions: { [size]: places.size, [width]: corners.width, [rank]: places.shape.length },
    variables: [
      variable("int", `${role}_grid_dims`, [rank], int(...places.shape.toReversed())),
      variable("double", name("lon"), [size], lon, degrees),
      variable("double", name("lat"), [size], lat, degrees),
      variable("double", name("cornerLon"), [size, width], corners.lon, degrees),
      variable("double", name("cornerLat"), [size, width], corners.lat, degrees),
      variable("int", name("mask"), [size], present, { units: "unitless" }),
      variable("double", name("area"), [size], areas, { units: "square radians" }),
      variable("double", name("fraction"), [size], fractions, { units: "unitless" }),
    ],
  };
}
