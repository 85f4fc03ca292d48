import { readMesh } from "../formats/read.js";
import type { ReadOptions } from "../formats/read-options.js";
import { checkNothingSelected } from "../formats/select.js";
import type { Mesh } from "../mesh/mesh.js";
import { isGridName, makeGrid } from "./make-grid.js";

/** The mesh in a file or, if there is no such file, the grid with that name, such as `ne30np4`. */
export async function openMesh(source: string, options: ReadOptions = {}): Promise<Mesh> {
  if (!isGridName(source)) return readMesh(source, options);
  checkNothingSelected(source, options.select);
  return makeGrid(source, {}, options);
}
