/** The points at which runs are measured. */
import { DEGREE } from "../base/units.js";
import { triangleCubature } from "../element/cubature.js";
import { ringLatitudes } from "../grids/latitudes.js";
import { faceAreas } from "../mesh/geometry.js";
import { faceCorners, faceCount, type Mesh, nodeCount, type Surface } from "../mesh/mesh.js";
import { sum } from "../numerics/sum.js";
import { add, cross, dot, norm, pointAt, scale, subtract, toLonLat, type Vec3 } from "../sphere/vector.js";

/** Longitudes and latitudes in degrees or, on a plane, x and y. */
export interface LonLatArrays {
  readonly lon: Float64Array;
  readonly lat: Float64Array;
}

export interface MeshQuadrature extends LonLatArrays {
  /** Areas in the mesh's own units. */
  readonly weights: Float64Array;
}

const FEWEST_RINGS = 48;

/**
 * Points that favour none of the meshes. On the whole sphere they are a Gaussian grid, as fine as the finest mesh and
 * finer than the coarsest. In a region they are a cubature in each face of the first mesh.
 */
export function commonPoints(meshes: readonly Mesh[]): MeshQuadrature {
  const region = meshes.find((mesh) => !isGlobal(mesh));
  if (region) return faceQuadrature(region);
  const rings = meshes.map((mesh) => Math.sqrt(nodeCount(mesh) / 2));
  return gaussianQuadrature(Math.ceil(Math.max(FEWEST_RINGS, ...rings, 1.5 * Math.min(...rings))));
}

/** The positions of a flat xyz array. */
export function positionsOf(surface: Surface, points: ArrayLike<number>): LonLatArrays {
  const [lon, lat] = [new Float64Array(points.length / 3), new Float64Array(points.length / 3)];
  for (let i = 0; i < lon.length; i++) {
    const point = pointAt(points, i);
    [lon[i], lat[i]] = surface === "sphere" ? toLonLat(point) : point;
  }
  return { lon, lat };
}

export function isGlobal(mesh: Mesh): boolean {
  return mesh.surface === "sphere" && Math.abs(sum(faceAreas(mesh)) / (4 * Math.PI) - 1) < 1e-6;
}

function gaussianQuadrature(nlat: number): MeshQuadrature {
  const { latitudes, weights } = ringLatitudes("gaussian", nlat);
  // An odd count keeps out of step with a grid's own points, where errors may be smaller than between them.
  const nlon = 2 * nlat + 1;
  const table = (value: (ring: number, i: number) => number): Float64Array =>
    Float64Array.from({ length: nlat * nlon }, (_, k) => value(Math.floor(k / nlon), k % nlon));
  return {
    lon: table((_, i) => (360 * (i + 0.25)) / nlon),
    lat: table((ring) => latitudes[ring] / DEGREE),
    weights: table((ring) => (2 * Math.PI * weights[ring]) / nlon),
  };
}

function faceQuadrature(mesh: Mesh): MeshQuadrature {
  const rule = triangleCubature(2 * (mesh.nodes?.order ?? 1) + 2);
  const total = sum(rule.weights);
  const [points, weights]: number[][] = [[], []];
  for (let face = 0; face < faceCount(mesh); face++) {
    const [a, ...others] = Array.from(faceCorners(mesh, face), (vertex) => pointAt(mesh.vertices, vertex));
    for (let k = 1; k < others.length; k++) {
      const [ab, ac] = [subtract(others[k - 1], a), subtract(others[k], a)];
      const normal = cross(ab, ac);
      rule.weights.forEach((weight, i) => {
        const flat: Vec3 = add(a, add(scale(ab, rule.points[2 * i]), scale(ac, rule.points[2 * i + 1])));
        const jacobian = mesh.surface === "sphere" ? dot(normal, flat) / norm(flat) ** 3 : normal[2];
        points.push(...flat);
        weights.push((jacobian * weight) / (2 * total));
      });
    }
  }
  return { ...positionsOf(mesh.surface, points), weights: Float64Array.from(weights) };
}
