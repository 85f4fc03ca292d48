/** The Platonic solids, inscribed in the unit sphere. */
import { DEGREE } from "../base/units.js";
import { fromLonLat, normalise, type Vec3 } from "../sphere/vector.js";
import { cornerMeans } from "./geometry.js";
import { createMesh, evenOffsets, type Mesh } from "./mesh.js";

function solid(vertices: Vec3[], faces: number[][]): Mesh {
  return createMesh({
    vertices: Float64Array.from(vertices.flat()),
    faceOffsets: evenOffsets(faces.length, faces[0].length),
    faceVertices: Int32Array.from(faces.flat()),
  });
}

/** `count` points evenly round a latitude, the first at `lon`. */
function ring(count: number, lat: number, lon = 0): Vec3[] {
  return Array.from({ length: count }, (_, k) => fromLonLat(lon + (360 * k) / count, lat));
}

const NORTH: Vec3 = [0, 0, 1];
const SOUTH: Vec3 = [0, 0, -1];
const FIFTHS = [0, 1, 2, 3, 4];

export function tetrahedron(): Mesh {
  const caps = [0, 1, 2].map((k) => [0, 1 + k, 1 + ((k + 1) % 3)]);
  return solid([NORTH, ...ring(3, -Math.asin(1 / 3) / DEGREE)], [...caps, [3, 2, 1]]);
}

export function octahedron(): Mesh {
  const faces = [0, 1, 2, 3].flatMap((k) => [
    [0, 1 + k, 1 + ((k + 1) % 4)],
    [5, 1 + ((k + 1) % 4), 1 + k],
  ]);
  return solid([NORTH, ...ring(4, 0), SOUTH], faces);
}

/** It has a vertex at each pole, and one in the north at longitude 0. */
export function icosahedron(): Mesh {
  const lat = Math.atan(0.5) / DEGREE;
  const upper = (k: number): number => 1 + (k % 5);
  const lower = (k: number): number => 6 + (k % 5);
  const faces = FIFTHS.flatMap((k) => [
    [0, upper(k), upper(k + 1)],
    [upper(k), lower(k), upper(k + 1)],
    [lower(k), lower(k + 1), upper(k + 1)],
    [lower(k), 11, lower(k + 1)],
  ]);
  return solid([NORTH, ...ring(5, lat), ...ring(5, -lat, 36), SOUTH], faces);
}

/** Its faces are centred on longitudes 0, 90, 180 and 270 of the equator, then on the south and north poles. */
export function hexahedron(): Mesh {
  const square = [
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ];
  const vertices = [-1, 1].flatMap((z) => square.map(([x, y]) => normalise([x, y, z])));
  const walls = [0, 1, 2, 3].map((k) => [k, (k + 1) % 4, 4 + ((k + 1) % 4), 4 + k]);
  return solid(vertices, [...walls, [3, 2, 1, 0], [4, 5, 6, 7]]);
}

/** The dual of the icosahedron: its vertex `4k + row` is the centre of that face there. */
export function dodecahedron(): Mesh {
  const at = (k: number, row: number): number => 4 * (k % 5) + row;
  const faces = [
    FIFTHS.map((k) => at(k, 0)),
    ...FIFTHS.map((k) => [at(k, 0), at(k, 1), at(k, 2), at(k + 1, 1), at(k + 1, 0)]),
    ...FIFTHS.map((k) => [at(k + 1, 1), at(k, 2), at(k, 3), at(k + 1, 3), at(k + 1, 2)]),
    FIFTHS.map((k) => at(4 - k, 3)),
  ];
  return { ...solid([], faces), vertices: cornerMeans(icosahedron()) };
}
