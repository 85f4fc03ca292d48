import type { Flow } from "../cases/case.js";
import { crestSpeed, filmOf } from "../cases/coast.js";
import { Sum } from "../numerics/sum.js";
import { type BoundTo, later } from "../runtime/kernels.js";
import { ElementStageArgs } from "../spaces/elements/arguments.js";
import { type ElementMesh, forEachArea } from "../spaces/elements/element-mesh.js";
import { changingFlow, type FlowLayout, flowWriter } from "../spaces/elements/flow-layout.js";
import { norm, pointAt, scale } from "../sphere/vector.js";
import type { Stage } from "../time/runge-kutta.js";
import { checkInitialDepth, type DepthBounds, depthBounds } from "./depth.js";
import type { FlowSource, NodalFlow } from "./element-flow.js";
import type { Setup } from "./scheme.js";
import type { DepthWatch } from "./shell.js";
import type { NamedState } from "./state.js";

/** A changing wind is looked at this many times in its case's duration, to find its greatest speed. */
const WIND_SAMPLES = 16;

/**
 * The unknowns of an element scheme in the kernels' memory, as the rest of the program reads and writes them. The
 * conserved ones are h and the depth times the velocity, or in advection the velocity alone. The primitive ones are
 * h + hs and the velocity.
 */
export class ElementState implements FlowSource {
  readonly momentum: boolean;
  readonly radius: number;
  /** It starts as the initial flow. */
  readonly now: Float64Array;
  /** At each point of the layout: hs, and the speed of the fastest wave. */
  readonly orography: Float64Array;
  readonly speeds: Float64Array;
  readonly bounds: DepthBounds;
  /** Kernels set it to 1 if h leaves its bounds. */
  readonly blowUp: Int32Array;
  private readonly windAt?: (time: number) => Float64Array;

  constructor(
    private readonly setup: Setup,
    private readonly elements: ElementMesh,
    readonly layout: FlowLayout,
    private readonly unknowns: "conserved" | "primitive",
  ) {
    const { problem, pool } = setup;
    const { equations, wind } = problem;
    // Over a flat floor the linearised h may vanish. Over slopes, momentum is smoother than velocity between the nodes.
    this.momentum = unknowns === "conserved" && (equations === "shallow-water" || problem.seaFloor === "uneven");
    this.radius = problem.radius;
    this.blowUp = pool.arena.integers(1);
    const points = layout.pointOf ? elements.nodes.positions.length / 3 : layout.places.length;
    [this.orography, this.speeds] = [new Float64Array(points), new Float64Array(points)];
    const { gravity, amplitude } = problem;
    const film = filmOf(problem);
    let largest = 0;
    this.now = flowWriter(layout)(pool.arena.doubles(layout.length), (point, index) => {
      const flow = problem.initial(point);
      const isDry = problem.dryDepth !== undefined && flow.h <= film;
      const { h, velocity }: Flow = isDry ? { h: film, velocity: [0, 0, 0] } : flow;
      const hs = problem.orography(point);
      const depth = equations === "linear" ? -hs : h;
      const hasWaves = equations !== "advection";
      if (hasWaves) checkInitialDepth(depth, problem.surface, point);
      const wave =
        amplitude && equations !== "linear" ? crestSpeed(gravity, depth, amplitude) : Math.sqrt(gravity * depth);
      const speed = (equations === "linear" ? 0 : norm(velocity)) + (hasWaves ? wave : 0);
      this.orography[index] = hs;
      this.speeds[index] = Math.max(speed, problem.fastest ?? 0);
      for (let k = 1; wind && k <= WIND_SAMPLES; k++) {
        this.speeds[index] = Math.max(this.speeds[index], norm(wind(point, (k * problem.duration) / WIND_SAMPLES)));
      }
      largest = Math.max(largest, Math.abs(h), amplitude ?? 0);
      if (unknowns === "primitive") return { h: h + hs, velocity };
      return { h, velocity: hasWaves ? scale(velocity, depth) : velocity };
    });
    this.bounds = depthBounds(problem, elements.ranks.max(largest));
    this.windAt = wind && changingFlow(pool.arena, layout, (point, time) => ({ h: 0, velocity: wind(point, time) }));
  }

  /** If the wind changes, gives a level the wind at this time. */
  setWind(time: number, level = this.now): void {
    const wind = this.windAt?.(time);
    if (!wind) return;
    const { places, stride, components } = this.layout;
    for (const at of places) {
      for (let k = 1; k <= components && at >= 0; k++) level[at + k * stride] = wind[at + k * stride];
    }
    this.layout.fillSpareLanes?.(level);
  }

  /** For Cartesian components. */
  read(face: number, { h, hs, motion }: NodalFlow): void {
    const { places, stride, rowAt, pointOf } = this.layout;
    for (let i = 0; i < h.length; i++) {
      const row = rowAt(face, i);
      h[i] = this.depthAt(row);
      hs[i] = this.orography[pointOf?.[row] ?? row];
      const depth = this.setup.problem.equations === "linear" ? -hs[i] / (this.momentum ? h[i] : 1) : 1;
      for (let k = 0; k < 3; k++) motion[k][i] = this.now[places[row] + (k + 1) * stride] / depth;
    }
  }

  /** The integral of h, where each block has a vector of areas, in m², at each node of each pair. */
  mass(areas: readonly Float64Array[]): number {
    const total = new Sum();
    for (const [b, block] of this.elements.blocks.entries()) {
      forEachArea(block, areas[b], (area, k, node) =>
        total.add(area * this.depthAt(this.layout.rowAt(block.faces[k], node))),
      );
    }
    return total.value / this.radius ** 2;
  }

  watch(): DepthWatch {
    const { places, pointOf, geometry } = this.layout;
    return {
      bounds: () => this.bounds,
      holds: () => this.blowUp[0] === 0,
      depths: () => Float64Array.from(places, (at, row) => (at < 0 ? this.bounds.highest / 2 : this.depthAt(row))),
      positionOf: (row) => pointAt(geometry().points, pointOf?.[row] ?? row),
    };
  }

  /** One table, with the unknowns of each of `levels` in turn in each row of the layout. */
  saved(levels = [this.now]): NamedState<{ nodes: Float64Array }> {
    const { places, stride, components, fillSpareLanes } = this.layout;
    const width = (components + 1) * levels.length;
    const forEachValue = (visit: (level: Float64Array, at: number, entry: number) => void): void =>
      levels.forEach((level, l) => {
        for (let row = 0; row < places.length; row++) {
          const first = width * row + l * (components + 1);
          for (let k = 0; k <= components && places[row] >= 0; k++) visit(level, places[row] + k * stride, first + k);
        }
      });
    return {
      packed: ["nodes", width * places.length],
      arrays() {
        const nodes = new Float64Array(width * places.length);
        forEachValue((level, at, entry) => {
          nodes[entry] = level[at];
        });
        return { nodes };
      },
      restored({ nodes }) {
        forEachValue((level, at, entry) => {
          level[at] = nodes[entry];
        });
        for (const level of levels) fillSpareLanes?.(level);
      },
    };
  }

  /** The arguments of a Runge-Kutta stage of a discontinuous scheme, all but its step. */
  bindStage(stage: Partial<Stage>, input: Float64Array, output: Float64Array): BoundTo<typeof ElementStageArgs> {
    const { share = 0, weights: [inputWeight, oldWeight, newWeight] = [0, 0, 0] } = stage;
    const weights = { step: stage.step === undefined ? 0 : later, share, inputWeight, oldWeight, newWeight } as const;
    const arrays = { pairNodes: this.elements.pairNodes, base: this.now, input, output, blowUp: this.blowUp };
    return ElementStageArgs.bind(this.setup.pool, { ...weights, ...arrays, ...this.bounds });
  }

  private depthAt(row: number): number {
    return this.now[this.layout.places[row]] - (this.unknowns === "primitive" ? this.orography[row] : 0);
  }
}
