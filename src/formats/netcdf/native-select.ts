import { type Mesh, withField } from "../../mesh/mesh.js";
import type { ReadOptions } from "../read-options.js";
import { selectedInFile } from "../select.js";
import type { Dataset } from "./dataset.js";
import { chosenSlice } from "./foreign.js";
import { DIMENSIONS, SIGMA } from "./native.js";
import { locationOf, readNative } from "./native-read.js";
import { labelsOf } from "./values.js";

/** The mesh of a native file or a run, with its fields at the time and level that `select` chooses. */
export function readNativeAt(dataset: Dataset, { select, note }: ReadOptions): Mesh {
  let mesh = readNative(dataset);
  const chosen = selectedInFile(dataset, Object.values(DIMENSIONS), select);
  if (!chosen.has(SIGMA)) chosen.set(SIGMA, 0);
  for (const variable of dataset.variables.values()) {
    const location = locationOf(variable);
    if (!location || variable.shape.length < 2 || variable.shape.includes(0)) continue;
    const values = chosenSlice(dataset, variable, [DIMENSIONS[location]], chosen, note);
    if (values) mesh = withField(mesh, { name: variable.name, location, values, ...labelsOf(variable) });
  }
  return mesh;
}
