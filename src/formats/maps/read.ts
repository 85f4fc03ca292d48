/** Map files of ESMF, TempestRemap, NCO, CDO and orbmesh. */
import { InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { REMAP_METHODS, type RemapMethod } from "../../regrid/choices.js";
import { isPartial } from "../../regrid/site-map.js";
import { assemble, divideRows, rowSums, type SparseMatrix } from "../../regrid/sparse.js";
import { damaged } from "../netcdf/damage.js";
import { type Dataset, product, textAttribute, type Variable } from "../netcdf/dataset.js";
import { required } from "../netcdf/values.js";
import type { GridMap, MapEnd } from "./grid-map.js";
import { type GridPart, MATRIX_NAMES, type Names, partName, type Role } from "./names.js";
import { axesIn, axisPlaces, type Corners, type MapPlaces, rowsIn } from "./places.js";

/** Corners are read when they are asked for, so the dataset must stay open. */
export function readMap(dataset: Dataset): GridMap {
  const { path, variables } = dataset;
  const names = (["esmf", "scrip"] as const).find((one) => variables.has(MATRIX_NAMES[one].values));
  if (!names)
    throw new InputError(`${path} is no map: it has neither "S" nor "remap_matrix". Make one with orbmesh weights`);
  if (!variables.has(partName(names, "dst", "lon")))
    throw new InputError(
      `${path} has weights but not their grids. Make it again with those, which ESMF leaves out only if it is asked to`,
    );
  const own = MATRIX_NAMES[names];
  const weights = required(dataset, own.values);
  const described = textAttribute(dataset, "map_method") ?? "Conservative";
  if (product(weights.shape.slice(1)) > 1 || /^\s*largest/i.test(described)) {
    throw new InputError(
      `${path} is a map of "${described}", which takes more than a matrix to apply. Use CDO, or --onto with --method conservative2`,
    );
  }
  const [source, target] = (["src", "dst"] as const).map((role) => endOf(dataset, names, role));
  const [rows, columns] = [own.rows, own.columns].map((name, k) => {
    const indices = Int32Array.from(required(dataset, name, [weights.shape[0]]).read());
    const { size } = (k === 0 ? target : source).places;
    for (let i = 0; i < indices.length; i++) {
      if (--indices[i] < 0 || indices[i] >= size) throw damaged(path, `"${name}" is not from 1 to ${size} throughout`);
    }
    return indices;
  });
  const values = doubles(weights);
  if (!values.every(Number.isFinite)) throw damaged(path, `some of the weights in "${own.values}" are not numbers`);
  const matrix = assemble([{ rows, columns, values }], target.places.size, source.places.size);
  const isConservative = /conserv/i.test(described);
  if (isConservative) toMeans(matrix, target, textAttribute(dataset, "normalization")?.trim());
  const stated = REMAP_METHODS.find((method) => method === textAttribute(dataset, "orbmesh_method"));
  const conservative = matrix.values.some((weight) => weight < -1e-9) ? "conservative2" : "conservative";
  const method: RemapMethod = stated ?? (isConservative ? conservative : "linear");
  return { method, matrix, source, target };
}

/** Rescales the rows so that a partly covered cell gets the mean over that part. */
function toMeans(matrix: SparseMatrix, { areas, fractions }: MapEnd, normalisation = "destarea"): void {
  if (normalisation === "fracarea") return;
  const divisors = rowSums(matrix).map((sum, row) => {
    const share = isPartial(fractions[row]) ? fractions[row] : 1;
    const divisor = normalisation === "none" ? share * areas[row] : share;
    // Some tools call a map what it is not, and its sums tell.
    return Math.abs(sum - divisor) < Math.abs(sum - 1) ? divisor : 1;
  });
  divideRows(matrix, divisors);
}

function doubles(variable: Variable, start?: number, count?: number): Float64Array {
  const values = variable.read(start, count);
  return values instanceof Float64Array ? values : new Float64Array(values);
}

function degrees(variable: Variable, start?: number, count?: number): Float64Array {
  const values = doubles(variable, start, count);
  return /^\s*rad/i.test(textAttribute(variable, "units") ?? "") ? values.map((angle) => angle / DEGREE) : values;
}

function endOf(dataset: Dataset, names: Names, role: Role): MapEnd {
  const { variables } = dataset;
  const name = (part: GridPart): string => partName(names, role, part);
  const [size] = required(dataset, name("lon"), [undefined]).shape;
  const [lon, lat] = [name("lon"), name("lat")].map((one) => rowsIn(degrees(required(dataset, one, [size]))));
  const [areas, fractions] = [name("area"), name("fraction")].map((one) =>
    variables.has(one) ? doubles(required(dataset, one, [size])) : new Float64Array(size).fill(1),
  );
  const given = [...(variables.get(`${role}_grid_dims`)?.read() ?? [])].reverse();
  const corners = (): Corners | undefined => {
    const [x, y] = [name("cornerLon"), name("cornerLat")].map(
      (one) => variables.has(one) && required(dataset, one, [size, undefined]),
    );
    // Tools that have no corners may write zeros.
    if (!x || !y || x.shape[1] < 3 || [x, y].every((one) => one.read(0, Math.min(size, 4096)).every((v) => v === 0)))
      return undefined;
    return { width: x.shape[1], lon: (...rows) => degrees(x, ...rows), lat: (...rows) => degrees(y, ...rows) };
  };
  const shape = given.length === 2 && product(given) === size && !given.includes(1) ? given : [size];
  const places: MapPlaces = { shape, size, lon, lat, corners };
  const axes = axesIn(places);
  return { places: axes ? axisPlaces(axes) : places, areas, fractions };
}
