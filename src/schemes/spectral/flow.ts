import { InputError } from "../../base/errors.js";
import type { Problem } from "../../cases/case.js";
import { describePlace } from "../../mesh/geometry.js";
import type { Harmonics } from "../../spaces/harmonics/harmonics.js";
import { sumHarmonics } from "../../spaces/harmonics/sums.js";
import type { Samples } from "../../spaces/samples.js";
import { norm, pointAt } from "../../sphere/vector.js";
import type { SpectralLevel } from "./belts.js";

/** Between a problem's flow and the coefficients of a level. */
export class SpectralFlow {
  /** The Coriolis parameter is times the radius. */
  readonly coriolis: Float64Array;
  readonly orography: Float64Array;

  constructor(
    private readonly harmonics: Harmonics,
    private readonly problem: Problem,
  ) {
    [this.coriolis, this.orography] = [harmonics.allocate(), harmonics.allocate()];
    const rotation = harmonics.grid.tabulate((point) => problem.radius * problem.coriolis(point));
    harmonics.analyse(rotation, this.coriolis);
    harmonics.analyse(harmonics.grid.tabulate(problem.orography), this.orography);
  }

  /** Sets `level` to the initial flow. Returns its greatest depth and speed. */
  start(level: SpectralLevel): Float64Array {
    const scales = new Float64Array(2);
    this.analyse(level, (point) => {
      const flow = this.problem.initial(point);
      scales[0] = Math.max(scales[0], Math.abs(flow.h));
      scales[1] = Math.max(scales[1], norm(flow.velocity));
      return flow;
    });
    const { surface } = level;
    if (this.problem.equations !== "advection") this.checkWet(this.harmonics.synthesise(surface));
    for (let k = 0; k < surface.length; k++) surface[k] += this.orography[k];
    return scales;
  }

  /** Sets `level` from a flow, with h in place of the free surface. */
  analyse(level: SpectralLevel, flowAt: Problem["initial"]): void {
    const { harmonics } = this;
    const h = new Float64Array(harmonics.grid.areas.length);
    const velocity = harmonics.grid.tabulateVectors((point, i) => {
      const flow = flowAt(point);
      h[i] = flow.h;
      return flow.velocity;
    });
    harmonics.analyseVectors(velocity, level.vorticity, level.divergence);
    harmonics.analyse(h, level.surface);
  }

  /** The flow of a level at the vertices. */
  fields({ vorticity, divergence, surface }: SpectralLevel): Samples {
    const scalars = [surface, this.orography, vorticity].map((field) => this.harmonics.synthesise(field));
    return this.samplesOf(scalars, this.harmonics.synthesiseVectors(vorticity, divergence));
  }

  sample({ vorticity, divergence, surface }: SpectralLevel, points: Float64Array): Samples {
    const sums = sumHarmonics(this.harmonics, [surface, this.orography, vorticity], [vorticity, divergence], points);
    return this.samplesOf(sums.scalars, sums.vectors);
  }

  private samplesOf([surface, hs, curl]: Float64Array[], velocity: Float64Array): Samples {
    const vorticity = curl.map((value) => value / this.problem.radius);
    return { h: surface.map((height, i) => height - hs[i]), hs, velocity, vorticity };
  }

  private checkWet(h: Float64Array): void {
    const dry = h.findIndex((depth) => !(depth > 0));
    if (dry < 0) return;
    const place = describePlace("sphere", pointAt(this.harmonics.grid.mesh.vertices, dry));
    throw new InputError(
      `at truncation ${this.harmonics.functions.truncation}, the initial depth is ${h[dry].toPrecision(3)} m at ` +
        `${place}. Fluid must cover the sphere, and a series overshoots at steep slopes: use lower or smoother ` +
        "orography, or a higher free surface",
    );
  }
}
