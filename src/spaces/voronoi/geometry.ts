/** The places, lengths and areas of a C grid on Voronoi cells, in metres, in the notation of Ringler et al. (2010). */
import { InputError } from "../../base/errors.js";
import { edgeGeometry, kiteAreas } from "../../mesh/c-grid/geometry.js";
import { describePlace, faceAreas, faceCentres, manifoldEdges } from "../../mesh/geometry.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { boundaryEdges, type Edges } from "../../mesh/topology.js";
import { chord, dot, normalise, pointAt, subtract } from "../../sphere/vector.js";

/** The cells, the edges or the vertices, in the mesh's own order. */
export interface VoronoiPlaces {
  readonly count: number;
  /** The xyz on the unit sphere of each generator, of each crossing between two generators, or of each vertex. */
  readonly points: Float64Array;
  /** In m²: of each cell, half of dc times dv for an edge, or of the Delaunay triangle round each vertex. */
  readonly areas: Float64Array;
}

export interface VoronoiEdges extends VoronoiPlaces {
  /** Two cells for each edge. Its normal n points from the first to the second. */
  readonly cells: Int32Array;
  /** Two vertices for each edge. Its tangent k × n points from the first to the second. */
  readonly vertices: Int32Array;
  /** The xyz of n. */
  readonly normals: Float64Array;
  /** The distances in metres between its cells and between its vertices: MPAS's dcEdge and dvEdge. */
  readonly dc: Float64Array;
  readonly dv: Float64Array;
}

export interface VoronoiGeometry {
  readonly cells: VoronoiPlaces;
  readonly edges: VoronoiEdges;
  readonly vertices: VoronoiPlaces;
}

/** What the operators need besides. A side is an index into the mesh's `faceVertices`. */
export interface Sides {
  readonly edgeOfSide: Int32Array;
  /** The area, in m², that the side's cell shares with the triangle round the side's first vertex. */
  readonly kites: Float64Array;
}

const REMEDY = "orbmesh grid icosahedral -n 32 --relax lloyd --dual -o mesh.nc";
/** How far a vertex may lie off the bisector of two generators, as a share of their distance. Single precision is nearer. */
const OFF_BISECTOR = 2e-3;

/** Refuses a mesh that is not of Voronoi cells over the whole sphere. `user` names what needs them. */
export function voronoiGeometry(mesh: Mesh, radius: number, user: string): VoronoiGeometry & Sides {
  const topology = manifoldEdges(mesh, `running ${user}`);
  const centres = faceCentres(mesh);
  const normals = new Float64Array(3 * topology.count);
  checkClosed(mesh, topology, user);
  for (let edge = 0; edge < topology.count; edge++) {
    const [first, second] = [topology.faces[2 * edge], topology.faces[2 * edge + 1]];
    const normal = normalise(subtract(pointAt(centres, second), pointAt(centres, first)));
    normals.set(normal, 3 * edge);
    for (let end = 2 * edge; end < 2 * edge + 2; end++) {
      const vertex = pointAt(mesh.vertices, topology.vertices[end]);
      if (Math.abs(dot(vertex, normal)) <= OFF_BISECTOR * chord(centres, first, second)) continue;
      throw notVoronoi(mesh, user, describePlace("sphere", vertex));
    }
  }
  const crossings = edgeGeometry(mesh, centres, topology);
  const [dc, dv] = [crossings.dc, crossings.dv].map((lengths) => lengths.map((length) => length * radius));
  const kites = kiteAreas(mesh, centres, topology, crossings.points).map((area) => area * radius ** 2);
  const triangles = new Float64Array(vertexCount(mesh));
  for (let side = 0; side < kites.length; side++) triangles[mesh.faceVertices[side]] += kites[side];
  return {
    cells: { count: faceCount(mesh), points: centres, areas: faceAreas(mesh).map((area) => area * radius ** 2) },
    edges: {
      count: topology.count,
      points: crossings.points,
      areas: dc.map((length, edge) => (length * dv[edge]) / 2),
      cells: topology.faces,
      vertices: topology.vertices,
      normals,
      dc,
      dv,
    },
    vertices: { count: triangles.length, points: mesh.vertices, areas: triangles },
    edgeOfSide: topology.ofSide,
    kites,
  };
}

function checkClosed(mesh: Mesh, edges: Edges, user: string): void {
  const open = boundaryEdges(edges).length;
  if (mesh.surface === "sphere" && open === 0 && edges.count > 0) return;
  throw new InputError(
    `${user} needs Voronoi cells over the whole sphere, and this mesh has ${open} edges on a boundary. ` +
      `Within walls, use dg on triangles with --order. Or make global cells: ${REMEDY}`,
  );
}

function notVoronoi(mesh: Mesh, user: string, place: string): InputError {
  if (mesh.faceVertices.length === 3 * faceCount(mesh)) {
    return new InputError(
      `${user} needs Voronoi cells, and this mesh is of triangles. If they are Delaunay triangles, take their dual: ` +
        "orbmesh convert MESH cells.nc --dual",
    );
  }
  const cause = mesh.centres
    ? `the corner at ${place} is not equally far from the centres of its faces`
    : "this mesh has no generators, and the means of its faces' corners are not such points";
  return new InputError(`${user} needs Voronoi cells, and ${cause}. Take the dual of Delaunay triangles: ${REMEDY}`);
}
