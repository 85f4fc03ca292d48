import { InputError } from "../../base/errors.js";
import type { Flow as PointFlow, Problem } from "../../cases/case.js";
import { describePlace } from "../../mesh/geometry.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { sumHarmonics } from "../../spaces/rings/harmonic-sums.js";
import type { Harmonics } from "../../spaces/rings/harmonics.js";
import type { Samples } from "../../spaces/samples.js";
import { pointAt, type Vec3 } from "../../sphere/vector.js";
import { type FormRate, rateByBelts } from "./belts.js";
import { Level, Rate } from "./layout.js";

/** The shallow-water equations for the coefficients of a level (see layout.ts), without diffusion. */
export class Equations {
  evaluations = 0;
  private readonly ground: Float64Array;
  private readonly forced: Float64Array;
  private readonly alarm: Int32Array;
  private readonly formRate: FormRate;

  constructor(
    pool: ThreadPool,
    private readonly harmonics: Harmonics,
    private readonly problem: Problem,
  ) {
    const { arena } = pool;
    const { grid } = harmonics;
    const { radius } = problem;
    const coriolis = harmonics.allocate(1);
    this.ground = harmonics.allocate(1);
    this.forced = harmonics.allocate(problem.forcing ? Level.Size : 0);
    this.alarm = arena.integers(1);
    const rotation = grid.tabulate((point) => radius * problem.coriolis(point));
    harmonics.analyse(rotation, coriolis);
    harmonics.analyse(grid.tabulate(problem.orography), this.ground);
    this.formRate = rateByBelts(pool, harmonics, {
      [Rate.Coriolis]: coriolis.byteOffset,
      [Rate.Ground]: this.ground.byteOffset,
      [Rate.Gravity]: problem.gravity,
      [Rate.MassScale]: 1 / radius,
      [Rate.WindScale]: problem.equations === "advection" ? 0 : 1 / radius,
      [Rate.Alarm]: this.alarm.byteOffset,
    });
  }

  /** Sets `level` to the initial flow. Returns its greatest depth and speed. */
  start(level: Float64Array): { depth: number; speed: number } {
    const { h, velocity } = this.analyse((point) => this.problem.initial(point), level);
    const surface = this.harmonics.part(level, Level.Surface);
    if (this.problem.equations !== "advection") this.checkWet(this.harmonics.synthesise(surface));
    for (let k = 0; k < surface.length; k++) surface[k] += this.ground[k];
    let [depth, squared] = [0, 0];
    for (let i = 0; i < h.length; i++) {
      depth = Math.max(depth, Math.abs(h[i]));
      squared = Math.max(squared, velocity[3 * i] ** 2 + velocity[3 * i + 1] ** 2 + velocity[3 * i + 2] ** 2);
    }
    return { depth, speed: Math.sqrt(squared) };
  }

  /** Sets `rate` to the rate of change of `level`, unless a depth has reached `highest` or run dry. */
  evaluate(level: Float64Array, time: number, rate: Float64Array, highest: number): StepFailure | undefined {
    const { forced } = this;
    const { forcing, equations } = this.problem;
    const lowest = equations === "advection" ? -highest : 0;
    this.evaluations++;
    this.formRate(level, rate, lowest, highest);
    if (this.alarm[0]) return this.worst(level, lowest);
    if (forcing) this.analyse((point) => forcing(point, time), forced);
    for (let k = 0; k < forced.length; k++) rate[k] += forced[k];
    return undefined;
  }

  /** The flow of a level at the vertices. */
  fields(level: Float64Array): Samples {
    const { harmonics } = this;
    const scalars = this.scalarsOf(level).map((coefficients) => harmonics.synthesise(coefficients));
    return this.samplesOf(scalars, harmonics.synthesiseVectors(level));
  }

  sample(level: Float64Array, points: Float64Array): Samples {
    const { scalars, vectors } = sumHarmonics(this.harmonics, this.scalarsOf(level), level, points);
    return this.samplesOf(scalars, vectors);
  }

  private scalarsOf(level: Float64Array): Float64Array[] {
    return [this.harmonics.part(level, Level.Surface), this.ground, this.harmonics.part(level, Level.Vorticity)];
  }

  private samplesOf([h, hs, vorticity]: Float64Array[], velocity: Float64Array): Samples {
    for (let i = 0; i < h.length; i++) {
      h[i] -= hs[i];
      vorticity[i] /= this.problem.radius;
    }
    return { h, hs, velocity, vorticity };
  }

  /** Sets `level` from a flow, with h in place of the free surface. Returns the flow at the vertices. */
  private analyse(flowAt: (point: Vec3) => PointFlow, level: Float64Array): Pick<Samples, "h" | "velocity"> {
    const { harmonics } = this;
    const { vertices } = harmonics.grid.mesh;
    const [h, velocity] = [new Float64Array(vertices.length / 3), new Float64Array(vertices.length)];
    for (let i = 0; i < h.length; i++) {
      const flow = flowAt(pointAt(vertices, i));
      h[i] = flow.h;
      for (let axis = 0; axis < 3; axis++) velocity[3 * i + axis] = flow.velocity[axis];
    }
    harmonics.analyseVectors(velocity, level);
    harmonics.analyse(h, harmonics.part(level, Level.Surface));
    return { h, velocity };
  }

  private checkWet(h: Float64Array): void {
    let dry = 0;
    while (dry < h.length && h[dry] > 0) dry++;
    if (dry === h.length) return;
    const place = describePlace("sphere", pointAt(this.harmonics.grid.mesh.vertices, dry));
    throw new InputError(
      `at truncation ${this.harmonics.functions.truncation}, the initial depth is ${h[dry].toPrecision(3)} m at ` +
        `${place}. Fluid must cover the sphere, and a series overshoots at steep slopes: use lower or smoother ` +
        "ground, or a higher free surface",
    );
  }

  private worst(level: Float64Array, lowest: number): StepFailure {
    const { h } = this.fields(level);
    if (!h.every(Number.isFinite)) return { cause: "the flow is no longer finite" };
    const least = h.reduce((best, value, i) => (value < h[best] ? i : best), 0);
    const most = h.reduce((best, value, i) => (value > h[best] ? i : best), 0);
    const vertex = h[least] <= lowest ? least : most;
    return {
      cause: `the depth is ${h[vertex].toPrecision(3)} m`,
      place: pointAt(this.harmonics.grid.mesh.vertices, vertex),
    };
  }
}
