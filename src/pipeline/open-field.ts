import { closeSync } from "node:fs";
import { InputError, suggestion } from "../base/errors.js";
import { formatTime } from "../base/units.js";
import { openSource } from "../formats/files.js";
import { findGridded, griddedVariables, type RasterOptions, readRaster } from "../formats/gridded.js";
import { isNetcdf, withDataset } from "../formats/netcdf/file.js";
import { readMesh } from "../formats/read.js";
import { isRunFile, readRun } from "../formats/run-file.js";
import type { Field } from "../mesh/mesh.js";
import { type Mesh, withField } from "../mesh/mesh.js";
import { MESH_DENSITY, SPACING } from "../mesh/size-field.js";
import type { RemapSource } from "../regrid/remap.js";

export interface FieldOptions extends RasterOptions {
  /** Of a run, in seconds. By default the last. */
  time?: number;
}

/** The field of this name in a CF longitude-latitude file, a mesh file or a run. A file's only field needs no name. */
export async function openField(path: string, name?: string, options: FieldOptions = {}): Promise<RemapSource> {
  const { select = {}, time, ...reading } = options;
  if (time !== undefined && !(await isRunFile(path))) {
    throw new InputError(`--time is for runs, and ${path} is not one. A CF file's time is chosen with --select`);
  }
  if (await holdsRaster(path, name)) return readRaster(path, name, options);
  if (Object.keys(select).length > 0) {
    throw new InputError(`--select is for longitude-latitude files, and ${path} is a mesh. A run takes --time`);
  }
  return fieldOf(time === undefined ? await readMesh(path, reading) : await runAt(path, time), path, name);
}

async function runAt(path: string, time: number): Promise<Mesh> {
  const { mesh, times, fieldNames, field } = await readRun(path);
  const gaps = times.map((stored) => Math.abs(stored - time));
  const level = gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
  // Messages give times to five digits.
  if (!(gaps[level] <= 1e-4 * time)) {
    const near = [times.findLast((stored) => stored < time), times.find((stored) => stored > time)];
    const choices = near.flatMap((stored) => (stored === undefined ? [] : [formatTime(stored)]));
    throw new InputError(
      `${path} has no level at ${formatTime(time)}. Give a stored time, such as ${choices.join(" or ")}`,
    );
  }
  return fieldNames.map((name) => field(name, level)).reduce(withField, mesh);
}

async function holdsRaster(path: string, name?: string): Promise<boolean> {
  const { head, descriptor } = openSource(path);
  closeSync(descriptor);
  if (!isNetcdf(head)) return false;
  return withDataset(path, (dataset) => {
    const mayBeOnMesh = name !== undefined && dataset.variables.has(name) && !findGridded(dataset, [name]);
    return !mayBeOnMesh && griddedVariables(dataset).length > 0;
  });
}

function fieldOf(mesh: Mesh, path: string, name?: string): RemapSource {
  const { fields } = mesh;
  // Beside others, a field on edges and the mesh's size function are taken only by name.
  const isData = ({ name, location }: Field): boolean => location !== "edge" && ![SPACING, MESH_DENSITY].includes(name);
  const usual = fields.length > 1 ? fields.filter(isData) : fields;
  const field = name === undefined && usual.length === 1 ? usual[0] : fields.find((field) => field.name === name);
  if (field) return { mesh, field };
  if (fields.length === 0)
    throw new InputError(`${path} holds a mesh and no fields. The file with the data comes first`);
  const names = fields.map((field) => field.name);
  const cause = name === undefined ? "has several fields" : `has no field "${name}"${suggestion(name, names)}`;
  throw new InputError(`${path} ${cause}. Give --field one of: ${names.join(", ")}`);
}
