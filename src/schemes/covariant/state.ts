import type { Problem } from "../../cases/case.js";
import { faceCount } from "../../mesh/mesh.js";
import { checkInitialDepth, worstDepth } from "../../model/depth.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { forEachLane, stateIndex } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { dot, norm } from "../../sphere/vector.js";
import type { Triangles } from "./triangles.js";

/** h and the two components of the motion. */
const UNKNOWNS = 3;

/** The unknowns of `dg-covariant` in the kernels' memory, as the rest of the program reads and writes them. */
export class CovariantState {
  /** Whether the motion is h times velocity, rather than velocity alone. */
  readonly momentum: boolean;
  private readonly ground: Float64Array;
  private readonly faces: number;

  constructor(
    private readonly triangles: Triangles,
    private readonly problem: Problem,
    private readonly values: Float64Array,
  ) {
    this.momentum = problem.equations !== "advection";
    this.faces = faceCount(triangles.elements.mesh);
    this.ground = new Float64Array(this.faces * triangles.element.size);
  }

  /** Sets the ground and the initial flow. Returns the largest |h|, and the speed of the fastest wave in each face. */
  start(): { height: number; speeds: Float64Array } {
    const { problem, momentum } = this;
    const { element, chartOf } = this.triangles;
    const initial = new Float64Array(UNKNOWNS * this.ground.length);
    const speeds = new Float64Array(this.faces).fill(problem.fastest ?? 0);
    let height = 0;
    for (let face = 0; face < this.faces; face++) {
      for (const [node, { point, dual }] of chartOf(face).framesAt(element.points).entries()) {
        const { h, velocity } = problem.initial(point);
        if (momentum) checkInitialDepth(h, "sphere", point);
        const [entry, weight] = [face * element.size + node, momentum ? h : 1];
        initial.set([h, weight * dot(dual[0], velocity), weight * dot(dual[1], velocity)], UNKNOWNS * entry);
        this.ground[entry] = problem.orography(point);
        speeds[face] = Math.max(speeds[face], norm(velocity) + (momentum ? Math.sqrt(problem.gravity * h) : 0));
        height = Math.max(height, Math.abs(h));
      }
    }
    this.restore(initial);
    return { height, speeds };
  }

  /** The orography at a face's nodes. */
  groundOf(face: number): Float64Array {
    const { size } = this.triangles.element;
    return this.ground.subarray(face * size, (face + 1) * size);
  }

  /** Unknown `k` at a face's nodes. */
  read(face: number, k: number): Float64Array {
    const { elements, element } = this.triangles;
    const nodal = new Float64Array(element.size);
    for (let node = 0; node < nodal.length; node++) nodal[node] = this.values[stateIndex(elements, face, node) + 2 * k];
    return nodal;
  }

  /** Three numbers for each node of each face. */
  save(): Float64Array {
    const { elements, element } = this.triangles;
    const saved = new Float64Array(UNKNOWNS * this.ground.length);
    for (let entry = 0; entry < this.ground.length; entry++) {
      const at = stateIndex(elements, Math.floor(entry / element.size), entry % element.size);
      for (let k = 0; k < UNKNOWNS; k++) saved[UNKNOWNS * entry + k] = this.values[at + 2 * k];
    }
    return saved;
  }

  restore(saved: Float64Array): void {
    const { size } = this.triangles.element;
    forEachLane(this.triangles.block, (face, pair, lane) => {
      for (let node = 0; node < size; node++) {
        const at = (pair * size + node) * (RECORD / 8) + lane;
        for (let k = 0; k < UNKNOWNS; k++) this.values[at + 2 * k] = saved[UNKNOWNS * (face * size + node) + k];
      }
    });
  }

  /** The node whose h lies farthest outside these bounds. */
  worst(lowest: number, highest: number): StepFailure {
    const { element, chartOf } = this.triangles;
    const { size, points } = element;
    const forEach = (visit: (h: number, entry: number) => void): void => {
      for (let face = 0; face < this.faces; face++) {
        for (const [node, h] of this.read(face, 0).entries()) visit(h, face * size + node);
      }
    };
    return worstDepth(
      lowest,
      highest,
      forEach,
      (entry) => chartOf(Math.floor(entry / size)).framesAt(points)[entry % size].point,
    );
  }
}
