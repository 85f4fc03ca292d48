import type { Note } from "../base/errors.js";
import { type Given, type Options, readOptions, type Values } from "../base/options.js";
import type { SecondThread } from "../mesh/delaunay/second-thread.js";
import type { Mesh, Surface } from "../mesh/mesh.js";
import type { Raster } from "../mesh/raster.js";
import type { Box } from "../mesh/region/region.js";
import type { Lines, Polygons } from "../sphere/polygons.js";
import type { Warp } from "../sphere/warp.js";

/** The files that the variable-resolution families ask their caller to read. */
export interface VariableInputs {
  polygons(path: string, surface: Surface): Promise<Polygons>;
  /** The Earth's land, in enough detail for a spacing in metres. */
  earth(spacing: number): Promise<Polygons>;
  lines(path: string): Promise<Lines>;
  /** With a `window`, the raster may end a few cells beyond it. */
  raster(path: string, name?: string, window?: Box): Promise<Raster>;
}

/** What a family may ask of its caller. Families read no files themselves, so that they run in a browser. */
export interface GridContext extends VariableInputs {
  readonly note?: Note;
  /** The caller will triangulate the grid, so a family may as well make triangles at once. */
  readonly triangles?: boolean;
  /** The maps that the caller will take the grid through, so that a family can refine where it will lie. */
  readonly warps?: readonly Warp[];
  readonly secondThread?: SecondThread;
  /** The mesh in a file. A list of points is a mesh with no faces. */
  points(path: string): Promise<Mesh>;
}

/** A grid family as the command line and the viewer see it. */
export interface GridFamily<Context = GridContext> {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  build(given: Record<string, Given>, context: Context): Promise<Mesh>;
}

export function gridFamily<S extends Options, Context = GridContext>(
  name: string,
  summary: string,
  options: S,
  build: (values: Values<S>, context: Context) => Mesh | Promise<Mesh>,
): GridFamily<Context> {
  return { name, summary, options, build: async (given, context) => build(readOptions(options, given, name), context) };
}
