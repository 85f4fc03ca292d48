/** Lloyd's method with Nesterov's momentum, on a closed triangulation of the sphere, which it changes in place. */
import { type Mesh, vertexCount } from "../mesh/mesh.js";
import { addBarrier, extremesOf, forEachSuspect, type QualityLimits, SOFT_LIMITS } from "../mesh/relax/barrier.js";
import { towardsCentroids } from "../mesh/relax/centroids.js";
import { delaunayFlipper } from "../mesh/relax/lloyd.js";
import { STEPS_PER_SAMPLING } from "../mesh/relax/weighted-lloyd.js";
import { edgesOf, oppositeSides } from "../mesh/topology.js";
import { pointAt } from "../sphere/vector.js";
import type { Spacing } from "./domain.js";
import { regulariseValences } from "./valence.js";

/** What a C grid needs: dvEdge/dcEdge of 0.2, and no obtuse angle. */
const REQUIRED: QualityLimits = { dualRatio: 0.205, widest: 0.01, sharpest: Number.POSITIVE_INFINITY };
/** The last steps aim at angles from 39° to 86°, and stop within `SLACK` of these limits. */
const AIMED: QualityLimits = { dualRatio: 0.25, widest: 0.07, sharpest: 1.23 };
const SLACK = 0.02;
const OBTUSE: QualityLimits = { dualRatio: 0, widest: 0, sharpest: Number.POSITIVE_INFINITY };
const MAX_BARRIER_STEPS = 200;
const [MAX_MOMENTUM, BARRIER_MOMENTUM] = [0.95, 0.8];
/** In spacings. A vertex that asks to go farther goes this far, with no momentum. */
const LONGEST_MOVE = 0.1;

export class Optimiser {
  /** The size function at each vertex, as it was last sampled. */
  readonly sizes: Float64Array;
  private readonly opposite: Int32Array;
  private readonly masses: Float64Array;
  private readonly moves: Float64Array;
  /** Where the last step led, before its momentum. */
  private readonly aims: Float64Array;

  constructor(
    readonly mesh: Mesh,
    private readonly spacingAt: Spacing,
  ) {
    this.opposite = oppositeSides(edgesOf(mesh));
    [this.sizes, this.masses] = [0, 1].map(() => new Float64Array(vertexCount(mesh)));
    [this.moves, this.aims] = [0, 1].map(() => new Float64Array(mesh.vertices.length));
  }

  /** Steps in which flips keep the triangles Delaunay, so that pentagons and heptagons can meet and cancel. */
  relaxWithFlips(steps: number): void {
    const flip = delaunayFlipper(this.mesh, this.opposite);
    this.iterate(steps, false, () => {
      const obtuse: number[] = [];
      forEachSuspect(this.mesh, OBTUSE, (side) => obtuse.push(side));
      flip(obtuse);
    });
  }

  /** Whether flips could give every vertex 5, 6 or 7 neighbours. */
  regularise(): boolean {
    return regulariseValences(this.mesh, this.opposite) === 0;
  }

  /** Steps that keep the connections, against a barrier to short dual edges. */
  relaxWithBarrier(steps: number): void {
    this.iterate(steps, true);
  }

  /** Lets the barrier act alone, which moves only the vertices near a fault. Returns whether the mesh suits a C grid. */
  enforceLimits(): boolean {
    const { mesh, opposite, moves } = this;
    this.aims.set(mesh.vertices);
    for (let step = 0; step < MAX_BARRIER_STEPS; step++) {
      if (addBarrier(mesh, opposite, AIMED, moves.fill(0)) < SLACK) break;
      this.advance(BARRIER_MOMENTUM);
    }
    this.sample();
    const { dualRatio, widest } = extremesOf(mesh, opposite, REQUIRED);
    return dualRatio >= REQUIRED.dualRatio && widest >= REQUIRED.widest;
  }

  private iterate(steps: number, hasBarrier: boolean, afterStep?: () => void): void {
    const { mesh, moves } = this;
    this.aims.set(mesh.vertices);
    for (let step = 0; step < steps; step++) {
      if (step % STEPS_PER_SAMPLING === 0) this.sample();
      towardsCentroids(mesh, this.sizes, moves, this.masses);
      if (hasBarrier) addBarrier(mesh, this.opposite, SOFT_LIMITS, moves);
      this.advance(Math.min(MAX_MOMENTUM, step / (step + 3)));
      afterStep?.();
    }
  }

  private sample(): void {
    const { sizes, mesh } = this;
    for (let vertex = 0; vertex < sizes.length; vertex++)
      sizes[vertex] = this.spacingAt(pointAt(mesh.vertices, vertex));
  }

  private advance(momentum: number): void {
    const { moves, aims, sizes } = this;
    const p = this.mesh.vertices;
    for (let vertex = 0, at = 0; vertex < sizes.length; vertex++, at += 3) {
      const length = Math.abs(moves[at]) + Math.abs(moves[at + 1]) + Math.abs(moves[at + 2]);
      const isLong = length > LONGEST_MOVE * sizes[vertex];
      const share = isLong ? (LONGEST_MOVE * sizes[vertex]) / length : 1;
      for (let k = at; k < at + 3; k++) {
        const aim = p[k] + share * moves[k];
        p[k] = isLong ? aim : aim + momentum * (aim - aims[k]);
        aims[k] = aim;
      }
      const inverse = 1 / Math.sqrt(p[at] * p[at] + p[at + 1] * p[at + 1] + p[at + 2] * p[at + 2]);
      for (let k = at; k < at + 3; k++) p[k] *= inverse;
    }
  }
}
