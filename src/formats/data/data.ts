/** A grid as its file has it, and the variables on it. An entry is one place in the file's own array. */
import type { Location, Mesh } from "../../mesh/mesh.js";
import type { Raster } from "../../mesh/raster.js";
import type { Attributes, Dataset, DataType, Variable } from "../netcdf/dataset.js";

/** Cells between meridians and parallels. Each has the number of its entry. */
export type RasterCells = Pick<Raster, "longitudes" | "latitudes" | "shape">;

export interface MeshCells {
  readonly mesh: Mesh;
  readonly location: Location;
}

/** Degrees, in the file's order, with two bounds for each point. */
export interface FileAxis {
  readonly points: Float64Array;
  readonly bounds: Float64Array;
}

export interface DataGrid {
  /** The path or the grid's name, for messages. */
  readonly source: string;
  readonly cells: RasterCells | MeshCells;
  /** The slowest first. A SCRIP file has the shape of its `grid_dims`, and then may have fewer `dimensions`. */
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  /** The number of entries. */
  readonly size: number;
  /** Each entry's cell, or -1 if it has none. A halo has the cell that it repeats. Absent if each is its own. */
  readonly cellOf?: Int32Array;
  /** The one entry that counts for each cell, or -1. Absent with `cellOf`. */
  readonly entryOf?: Int32Array;
  /** 0 at each entry that the grid's file masks. Absent if it masks none. */
  readonly mask?: Uint8Array;
  /** Present with `RasterCells`. */
  readonly axes?: { readonly lon: FileAxis; readonly lat: FileAxis; readonly lonFirst: boolean };
  /** Set if this is a window or block means of a raster too large to hold, so that its entries are not the file's. */
  readonly isReduced?: boolean;
  /** Each entry's longitude and latitude in degrees, or x and y: the file's own, if it has them. NaN if it has no place. */
  centres(): [Float64Array, Float64Array];
}

export interface DataVariable {
  readonly name: string;
  /** As stored, so the attributes may speak of packing. */
  readonly type: DataType;
  readonly attributes: Attributes;
  /** Absent for a field of a text or Exodus file. */
  readonly stored?: Variable;
  /** The dimensions that are not the grid's, such as time and level, in the file's order. */
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  /** Whether it has a dimension of longitudes and another of latitudes. */
  readonly isOnAxes?: boolean;
  readonly isOnEdges?: boolean;
  /** Whether it is a component across or along edges. */
  readonly oriented?: boolean;
  /**
   * The grid of the slice at these indices of `dimensions`, by default the last. Variables on one grid give the same
   * object, and so do all slices unless the positions move with time.
   */
  grid(indices?: readonly number[]): DataGrid;
  /** One slice, with a value for each entry of its grid: unpacked, and NaN where missing. The caller may keep it. */
  read(indices: readonly number[]): Float64Array;
}

export interface DataFile {
  readonly path: string;
  /** Absent for a text file or a grid's name. */
  readonly dataset?: Dataset;
  readonly variables: readonly DataVariable[];
  /** Those with no dimension of a grid: time, its bounds, vertical coordinates and the like. */
  readonly others: readonly Variable[];
  /** Those that describe a grid, or lie along only a part of one. They mean nothing on another. */
  readonly geometry: readonly Variable[];
  /** Every grid that data could be on, such as a mesh's nodes, faces and vertices. The usual one is first. */
  readonly grids: readonly (() => DataGrid)[];
  close(): void;
}

/** The values of the cells, from those of the entries. Masked cells are missing. It may be `values` itself. */
export function toCells({ entryOf, mask }: DataGrid, values: Float64Array): Float64Array {
  if (!entryOf && !mask) return values;
  const out = new Float64Array(entryOf?.length ?? values.length);
  for (let cell = 0; cell < out.length; cell++) {
    const entry = entryOf ? entryOf[cell] : cell;
    out[cell] = entry < 0 || mask?.[entry] === 0 ? Number.NaN : values[entry];
  }
  return out;
}

/** The values of the entries, with halos filled, and masked or dropped entries missing. It may be `values` itself. */
export function toEntries({ cellOf, mask, size }: DataGrid, values: Float64Array): Float64Array {
  if (!cellOf && !mask) return values;
  const out = new Float64Array(size);
  for (let entry = 0; entry < size; entry++) {
    const cell = cellOf ? cellOf[entry] : entry;
    out[entry] = cell < 0 || mask?.[entry] === 0 ? Number.NaN : values[cell];
  }
  return out;
}
