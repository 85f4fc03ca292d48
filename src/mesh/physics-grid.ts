import { checkCapacity } from "../base/capacity.js";
import { InputError, type Noting } from "../base/errors.js";
import { pickField } from "./carry.js";
import { faceCount, type Mesh } from "./mesh.js";
import { subdivide } from "./subdivide.js";

/**
 * The physics grid pgM of CAM-SE and E3SM: each quadrilateral in turn, cut into M × M cells row by row. Their corners are
 * the bilinear blend of its own, projected onto the sphere, as TempestRemap makes them.
 */
export function physicsGrid(mesh: Mesh, m: number, { note }: Noting = {}): Mesh {
  const faces = faceCount(mesh);
  if (faces === 0 || mesh.faceOffsets.some((offset, face) => offset !== 4 * face)) {
    throw new InputError("a physics grid needs a mesh of quadrilaterals alone, such as ne30 or a refined cubed sphere");
  }
  checkCapacity(`a physics grid of ${faces * m * m} cells`, 80 * faces * m * m, 4 * faces * m * m);
  const parents = new Int32Array(faces * m * m).map((_, cell) => cell / (m * m));
  const lost = [
    ...(mesh.nodes ? [`the nodes of order ${mesh.nodes.order}`] : []),
    ...mesh.boundaries.map(({ name }) => `the boundary "${name}"`),
    ...mesh.fields.flatMap(({ name, location }) => (location === "face" ? [] : `the field "${name}"`)),
  ];
  if (lost.length > 0) note?.(`the physics grid leaves out ${lost.join(", ")}. orbmesh remap moves a field to it`);
  return {
    ...subdivide({ ...mesh, cubeProjection: undefined }, m),
    fields: mesh.fields.flatMap((field) => (field.location === "face" ? pickField(field, parents) : [])),
    history: mesh.history,
  };
}
