import { cubedSphere } from "../../src/index.ts";
import { createMesh, faceCorners, faceCount } from "../../src/mesh/mesh.ts";

/** A mesh on the vertices of `mesh`, with what `change` makes of each face: a list of faces. */
export function refaced(mesh, change) {
  const faces = Array.from({ length: faceCount(mesh) }, (_, face) => change([...faceCorners(mesh, face)], face)).flat();
  const faceOffsets = new Int32Array(faces.length + 1);
  faces.forEach((corners, k) => {
    faceOffsets[k + 1] = faceOffsets[k] + corners.length;
  });
  return createMesh({
    surface: mesh.surface,
    vertices: mesh.vertices,
    faceOffsets,
    faceVertices: Int32Array.from(faces.flat()),
  });
}

/** A cubed sphere with every fifth face cut in two. For n = 2 an odd number of quadrilaterals is left. */
export const mixedSphere = (n) =>
  refaced(cubedSphere(n), ([a, b, c, d], face) =>
    face % 5
      ? [[a, b, c, d]]
      : [
          [a, b, c],
          [a, c, d],
        ],
  );
