/** How the faces' centres lie against their sides, which decides whether a mesh suits a staggered scheme. */
import { DEGREE } from "../../base/units.js";
import { leftNormal } from "../corners.js";
import { faceCentres } from "../geometry.js";
import { faceCount, faceSize, type Mesh } from "../mesh.js";
import { nextSide } from "../topology.js";
import type { Survey } from "./survey.js";

/**
 * For each face, the most by which the line from its centre to a neighbour's fails to cross their edge at a right
 * angle, in degrees. Centres are the mesh's own, or else the means of the corners.
 */
export function nonOrthogonality({ mesh, edges }: Survey): Float64Array {
  const { vertices: ends, faces } = edges();
  const centres = faceCentres(mesh);
  const [primal, dual] = [new Float64Array(3), new Float64Array(3)];
  const cosines = new Float64Array(faceCount(mesh));
  for (let i = 0; i < faces.length; i += 2) {
    if (faces[i + 1] < 0) continue;
    leftNormal(mesh, mesh.vertices, ends[i], ends[i + 1], primal);
    leftNormal(mesh, centres, faces[i], faces[i + 1], dual);
    const cosine = Math.abs(primal[0] * dual[0] + primal[1] * dual[1] + primal[2] * dual[2]) || 0;
    for (let k = i; k < i + 2; k++) cosines[faces[k]] = Math.max(cosines[faces[k]], cosine);
  }
  return cosines.map((cosine) => Math.asin(Math.min(1, cosine)) / DEGREE);
}

/**
 * 1 for a regular face. It is 0 when the centre lies on a side, or the foot of its perpendicular on a corner, and
 * negative beyond: there a dual edge misses its own edge. The centre of a triangle is its circumcentre.
 */
export function centredness({ mesh }: Survey): Float64Array {
  const { vertices: p, faceOffsets, faceVertices } = mesh;
  const centres = faceCentres(mesh);
  const [centre, normal] = [new Float64Array(3), new Float64Array(3)];
  return new Float64Array(faceCount(mesh)).map((_, face) => {
    const size = faceSize(mesh, face);
    if (size === 3) circumcentre(mesh, face, centre);
    else for (let k = 0; k < 3; k++) centre[k] = centres[3 * face + k];
    let nearest = Number.POSITIVE_INFINITY;
    let total = 0;
    let offMiddle = 0;
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const a = faceVertices[side];
      const b = faceVertices[nextSide(mesh, face, side)];
      leftNormal(mesh, p, a, b, normal);
      let height = 0;
      let along = 0;
      let squared = 0;
      for (let k = 0; k < 3; k++) {
        const step = p[3 * b + k] - p[3 * a + k];
        height += normal[k] * (centre[k] - p[3 * a + k]);
        along += step * (2 * (centre[k] - p[3 * a + k]) - step);
        squared += step * step;
      }
      nearest = Math.min(nearest, height);
      total += height;
      offMiddle = Math.max(offMiddle, Math.abs(along) / squared);
    }
    return Math.min((size * nearest) / Math.abs(total), 1 - offMiddle);
  });
}

/** The circumcentre of the flat triangle, found from differences to keep its digits, then lifted to the sphere. */
function circumcentre(
  { surface, vertices: p, faceOffsets, faceVertices }: Mesh,
  face: number,
  out: Float64Array,
): void {
  const a = 3 * faceVertices[faceOffsets[face]];
  const b = 3 * faceVertices[faceOffsets[face] + 1];
  const c = 3 * faceVertices[faceOffsets[face] + 2];
  let uu = 0;
  let uv = 0;
  let vv = 0;
  for (let k = 0; k < 3; k++) {
    uu += (p[b + k] - p[a + k]) ** 2;
    uv += (p[b + k] - p[a + k]) * (p[c + k] - p[a + k]);
    vv += (p[c + k] - p[a + k]) ** 2;
  }
  const scale = 0.5 / (uu * vv - uv * uv);
  for (let k = 0; k < 3; k++) {
    out[k] = p[a + k] + scale * (vv * (uu - uv) * (p[b + k] - p[a + k]) + uu * (vv - uv) * (p[c + k] - p[a + k]));
  }
  const length = surface === "sphere" ? Math.sqrt(out[0] ** 2 + out[1] ** 2 + out[2] ** 2) : 1;
  for (let k = 0; k < 3; k++) out[k] /= length;
}
