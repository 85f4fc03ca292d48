/** Lowers the Lebesgue constant itself, by minimising ever higher norms over a grid and the function's peaks. */
import { minimise } from "./minimise.js";
import { type BasisSamples, NodeSampler, type SampleAngles } from "./samples.js";
import type { Vandermonde } from "./vandermonde.js";

/** Grid points from one node to the next: in the norms, and in the scan for peaks. */
const COARSE = 3;
const FINE = 7;
/** The peaks move with the nodes, so those of this many rounds together mark out each one's neighbourhood. */
const MEMORY = 4;

export class Peaks {
  private readonly sampler: NodeSampler;
  private readonly coarse: SampleAngles[];
  private readonly intervals: number;
  private readonly fine: SampleAngles[];
  private readonly fineSamples: BasisSamples;

  constructor(private readonly system: Vandermonde) {
    this.sampler = new NodeSampler(system);
    this.coarse = grid(Math.ceil((COARSE * system.order) / 2));
    this.intervals = Math.ceil((FINE * system.order) / 2);
    this.fine = grid(this.intervals);
    this.fineSamples = this.sampler.tabulate(this.fine);
  }

  /** Moves the angles `x` through one minimisation for each power, and returns the height of the highest peak. */
  lower(x: Float64Array, powers: readonly number[]): number {
    const { sampler, system } = this;
    const best = { x: x.slice(), height: Number.POSITIVE_INFINITY };
    const rounds = [this.find(x, powers[0]).places];
    for (const power of powers) {
      const samples = sampler.tabulate([...this.coarse, ...rounds.slice(-MEMORY).flat()]);
      minimise(sampler.norm(samples, power), x, {
        steps: 30,
        tolerance: 1e-3 / power,
        reach: Math.min(0.5, 10 / power) / system.order,
      });
      const { places, height } = this.find(x, power);
      rounds.push(places);
      if (height < best.height) Object.assign(best, { x: x.slice(), height });
    }
    x.set(best.x);
    return best.height;
  }

  /** The height of the highest peak at the angles `x`, to about three digits. */
  highest(x: Float64Array): number {
    return this.find(x, 100).height;
  }

  /** The local maxima of the fine grid, climbed until they are as exact as a norm of `power` can tell. */
  private find(x: Float64Array, power: number): { places: SampleAngles[]; height: number } {
    const { sampler, intervals } = this;
    this.system.place(x);
    const onGrid = sampler.heights(this.fineSamples);
    const floor = 0.8 * onGrid.reduce((a, b) => Math.max(a, b));
    let peaks = gridMaxima(onGrid, intervals)
      .filter((k) => onGrid[k] > floor)
      .map((k) => ({ place: this.fine[k], height: onGrid[k] }));
    const least = 0.3 / (this.system.order * Math.sqrt(power));
    for (let step = Math.PI / 8 / intervals; step > least; step /= 1.5) {
      const around = peaks.flatMap(({ place: [alpha, beta] }): SampleAngles[] => [
        [alpha - step, beta],
        [alpha + step, beta],
        [alpha, beta - step],
        [alpha, beta + step],
      ]);
      const heights = sampler.heights(sampler.tabulate(around));
      peaks = peaks.map((peak, k) =>
        [4 * k, 4 * k + 1, 4 * k + 2, 4 * k + 3].reduce(
          (top, j) => (heights[j] > top.height ? { place: around[j], height: heights[j] } : top),
          peak,
        ),
      );
    }
    return { places: peaks.map(({ place }) => place), height: Math.max(...peaks.map(({ height }) => height)) };
  }
}

/** A triangular grid over a sixth of the triangle, row by row. */
function grid(intervals: number): SampleAngles[] {
  const step = Math.PI / 4 / intervals;
  return Array.from({ length: intervals + 1 }, (_, i) =>
    Array.from({ length: i + 1 }, (_, j): SampleAngles => [i * step, j * step]),
  ).flat();
}

/** The points of such a grid that are no lower than their four neighbours. */
function gridMaxima(heights: Float64Array, intervals: number): number[] {
  const at = (i: number, j: number): number => (j < 0 || j > i || i > intervals ? 0 : heights[(i * (i + 1)) / 2 + j]);
  const maxima: number[] = [];
  for (let i = 0, k = 0; i <= intervals; i++) {
    for (let j = 0; j <= i; j++, k++) {
      if (heights[k] >= Math.max(at(i - 1, j), at(i + 1, j), at(i, j - 1), at(i, j + 1))) maxima.push(k);
    }
  }
  return maxima;
}
