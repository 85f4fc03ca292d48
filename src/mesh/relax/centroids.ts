/** The centroids of Voronoi cells under the density ρ = h⁻⁴, which makes cells of width h. */
import type { Mesh } from "../mesh.js";

/**
 * Writes the way from each vertex of a triangulation to the centroid of its cell. `sizes` are h at the vertices, in
 * any unit, and h is linear between them. `masses` is scratch, one for each vertex. Each triangle is cut into six
 * about its circumcentre, and ρ is taken as linear in each of those.
 */
export function towardsCentroids(mesh: Mesh, sizes: Float64Array, moves: Float64Array, masses: Float64Array): void {
  const { vertices: p, faceVertices: corners } = mesh;
  moves.fill(0);
  masses.fill(0);
  for (let at = 0; at < corners.length; at += 3) {
    const a = corners[at];
    const b = corners[at + 1];
    const c = corners[at + 2];
    const ux = p[3 * b] - p[3 * a];
    const uy = p[3 * b + 1] - p[3 * a + 1];
    const uz = p[3 * b + 2] - p[3 * a + 2];
    const vx = p[3 * c] - p[3 * a];
    const vy = p[3 * c + 1] - p[3 * a + 1];
    const vz = p[3 * c + 2] - p[3 * a + 2];
    const uu = ux * ux + uy * uy + uz * uz;
    const vv = vx * vx + vy * vy + vz * vz;
    const uv = ux * vx + uy * vy + uz * vz;
    // The circumcentre's barycentric coordinates. That of an obtuse triangle stops on the longest side.
    const wa = Math.max(0, (uu + vv - 2 * uv) * uv);
    const wb = Math.max(0, vv * (uu - uv));
    const wc = Math.max(0, uu * (vv - uv));
    const inverse = 1 / (wa + wb + wc);
    const ob = wb * inverse;
    const oc = wc * inverse;
    const oa = 1 - ob - oc;
    const area = Math.sqrt(Math.max(0, uu * vv - uv * uv));
    const centre = density(oa * sizes[a] + ob * sizes[b] + oc * sizes[c]);
    const midAB = density((sizes[a] + sizes[b]) / 2);
    const midBC = density((sizes[b] + sizes[c]) / 2);
    const midCA = density((sizes[c] + sizes[a]) / 2);
    for (let k = 0; k < 3; k++) {
      // The parts of this corner's kite along the side that leaves it, and along the one that arrives.
      const vertex = corners[at + k];
      const leaving = area * (k === 0 ? oc : k === 1 ? oa : ob);
      const arriving = area * (k === 0 ? ob : k === 1 ? oc : oa);
      const midLeaving = k === 0 ? midAB : k === 1 ? midBC : midCA;
      const midArriving = k === 0 ? midCA : k === 1 ? midAB : midBC;
      const both = density(sizes[vertex]) + centre;
      const mass = leaving * (both + midLeaving) + arriving * (both + midArriving);
      const toCentre = (mass + (leaving + arriving) * centre) / 4;
      const toNext = (leaving * (both + 2 * midLeaving)) / 8;
      const toLast = (arriving * (both + 2 * midArriving)) / 8;
      const own = -toCentre - toNext - toLast;
      const alongU = toCentre * ob + (k === 0 ? toNext : k === 1 ? own : toLast);
      const alongV = toCentre * oc + (k === 0 ? toLast : k === 1 ? toNext : own);
      masses[vertex] += mass;
      moves[3 * vertex] += alongU * ux + alongV * vx;
      moves[3 * vertex + 1] += alongU * uy + alongV * vy;
      moves[3 * vertex + 2] += alongU * uz + alongV * vz;
    }
  }
  const onSphere = mesh.surface === "sphere";
  for (let vertex = 0, at = 0; vertex < masses.length; vertex++, at += 3) {
    const outward = onSphere ? moves[at] * p[at] + moves[at + 1] * p[at + 1] + moves[at + 2] * p[at + 2] : 0;
    const inverse = masses[vertex] > 0 ? 1 / masses[vertex] : 0;
    for (let k = at; k < at + 3; k++) moves[k] = (moves[k] - outward * p[k]) * inverse;
  }
}

function density(size: number): number {
  return 1 / (size * size * (size * size));
}
