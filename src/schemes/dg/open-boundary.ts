/** The tables of open-boundary.as.ts. The ghost nodes beyond open sides follow the mesh's own in each copy of the state. */
import type { Problem } from "../../cases/case.js";
import { vertexCount } from "../../mesh/mesh.js";
import type { BoundTo, Host } from "../../runtime/kernels.js";
import { type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { vectorAt } from "../../spaces/elements/tables.js";
import { OpenBoundaryArgs } from "./arguments.js";

export class OpenBoundary {
  /** The records at the end of a copy of the state. */
  readonly ghosts: number;
  /** For each block and each side of each pair, its first ghost, or -1 if the side is open in neither lane. */
  private readonly firstGhosts: Int32Array[];
  private readonly lanes: { block: number; side: number; lane: number }[] = [];
  private readonly tides: { at: number; elevation: (time: number) => number }[] = [];

  constructor(
    private readonly pool: Host,
    private readonly elements: ElementMesh,
    private readonly problem: Problem,
  ) {
    const isOpen = openSides(elements, problem.openBoundaries ?? []);
    let ghosts = 0;
    this.firstGhosts = elements.blocks.map((block, b) => {
      const { sides, order } = block.element;
      const first = new Int32Array(block.pairs * sides.length).fill(-1);
      forEachLane(block, (face, pair, lane) => {
        for (let side = 0, k = pair * sides.length; side < sides.length; side++, k++) {
          if (!isOpen(face, side)) continue;
          if (first[k] < 0) [first[k], ghosts] = [ghosts, ghosts + order + 1];
          this.lanes.push({ block: b, side: k, lane });
          for (let i = 0; problem.tide && i <= order; i++) {
            const elevation = problem.tide(vectorAt(elements.metricOf(face).position, sides[side][i]));
            this.tides.push({ at: 2 * (first[k] + i) + lane, elevation });
          }
        }
      });
      return first;
    });
    this.ghosts = ghosts;
  }

  /** Takes a block's open sides from its `walls`, and returns a copy of `across` in which they face their ghosts. */
  link(block: number, walls: Float64Array, across: Int32Array): Int32Array {
    const exterior = this.pool.arena.copyOf(across);
    const count = this.elements.nodes.order + 1;
    for (const { side, lane } of this.lanes.filter((one) => one.block === block)) {
      walls[2 * side + lane] = 0;
      const first = this.elements.pairNodes + this.firstGhosts[block][side];
      for (let i = 0; i < count; i++) exterior[2 * (side * count + i) + lane] = (first + i) * RECORD + 8 * lane;
    }
    return exterior;
  }

  /** One stage's arguments for each block, and a function that gives them the tide at a time. */
  bindStage(): { blocks: BoundTo<typeof OpenBoundaryArgs>[]; setTime(time: number): void } {
    const { pool, ghosts, tides } = this;
    const elevations = this.problem.tide ? pool.arena.doubles(2 * ghosts) : null;
    return {
      blocks: this.firstGhosts.map((first) =>
        OpenBoundaryArgs.bind(pool, {
          ...{ pairSides: first.length, ghosts, elevations },
          firstGhosts: pool.arena.copyOf(first),
        }),
      ),
      setTime(time) {
        if (elevations) for (const { at, elevation } of tides) elevations[at] = elevation(time);
      },
    };
  }
}

/** Whether a side of a face has no neighbour, and lies on one of the named boundaries. */
function openSides({ mesh, across }: ElementMesh, names: readonly string[]): (face: number, side: number) => boolean {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * vertexCount(mesh) + Math.max(a, b);
  const keys = new Set<number>();
  for (const { edges } of mesh.boundaries.filter(({ name }) => names.includes(name))) {
    for (let k = 0; k < edges.length; k += 2) keys.add(keyOf(edges[k], edges[k + 1]));
  }
  const { faceOffsets, faceVertices } = mesh;
  return (face, side) => {
    const at = faceOffsets[face] + side;
    const next = at + 1 < faceOffsets[face + 1] ? at + 1 : faceOffsets[face];
    return across[at] < 0 && keys.has(keyOf(faceVertices[at], faceVertices[next]));
  };
}
