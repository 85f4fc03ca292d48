import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** `.ci/run` makes the environments of conda-forge here: `openmpi`, `mpich`, and `tools` for the remapping and meshing programs. */
const ENVIRONMENTS = process.env.ORBMESH_CONDA ?? join(homedir(), ".cache/orbmesh/conda");

/** The path of a file in one of them, such as `inConda("tools", "bin/ncremap")`. */
export function inConda(environment, file) {
  const path = join(ENVIRONMENTS, environment, file);
  if (!existsSync(path)) throw new Error(`${path} is missing. .ci/run installs it`);
  return path;
}

/** Variables under which the programs of an environment find each other. */
export const condaVariables = (environment) => ({
  ...process.env,
  PATH: `${inConda(environment, "bin")}:${process.env.PATH}`,
});
