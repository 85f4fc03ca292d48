/** The file that each mesh was read from. A mesh that gains fields or nodes keeps its vertices, and so its origin. */
import type { Mesh } from "../mesh/mesh.js";
import type { ReadOptions } from "./read-options.js";

export interface Origin {
  readonly path: string;
  /** See `versionOf`. */
  readonly version: string;
  readonly options: ReadOptions;
}

const origins = new WeakMap<Mesh["vertices"], Origin>();

export function originOf(mesh: Mesh): Origin | undefined {
  return origins.get(mesh.vertices);
}

export function setOrigin(mesh: Mesh, origin: Origin | undefined): Mesh {
  if (origin) origins.set(mesh.vertices, origin);
  return mesh;
}
