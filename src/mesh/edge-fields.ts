/** Fields on edges. Their order and direction are those of `edgesOf`, so they follow from the faces. */
import { InputError } from "../base/errors.js";
import { normaliseAll } from "../sphere/vector.js";
import { faceCentres } from "./geometry.js";
import { createMesh, type Field, type Mesh, vertexCount } from "./mesh.js";
import { edgesOf } from "./topology.js";

export function isOnEdges({ location }: Pick<Field, "location">): boolean {
  return location === "edge";
}

/** The xyz of the middle of each edge. */
export function edgeMidpoints(mesh: Mesh): Float64Array {
  const { count, vertices: ends } = edgesOf(mesh);
  const points = new Float64Array(3 * count);
  for (let edge = 0; edge < count; edge++) {
    const [from, to] = [3 * ends[2 * edge], 3 * ends[2 * edge + 1]];
    for (let k = 0; k < 3; k++) points[3 * edge + k] = (mesh.vertices[from + k] + mesh.vertices[to + k]) / 2;
  }
  if (mesh.surface === "sphere") normaliseAll(points);
  return points;
}

/**
 * Brings `fields`, which have a value for each of the `pairs` of vertices of `mesh`, into the order of its edges. An
 * oriented field changes sign where a pair runs against its edge. An edge that no pair names gets a missing value.
 */
export function ontoEdges(mesh: Mesh, pairs: Int32Array, fields: readonly Field[]): Field[] {
  if (fields.length === 0) return [];
  // The pairs at their lower vertex, as linked lists.
  const heads = new Int32Array(vertexCount(mesh)).fill(-1);
  const following = new Int32Array(pairs.length / 2);
  for (let pair = following.length - 1; pair >= 0; pair--) {
    const lower = Math.min(pairs[2 * pair], pairs[2 * pair + 1]);
    if (lower < 0) continue;
    following[pair] = heads[lower];
    heads[lower] = pair;
  }
  const { count, vertices: ends } = edgesOf(mesh);
  const sources = new Int32Array(count).map((_, edge) => {
    const [from, to] = [ends[2 * edge], ends[2 * edge + 1]];
    let pair = heads[Math.min(from, to)];
    while (pair >= 0 && Math.max(pairs[2 * pair], pairs[2 * pair + 1]) !== Math.max(from, to)) pair = following[pair];
    return pair;
  });
  return fields.map((field) => ({
    ...field,
    values: Float64Array.from(sources, (pair, edge) => {
      if (pair < 0) return Number.NaN;
      return field.oriented && pairs[2 * pair] !== ends[2 * edge] ? -field.values[pair] : field.values[pair];
    }),
  }));
}

/** The fields on the edges of `from`, on those of `to`, in which each vertex has the number in `numbers`, or -1. */
export function carriedEdgeFields(from: Mesh, to: Mesh, numbers: Int32Array): Field[] {
  const fields = from.fields.filter(isOnEdges);
  if (fields.length === 0) return [];
  const pairs = edgesOf(from).vertices.map((vertex) => numbers[vertex]);
  return ontoEdges(to, pairs, fields);
}

/** A face for each edge, between its ends and the centres of its faces. Together they cover what `mesh` does. */
export function diamondsOf(mesh: Mesh): Mesh {
  const { count, vertices: ends, faces } = edgesOf(mesh);
  const [centres, first] = [faceCentres(mesh), vertexCount(mesh)];
  const vertices = new Float64Array(mesh.vertices.length + centres.length);
  vertices.set(mesh.vertices);
  vertices.set(centres, mesh.vertices.length);
  const faceOffsets = new Int32Array(count + 1);
  const corners = new Int32Array(4 * count);
  for (let edge = 0, filled = 0; edge < count; edge++) {
    corners[filled++] = ends[2 * edge];
    if (faces[2 * edge + 1] >= 0) corners[filled++] = first + faces[2 * edge + 1];
    corners[filled++] = ends[2 * edge + 1];
    corners[filled++] = first + faces[2 * edge];
    faceOffsets[edge + 1] = filled;
  }
  const faceVertices = corners.subarray(0, faceOffsets[count]);
  return createMesh({ surface: mesh.surface, vertices, faceOffsets, faceVertices, centres: edgeMidpoints(mesh) });
}

/** A field on edges as one on the faces of `diamondsOf`. Any other stays as it is. */
export function offEdges<F extends Field>(mesh: Mesh, field: F): { mesh: Mesh; field: F } {
  return isOnEdges(field) ? { mesh: diamondsOf(mesh), field: { ...field, location: "face" } } : { mesh, field };
}

/** Refuses a field whose sign follows the direction of each edge, for work that mixes the values of several. */
export function checkScalar({ name, oriented }: Field): void {
  if (!oriented) return;
  throw new InputError(
    `the sign of "${name}" follows the direction of each edge, so it has no values between the edges. ` +
      "Use fields in fixed directions, such as a run's u and v",
  );
}
