/** Fills the kernels' tables of geometry. Lengths become metres here. */
import type { Problem } from "../../cases/case.js";
import type { FaceMetric } from "../../mesh/metric.js";
import type { Arena } from "../../runtime/arena.js";
import { checkJacobian, type ElementBlock, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { orographyAt, putVector, vectorAt } from "../../spaces/elements/tables.js";
import { cross, scale } from "../../sphere/vector.js";
import { DgNode } from "./layout.js";

export function nodeTables(
  arena: Arena,
  elements: ElementMesh,
  block: ElementBlock,
  problem: Problem,
): Record<"geometry" | "areas" | "orography" | "walls", Float64Array> {
  const { element } = block;
  const { size, weights, sides } = element;
  const { radius } = problem;
  const geometry = arena.doubles(2 * DgNode.Size * size * block.pairs);
  const [areas, orography] = [arena.doubles(2 * size * block.pairs), arena.doubles(2 * size * block.pairs)];
  const walls = arena.doubles(2 * sides.length * block.pairs);
  const [orographyR, orographyS] = [new Float64Array(size), new Float64Array(size)];
  forEachLane(block, (face, pair, lane) => {
    const metric = elements.metricOf(face);
    const { position, byR, byS, normal, jacobian } = metric;
    checkJacobian(elements.mesh, face, jacobian);
    for (let side = 0; side < sides.length; side++) {
      walls[2 * (pair * sides.length + side) + lane] = Number(
        elements.across[elements.mesh.faceOffsets[face] + side] < 0,
      );
    }
    const hs = orographyAt(metric, problem);
    element.differentiate(hs, orographyR, orographyS);
    for (let i = 0; i < size; i++) {
      const at = 2 * DgNode.Size * (pair * size + i) + lane;
      const up = vectorAt(normal, i);
      putVector(geometry, at + 2 * DgNode.Ax, scale(cross(vectorAt(byS, i), up), radius));
      putVector(geometry, at + 2 * DgNode.Bx, scale(cross(up, vectorAt(byR, i)), radius));
      geometry[at + 2 * DgNode.InverseJacobian] = 1 / (jacobian[i] * radius * radius);
      geometry[at + 2 * DgNode.OrographyR] = orographyR[i];
      geometry[at + 2 * DgNode.OrographyS] = orographyS[i];
      geometry[at + 2 * DgNode.Coriolis] = problem.coriolis(vectorAt(position, i));
      areas[2 * (pair * size + i) + lane] = weights[i] * jacobian[i] * radius * radius;
      orography[2 * (pair * size + i) + lane] = hs[i];
    }
  });
  return { geometry, areas, orography, walls };
}

/** The outward normal of each side as a sum of A and B, by the number of sides. */
export const SIDE_DIRECTIONS: Record<number, number[]> = {
  3: [0, -0.5, 0.5, 0.5, -0.5, 0],
  4: [0, -1, 1, 0, 0, 1, -1, 0],
};

/** The tangent of a side, for each unit of its coordinate, at that side's nodes: three components. */
export function sideTangent({ element, byR, byS }: FaceMetric, side: number): Float64Array[] {
  const [a, b] = SIDE_DIRECTIONS[element.sides.length].slice(2 * side);
  return [0, 1, 2].map((k) => Float64Array.from(element.sides[side], (node) => a * byS[k][node] - b * byR[k][node]));
}
