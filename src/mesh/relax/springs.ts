/** Spring dynamics (Tomita et al. 2001): every edge is a spring, and the vertices settle where the forces balance. */
import { chord } from "../../sphere/vector.js";
import { faceCorners, faceCount, type Mesh, vertexCount } from "../mesh.js";
import type { Edges } from "../topology.js";
import type { Relaxation } from "./relaxation.js";

/** A mesh whose spacing varies by more than this is taken to be graded on purpose. */
const EVEN_RATIO = 2;
/**
 * Springs longer than the edges even out an icosahedral grid: this brings its largest and smallest triangles
 * within about 20%. Less regular meshes would buckle.
 */
const ICOSAHEDRAL_PRESSURE = 1.2;
/** The share of its mean force by which a vertex moves. A whole step with momentum would oscillate. */
const DAMPING = 0.6;

export function springs(mesh: Mesh, edges: Edges): Relaxation {
  const { vertices } = mesh;
  const { ends, lengths } = springsOf(mesh, edges);
  const shares = new Float64Array(vertexCount(mesh));
  for (const vertex of ends) shares[vertex]++;
  for (let v = 0; v < shares.length; v++) shares[v] = DAMPING / shares[v];
  const displacements = (moves: Float64Array): void => {
    moves.fill(0);
    for (let spring = 0; spring < lengths.length; spring++) {
      const a = ends[2 * spring];
      const b = ends[2 * spring + 1];
      const strain = 1 - lengths[spring] / chord(vertices, a, b);
      for (let k = 0; k < 3; k++) {
        const force = strain * (vertices[3 * b + k] - vertices[3 * a + k]);
        moves[3 * a + k] += shares[a] * force;
        moves[3 * b + k] -= shares[b] * force;
      }
    }
    if (mesh.surface === "sphere") keepTangent(vertices, moves);
  };
  return { leastSine: 0.3, displacements };
}

function keepTangent(p: Float64Array, moves: Float64Array): void {
  for (let at = 0; at < p.length; at += 3) {
    const outward = moves[at] * p[at] + moves[at + 1] * p[at + 1] + moves[at + 2] * p[at + 2];
    for (let k = at; k < at + 3; k++) moves[k] -= outward * p[k];
  }
}

/** The edges, and braces across the corners of faces other than triangles, which would otherwise shear flat. */
function springsOf(mesh: Mesh, edges: Edges): { ends: Int32Array; lengths: Float64Array } {
  const spacing = restSpacing(mesh, edges);
  const ends = new Int32Array(2 * (edges.count + mesh.faceVertices.length));
  const lengths = new Float64Array(ends.length / 2);
  let count = 0;
  const add = (a: number, b: number, scale: number): void => {
    ends[2 * count] = a;
    ends[2 * count + 1] = b;
    lengths[count++] = (scale * (spacing[a] + spacing[b])) / 2;
  };
  for (let edge = 0; edge < edges.count; edge++) add(edges.vertices[2 * edge], edges.vertices[2 * edge + 1], 1);
  for (let face = 0; face < faceCount(mesh); face++) {
    const corners = faceCorners(mesh, face);
    const size = corners.length;
    const braces = size === 3 ? 0 : size === 4 ? 2 : size;
    for (let k = 0; k < braces; k++) add(corners[k], corners[(k + 2) % size], 2 * Math.cos(Math.PI / size));
  }
  return { ends: ends.subarray(0, 2 * count), lengths: lengths.subarray(0, count) };
}

/** The length of a spring at rest at each vertex: the mean edge, or on a graded mesh the mean near that vertex. */
function restSpacing(mesh: Mesh, { count, vertices: ends }: Edges): Float64Array {
  const degrees = new Int32Array(vertexCount(mesh));
  for (const vertex of ends) degrees[vertex]++;
  const meanRound = (value: (a: number, b: number) => number): Float64Array => {
    const means = new Float64Array(degrees.length);
    for (let k = 0; k < 2 * count; k++) means[ends[k]] += value(ends[k], ends[k ^ 1]) / degrees[ends[k]];
    return means;
  };
  const near = meanRound((a, b) => chord(mesh.vertices, a, b));
  const used = near.filter((length) => length > 0);
  const [least, most] = [used.reduce((a, b) => Math.min(a, b)), used.reduce((a, b) => Math.max(a, b))];
  if (most > EVEN_RATIO * least) return meanRound((_, b) => near[b]);
  const isIcosahedral = count === 3 * degrees.length - 6 && degrees.every((degree) => degree === 5 || degree === 6);
  return near.fill(((isIcosahedral ? ICOSAHEDRAL_PRESSURE : 1) * used.reduce((a, b) => a + b)) / used.length);
}
