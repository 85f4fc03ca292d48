/** The grids on which schemes usually run. */

/** The arguments of `orbmesh grid` for a grid as fine as one with `size` steps from pole to pole. */
export type RefinementSequence = (size: number) => string;

const ORDER = 4;

const parts = (size: number, atOne: number): number => Math.max(1, Math.round(size / atOne));

export const usualGrids = {
  cubedSphere: (size) => `cubed-sphere -n ${parts(size, 2 * ORDER)} --order ${ORDER}`,
  icosahedral: (size) => `icosahedral -n ${parts(size, 2.5 * ORDER)} --order ${ORDER}`,
  voronoi: (size) => `icosahedral -n ${parts(size, 2.5)} --relax lloyd --dual`,
  gaussian: (size) => `latlon --latitudes gaussian --nlat ${size}`,
  offset: (size) => `latlon --latitudes offset --nlat ${size}`,
  poles: (size) => `latlon --latitudes poles --nlat ${size + 1}`,
  skipped: (size) => `reduced --rule skipped --nlat ${size + 1}`,
} as const satisfies Record<string, RefinementSequence>;
