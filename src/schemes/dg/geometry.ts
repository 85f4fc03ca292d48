/** Fills the kernels' tables of geometry. Lengths become metres here. */
import type { Problem } from "../../cases/case.js";
import type { FaceMetric } from "../../mesh/metric.js";
import type { Arena } from "../../runtime/arena.js";
import {
  type Block,
  checkJacobian,
  type ElementMesh,
  forEachLane,
  stateIndex,
} from "../../spaces/elements/element-mesh.js";
import { cross, scale, type Vec3 } from "../../sphere/vector.js";
import { Node, Plan } from "./layout.js";

/** Entry `index` of three arrays of components. */
export function vectorAt(components: readonly Float64Array[], index: number): Vec3 {
  return [components[0][index], components[1][index], components[2][index]];
}

/** Writes one lane of three consecutive vectors, the first of which is at double `at`. */
export function putVector(table: Float64Array, at: number, [x, y, z]: Vec3): void {
  table[at] = x;
  table[at + 2] = y;
  table[at + 4] = z;
}

/** The orography at a face's nodes. */
export function orographyAt({ position }: FaceMetric, problem: Problem): Float64Array {
  return position[0].map((_, i) => problem.orography(vectorAt(position, i)));
}

/** Tables with entries at each node of each pair of a block. */
export interface NodeTables {
  readonly geometry: Float64Array;
  /** One vector each: the node's weight, in m², in the mass that the scheme conserves, and its orography. */
  readonly areas: Float64Array;
  readonly orography: Float64Array;
}

export function nodeTables(arena: Arena, elements: ElementMesh, block: Block, problem: Problem): NodeTables {
  const { element } = block;
  const { size, weights } = element;
  const { radius } = problem;
  const geometry = arena.doubles(2 * Node.Size * size * block.pairs);
  const [areas, orography] = [arena.doubles(2 * size * block.pairs), arena.doubles(2 * size * block.pairs)];
  const [groundR, groundS] = [new Float64Array(size), new Float64Array(size)];
  forEachLane(block, (face, pair, lane) => {
    const metric = elements.metricOf(face);
    const { position, byR, byS, normal, jacobian } = metric;
    checkJacobian(elements.mesh, face, jacobian);
    const ground = orographyAt(metric, problem);
    element.differentiate(ground, groundR, groundS);
    for (let i = 0; i < size; i++) {
      const at = 2 * Node.Size * (pair * size + i) + lane;
      const up = vectorAt(normal, i);
      putVector(geometry, at + 2 * Node.Ax, scale(cross(vectorAt(byS, i), up), radius));
      putVector(geometry, at + 2 * Node.Bx, scale(cross(up, vectorAt(byR, i)), radius));
      geometry[at + 2 * Node.InverseJacobian] = 1 / (jacobian[i] * radius * radius);
      geometry[at + 2 * Node.GroundR] = groundR[i];
      geometry[at + 2 * Node.GroundS] = groundS[i];
      geometry[at + 2 * Node.Coriolis] = problem.coriolis(vectorAt(position, i));
      areas[2 * (pair * size + i) + lane] = weights[i] * jacobian[i] * radius * radius;
      orography[2 * (pair * size + i) + lane] = ground[i];
    }
  });
  return { geometry, areas, orography };
}

/** The outward normal of each side as a sum of A and B, by the number of sides. */
const SIDE_DIRECTIONS: Record<number, number[]> = {
  3: [0, -0.5, 0.5, 0.5, -0.5, 0],
  4: [0, -1, 1, 0, 0, 1, -1, 0],
};

/** The tangent of a side, for each unit of its coordinate, at that side's nodes: three components. */
export function sideTangent({ element, byR, byS }: FaceMetric, side: number): Float64Array[] {
  const [a, b] = SIDE_DIRECTIONS[element.sides.length].slice(2 * side);
  return [0, 1, 2].map((k) => Float64Array.from(element.sides[side], (node) => a * byS[k][node] - b * byR[k][node]));
}

/** The plan's entries for what lies across the sides of a block. */
export function sideTables(arena: Arena, elements: ElementMesh, block: Block): Record<number, number> {
  const { sides, order } = block.element;
  const walls = arena.doubles(2 * sides.length * block.pairs);
  const addresses = arena.integers(2 * (order + 1) * sides.length * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    for (let side = 0; side < sides.length; side++) {
      const slot = pair * sides.length + side;
      const across = elements.across[elements.mesh.faceOffsets[face] + side];
      walls[2 * slot + lane] = Number(across < 0);
      // A wall faces its own nodes. A neighbour runs along the same side the other way.
      const other = across < 0 ? face : across >> 2;
      for (let i = 0; i <= order; i++) {
        const facing = across < 0 ? sides[side][i] : elements.elementOf(other).sides[across & 3][order - i];
        addresses[2 * (slot * (order + 1) + i) + lane] = 8 * stateIndex(elements, other, facing);
      }
    }
  });
  return {
    [Plan.Walls]: walls.byteOffset,
    [Plan.Across]: addresses.byteOffset,
    [Plan.SideDirections]: arena.store(Float64Array.from(SIDE_DIRECTIONS[sides.length])),
    [Plan.SideIndices]: arena.store(Int32Array.from(sides.flatMap((nodes) => [...nodes]))),
  };
}
