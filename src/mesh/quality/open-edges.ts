/** What the edges with only one face are: coasts, the rims of holes, or seams along which faces fail to join. */
import { add, dot, norm, pointAt, subtract, type Vec3 } from "../../sphere/vector.js";
import { BoxTree, boxesOf } from "../box-tree.js";
import { leftNormal } from "../corners.js";
import { Groups } from "../groups.js";
import { evenOffsets, type Mesh, vertexCount } from "../mesh.js";
import { boundaryEdges, type Edges } from "../topology.js";

/** Open edges that are joined end to end, or lie along each other. */
export interface Rim {
  readonly edges: number[];
  /** Those that lie along another, with a vertex of one part way along the other. */
  readonly staggered: number[];
  /** Those that have a twin on other copies of their vertices. */
  readonly twinned: number[];
}

/** Points closer than this share of an edge's length are in the same place, as far as that edge can tell. */
const NEAR = 1e-3;
/** The cosine of the widest angle between edges that lie along each other, as chords of one small circle may. */
const ALONG = 0.7;

export function rimsOf(mesh: Mesh, edges: Edges): Rim[] {
  const open = boundaryEdges(edges);
  const ends = Int32Array.from(open.flatMap((edge) => [edges.vertices[2 * edge], edges.vertices[2 * edge + 1]]));
  const boxes = boxesOf({ ...mesh, faceOffsets: evenOffsets(open.length, 2), faceVertices: ends }, 0.1);
  const tree = new BoxTree(mesh.surface, boxes);
  const groups = new Groups(open.length > 0 ? vertexCount(mesh) : 0);
  const marked = { staggered: new Set<number>(), twinned: new Set<number>() };
  open.forEach((edge, i) => {
    groups.join(ends[2 * i], ends[2 * i + 1]);
    for (const j of tree.meeting(boxes, i)) {
      if (edges.faces[2 * edge] === edges.faces[2 * open[j]] || !areOpposed(mesh.vertices, ends, i, j)) continue;
      const contact = contactOf(mesh, ends[2 * i], ends[2 * i + 1], ends[2 * j], ends[2 * j + 1]);
      if (!contact) continue;
      marked[contact].add(edge).add(open[j]);
      groups.join(ends[2 * i], ends[2 * j]);
    }
  });
  return groups
    .sort(open, (edge) => edges.vertices[2 * edge])
    .map((rim) => ({
      edges: rim,
      staggered: rim.filter((edge) => marked.staggered.has(edge)),
      twinned: rim.filter((edge) => marked.twinned.has(edge)),
    }));
}

/** Whether two edges run in roughly opposite directions, as those of faces that meet do. */
function areOpposed(p: Float64Array, ends: Int32Array, i: number, j: number): boolean {
  let uu = 0;
  let uv = 0;
  let vv = 0;
  for (let k = 0; k < 3; k++) {
    const u = p[3 * ends[2 * i + 1] + k] - p[3 * ends[2 * i] + k];
    const v = p[3 * ends[2 * j + 1] + k] - p[3 * ends[2 * j] + k];
    uu += u * u;
    uv += u * v;
    vv += v * v;
  }
  return uv < -ALONG * Math.sqrt(uu * vv);
}

/** How the edge from c to d lies along the edge from a to b, if it does. */
function contactOf(mesh: Mesh, a: number, b: number, c: number, d: number): "staggered" | "twinned" | undefined {
  const [from, to, start, end] = [a, b, c, d].map((vertex) => pointAt(mesh.vertices, vertex));
  const step = subtract(to, from);
  const length = norm(step);
  if (Math.max(norm(subtract(start, to)), norm(subtract(end, from))) < NEAR * length) return "twinned";
  const normal = new Float64Array(3);
  leftNormal(mesh, mesh.vertices, a, b, normal);
  const allowed = NEAR * length + (mesh.surface === "sphere" ? sagOf(from, to) : 0);
  const hangs = (point: Vec3): boolean => {
    const offset = subtract(point, from);
    const share = dot(offset, step) / length ** 2;
    return share > NEAR && share < 1 - NEAR && Math.abs(dot(offset, pointAt(normal, 0))) < allowed;
  };
  return hangs(start) || hangs(end) ? "staggered" : undefined;
}

/** A hanging vertex may lie on a grid line that is no great circle, such as a parallel. This is how far that sags. */
function sagOf(from: Vec3, to: Vec3): number {
  const length = norm(subtract(to, from));
  const [x, y, z] = add(from, to);
  const curvature = Math.abs(from[2] - to[2]) < NEAR * length ? Math.abs(z) / Math.hypot(x, y) : 0;
  return Math.min(length / 4, (Math.max(1, curvature) * length ** 2) / 7);
}
