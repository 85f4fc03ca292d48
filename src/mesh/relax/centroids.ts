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
    const sizeA = sizes[a];
    const sizeB = sizes[b];
    const sizeC = sizes[c];
    const centre = density(oa * sizeA + ob * sizeB + oc * sizeC);
    // The two parts on each side have the same area, and share the density at its middle.
    const areaAB = area * oc;
    const areaBC = area * oa;
    const areaCA = area * ob;
    const midAB = areaAB * density((sizeA + sizeB) / 2);
    const midBC = areaBC * density((sizeB + sizeC) / 2);
    const midCA = areaCA * density((sizeC + sizeA) / 2);
    const atA = density(sizeA) + centre;
    const atB = density(sizeB) + centre;
    const atC = density(sizeC) + centre;
    const massA = (areaAB + areaCA) * atA + midAB + midCA;
    const massB = (areaBC + areaAB) * atB + midBC + midAB;
    const massC = (areaCA + areaBC) * atC + midCA + midBC;
    // A kite's moment about its corner, as multiples of the ways to the circumcentre and the other corners.
    const centreA = (massA + (areaAB + areaCA) * centre) / 4;
    const centreB = (massB + (areaBC + areaAB) * centre) / 4;
    const centreC = (massC + (areaCA + areaBC) * centre) / 4;
    const ab = centreA * ob + (areaAB * atA + 2 * midAB) / 8;
    const ac = centreA * oc + (areaCA * atA + 2 * midCA) / 8;
    const bc = centreB * oc + (areaBC * atB + 2 * midBC) / 8;
    const ba = centreB * oa + (areaAB * atB + 2 * midAB) / 8;
    const ca = centreC * oa + (areaCA * atC + 2 * midCA) / 8;
    const cb = centreC * ob + (areaBC * atC + 2 * midBC) / 8;
    masses[a] += massA;
    masses[b] += massB;
    masses[c] += massC;
    moves[3 * a] += ab * ux + ac * vx;
    moves[3 * a + 1] += ab * uy + ac * vy;
    moves[3 * a + 2] += ab * uz + ac * vz;
    moves[3 * b] += bc * vx - (ba + bc) * ux;
    moves[3 * b + 1] += bc * vy - (ba + bc) * uy;
    moves[3 * b + 2] += bc * vz - (ba + bc) * uz;
    moves[3 * c] += cb * ux - (ca + cb) * vx;
    moves[3 * c + 1] += cb * uy - (ca + cb) * vy;
    moves[3 * c + 2] += cb * uz - (ca + cb) * vz;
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
