import type { Problem } from "../../cases/case.js";
import { faceCount, faceSize } from "../../mesh/mesh.js";
import { checkInitialDepth, worstDepth } from "../../model/depth.js";
import type { FlowSource, NodalFlow } from "../../model/element-flow.js";
import { Sum } from "../../numerics/sum.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { type ElementMesh, stateIndex } from "../../spaces/elements/element-mesh.js";
import { norm, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import type { PlannedBlock } from "./block-plan.js";
import { putVector } from "./geometry.js";

/** The unknowns of `dg` in the kernels' memory, as the rest of the program reads and writes them. */
export class DgState implements FlowSource {
  readonly momentum: boolean;
  readonly radius: number;

  constructor(
    private readonly elements: ElementMesh,
    private readonly blocks: readonly PlannedBlock[],
    private readonly problem: Problem,
    private readonly values: Float64Array,
  ) {
    // Over a flat floor the linearised h may vanish. Over slopes, momentum is smoother than velocity between the nodes.
    this.momentum = problem.equations === "shallow-water" || problem.seaFloor === "uneven";
    this.radius = problem.radius;
  }

  /** Sets the initial flow. Returns the largest |h|, and the speed of the fastest wave in each face. */
  start(): { height: number; speeds: Float64Array } {
    const { problem, values } = this;
    const speeds = new Float64Array(faceCount(this.elements.mesh));
    const waves = problem.equations !== "advection";
    let height = 0;
    this.forEachNode((at, entry, face) => {
      const point = this.position(entry);
      const { h, velocity } = problem.initial(point);
      const depth = problem.equations === "linear" ? -problem.orography(point) : h;
      if (waves) checkInitialDepth(depth, problem.surface, point);
      values[at] = h;
      putVector(values, at + 2, waves ? scale(velocity, depth) : velocity);
      speeds[face] = Math.max(
        speeds[face],
        (problem.equations === "linear" ? 0 : norm(velocity)) + (waves ? Math.sqrt(problem.gravity * depth) : 0),
      );
      height = Math.max(height, Math.abs(h));
    });
    this.fillSpareLanes();
    return { height, speeds };
  }

  read(face: number, { h, hs, motion }: NodalFlow): void {
    const { orography } = this.blockOf(face);
    for (let i = 0; i < h.length; i++) {
      const at = stateIndex(this.elements, face, i);
      h[i] = this.values[at];
      hs[i] = orography[2 * this.pairNode(face, i) + (at & 1)];
      const depth = this.problem.equations === "linear" ? -hs[i] / (this.momentum ? h[i] : 1) : 1;
      for (let k = 0; k < 3; k++) motion[k][i] = this.values[at + 2 + 2 * k] / depth;
    }
  }

  mass(): number {
    const total = new Sum();
    this.forEachNode((at, entry, face) => {
      if (this.elements.part?.owns(face) === false) return;
      const node = this.pairNode(face, entry - this.elements.nodes.faceOffsets[face]);
      total.add(this.blockOf(face).areas[2 * node + (at & 1)] * this.values[at]);
    });
    return total.value / this.radius ** 2;
  }

  /** Four numbers for each entry of the mesh's `faceNodes`. */
  save(): Float64Array {
    const saved = new Float64Array(4 * this.elements.nodes.faceNodes.length);
    this.forEachNode((at, entry) => {
      for (let k = 0; k < 4; k++) saved[4 * entry + k] = this.values[at + 2 * k];
    });
    return saved;
  }

  restore(saved: Float64Array): void {
    this.forEachNode((at, entry) => {
      for (let k = 0; k < 4; k++) this.values[at + 2 * k] = saved[4 * entry + k];
    });
    this.fillSpareLanes();
  }

  /** The node whose h lies farthest outside these bounds. */
  worst(lowest: number, highest: number): StepFailure {
    return worstDepth(
      lowest,
      highest,
      (visit) => this.forEachNode((at, entry) => visit(this.values[at], entry)),
      (entry) => this.position(entry),
    );
  }

  /** Visits each entry of the mesh's `faceNodes`, with the index of its h in `values`. */
  private forEachNode(visit: (at: number, entry: number, face: number) => void): void {
    const { faceOffsets } = this.elements.nodes;
    for (let face = 0; face + 1 < faceOffsets.length; face++) {
      for (let entry = faceOffsets[face]; entry < faceOffsets[face + 1]; entry++) {
        visit(stateIndex(this.elements, face, entry - faceOffsets[face]), entry, face);
      }
    }
  }

  private position(entry: number): Vec3 {
    return pointAt(this.elements.nodes.positions, this.elements.nodes.faceNodes[entry]);
  }

  private blockOf(face: number): PlannedBlock {
    return this.blocks[faceSize(this.elements.mesh, face) === 4 ? 0 : this.blocks.length - 1];
  }

  /** The index of a face's node among the nodes of its block's pairs. */
  private pairNode(face: number, node: number): number {
    return (this.elements.places[face] >> 1) - this.blockOf(face).firstNode + node;
  }

  private fillSpareLanes(): void {
    for (const { faces, element } of this.blocks.filter((block) => block.faces.length % 2 === 1)) {
      const first = stateIndex(this.elements, faces[faces.length - 1], 0);
      for (let at = first; at < first + 8 * element.size; at += 2) this.values[at + 1] = this.values[at];
    }
  }
}
