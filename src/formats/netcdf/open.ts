/** Opens NetCDF files in any container: CDF-1, CDF-2, CDF-5 or NetCDF-4. */
import { closeSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import { openSource } from "../files.js";
import { classicDataset, isClassic } from "./classic.js";
import type { Dataset } from "./dataset.js";
import { loadHdf5 } from "./hdf5-library.js";

const HDF5_SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];

/** Whether a file that begins with `head` is NetCDF. */
export function isNetcdf(head: Uint8Array): boolean {
  return isClassic(head) || HDF5_SIGNATURE.every((byte, i) => head[i] === byte);
}

export function headOf(path: string): Uint8Array {
  const { head, descriptor } = openSource(path);
  closeSync(descriptor);
  return head;
}

export function isNetcdfFile(path: string): boolean {
  return isNetcdf(headOf(path));
}

/** A function that opens files of the container that `path` has, with no more waiting. */
export async function openerOf(path: string): Promise<(path: string) => Dataset> {
  const head = headOf(path);
  if (!isNetcdf(head)) throw new InputError(`${path} is not a NetCDF file. Check the path`);
  if (isClassic(head)) return openClassic;
  await loadHdf5();
  return (await import("./hdf5.js")).openHdf5;
}

function openClassic(path: string): Dataset {
  const source = openSource(path);
  try {
    return classicDataset(source);
  } catch (error) {
    closeSync(source.descriptor);
    throw error;
  }
}

/** Opens a NetCDF file. The caller closes it. */
export async function openDataset(path: string): Promise<Dataset> {
  return (await openerOf(path))(path);
}

/** What `use` makes of a NetCDF file, which is open meanwhile. */
export async function withDataset<T>(path: string, use: (dataset: Dataset) => T | Promise<T>): Promise<T> {
  const dataset = await openDataset(path);
  try {
    return await use(dataset);
  } finally {
    dataset.close();
  }
}
