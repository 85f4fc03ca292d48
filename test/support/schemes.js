/** The grids that schemes run on. It imports the build, so that scripts can use it too. */
import { latlon } from "../../dist/index.js";
import { schemes } from "../../dist/schemes/schemes.js";
import { solve } from "../../dist/simulation/solve.js";
import { onUsualGrids } from "../../dist/studies/compare/planned-runs.js";

/** The scheme's usual grid, as fine as one with `size` steps from pole to pole. */
export async function gridOf(name, size) {
  const scheme = schemes.find((one) => one.name === name);
  const [{ grid }] = await onUsualGrids([{ scheme }], [size]);
  return grid.mesh;
}

export const smallGridOf = (name) => gridOf(name, 8);

export const KINDS = ["offset", "poles", "interior"];

/** Square cells, with `steps` of latitude from pole to pole. */
export const evenGrid = (steps, latitudes = "offset") =>
  latlon(2 * steps, steps + { poles: 1, offset: 0, interior: -1 }[latitudes], { latitudes });

export const runner = (scheme) => (mesh, options) => solve(mesh, { scheme, threads: 1, ...options });

/** Runs `scheme` on its usual grid of some size. */
export const onUsualGrid = (scheme) => async (size, options) => runner(scheme)(await gridOf(scheme, size), options);

/** Runs `scheme` on square cells, with `steps` of them from pole to pole. */
export const onSquares = (scheme, latitudes) => (steps, options) => runner(scheme)(evenGrid(steps, latitudes), options);

/** The order of convergence of `errorOn` from `size` to twice that. */
export const orderOf = async (size, errorOn) => Math.log2((await errorOn(size)) / (await errorOn(2 * size)));
