import type { Flow } from "../../cases/case.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Vec3 } from "../../sphere/vector.js";
import { type RingGrid, ringGrid } from "../rings/grid.js";

/** The values that each point has, side by side: two vectors to a kernel, and one point of a Fourier transform. */
export const VALUES = 4;

/** Rings at even steps from pole to pole, which may have fewer points towards the poles. */
export function skippedGrid(mesh: Mesh, scheme: string): RingGrid {
  const command = (nlat: number): string => `reduced --rule skipped --nlat ${2 ** Math.round(Math.log2(nlat)) + 1}`;
  return ringGrid(mesh, scheme, { latitudes: ["poles"], reduced: true, fewestRings: 5, command });
}

/** The step in latitude. */
export function ringStep({ rings }: RingGrid): number {
  return Math.PI / (rings.counts.length - 1);
}

/** The first point of each ring, and then the number of points. */
export function ringStarts(counts: Int32Array): Int32Array {
  const starts = new Int32Array(counts.length + 1);
  for (const [j, count] of counts.entries()) starts[j + 1] = starts[j] + count;
  return starts;
}

/** Sets the values of each vertex to the Cartesian wind in the grid's own frame, and h. */
export function tabulateFlow(grid: RingGrid, flowAt: (point: Vec3) => Flow, values: Float64Array): void {
  const winds = grid.tabulateVectors((point, i) => {
    const { h, velocity } = flowAt(point);
    values[VALUES * i + 3] = h;
    return velocity;
  });
  const own = grid.turnToOwn(winds);
  for (let k = 0; k < own.length; k++) values[k + Math.floor(k / 3)] = own[k];
}
