/** The depth of the sea at rest, H, at the points of a cubature. */
import type { Problem } from "../../cases/case.js";
import { apply, type Dense } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import { type ElementBlock, type ElementMesh, faultAt, forEachLane } from "../../spaces/elements/element-mesh.js";
import { applyOperator, type Quadrature } from "../../spaces/elements/quadrature.js";
import { orographyAt } from "../../spaces/elements/tables.js";

export function restDepths(
  arena: Arena,
  elements: ElementMesh,
  block: ElementBlock,
  problem: Problem,
  { value, weights }: Quadrature,
  sideValue: Dense,
): Record<"pointDepths" | "sideDepths" | "sideRelief", Float64Array> {
  const { sides } = block.element;
  const sidePoints = sides.length * sideValue.rows;
  const [atPoints, atSides, relief] = [weights.length, sidePoints, sidePoints].map((count) =>
    arena.doubles(2 * count * block.pairs),
  );
  const depthsOf = (face: number): Float64Array => orographyAt(elements.metricOf(face), problem).map((hs) => -hs);
  const deepest = new Map<number, number>();
  const deepestIn = (face: number): number => {
    if (!deepest.has(face)) deepest.set(face, Math.max(...depthsOf(face)));
    return deepest.get(face) ?? 0;
  };
  forEachLane(block, (face, pair, lane) => {
    const store = (table: Float64Array, first: number, values: Float64Array): void => {
      for (let i = 0; i < values.length; i++) table[2 * (first + i) + lane] = values[i];
    };
    const checked = (depths: Float64Array): Float64Array => {
      if (depths.every((depth) => depth > 0)) return depths;
      throw faultAt(elements.mesh, face, "has a depth at rest that is not above 0", "Deepen or smooth the sea floor");
    };
    // An element that may fall dry has no depth at rest. A constant leaves its momentum in conservation form.
    const mayDry = problem.dryDepth !== undefined && Math.min(...depthsOf(face)) <= (problem.amplitude ?? 0);
    const depths = mayDry ? depthsOf(face).fill(1) : depthsOf(face);
    store(atPoints, pair * weights.length, checked(applyOperator(value, depths)));
    sides.forEach((nodes, side) => {
      const first = pair * sidePoints + side * sideValue.rows;
      const along = checked(
        apply(
          sideValue,
          Array.from(nodes, (node) => depths[node]),
        ),
      );
      const across = elements.across[elements.mesh.faceOffsets[face] + side];
      const most = Math.max(deepestIn(face), across < 0 ? 0 : deepestIn(across >> 2));
      store(atSides, first, along);
      store(
        relief,
        first,
        along.map((depth) => (mayDry ? 0 : Math.max(0, 1 - Math.sqrt(depth / most)))),
      );
    });
  });
  return { pointDepths: atPoints, sideDepths: atSides, sideRelief: relief };
}
