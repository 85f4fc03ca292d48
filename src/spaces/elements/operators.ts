/** Differential operators on fields at the nodes of a mesh, made continuous by direct stiffness summation (DSS). */
import { checkPositive, InputError } from "../../base/errors.js";
import { EARTH_RADIUS } from "../../base/units.js";
import { faceCount, type Mesh, nodeCount } from "../../mesh/mesh.js";
import { metricsOf } from "../../mesh/metric.js";
import { cross, dot, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import { checkJacobian } from "./element-mesh.js";
import { vectorAt } from "./tables.js";

/** A scalar field has a number for each node, and a vector field has x, y and z for each. Each result is a new array. */
export interface ElementOperators {
  gradient(scalar: ArrayLike<number>): Float64Array;
  divergence(vector: ArrayLike<number>): Float64Array;
  /** The component along the surface's normal. */
  curl(vector: ArrayLike<number>): Float64Array;
  /** On a mesh of quadrilaterals it is the weak form, with no flux through a boundary. With triangles it is div grad. */
  laplacian(scalar: ArrayLike<number>): Float64Array;
}

/** `radius` is the metres in one unit of position: by default the Earth's radius on the sphere, and 1 on the plane. */
export function elementOperators(mesh: Mesh, options: { readonly radius?: number } = {}): ElementOperators {
  const { nodes } = mesh;
  const { radius = mesh.surface === "sphere" ? EARTH_RADIUS : 1 } = options;
  if (!nodes)
    throw new InputError("element operators need a mesh with nodes. Add them with withNodes(mesh, { order })");
  checkPositive("the radius", radius);
  const { faceNodes, faceOffsets } = nodes;
  const [count, metricOf] = [nodeCount(mesh), metricsOf(mesh, nodes)];
  // At each node of each face: ∇r, ∇s, and its weight in the DSS. A triangle's own weights may be 0 or below.
  const [gradR, gradS, weights] = [3, 3, 1].map((width) => new Float64Array(width * faceNodes.length));
  const totals = new Float64Array(count);
  const elements = Array.from({ length: faceCount(mesh) }, (_, face) => {
    const { element, byR, byS, normal, jacobian } = metricOf(face);
    checkJacobian(mesh, face, jacobian);
    for (let i = 0, row = faceOffsets[face]; i < element.size; i++, row++) {
      gradR.set(scale(cross(vectorAt(byS, i), vectorAt(normal, i)), 1 / (jacobian[i] * radius)), 3 * row);
      gradS.set(scale(cross(vectorAt(normal, i), vectorAt(byR, i)), 1 / (jacobian[i] * radius)), 3 * row);
      weights[row] = jacobian[i] * (nodes.triangle ? 1 : element.weights[i]);
      totals[faceNodes[row]] += weights[row];
    }
    return element;
  });

  /** Visits the gradient of each of a field's `width` components, in each face at each of its nodes. */
  function forEachGradient(
    field: ArrayLike<number>,
    width: number,
    visit: (gradient: Vec3, k: number, row: number, face: number) => void,
  ): void {
    if (field?.length !== width * count) {
      const needed = `${width * count} values, ${width} for each of the mesh's ${count} nodes`;
      throw new InputError(
        `a ${width === 1 ? "scalar" : "vector"} field needs ${needed}, and this has ${field?.length ?? "none"}`,
      );
    }
    const [values, byR, byS] = [0, 1, 2].map(() => new Float64Array(((nodes?.order ?? 0) + 1) ** 2));
    elements.forEach((element, face) => {
      const first = faceOffsets[face];
      const own = [values, byR, byS].map((array) => array.subarray(0, element.size));
      for (let k = 0; k < width; k++) {
        for (let i = 0; i < element.size; i++) values[i] = field[width * faceNodes[first + i] + k];
        element.differentiate(own[0], own[1], own[2]);
        for (let i = 0; i < element.size; i++) {
          const part = (axis: number): number =>
            byR[i] * gradR[3 * (first + i) + axis] + byS[i] * gradS[3 * (first + i) + axis];
          visit([part(0), part(1), part(2)], k, first + i, face);
        }
      }
    });
  }

  const share = (row: number): number => weights[row] / totals[faceNodes[row]];

  function gradient(scalar: ArrayLike<number>): Float64Array {
    const out = new Float64Array(3 * count);
    forEachGradient(scalar, 1, (vector, _, row) => {
      for (let k = 0; k < 3; k++) out[3 * faceNodes[row] + k] += share(row) * vector[k];
    });
    return out;
  }

  /** The sum over k of component k of the gradient of component k, each gradient first mapped by `map`. */
  function trace(vector: ArrayLike<number>, map: (gradient: Vec3, node: number) => Vec3): Float64Array {
    const out = new Float64Array(count);
    forEachGradient(vector, 3, (gradient, k, row) => {
      out[faceNodes[row]] += share(row) * map(gradient, faceNodes[row])[k];
    });
    return out;
  }

  const divergence = (vector: ArrayLike<number>): Float64Array => trace(vector, (gradient) => gradient);
  const up = (node: number): Vec3 => (mesh.surface === "sphere" ? pointAt(nodes.positions, node) : [0, 0, 1]);

  function laplacian(scalar: ArrayLike<number>): Float64Array {
    const [element] = elements;
    if (nodes?.triangle || element.shape !== "quad") return divergence(gradient(scalar));
    const { rows: n, data } = element.derivative;
    const out = new Float64Array(count);
    forEachGradient(scalar, 1, (vector, _, row, face) => {
      const [fluxR, fluxS] = [gradR, gradS].map((table) => weights[row] * dot(vector, pointAt(table, row)));
      const [i, j] = [(row - faceOffsets[face]) % n, Math.floor((row - faceOffsets[face]) / n)];
      for (let m = 0; m < n; m++) {
        out[faceNodes[row + m - i]] -= data[i * n + m] * fluxR;
        out[faceNodes[row + (m - j) * n]] -= data[j * n + m] * fluxS;
      }
    });
    return out.map((integral, node) => integral / (totals[node] || 1));
  }

  return {
    gradient,
    divergence,
    laplacian,
    curl: (vector) => trace(vector, (gradient, node) => cross(up(node), gradient)),
  };
}
