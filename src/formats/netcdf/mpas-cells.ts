/** The cells that stand for a mesh in MPAS. */
import { InputError, type Note } from "../../base/errors.js";
import { carriedEdgeFields } from "../../mesh/edge-fields.js";
import { describePlace, faceCentres } from "../../mesh/geometry.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { boundaryEdges, type Edges, edgesOf } from "../../mesh/topology.js";
import { dualOrCulled, isOceanMesh } from "../../mesher/cull/cells.js";
import { cross, dot, norm, pointAt, subtract } from "../../sphere/vector.js";
import { repairMesh } from "../repair.js";

export interface MpasCells {
  readonly mesh: Mesh;
  readonly centres: Float64Array;
  readonly edges: Edges;
}

/** The Voronoi dual of a mesh of triangles, or the faces of any other, but for cells whose centre is on a coast. */
export function mpasCells(given: Mesh, note?: Note): MpasCells {
  const isTriangles = given.faceVertices.length === 3 * faceCount(given);
  if (isTriangles && !isOceanMesh(given))
    note?.(`the mpas file holds the dual: a cell round each of the ${vertexCount(given)} vertices of the triangles`);
  const mesh = isTriangles ? dualOrCulled(given, { note }) : given;
  const cells = { mesh, centres: faceCentres(mesh), edges: edgesOf(mesh) };
  const { irregular, vertices } = cells.edges;
  if (irregular.length > 0) {
    const place = describePlace(mesh.surface, pointAt(mesh.vertices, vertices[2 * irregular[0]]));
    throw new InputError(
      `faces overlap or disagree in direction at ${place}, which MPAS cannot hold: repair the mesh first`,
    );
  }
  const cut = cutCells(cells);
  if (cut.size === faceCount(mesh))
    throw new InputError("no cell lies clear of the boundary, as MPAS needs: give a finer mesh");
  if (cut.size > 0)
    note?.(`${cut.size} cells have their centre on the boundary, which MPAS does not allow, and were left out`);
  const whole = cut.size > 0 ? without(mesh, cut) : mesh;
  return whole === mesh ? cells : { mesh: whole, centres: faceCentres(whole), edges: edgesOf(whole) };
}

/** Such a cell would be no distance from its neighbour across the coast. */
function cutCells({ mesh, centres, edges }: MpasCells): Set<number> {
  const cut = new Set<number>();
  for (const edge of boundaryEdges(edges)) {
    const [a, b] = [0, 1].map((end) => pointAt(mesh.vertices, edges.vertices[2 * edge + end]));
    const [along, inward] = [b, pointAt(centres, edges.faces[2 * edge])].map((point) => subtract(point, a));
    const turn = dot(cross(along, inward), mesh.surface === "sphere" ? a : [0, 0, 1]);
    if (turn <= 1e-6 * norm(along) * norm(inward)) cut.add(edges.faces[2 * edge]);
  }
  return cut;
}

/** Each face to be dropped is shrunk to a point, and the repair then takes it away with its vertices and values. */
function without(mesh: Mesh, dropped: Set<number>): Mesh {
  const { faceOffsets, history } = mesh;
  const faceVertices = mesh.faceVertices.slice();
  for (const face of dropped) faceVertices.fill(0, faceOffsets[face], faceOffsets[face + 1]);
  const raw = {
    points: mesh.vertices.slice(),
    coordinates: mesh.surface === "sphere" ? "xyz" : "planar",
    faceOffsets,
    faceVertices,
    centres: faceCentres(mesh).slice(),
    fields: mesh.fields.filter(({ location }) => location === "vertex" || location === "face"),
    history,
    seams: "none",
  } as const;
  const { mesh: kept, vertexOfPoint } = repairMesh(raw, "the mesh", {});
  return { ...kept, fields: [...kept.fields, ...carriedEdgeFields(mesh, kept, vertexOfPoint)] };
}
