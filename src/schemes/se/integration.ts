/** How an element is integrated: by its cubature, or at its nodes. */
import { InputError } from "../../base/errors.js";
import { lineFilter, triangleFilter } from "../../element/filter.js";
import { type QuadReference, type TriangleReference, triangleReference } from "../../element/reference.js";
import { NODE_FAMILIES, triangleNodes } from "../../element/triangle-nodes.js";
import type { Element } from "../../mesh/nodes.js";
import { type Dense, transpose } from "../../numerics/dense.js";
import type { Arena } from "../../runtime/arena.js";
import { storeLineDerivative, storeMatrix } from "../../spaces/elements/matrix.js";
import { quadratureOf } from "../../spaces/elements/quadrature.js";
import { Plan } from "./layout.js";

export interface Integration {
  readonly weights: Float64Array;
  /** From nodes to points. There is none if the points are the nodes, and then the mass matrix is diagonal. */
  readonly value?: Dense;
  /** The plan's entries for the operators. */
  readonly tables: Record<number, number>;
}

export function integrationOf(arena: Arena, element: Element, diagonal: boolean): Integration {
  if (element.shape === "quad") return onSquare(arena, element);
  const { weights, value, tables } = diagonal ? atTriangleNodes(arena, element) : byCubature(arena, element);
  return { weights, value, tables: { ...tables, [Plan.Filter]: storeMatrix(arena, triangleFilter(element)) } };
}

function onSquare(arena: Arena, { weights, derivative, line }: QuadReference): Integration {
  const filter = lineFilter(line.points);
  const tables = {
    [Plan.Square]: 1,
    [Plan.ValueR]: storeLineDerivative(arena, derivative),
    [Plan.Slopes]: arena.store(transpose(derivative).data),
    [Plan.Filter]: storeMatrix(arena, filter, filter),
  };
  return { weights, tables };
}

function byCubature(arena: Arena, element: TriangleReference): Integration {
  const { weights, value, byR, byS } = quadratureOf(element, 2 * element.order);
  const tables = {
    [Plan.Value]: storeMatrix(arena, value[0]),
    [Plan.ValueR]: storeMatrix(arena, byR[0]),
    [Plan.ValueS]: storeMatrix(arena, byS[0]),
    [Plan.Test]: storeMatrix(arena, transpose(value[0])),
    [Plan.Slopes]: storeSlopes(arena, byR[0], byS[0]),
  };
  return { weights, value: value[0], tables };
}

/** The nodes are a rule of degree N only, so this converges at about second order whatever N is. */
function atTriangleNodes(arena: Arena, element: TriangleReference): Integration {
  checkWeights(element);
  const { weights, derivativeR, derivativeS } = element;
  const tables = {
    [Plan.ValueR]: storeMatrix(arena, derivativeR),
    [Plan.ValueS]: storeMatrix(arena, derivativeS),
    [Plan.Slopes]: storeSlopes(arena, derivativeR, derivativeS),
  };
  return { weights, tables };
}

/** Stores two matrices, with a row for each point, as `testTriangleFluxes` reads them. */
function storeSlopes(arena: Arena, byR: Dense, byS: Dense): number {
  const { rows, columns } = byR;
  const slopes = arena.doubles(8 * rows * Math.ceil(columns / 4));
  for (let k = 0; k < rows; k++) {
    for (let i = 0; i < columns; i++) {
      const at = 8 * ((i >> 2) * rows + k) + (i & 3);
      slopes[at] = byR.data[k * columns + i];
      slopes[at + 4] = byS.data[k * columns + i];
    }
  }
  return slopes.byteOffset;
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
