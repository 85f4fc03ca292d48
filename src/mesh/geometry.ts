import { InputError } from "../base/errors.js";
import { planarPolygonArea, polygonArea } from "../sphere/area.js";
import { normaliseAll, pointAt, toLonLat, type Vec3 } from "../sphere/vector.js";
import { eastOf } from "./listing.js";
import { faceCount, faceSize, type Mesh, type Surface } from "./mesh.js";
import { type Edges, edgesOf } from "./topology.js";

/** The mean of each face's corners, on the surface. */
export function cornerMeans(mesh: Mesh): Float64Array {
  const { vertices, faceOffsets, faceVertices } = mesh;
  const means = new Float64Array(3 * faceCount(mesh));
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let k = 0; k < 3; k++) {
      let total = 0;
      for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++)
        total += vertices[3 * faceVertices[side] + k];
      means[3 * face + k] = total / faceSize(mesh, face);
    }
  }
  return mesh.surface === "sphere" ? normaliseAll(means) : means;
}

/** The xyz of each face's own point if the mesh has them, and otherwise the mean of its corners. */
export function faceCentres(mesh: Mesh): Float64Array {
  return mesh.centres ?? cornerMeans(mesh);
}

/** The xyz of the centre of the circle through each face's first three corners. */
export function circumcentres(mesh: Mesh): Float64Array {
  const { vertices: p, faceOffsets, faceVertices } = mesh;
  const centres = new Float64Array(3 * faceCount(mesh));
  for (let at = 0; at < centres.length; at += 3) {
    const first = faceOffsets[at / 3];
    const a = 3 * faceVertices[first];
    const b = 3 * faceVertices[first + 1];
    const c = 3 * faceVertices[first + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    // The centre in the triangle's own plane. The normal alone would lose the digits of a small triangle.
    const uu = ux * ux + uy * uy + uz * uz;
    const vv = vx * vx + vy * vy + vz * vz;
    const wx = uu * vx - vv * ux;
    const wy = uu * vy - vv * uy;
    const wz = uu * vz - vv * uz;
    const scale = 0.5 / (nx * nx + ny * ny + nz * nz);
    const x = p[a] + (wy * nz - wz * ny) * scale;
    const y = p[a + 1] + (wz * nx - wx * nz) * scale;
    const z = p[a + 2] + (wx * ny - wy * nx) * scale;
    const isWide = mesh.surface === "sphere" && x * x + y * y + z * z < 0.5;
    centres[at] = isWide ? nx : x;
    centres[at + 1] = isWide ? ny : y;
    centres[at + 2] = isWide ? nz : z;
  }
  return mesh.surface === "sphere" ? normaliseAll(centres) : centres;
}

/**
 * The signed area of each face, with great circles for sides: steradians on the sphere, m² on the plane. It is
 * negative if the corners run clockwise. A face can exceed a hemisphere only in a closed mesh: on its own, it cannot
 * be told from a clockwise face on the other side of the sphere.
 */
export function faceAreas(mesh: Mesh): Float64Array {
  const { vertices, faceOffsets, faceVertices } = mesh;
  const area = mesh.surface === "sphere" ? polygonArea : planarPolygonArea;
  const areas = new Float64Array(faceCount(mesh));
  let total = 0;
  let least = 0;
  for (let face = 0; face < areas.length; face++) {
    areas[face] = area(vertices, faceVertices, faceOffsets[face], faceOffsets[face + 1]);
    total += areas[face];
    if (areas[face] < areas[least]) least = face;
  }
  // The other faces then cover the outside of that one, and all of them cover the sphere.
  if (mesh.surface === "sphere" && Math.abs(total) < -1e-6 * areas[least] && isClosed(mesh))
    areas[least] += 4 * Math.PI;
  return areas;
}

function isClosed(mesh: Mesh): boolean {
  const { irregular, faces } = edgesOf(mesh);
  return irregular.length === 0 && !faces.includes(-1);
}

/** The edges of a mesh that `purpose` needs to be a manifold with all its faces one way round. */
export function manifoldEdges(mesh: Mesh, purpose: string): Edges {
  const edges = edgesOf(mesh);
  if (edges.irregular.length === 0) return edges;
  const place = describePlace(mesh.surface, pointAt(mesh.vertices, edges.vertices[2 * edges.irregular[0]]));
  throw new InputError(`faces overlap or disagree in direction at ${place}. Repair them before ${purpose}`);
}

/** A place as messages give it. */
export function describePlace(surface: Surface, point: Vec3, west = 0): string {
  const short = (value: number): number => Number(value.toPrecision(7));
  if (surface === "plane") return `x ${short(point[0])}, y ${short(point[1])}`;
  const [east, north] = toLonLat(point);
  const [lon, lat] = [eastOf(west, east), north].map((degrees) => Number(degrees.toFixed(4)));
  return `lon ${lon}, lat ${lat}`;
}
