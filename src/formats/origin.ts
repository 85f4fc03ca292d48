/** The file that each mesh was read from. A mesh that gains fields or nodes keeps its vertices, and so its origin. */

import type { Mesh } from "../mesh/mesh.js";
import { type Dataset, product, textAttribute, type Variable } from "./netcdf/dataset.js";
import type { ReadOptions } from "./read-options.js";

export interface Unread extends Pick<Variable, "name" | "shape"> {
  /** As when only its last time is read. */
  readonly inPart: boolean;
}

export interface Origin {
  readonly path: string;
  /** See `versionOf`. */
  readonly version: string;
  readonly options: ReadOptions;
  /** The variables of another tool's NetCDF file that were not read whole. */
  readonly unread?: readonly Unread[];
}

/** What our SCRIP, ESMF, Exodus and MPAS files hold that follows from the mesh. Another tool's may differ from that. */
const DERIVED = new RegExp(
  "^(grid_(dims|area)|elementArea|coord|(eb|ss)_(status|prop1|names)|(lat|lon|[xyz])(Cell|Edge|Vertex)|indexTo\\w+ID|" +
    "\\w+On(Cell|Edge|Vertex)|area(Cell|Triangle)|(dc|dv|angle)Edge|\\w+Quality|gridSpacing|boundaryVertex|obtuseTriangle)$",
);

const origins = new WeakMap<Mesh["vertices"], Origin>();

export function originOf(mesh: Mesh): Origin | undefined {
  return origins.get(mesh.vertices);
}

export function setOrigin(mesh: Mesh, origin: Origin | undefined): Mesh {
  if (origin) origins.set(mesh.vertices, origin);
  return mesh;
}

/** Counts what is read of `dataset` from here on. The function that it returns lists the variables with values to spare. */
export function watchReads(dataset: Dataset): () => Unread[] {
  const counts = new Map<string, number>();
  for (const variable of dataset.variables.values()) {
    const read = variable.read.bind(variable);
    variable.read = (...range) => {
      const values = read(...range);
      counts.set(variable.name, (counts.get(variable.name) ?? 0) + values.length);
      return values;
    };
  }
  const isOurs = textAttribute(dataset, "source")?.startsWith("orbmesh");
  // A variable with no dimensions only carries attributes.
  return () =>
    [...dataset.variables.values()]
      .filter(({ name, shape }) => shape.length > 0 && (counts.get(name) ?? 0) < product(shape))
      .filter(({ name }) => !(isOurs && DERIVED.test(name)))
      .map(({ name, shape }) => ({ name, shape, inPart: counts.has(name) }));
}
