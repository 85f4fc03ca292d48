import type { RingGrid } from "../../spaces/rings/grid.js";
import { ringStarts, ringStep } from "../../spaces/splines/grid.js";
import { scale, type Vec3 } from "../../sphere/vector.js";

/**
 * The interaction coefficients on the unit sphere. The links of point i are `starts[i]` up to `starts[i + 1]`, and a
 * derivative there is the sum of their coefficients times the rise to their neighbours.
 */
export interface Interactions {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** Cartesian xyz. */
  readonly gradients: Float64Array;
  readonly laplacians: Float64Array;
}

/**
 * Centred differences, and the five-point Laplacian. A link weighs as much as the side that the cells of its two points
 * share. Where rings halve, a point of the finer therefore sees the spline of the coarser, and a point of the coarser
 * sees the finer by the transposed weights ¼, ½, ¼. That makes the divergence the adjoint of the gradient, so that
 * gravity waves do not grow.
 */
export function interactionsOf(grid: RingGrid): Interactions {
  const { counts, latitudes } = grid.rings;
  const [step, firsts] = [ringStep(grid), ringStarts(counts)];
  const [starts, neighbours, gradients, laplacians]: number[][] = [[0], [], [], []];
  for (const [j, count] of counts.entries()) {
    const width = (2 * Math.PI) / count;
    const sine = (latitude: number): number => Math.sin(Math.max(-Math.PI / 2, Math.min(Math.PI / 2, latitude)));
    const area = width * (sine(latitudes[j] + step / 2) - sine(latitudes[j] - step / 2));
    const link = (neighbour: number, outward: Vec3, conductance: number): void => {
      neighbours.push(neighbour);
      gradients.push(...scale(outward, 0.5 / area));
      laplacians.push(conductance / area);
    };
    for (let i = 0; i < count; i++) {
      for (const way of [-1, 1]) {
        const side = (i + way / 2) * width;
        const east = scale([-Math.sin(side), Math.cos(side), 0], way * step);
        if (count > 1) link(firsts[j] + ((i + way + count) % count), east, step / (Math.cos(latitudes[j]) * width));
        const [ring, latitude] = [j - way, latitudes[j] + (way * step) / 2];
        if (ring < 0 || ring === counts.length) continue;
        for (const [k, from, to] of overlaps(i, count, counts[ring])) {
          link(firsts[ring] + k, scale(northward(latitude, from, to), way), (Math.cos(latitude) * (to - from)) / step);
        }
      }
      starts.push(neighbours.length);
    }
  }
  return {
    starts: Int32Array.from(starts),
    neighbours: Int32Array.from(neighbours),
    gradients: Float64Array.from(gradients),
    laplacians: Float64Array.from(laplacians),
  };
}

/** The cells of a ring of `others` that border cell i of a ring of `count`, with the longitudes between which they do. */
function overlaps(i: number, count: number, others: number): [number, number, number][] {
  const found: [number, number, number][] = [];
  // In these units every side is at a whole number.
  const unit = Math.PI / (count * others);
  const [west, east] = [(2 * i - 1) * others, (2 * i + 1) * others];
  for (let k = Math.floor((west + count) / (2 * count)); (2 * k - 1) * count < east; k++) {
    const [from, to] = [Math.max(west, (2 * k - 1) * count), Math.min(east, (2 * k + 1) * count)];
    found.push([(k + others) % others, unit * from, unit * to]);
  }
  return found;
}

/** The integral of the northward unit vector along a parallel. */
function northward(latitude: number, from: number, to: number): Vec3 {
  const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
  return scale([sin * (Math.sin(from) - Math.sin(to)), sin * (Math.cos(to) - Math.cos(from)), cos * (to - from)], cos);
}
