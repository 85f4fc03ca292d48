import { InputError, suggestion } from "../base/errors.js";
import { formatTime } from "../base/units.js";
import { type DataFile, type DataGrid, type DataVariable, toCells } from "../formats/data/data.js";
import { findNamed } from "../formats/gridded.js";
import { textAttribute } from "../formats/netcdf/dataset.js";
import { isTime, labelsOf } from "../formats/netcdf/values.js";
import { readRun } from "../formats/run-file.js";
import { selectedIndices } from "../formats/select.js";
import { withField } from "../mesh/mesh.js";
import { MESH_DENSITY, SPACING } from "../mesh/size-field.js";
import type { RemapSource } from "../regrid/remap.js";
import { type DataOptions, openData } from "./open-data.js";

export interface FieldOptions extends DataOptions {
  /** Of a run, in seconds. By default the last. */
  time?: number;
}

/** One slice of a variable on its cells, with the grid as the file has it. */
export interface Slice {
  readonly source: RemapSource;
  readonly grid: DataGrid;
  readonly variable: DataVariable;
}

/** The field of this name in a data file, a mesh file or a run. A file's only field needs no name. */
export async function openField(path: string, name?: string, options: FieldOptions = {}): Promise<RemapSource> {
  return (await openSlice(path, name, options)).source;
}

export async function openSlice(path: string, name?: string, options: FieldOptions = {}): Promise<Slice> {
  const { time, ...reading } = options;
  const file = await openData(path, reading);
  try {
    const isRun = file.dataset?.attributes.orbmesh_run_format !== undefined;
    if (time === undefined) return sliceOf(file, chooseVariable(file, name), options, isRun);
    if (!isRun) {
      throw new InputError(`--time is for runs, and ${path} is not one. A CF file's time is chosen with --select`);
    }
    if (options.select?.time !== undefined) throw new InputError("--time and --select both give a time. Give one");
    const select = { ...options.select, time: `#${await levelAt(path, time)}` };
    return sliceOf(file, chooseVariable(file, name), { ...options, select }, isRun);
  } finally {
    file.close();
  }
}

function sliceOf({ dataset }: DataFile, variable: DataVariable, options: FieldOptions, isRun: boolean): Slice {
  const { stored, dimensions, oriented } = variable;
  const { note = () => {} } = options;
  const isLayered = isRun && dimensions.includes("sigma");
  const select = isLayered ? { sigma: "first", ...options.select } : (options.select ?? {});
  // Longitude-latitude files are often analyses, whose last time is no likelier than another.
  const lastTime = variable.isOnAxes ? undefined : isRun ? () => {} : note;
  const chosen = dataset && stored && selectedIndices(dataset, stored, dimensions, select, lastTime);
  const indices = dimensions.map((dimension) => chosen?.get(dimension) ?? 0);
  const grid = variable.grid(indices);
  const { cells } = grid;
  const read = variable.read(indices);
  const labels = { name: fieldName(variable), ...labelsOf(variable) };
  if (!("mesh" in cells)) {
    const standardName = textAttribute(variable, "standard_name");
    const values = grid.mask ? toCells(grid, read) : read;
    return { source: { ...labels, standardName, ...cells, values }, grid, variable };
  }
  const field = { ...labels, location: cells.location, values: toCells(grid, read), ...(oriented && { oriented }) };
  return { source: { mesh: withField(cells.mesh, field), field }, grid, variable };
}

async function levelAt(path: string, time: number): Promise<number> {
  const { times } = await readRun(path);
  const gaps = times.map((stored) => Math.abs(stored - time));
  const level = gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
  // Messages give times to five digits.
  if (gaps[level] <= 1e-4 * time) return level;
  const near = [times.findLast((stored) => stored < time), times.find((stored) => stored > time)];
  const choices = near.flatMap((stored) => (stored === undefined ? [] : [formatTime(stored)]));
  throw new InputError(
    `${path} has no level at ${formatTime(time)}. Give a stored time, such as ${choices.join(" or ")}`,
  );
}

/** A native file keeps apart the name of a field that NetCDF cannot hold. */
function fieldName(variable: DataVariable): string {
  try {
    return String(JSON.parse(textAttribute(variable, "orbmesh_name") ?? ""));
  } catch {
    return variable.name;
  }
}

/** The mask of a SCRIP or ESMF file, as a field. */
function maskOf({ grids, geometry }: DataFile): DataVariable[] {
  const stored = geometry.find(({ name }) => /^(grid_imask|elementMask)$/.test(name));
  if (!stored || stored.read().every((value) => value === 1)) return [];
  const grid = { ...grids[0](), mask: undefined };
  const read = (): Float64Array => Float64Array.from(stored.read());
  return [{ name: "mask", type: "int", attributes: {}, dimensions: [], shape: [], grid: () => grid, read }];
}

function chooseVariable(file: DataFile, name?: string): DataVariable {
  const { path, dataset } = file;
  const all = name === "mask" || file.variables.length === 0 ? [...file.variables, ...maskOf(file)] : file.variables;
  const onAxes = all.filter(({ isOnAxes }) => isOnAxes);
  // Beside others, a field on edges, the mesh's size function and one with levels are taken only by name.
  const isData = (one: DataVariable): boolean => !one.isOnEdges && ![SPACING, MESH_DENSITY].includes(one.name);
  const isFlat = ({ dimensions, shape }: DataVariable): boolean =>
    dimensions.every((dimension, k) => shape[k] === 1 || (!!dataset && isTime(dataset, dimension)));
  const found =
    name === undefined
      ? (onAxes.length > 0 ? [onAxes] : [all, all.filter(isData), all.filter(isData).filter(isFlat)]).find(
          (some) => some.length === 1,
        )?.[0]
      : (all.find((one) => fieldName(one) === name || one.stored?.fullName === name.replace(/^\//, "")) ??
        findNamed(all, [name]));
  if (found) return found;
  if (all.length === 0) throw new InputError(`${path} holds a mesh and no fields. The file with the data comes first`);
  const names = all.map(fieldName);
  const kind = onAxes.length > 0 ? "gridded variable" : "field";
  const cause = name === undefined ? `has several ${kind}s` : `has no ${kind} "${name}"${suggestion(name, names)}`;
  throw new InputError(`${path} ${cause}. ${onAxes.length > 0 ? "Name" : "Give --field"} one of: ${names.join(", ")}`);
}
