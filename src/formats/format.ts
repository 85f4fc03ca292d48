import type { Note, Noting } from "../base/errors.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Dataset } from "./netcdf/dataset.js";
import type { ReadOptions } from "./read-options.js";

/** A file that is open for reading. Whoever opened it closes it. */
export interface Source {
  readonly path: string;
  /** For reads at a given position. */
  readonly descriptor: number;
  readonly size: number;
  /** The first 64 kB, or all of a shorter file. It is never empty. */
  readonly head: Uint8Array;
}

export interface WriteOptions extends Noting {
  /** The name of a format. Without it the file's extension decides, and failing that it is `ugrid`. */
  format?: string;
  /** Writes a NetCDF format as compressed NetCDF-4. */
  compress?: boolean;
}

/**
 * A file format, which reads from a `Source` or, if it is a NetCDF convention, from a `Dataset`. Every command's help
 * loads the table of formats, so `read` and `write` import their code when they are called.
 */
export interface Format<Input = Source> {
  readonly name: string;
  readonly summary: string;
  /** The endings, in lower case and with the dot, that choose this format for writing. */
  readonly extensions: readonly string[];
  /** Whether the content is of this format. The first in the table to say so reads the file. */
  recognise?(input: Input): boolean | Promise<boolean>;
  read?(input: Input, options: ReadOptions): Promise<Mesh>;
  /** Replaces `path` through output/replace.ts, and says in a note what the format cannot carry (see left-out.ts). */
  write?(path: string, mesh: Mesh, options: WriteOptions): Promise<void>;
  /** The other files that `write` may put beside `path`, for a mesh with this many nests. */
  companions?(path: string, nests: number): string[];
  /** The mesh whose faces are the cells of the file, in its order, where those may not be the faces of `mesh`. */
  cells?(mesh: Mesh, note?: Note): Promise<Mesh>;
  /** The rings that its model needs round a region that is cut out. */
  readonly rim?: number;
}

export type NetcdfFormat = Format<Dataset>;
