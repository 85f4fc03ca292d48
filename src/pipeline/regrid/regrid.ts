/** Regrids a whole file. Slices go from the reader through the map to the writer, so memory does not grow with them. */
import { availableParallelism } from "node:os";
import { InputError, type Note } from "../../base/errors.js";
import { flagOf } from "../../base/options.js";
import type { DataFile, DataGrid, DataVariable } from "../../formats/data/data.js";
import { cfGridContent } from "../../formats/maps/cf-grid.js";
import type { GridMap } from "../../formats/maps/grid-map.js";
import { Packing } from "../../formats/maps/packing.js";
import { type Dataset, product, type Variable } from "../../formats/netcdf/dataset.js";
import { writeDataset } from "../../formats/netcdf/file.js";
import type { StreamedVariable } from "../../formats/netcdf/streamed.js";
import { isTime } from "../../formats/netcdf/values.js";
import { plainName } from "../../formats/netcdf/variables.js";
import { checkOutputs, writeTogether } from "../../formats/output/replace.js";
import type { ReadOptions } from "../../formats/read-options.js";
import { checkNothingSelected, type Selection, selectedInFile } from "../../formats/select.js";
import type { Location } from "../../mesh/mesh.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { MapApplier } from "./applier.js";
import { type ChosenIndices, copyOf, fieldAttributes, fileAttributes, withoutValidRange } from "./carried.js";
import type { WeightOptions } from "./make-map.js";
import { indicesOf, movedSlices } from "./moved-slices.js";
import { noteCover } from "./notes.js";
import { type Route, type RouteOptions, routeByMap, routeOnto, routeOntoOwnGrid } from "./routes.js";
import { chooseVariables, findVectors, listNames } from "./variables.js";

export interface RegridOptions extends ReadOptions, WeightOptions {
  /** A grid's name, or a file that has a grid. Give this or `map`. */
  onto?: string;
  map?: string;
  /** The grid that the data are on, if their file does not hold it. */
  grid?: string;
  /** The target's places: by default its nodes, the points of a ring grid, or else its faces. */
  at?: Location;
  /** The variables to regrid. By default, all. */
  field?: readonly string[];
  select?: Selection;
  /** Eastward and northward parts that have no standard names. */
  vector?: readonly (readonly [string, string])[];
  threads?: number;
  compress?: boolean;
  /** Is told how many slices are done, and of how many. */
  progress?: (done: number, total: number) => void;
  /** A line for the file's history. */
  history?: string;
}

/** Fewer products of a weight and a value than this are done before a thread could start. */
const WORTH_THREADS = 2e7;

/** Writes every variable of `input` on another grid, as a CF file. */
export async function regrid(input: string, output: string, options: RegridOptions): Promise<void> {
  const { onto, map, grid, at } = options;
  if (map !== undefined) {
    const extra = (["onto", "grid", "method", "at"] as const).find((key) => options[key] !== undefined);
    if (extra) throw new InputError(`--map holds both grids and the method. Leave out ${flagOf(extra)}`);
    return writeAlong(output, options, (rest) => routeByMap(input, map, rest));
  }
  if (onto === undefined) throw new InputError("there is no target. Give --onto a grid, or --map a map file");
  return writeAlong(output, options, (rest) => routeOnto(input, { onto, grid, at }, rest));
}

/** The same, on the grid that the data have. */
export function convertToCf(input: string, output: string, options: RegridOptions): Promise<void> {
  return writeAlong(output, options, (rest) => routeOntoOwnGrid(input, rest));
}

function writeAlong(
  output: string,
  options: RegridOptions,
  open: (options: RouteOptions) => Promise<Route>,
): Promise<void> {
  const { onto, map, grid, at, field, select, vector, compress, progress, history, ...rest } = options;
  const { method, normalisation, bounded, threads = availableParallelism(), ...reading } = rest;
  return writeTogether(options, async () => {
    checkOutputs(output);
    const route = await open({ reading, mapping: { method, normalisation, bounded }, threads });
    try {
      await writeRegridded(output, route, { ...options, threads });
    } finally {
      route.close();
    }
  });
}

async function writeRegridded(
  output: string,
  route: Route,
  options: RegridOptions & { threads: number },
): Promise<void> {
  const { file } = route;
  const { note, progress } = options;
  const { variables, copied, chosen, dimensions, recordDimension } = contentsOf(file, options);
  const vectors = findVectors(file, variables, options.vector ?? [], note);
  const sliceCount = (variable: DataVariable): number => product(variable.dimensions.map((name) => dimensions[name]));
  const total = variables.reduce((sum, variable) => sum + sliceCount(variable), 0);

  const maps = new Map<DataGrid, GridMap>();
  const gridAt = (variable: DataVariable, slice: number): DataGrid => variable.grid(indicesOf(variable, chosen, slice));
  for (const variable of variables) {
    const grid = gridAt(variable, 0);
    if (maps.has(grid)) continue;
    const map = await route.mapFrom(grid);
    if (map.matrix.values.length === 0)
      throw new InputError(`"${variable.name}" of ${file.path} and the target do not meet. Check both grids`);
    if (maps.size === 0) noteCover(map, { ...grid, source: file.path }, options);
    maps.set(grid, map);
  }
  const all = [...maps.values()];
  const work = total * Math.max(...all.map(({ matrix }) => matrix.values.length));
  const pool = new ThreadPool(work < WORTH_THREADS ? 1 : options.threads);
  try {
    const appliers = new WeakMap([...maps].map(([grid, map]) => [grid, new MapApplier(pool, map, options)]));
    // An arena is freed only whole, so a grid that has moved gets one of its own.
    const applierFor = (grid: DataGrid): MapApplier => {
      const applier = appliers.get(grid) ?? new MapApplier(new ThreadPool(1), mapOfMoved(route, grid), options);
      appliers.set(grid, applier);
      return applier;
    };
    const isMoving = variables.some((one) => sliceCount(one) > 0 && !maps.has(gridAt(one, sliceCount(one) - 1)));
    const hasHoles =
      isMoving || all.some(({ matrix: { offsets } }) => offsets.some((at, row) => at === offsets[row + 1]));
    const keepsRange =
      options.normalisation !== "destarea" &&
      (options.bounded || all.every(({ matrix }) => matrix.values.every((weight) => weight > -1e-9)));
    const names = [...variables, ...copied].map(({ name }) => name);
    const target = cfGridContent(all[0].target.places, { variables: names, dimensions });
    let done = 0;
    const advance = (slices: number): void => {
      done += slices;
      progress?.(done, total);
    };
    const packings = variables.map((variable) => new Packing(variable, hasHoles));
    const moved = variables.map((variable, k): StreamedVariable => {
      const vector = vectors.find((pair) => pair.includes(variable));
      const move = { variable, vector, packing: packings[k], chosen, applierFor, advance };
      const attributes = fieldAttributes(packings[k].attributes, copied, target.coordinates);
      return {
        name: variable.stored ? variable.name : plainName(variable.name),
        type: variable.type,
        dimensions: [...variable.dimensions, ...target.spanned],
        attributes: keepsRange && !vector ? attributes : withoutValidRange(attributes),
        data: { rank: target.spanned.length, slices: (...asked) => movedSlices(move, ...asked) },
      };
    });
    const content = {
      dimensions: { ...dimensions, ...target.dimensions },
      recordDimension,
      attributes: fileAttributes(file, options.history),
      variables: [...target.variables, ...copied.map((variable) => copyOf(variable, chosen)), ...moved],
    };
    await writeDataset(output, content, options);
    noteRounding(variables, packings, all[0], note);
  } finally {
    await pool.close();
  }
}

function mapOfMoved({ file, mapNow }: Route, grid: DataGrid): GridMap {
  if (!mapNow) throw new InputError(`the grid of ${file.path} moves with time. Regrid it with --onto`);
  return mapNow(grid);
}

interface RegridContents {
  readonly variables: readonly DataVariable[];
  readonly copied: DataFile["others"];
  readonly chosen: ChosenIndices;
  /** Those that are not the grid's. */
  readonly dimensions: Record<string, number>;
  readonly recordDimension?: string;
}

/** Classic NetCDF has one dimension that may be empty, and it must come first. */
function contentsOf(file: DataFile, { field = [], select, note }: RegridOptions): RegridContents {
  const { path, dataset } = file;
  const wanted = chooseVariables(file, field, note);
  const spanned = wanted.flatMap(
    (one) => one.stored?.dimensions.filter((name) => !one.dimensions.includes(name)) ?? [],
  );
  if (!dataset) checkNothingSelected(path, select);
  const chosen: ChosenIndices = dataset ? selectedInFile(dataset, spanned, select) : new Map();
  const [variables, copied] = [wanted.filter(hasValues), file.others.filter(hasValues)];
  const empty = [...wanted, ...file.others].filter((one) => !hasValues(one));
  if (variables.length === 0)
    throw new InputError(`${path} has no values yet of ${listNames(wanted)}. Let its model write some`);
  if (empty.length > 0) note?.(`${path}: left out are the variables that have no values: ${listNames(empty)}`);
  const isData = ({ name, dimensions, attributes }: Variable): boolean =>
    dimensions.length > 1 &&
    isTime(dataset as Dataset, dimensions[0]) &&
    !/lon|lat/i.test(`${name} ${attributes.standard_name}`);
  const [partial, unreadable] = field.length > 0 ? [[], []] : [file.geometry.filter(isData), dataset?.unreadable ?? []];
  if (partial.length > 0)
    note?.(`${path}: left out are the variables that are on no whole grid: ${listNames(partial)}`);
  if (unreadable.length > 0)
    note?.(
      `${path}: left out are the variables of strings or compound types: ${listNames(unreadable.map((name) => ({ name })))}`,
    );
  const kept = [...copied, ...variables];
  const lengths = kept.flatMap(({ dimensions, shape }) =>
    dimensions.map((name, k) => [name, chosen.has(name) ? 1 : shape[k]]),
  );
  const record = dataset?.recordDimension ?? "";
  const places = kept.map(({ dimensions }) => dimensions.lastIndexOf(record));
  const recordDimension = places.includes(0) && places.every((place) => place <= 0) ? record : undefined;
  return { variables, copied, chosen, dimensions: Object.fromEntries(lengths), recordDimension };
}

function hasValues({ shape }: { readonly shape: readonly number[] }): boolean {
  return !shape.includes(0);
}

function noteRounding(
  variables: readonly DataVariable[],
  packings: readonly Packing[],
  { method }: GridMap,
  note?: Note,
): void {
  const whole = variables.filter((_, k) => packings[k].isWhole && !packings[k].isPacked);
  if (whole.length > 0 && method !== "nearest")
    note?.(`${listNames(whole)}: means of whole numbers are rounded. For categories, give --method nearest`);
  const clipped = variables.filter((_, k) => packings[k].clipped > 0);
  if (clipped.length > 0)
    note?.(
      `${listNames(clipped)}: some results lie beyond what the type and packing hold, and are stored as the nearest that it does`,
    );
}
