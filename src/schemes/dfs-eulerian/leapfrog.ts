import type { StepFailure } from "../../runtime/step-failure.js";
import type { Assignment, Product } from "../../spaces/double-fourier/algebra.js";
import { harmonicFilter } from "../../spaces/double-fourier/filter.js";
import type { Rates } from "./rates.js";
import type { Level, SeriesState } from "./state.js";

/** The order and the γ of each harmonic filter that follows a leap over `span` seconds, in a run with steps of `dt`. */
export type Filters = (span: number, dt: number) => { order: number; gamma: number }[];

/** Leapfrog steps, in which gravity waves are implicit. The first step is by the midpoint rule. */
export class Leapfrog {
  readonly before: Level;
  evaluations = 0;
  private readonly next: Level;
  private readonly rotate: () => void;
  private leap: (() => void) | undefined;

  constructor(
    private readonly state: SeriesState,
    private readonly rates: Rates,
    private readonly filters: Filters,
    asselin: number,
  ) {
    const [before, next] = [state.level(), state.level()];
    const { now, operators } = state;
    const { identity } = operators;
    [this.before, this.next] = [before, next];
    // These three weights add up to exactly 1, so that their rounding does not drain the mass.
    const middle = 1 - 2 * asselin;
    const side = (1 - middle) / 2;
    this.rotate = state.algebra.assigner(
      ...rates.names.flatMap((name): Assignment[] => [
        [before[name], [side, identity, before[name]], [middle, identity, now[name]], [side, identity, next[name]]],
        [now[name], [1, identity, next[name]]],
      ]),
    );
  }

  step(index: number, dt: number): StepFailure | undefined {
    if (index === 0) return this.firstStep(dt);
    const failure = this.evaluate(index * dt);
    if (failure) return failure;
    this.leap ??= this.leapOver(2 * dt, dt);
    this.leap();
    this.rotate();
    return undefined;
  }

  private firstStep(dt: number): StepFailure | undefined {
    const { now } = this.state;
    for (const name of this.rates.names) this.before[name].set(now[name]);
    for (const span of [dt / 2, dt]) {
      const failure = this.evaluate(span - dt / 2);
      if (failure) return failure;
      this.leapOver(span, dt)();
      for (const name of this.rates.names) now[name].set(this.next[name]);
    }
    return undefined;
  }

  private evaluate(time: number): StepFailure | undefined {
    this.evaluations++;
    return this.rates.evaluate(time);
  }

  /** A function that sets `next` from `before` and the rates. */
  private leapOver(span: number, dt: number): () => void {
    const { before, next, rates } = this;
    const { operators, algebra } = this.state;
    const [carried] = rates.names;
    const stages = [
      algebra.assigner([next[carried], [1, operators.identity, before[carried]], ...rates.terms(carried, span)]),
      ...(rates.kinetic ? [this.gravityWaves(span / 2, rates.kinetic)] : []),
      ...this.filters(span, dt).map(({ order, gamma }) =>
        harmonicFilter(
          operators,
          rates.names.map((name) => next[name]),
          order,
          gamma,
        ),
      ),
    ];
    return () => {
      for (const stage of stages) stage();
      if (carried === "vorticity") operators.setMean(next.vorticity, 0);
    };
  }

  /**
   * The means δ and s of the divergence and the surface before and after a leap of 2τ obey s = Q - τHδ and
   * (1 - τ²gH∇²) δ = P - τ∇²(K + gQ), where P and Q are their old values with τ of their explicit rates.
   */
  private gravityWaves(half: number, kinetic: Float64Array): () => void {
    const { before, next, rates } = this;
    const { operators, algebra, dfs, scales, setup } = this.state;
    const { identity, mass } = operators;
    const [gravity, depth] = [setup.problem.gravity / setup.problem.radius ** 2, scales[0]];
    const mean = dfs.allocate();
    const old = (name: keyof Level, sign = 1): Product => [sign, identity, before[name]];
    const prepare = algebra.assigner(
      [next.divergence, old("divergence"), ...rates.terms("divergence", half)],
      [next.surface, old("surface"), ...rates.terms("surface", half)],
      [kinetic, [1, identity, kinetic], [gravity, identity, next.surface]],
      [mean, [1, mass, next.divergence], ...operators.laplacian(-half, kinetic)],
    );
    const helmholtz = operators.implicit(half * half * gravity * depth);
    const finish = algebra.assigner(
      [next.divergence, [2, identity, mean], old("divergence", -1)],
      [next.surface, [2, identity, next.surface], [-2 * half * depth, identity, mean], old("surface", -1)],
    );
    return () => {
      prepare();
      helmholtz.apply(mean);
      operators.setMean(mean, 0);
      finish();
    };
  }
}
