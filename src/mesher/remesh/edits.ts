/** The edits of a given mesh. Each declines, and changes nothing, if it would turn a face over. */
import { add, cross, normalise, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import type { EditableMesh } from "./editable.js";

/** The two triangles that flipping an edge would make, if it may be flipped. */
function flipped(mesh: EditableMesh, a: number, b: number): { faces: number[]; corners: number[][] } | undefined {
  if (mesh.isFixed(a, b)) return undefined;
  const faces = [mesh.leftOf(a, b), mesh.leftOf(b, a)];
  if (faces.includes(-1)) return undefined;
  const [c, d] = [mesh.cornersFrom(faces[0], a)[2], mesh.cornersFrom(faces[1], b)[2]];
  const corners = [
    [a, d, c],
    [b, c, d],
  ];
  const isSound = mesh.leftOf(c, d) < 0 && corners.every((one) => mesh.sineOf(one) > 0 && !mesh.isEar(one));
  return isSound ? { faces, corners } : undefined;
}

/** Swaps an edge for the other diagonal. With `ifBetter`, it does so only if that raises the least angle. */
export function flip(mesh: EditableMesh, a: number, b: number, ifBetter = false): boolean {
  const { faces, corners } = flipped(mesh, a, b) ?? {};
  if (!faces || !corners) return false;
  const least = (pair: (readonly number[])[]): number => Math.min(mesh.sineOf(pair[0]), mesh.sineOf(pair[1]));
  if (ifBetter && least(corners) <= least(faces.map((face) => mesh.faces[face])) + 1e-6) return false;
  for (const k of [0, 1]) mesh.setFace(faces[k], corners[k]);
  return true;
}

/** Flips the edges that face a vertex while that raises their least angles (Lawson 1977). */
export function flipAbout(mesh: EditableMesh, vertex: number): void {
  const flipsFar = (face: number): boolean => {
    const [, a, b] = mesh.cornersFrom(face, vertex);
    return flip(mesh, a, b, true);
  };
  while (mesh.around[vertex].some(flipsFar));
}

function middleOf(mesh: EditableMesh, a: number, b: number): Vec3 {
  return mesh.onSurface(scale(add(mesh.points[a], mesh.points[b]), 0.5));
}

/** The faces of an edge, each with its corners from the edge's far end round to its near one. */
function sidesOf(mesh: EditableMesh, a: number, b: number): { face: number; rim: number[] }[] {
  return [
    [a, b],
    [b, a],
  ].flatMap(([from, to]) => {
    const face = mesh.leftOf(from, to);
    return face < 0 ? [] : [{ face, rim: mesh.cornersFrom(face, to) }];
  });
}

export function canSplit(mesh: EditableMesh, a: number, b: number): boolean {
  const [middle, sides, { points }] = [middleOf(mesh, a, b), sidesOf(mesh, a, b), mesh];
  const isSeen = (rim: number[]): boolean =>
    rim.every((vertex, k) => k === 0 || mesh.leastSine(middle, points[rim[k - 1]], points[vertex]) > 1e-9);
  return sides.length > 0 && sides.every(({ rim }) => isSeen(rim));
}

/** Halves an edge that `canSplit`, cuts its faces into triangles from there, and returns the new vertex. */
export function split(mesh: EditableMesh, a: number, b: number): number {
  const sides = sidesOf(mesh, a, b);
  const vertex = mesh.addVertex(middleOf(mesh, a, b), [a, b]);
  for (const { face, rim } of sides) {
    mesh.setFace(face, [vertex, rim[0], rim[1]]);
    for (let k = 2; k < rim.length; k++) mesh.addFace([vertex, rim[k - 1], rim[k]], face);
  }
  if (mesh.isFixed(a, b)) for (const end of [a, b]) mesh.fix(end, vertex);
  return vertex;
}

/** Removes a free vertex by merging it with a neighbour. */
export function collapse(mesh: EditableMesh, vertex: number, into: number): boolean {
  if (mesh.fixedVertices.has(vertex)) return false;
  const others = mesh.neighbours(into);
  if (mesh.neighbours(vertex).filter((one) => others.includes(one)).length !== 2) return false;
  const faces = [...mesh.around[vertex]];
  const merged = faces.map((face) =>
    mesh.faces[face].includes(into) ? [] : mesh.faces[face].map((one) => (one === vertex ? into : one)),
  );
  if (merged.some((corners) => corners.length > 0 && mesh.sineOf(corners) <= 0)) return false;
  for (const [k, face] of faces.entries()) mesh.setFace(face, merged[k]);
  return true;
}

/** How far a triangle falls short of the sine that is wanted. The fourth power lets the worst count for most. */
export function shortfall(sine: number, wanted: number): number {
  const gap = Math.max(0, wanted - sine);
  return gap * gap * gap * gap;
}

function shortfallAt(mesh: EditableMesh, vertex: number, wanted: number): (point: Vec3) => number {
  const rims = mesh.around[vertex].map((face) => mesh.cornersFrom(face, vertex).map((one) => mesh.points[one]));
  return (point) => {
    let total = 0;
    for (const rim of rims) {
      const sine = mesh.leastSine(point, rim[1], rim[2]);
      total += shortfall(sine, wanted) + (sine > 0 ? 0 : 100);
    }
    return total;
  };
}

/** Moves a free vertex to the mean of its neighbours, if that betters its triangles. */
export function centre(mesh: EditableMesh, vertex: number): void {
  if (mesh.fixedVertices.has(vertex)) return;
  const ring = mesh.neighbours(vertex).map((one) => mesh.points[one]);
  const mean = mesh.onSurface(scale(ring.reduce(add), 1 / ring.length));
  const cost = shortfallAt(mesh, vertex, Math.sqrt(0.75));
  if (cost(mean) < cost(mesh.points[vertex])) mesh.move(vertex, mean);
}

/** Moves a free vertex by a compass search, and no further than its triangles need to reach the sine that is `wanted`. */
export function smooth(mesh: EditableMesh, vertex: number, wanted: number): void {
  if (mesh.fixedVertices.has(vertex) || mesh.around[vertex].length === 0) return;
  const cost = shortfallAt(mesh, vertex, wanted);
  const start = mesh.points[vertex];
  let [best, least] = [start, cost(start)];
  if (least === 0) return;
  const nearest = mesh
    .neighbours(vertex)
    .reduce((a, b) => (mesh.squared(vertex, a) <= mesh.squared(vertex, b) ? a : b));
  const along = subtract(mesh.points[nearest], start);
  const across = cross(mesh.given.surface === "sphere" ? normalise(start) : [0, 0, 1], along);
  const directions = [along, across, scale(along, -1), scale(across, -1)];
  for (let step = 0.125, tries = 0; step > 0.01 && least > 0 && tries < 40; tries++) {
    const from = best;
    for (const direction of directions) {
      const point = mesh.onSurface(add(from, scale(direction, step)));
      const value = cost(point);
      if (value < least) [best, least] = [point, value];
    }
    if (best === from) step /= 2;
  }
  if (best !== start) mesh.move(vertex, best);
}
