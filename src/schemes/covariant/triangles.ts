import { InputError } from "../../base/errors.js";
import { type TriangleReference, triangleReference } from "../../element/reference.js";
import { triangleNodes } from "../../element/triangle-nodes.js";
import { faceCount, faceSize } from "../../mesh/mesh.js";
import type { Setup } from "../../model/scheme.js";
import { lobatto } from "../../numerics/jacobi.js";
import { type ElementBlock, type ElementMesh, elementMesh, faultAt } from "../../spaces/elements/element-mesh.js";
import { Chart } from "./chart.js";

/** A mesh as the covariant scheme sees it. Only its corners give the geometry, wherever its own nodes lie. */
export interface Triangles {
  readonly elements: ElementMesh;
  readonly block: ElementBlock;
  readonly element: TriangleReference;
  chartOf(face: number): Chart;
}

/** Arranges a mesh for the scheme, or refuses it. */
export function trianglesOf({ mesh, problem, note, part }: Setup): Triangles {
  if (mesh.surface !== "sphere") throw new InputError("the scheme dg-covariant needs the sphere. Use --scheme dg");
  const chartOf = (face: number): Chart => new Chart(mesh, face, problem.radius);
  for (let face = 0; face < faceCount(mesh); face++) {
    if (faceSize(mesh, face) !== 3) {
      const fault = `has ${faceSize(mesh, face)} corners, and the scheme dg-covariant needs triangles`;
      const remedy = `Cut the faces up: orbmesh convert MESH out.nc --triangulate --order ${mesh.nodes?.order ?? 4}`;
      throw faultAt(mesh, face, fault, remedy);
    }
    if (!chartOf(face).isSound) {
      throw faultAt(mesh, face, "is folded or flat between its corners", "Use a finer mesh, or see `orbmesh info`");
    }
  }
  const elements = elementMesh(mesh, "dg-covariant", part);
  const [block] = elements.blocks;
  const given = block.element as TriangleReference;
  const { order, sidePoints, cubature } = given;
  if (lobatto(order).points.every((x, k) => Math.abs(x - sidePoints[k]) < 1e-13)) {
    return { elements, block, element: given, chartOf };
  }
  note?.("dg-covariant needs Lobatto points along each side, so it holds its polynomials at electrostatic nodes");
  const element = triangleReference(order, triangleNodes(order, "electrostatic"), cubature);
  return { elements, block, element, chartOf };
}
