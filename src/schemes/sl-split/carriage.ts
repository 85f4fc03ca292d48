import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop } from "../../runtime/thread-pool.js";
import { Carry } from "./layout.js";
import type { Fields, State } from "./state.js";

/** The weights of the wind now and before in the wind half a step ahead, by the number of earlier levels used. */
const EXTRAPOLATIONS = [
  [1, 0, 0],
  [3 / 2, -1 / 2, 0],
  [15 / 8, -10 / 8, 3 / 8],
];

/** The first substep: the explicit terms, and their passage from the departure points. */
export class Carriage {
  private readonly plan: KernelPlan;
  private readonly loops: Loop[];
  private readonly windLoad: Float64Array;
  private readonly heightLoad: Float64Array;
  private readonly alarm: Int32Array;

  constructor(
    private readonly state: State,
    iterations: number,
  ) {
    const { lattice, now, past, departed, maps } = state;
    const { pool } = lattice;
    const vectors = (count: number): Float64Array => pool.arena.doubles(2 * count * lattice.size);
    [this.windLoad, this.heightLoad] = [vectors(2), vectors(1)];
    this.alarm = pool.arena.integers(1);
    this.plan = pool.arena.plan(Carry.Slots, {
      [Carry.Nx]: lattice.nx,
      [Carry.Ny]: lattice.ny,
      [Carry.Frame]: 2 * lattice.frame,
      [Carry.Curvature]: state.curvature,
      [Carry.U]: now.u.byteOffset,
      [Carry.V]: now.v.byteOffset,
      [Carry.Surface]: now.surface.byteOffset,
      [Carry.LastU]: past[0].byteOffset,
      [Carry.LastV]: past[1].byteOffset,
      [Carry.OldU]: past[2].byteOffset,
      [Carry.OldV]: past[3].byteOffset,
      [Carry.Error]: state.error.byteOffset,
      [Carry.Coriolis]: state.coriolis.byteOffset,
      [Carry.Ground]: state.ground.byteOffset,
      [Carry.HeightMap]: maps[0].byteOffset,
      [Carry.WindMap]: maps[1].byteOffset,
      [Carry.Iterations]: iterations,
      [Carry.Drift]: vectors(1).byteOffset,
      [Carry.Moves]: vectors(1).byteOffset,
      [Carry.WindLoad]: this.windLoad.byteOffset,
      [Carry.HeightLoad]: this.heightLoad.byteOffset,
      [Carry.DepartedV]: departed.v.byteOffset,
      [Carry.DepartedGain]: departed.gain.byteOffset,
      [Carry.Alarm]: this.alarm.byteOffset,
    });
    this.loops = ["explicitPart", "trace", "carryHeights", "carryWinds"].map((name) =>
      pool.loop(kernelModule(import.meta.url), name),
    );
  }

  /** Whether any trajectory so far began beyond the frame, and was cut short. */
  get hasOverrun(): boolean {
    return this.alarm[0] !== 0;
  }

  /**
   * Within the frame, sets the flow to the old level's half of the trapezoidal rule at the departure points. The wind of
   * the trajectories comes from now and `earlier` levels before. If `passive`, the height is only carried.
   */
  carry(dt: number, earlier: number, passive: boolean, forcing?: Fields): void {
    const { plan, state } = this;
    const { lattice, planet } = state;
    const [explicitPart, trace, carryHeights, carryWinds] = this.loops;
    const spread = passive ? 0 : dt / (2 * planet.spacing);
    for (const [k, weight] of EXTRAPOLATIONS[earlier].entries()) plan.set(Carry.NowWeight + k, weight);
    plan.set(Carry.HalfStep, dt / 2);
    plan.set(Carry.Spread, spread);
    plan.set(Carry.Push, planet.gravity * spread);
    plan.set(Carry.Depth, state.depth);
    plan.set(Carry.Pace, (2 * dt) / planet.spacing);
    explicitPart(plan, lattice.pairs);
    if (forcing) this.force(dt / 2, forcing);
    const [first, end] = [2 * lattice.frame, lattice.rows - 2 * lattice.frame];
    trace(plan, end + 1, first - 1);
    carryHeights(plan, end, first);
    if (!passive) carryWinds(plan, end + 1, first - 1);
  }

  private force(time: number, { u, v, surface }: Fields): void {
    const { windLoad, heightLoad } = this;
    for (let i = this.state.lattice.nx + 1; i < u.length; i++) {
      windLoad[4 * i] += time * u[i];
      windLoad[4 * i + 1] += time * v[i];
      heightLoad[2 * i] += time * surface[i];
    }
  }
}
