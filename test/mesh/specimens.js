/** Small meshes for the tests of locating, faults, remapping and partitioning. */
import fc from "fast-check";
import { createMesh, faceCorners, faceCount } from "../../src/mesh/mesh.ts";
import { fromLonLat } from "../../src/sphere/vector.ts";
import { warpPoints } from "../../src/sphere/warp.ts";

export const directions = fc
  .tuple(fc.double({ min: -180, max: 360, noNaN: true }), fc.double({ min: -90, max: 90, noNaN: true }))
  .map(([lon, lat]) => fromLonLat(lon, lat));

export const facesOf = (mesh) => Array.from({ length: faceCount(mesh) }, (_, face) => [...faceCorners(mesh, face)]);

/** A mesh from a flat list of xyz and a list of faces. */
export function meshOf(vertices, faces, surface = "sphere") {
  let end = 0;
  return createMesh({
    surface,
    vertices: Float64Array.from(vertices),
    faceOffsets: Int32Array.from([0, ...faces.map(({ length }) => length)]).map((size) => {
      end += size;
      return end;
    }),
    faceVertices: Int32Array.from(faces.flat()),
  });
}

export const planar = (points, faces) =>
  meshOf(
    points.flatMap(([x, y]) => [x, y, 0]),
    faces,
    "plane",
  );

/** n × n unit squares, with the corner (i, j) put at `move(i, j)`. */
export function squares(n, move = (i, j) => [i, j]) {
  const points = Array.from({ length: (n + 1) ** 2 }, (_, k) => move(k % (n + 1), Math.floor(k / (n + 1))));
  const corners = Array.from({ length: n * n }, (_, k) => k + Math.floor(k / n));
  return planar(
    points,
    corners.map((k) => [k, k + 1, k + n + 2, k + n + 1]),
  );
}

/** `mesh` stretched by `factor`, and turned so that nothing lines up with the axes. */
export function warped(mesh, factor) {
  const warps = [{ factor, rotation: Float64Array.from([2, -1, 2, 2, 2, -1, -1, 2, 2], (entry) => entry / 3) }];
  return { ...mesh, warps, vertices: warpPoints(mesh.vertices, warps) };
}

/** `count` points spread evenly over the sphere. */
export const spiral = (count) =>
  Array.from({ length: count }, (_, k) =>
    fromLonLat(137.50776 * k, (Math.asin((2 * k + 1) / count - 1) * 180) / Math.PI),
  );

/** The corners of an L, then the point that completes its square. */
const ELL = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
  [2, 2],
];

/** A concave face, alone and with the square that fills its notch. */
export const ell = planar(ELL.slice(0, 6), [[1, 2, 3, 4, 5, 0]]);
export const filledEll = planar(ELL, [
  [0, 1, 2, 3, 4, 5],
  [3, 2, 6, 4],
]);
