import { placePoints } from "./face-map.js";
import { createMesh, evenOffsets, faceCount, faceSize, type Mesh } from "./mesh.js";
import { numberPoints, type Pattern } from "./numbering.js";

interface Subdivision extends Pattern {
  readonly points: Float64Array;
  /** The corners of the small faces, as indices of `points`. */
  readonly cells: Int32Array;
}

/** The even lattice that cuts the reference triangle (3 corners) or square (4) into n² faces of its own shape. */
export function evenLattice(corners: number, n: number): Subdivision {
  const isQuad = corners === 4;
  const at = (i: number, j: number): number => j * (n + 1) - (isQuad ? 0 : (j * (j - 1)) / 2) + i;
  const size = at(isQuad ? n : 0, n) + 1;
  const points = new Float64Array(2 * size);
  const cells = new Int32Array(corners * n * n);
  let filled = 0;
  const addCell = (...ids: number[]): void => {
    for (const id of ids) cells[filled++] = id;
  };
  for (let j = 0; j <= n; j++) {
    const last = isQuad ? n : n - j;
    for (let i = 0; i <= last; i++) {
      points[2 * at(i, j)] = isQuad ? (2 * i - n) / n : i / n;
      points[2 * at(i, j) + 1] = isQuad ? (2 * j - n) / n : j / n;
      if (i === last || j === n) continue;
      if (isQuad) addCell(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
      else addCell(at(i, j), at(i + 1, j), at(i, j + 1));
      if (!isQuad && i + 1 < last) addCell(at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
    }
  }
  const side = (point: (k: number) => number): Int32Array => Int32Array.from({ length: n + 1 }, (_, k) => point(k));
  const far = isQuad ? [side((k) => at(n, k)), side((k) => at(n - k, n))] : [side((k) => at(n - k, k))];
  return { size, points, cells, sides: [side((k) => at(k, 0)), ...far, side((k) => at(0, n - k))] };
}

/** Cuts each face of a mesh of triangles alone, or of quadrilaterals alone, into n² by an even lattice. */
export function subdivide(mesh: Mesh, n: number): Mesh {
  const corners = faceSize(mesh, 0);
  const lattice = evenLattice(corners, n);
  const { cells } = lattice;
  const numbering = numberPoints(mesh, n, () => lattice);
  const faceVertices = new Int32Array(faceCount(mesh) * cells.length);
  for (let face = 0; face < faceCount(mesh); face++) {
    const start = numbering.offsets[face];
    for (let k = 0; k < cells.length; k++) faceVertices[face * cells.length + k] = numbering.numbers[start + cells[k]];
  }
  return createMesh({
    surface: mesh.surface,
    cubeProjection: mesh.cubeProjection,
    vertices: placePoints(mesh, numbering, () => lattice.points),
    faceOffsets: evenOffsets(faceCount(mesh) * n * n, corners),
    faceVertices,
  });
}
