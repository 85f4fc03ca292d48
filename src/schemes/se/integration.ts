/** How an element is integrated: by its cubature, or at its nodes. */
import { InputError } from "../../base/errors.js";
import { type TriangleReference, triangleReference } from "../../element/reference.js";
import { NODE_FAMILIES, triangleNodes } from "../../element/triangle-nodes.js";
import type { Element } from "../../mesh/nodes.js";
import { type Dense, transpose } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import type { Host, ValuesOf } from "../../runtime/kernels.js";
import { storeDerivative, storeMatrix } from "../../spaces/elements/matrix.js";
import { quadratureOf } from "../../spaces/elements/quadrature.js";
import type { SeArgs } from "./arguments.js";

export interface SeIntegration {
  readonly weights: Float64Array;
  /** From nodes to points. There is none if the points are the nodes, and then the mass matrix is diagonal. */
  readonly value?: Dense;
  readonly operators: Pick<ValuesOf<typeof SeArgs>, "value" | "derivative" | "test" | "fluxTest">;
}

export function integrationOf(pool: Host, element: Element, diagonal: boolean): SeIntegration {
  const atNodes = (r: Dense, s: Dense | undefined, fluxTest: Float64Array): SeIntegration => ({
    weights: element.weights,
    operators: { value: null, test: null, derivative: storeDerivative(pool, r, s), fluxTest },
  });
  if (element.shape === "quad") {
    return atNodes(element.derivative, undefined, pool.arena.copyOf(transpose(element.derivative).data));
  }
  if (diagonal) {
    // The nodes are a rule of degree N only, so this converges at about second order whatever N is.
    const { derivativeR, derivativeS } = element;
    checkWeights(element);
    return atNodes(derivativeR, derivativeS, storeFluxTest(pool.arena, derivativeR, derivativeS));
  }
  const { weights, value, byR, byS } = quadratureOf(element, 2 * element.order);
  const operators = {
    value: storeMatrix(pool, value[0]),
    test: storeMatrix(pool, transpose(value[0])),
    derivative: storeDerivative(pool, byR[0], byS[0]),
    fluxTest: storeFluxTest(pool.arena, byR[0], byS[0]),
  };
  return { weights, value: value[0], operators };
}

/** Stores two matrices, with a row for each point, as `testTriangleFluxes` reads them. */
function storeFluxTest(arena: Arena, byR: Dense, byS: Dense): Float64Array {
  const { rows, columns } = byR;
  const entries = arena.doubles(8 * rows * Math.ceil(columns / 4));
  for (let k = 0; k < rows; k++) {
    for (let i = 0; i < columns; i++) {
      const at = 8 * ((i >> 2) * rows + k) + (i & 3);
      entries[at] = byR.data[k * columns + i];
      entries[at + 4] = byS.data[k * columns + i];
    }
  }
  return entries;
}

function checkWeights({ order, weights, cubature }: TriangleReference): void {
  const countBad = (values: Float64Array): number => values.filter((weight) => weight < 1e-12).length;
  if (countBad(weights) === 0) return;
  const others = NODE_FAMILIES.filter(
    (family) => countBad(triangleReference(order, triangleNodes(order, family), cubature).weights) === 0,
  );
  const remedy =
    others.length > 0
      ? `or make the mesh with --nodes ${others.join(" or ")}`
      : "or take another order: no node family has such weights at this one";
  throw new InputError(
    `mass=diagonal needs a weight above 0 at every node, and ${countBad(weights)} of the ${weights.length} nodes of ` +
      `this mesh's triangles of order ${order} have none. Use mass=full, ${remedy}`,
  );
}
