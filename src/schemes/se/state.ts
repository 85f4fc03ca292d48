import type { Problem } from "../../cases/case.js";
import { checkInitialDepth, worstDepth } from "../../model/depth.js";
import type { FlowSource, NodalFlow } from "../../model/element-flow.js";
import { Sum } from "../../numerics/sum.js";
import type { Arena } from "../../runtime/arena.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { norm, pointAt, type Vec3 } from "../../sphere/vector.js";
import { forEachArea, type PlannedBlock } from "./block-plan.js";
import type { SharedNodes } from "./shared-nodes.js";

/** The two time levels of `se` in the kernels' memory, as the rest of the program reads and writes them. */
export class SeState implements FlowSource {
  readonly momentum = false;
  readonly radius: number;
  now: Float64Array;
  before: Float64Array;
  /** A field of the orography and the surface's normal. */
  readonly surface: Float64Array;

  constructor(
    arena: Arena,
    private readonly positions: Float64Array,
    private readonly shared: SharedNodes,
    private readonly problem: Problem,
  ) {
    this.radius = problem.radius;
    [this.now, this.before, this.surface] = [0, 1, 2].map(() => arena.doubles(4 * shared.count));
  }

  /** Sets `now` to the initial flow. Returns the largest |h|, and the speed of the fastest wave at each entry. */
  start(): { height: number; speeds: Float64Array } {
    const { problem, now, surface } = this;
    const hasWaves = problem.equations !== "advection";
    const speeds = new Float64Array(this.shared.count);
    let height = 0;
    this.forEachPoint((at, point) => {
      const { h, velocity } = problem.initial(point);
      if (hasWaves) checkInitialDepth(h, problem.surface, point);
      surface[at] = problem.orography(point);
      surface.set(problem.surface === "sphere" ? point : [0, 0, 1], at + 1);
      now[at] = h + surface[at];
      now.set(velocity, at + 1);
      speeds[at / 4] = Math.max(problem.fastest ?? 0, norm(velocity) + (hasWaves ? Math.sqrt(problem.gravity * h) : 0));
      height = Math.max(height, Math.abs(h));
    });
    return { height, speeds };
  }

  swapLevels(): void {
    [this.now, this.before] = [this.before, this.now];
  }

  read(face: number, { h, hs, motion }: NodalFlow): void {
    for (let i = 0; i < h.length; i++) {
      const at = 4 * this.shared.entryAt(face, i);
      hs[i] = this.surface[at];
      h[i] = this.now[at] - hs[i];
      for (let k = 0; k < 3; k++) motion[k][i] = this.now[at + 1 + k];
    }
  }

  /** Adds the problem's forcing at each node to a field that holds rates over `scales`. */
  addForcing(rate: Float64Array, scales: Float64Array, time: number): void {
    const { problem } = this;
    if (!problem.forcing) return;
    this.forEachPoint((at, point) => {
      const flow = problem.forcing?.(point, time);
      if (!flow) return;
      const scale = scales[at / 4];
      rate[at] += flow.h / scale;
      if (problem.equations === "advection") return;
      for (let k = 0; k < 3; k++) rate[at + 1 + k] += flow.velocity[k] / scale;
    });
  }

  mass(blocks: readonly PlannedBlock[]): number {
    const total = new Sum();
    for (const block of blocks) {
      forEachArea(block, (area, k, node) => {
        const at = 4 * this.shared.entryAt(block.faces[k], node);
        total.add(area * (this.now[at] - this.surface[at]));
      });
    }
    return total.value / this.radius ** 2;
  }

  /** Eight numbers for each node of the mesh: h + hs and the xyz of velocity now, then the same a step before. */
  save(): Float64Array {
    const saved = new Float64Array(8 * this.shared.entryOf.length);
    this.forEachNode((at, node) => {
      for (let k = 0; k < 4; k++) {
        saved[8 * node + k] = this.now[at + k];
        saved[8 * node + 4 + k] = this.before[at + k];
      }
    });
    return saved;
  }

  restore(saved: Float64Array): void {
    this.forEachNode((at, node) => {
      for (let k = 0; k < 4; k++) {
        this.now[at + k] = saved[8 * node + k];
        this.before[at + k] = saved[8 * node + 4 + k];
      }
    });
  }

  /** The node of a level whose h lies farthest outside these bounds. */
  worst(level: Float64Array, lowest: number, highest: number): StepFailure {
    return worstDepth(
      lowest,
      highest,
      (visit) => this.forEachNode((at, node) => visit(level[at] - this.surface[at], node)),
      (node) => pointAt(this.positions, node),
    );
  }

  /** Visits each node that a face has, with the index of its height in a field. */
  forEachPoint(visit: (at: number, point: Vec3) => void): void {
    this.forEachNode((at, node) => visit(at, pointAt(this.positions, node)));
  }

  private forEachNode(visit: (at: number, node: number) => void): void {
    const { entryOf } = this.shared;
    for (let node = 0; node < entryOf.length; node++) if (entryOf[node] >= 0) visit(4 * entryOf[node], node);
  }
}
