/** The grids on which a scheme runs when a comparison is given no meshes. */
import { parseLength } from "../../base/units.js";
import type { Problem } from "../../cases/case.js";
import type { Scheme } from "../../model/scheme.js";

/** The arguments of `orbmesh grid` for a grid as fine as one with `size` steps from pole to pole. */
export type Ladder = (size: number) => string;

export const DEFAULT_SIZES: readonly number[] = [16, 32, 64];
/** The size that a case's own grid stands for. */
const CASE_SIZE = 32;
const ORDER = 4;

const parts = (size: number, atOne: number): number => Math.max(1, Math.round(size / atOne));
const cubed: Ladder = (size) => `cubed-sphere -n ${parts(size, 2 * ORDER)} --order ${ORDER}`;
const icosahedral: Ladder = (size) => `icosahedral -n ${parts(size, 2.5 * ORDER)} --order ${ORDER}`;
const voronoi: Ladder = (size) => `icosahedral -n ${parts(size, 2.5)} --relax lloyd --dual`;
const gaussian: Ladder = (size) => `latlon --latitudes gaussian --nlat ${size}`;
const offset: Ladder = (size) => `latlon --latitudes offset --nlat ${size}`;
const poles: Ladder = (size) => `latlon --latitudes poles --nlat ${size + 1}`;
const skipped: Ladder = (size) => `reduced --rule skipped --nlat ${size + 1}`;
const regional: Ladder = (size) => `stereographic --centre 270,45 --spacing ${6400 / size}km --nx ${2 * size}`;

const LADDERS: Readonly<Record<string, readonly Ladder[]>> = {
  dg: [cubed, icosahedral],
  "dg-covariant": [icosahedral],
  se: [cubed, icosahedral],
  spectral: [gaussian],
  "spectral-sl": [gaussian],
  dfs: [offset],
  "dfs-projected": [offset],
  "dfs-eulerian": [offset],
  "fourier-fem": [gaussian],
  "spline-linear": [skipped],
  "spline-cubic": [skipped],
  "spline-galerkin": [offset],
  "sl-compact": [poles],
  "sl-conservative": [offset],
  "sl-gridpoint": [poles],
  "sl-multigrid": [poles],
  "sl-split": [regional],
  trisk: [voronoi],
};

/** A case within walls has one ladder, which refines the grid that it suggests. */
export function laddersOf(scheme: Scheme, { global, grid }: Problem): readonly Ladder[] {
  return global || grid === undefined ? LADDERS[scheme.name] : [(size) => refined(grid, size / CASE_SIZE)];
}

function refined(grid: string, factor: number): string {
  return grid
    .replace(/(--n[xy]) (\d+)/g, (_, flag, count) => `${flag} ${Math.max(1, Math.round(count * factor))}`)
    .replace(
      /--spacing (\S+)/,
      (_, spacing) => `--spacing ${Number((parseLength(spacing) / factor / 1e3).toPrecision(6))}km`,
    );
}
