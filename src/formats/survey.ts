/** What a reader tells of how its file is laid out, to a caller that reads the variables itself. */
import type { Variable } from "./netcdf/dataset.js";

/** The dimensions that count a file's vertices, edges and faces. */
export type MeshDimensions = { readonly [At in "vertex" | "edge" | "face"]?: readonly string[] };

/** The readers fill it in. */
export interface FileSurvey {
  places?: MeshDimensions;
  isGeometry?: (variable: Variable) => boolean;
  /** For each of the file's points and faces, the one of the mesh, or -1; and for each of the mesh's, the file's. */
  vertex?: FileNumbering;
  face?: FileNumbering;
  /** The two vertices of each of the file's edges. */
  edgeEnds?: () => Int32Array;
}

export interface FileNumbering {
  readonly cellOf: Int32Array;
  readonly entryOf: Int32Array;
  /** The file's own triples, if they are longitude and latitude in degrees. */
  readonly degrees?: Float64Array;
}
