import { existsSync, statSync } from "node:fs";
import type { ReadOptions } from "../formats/read-options.js";
import { isRunFile } from "../formats/run-file.js";
import { openMesh } from "../pipeline/open-mesh.js";
import { openRun, type ReadRunOptions } from "../simulation/stored-run.js";
import type { PlotSource } from "./quantities.js";

/** The run in a file or, if it is not a run or `select` takes one slice of it, the mesh in that file or the grid of that name. */
export async function openMeshOrRun(
  name: string,
  options: ReadOptions = {},
  own?: ReadRunOptions,
): Promise<PlotSource> {
  const isFile = existsSync(name) && statSync(name).isFile();
  const isWhole = Object.keys(options.select ?? {}).length === 0;
  return isFile && isWhole && (await isRunFile(name)) ? openRun(name, own) : openMesh(name, options);
}
