/** The way back from the dual of a bounded mesh, whose outer cells have their centres on the boundary. */
import type { Note } from "../base/errors.js";
import { chord, dot, norm, normalise, pointAt, subtract, type Vec3 } from "../sphere/vector.js";
import { pickField } from "./carry.js";
import { createMesh, faceCount, type Mesh, vertexCount } from "./mesh.js";
import { type Edges, type Fans, nextSide } from "./topology.js";

/** A centre is on a corner if it is nearer than this share of the side that starts there. */
const SAME = 1e-6;

/** A stretch of boundary from one centre to the next. */
interface Span {
  /** The cells along it. All but the first and the last have their centres inside the mesh. */
  readonly cells: number[];
  /** Its first side. */
  readonly side: number;
}

/**
 * The mesh whose vertices are the centres of `cells`, if every boundary runs through centres. It has a face for each
 * corner at which three cells meet, and triangles for the circumcentres that lay beyond the boundary.
 */
export function primalOf(cells: Mesh, edges: Edges, fans: Fans, note?: Note): Mesh | undefined {
  const { centres, faceVertices: corners } = cells;
  const spans = centres && spansOf(cells, centres, edges, fans);
  if (!centres || !spans) return undefined;
  const [offsets, vertices, sources]: number[][] = [[0], [], []];
  const addFace = (members: Iterable<number>, side: number): void => {
    offsets.push(vertices.push(...members));
    sources.push(corners[side]);
  };
  let cut = 0;
  for (let fan = 0; fan + 1 < fans.offsets.length; fan++) {
    const sides = fans.sides.subarray(fans.offsets[fan], fans.offsets[fan + 1]);
    const members = sides.map((side) => fans.faces[side]);
    if (sides.length > 3 && isCircumcentre(pointAt(cells.vertices, corners[sides[0]]), centres, members)) {
      const first = members.indexOf(Math.min(...members));
      const after = (k: number): number => members[(first + k) % members.length];
      for (let k = 2; k < members.length; k++) addFace([after(0), after(k - 1), after(k)], sides[0]);
      cut++;
    } else if (sides.length > 2) addFace(members, sides[0]);
  }
  if (cut > 0) note?.(`${cut} faces have all their corners on one circle, and were cut into Delaunay triangles`);
  for (const { cells: chain, side } of spans) {
    for (const triangle of delaunayFill(centres, chain)) addFace(triangle, nextSide(cells, fans.faces[side], side));
  }
  const origins = Int32Array.from(sources);
  const every = new Int32Array(faceCount(cells)).map((_, cell) => cell);
  const key = (from: number, to: number): number => from * vertexCount(cells) + to;
  const endsOf = new Map(
    spans.map(({ cells: chain, side }) => [
      key(corners[side], corners[nextSide(cells, fans.faces[side], side)]),
      [chain[0], chain[chain.length - 1]],
    ]),
  );
  return createMesh({
    surface: cells.surface,
    warps: cells.warps,
    history: cells.history,
    vertices: centres,
    faceOffsets: Int32Array.from(offsets),
    faceVertices: Int32Array.from(vertices),
    boundaries: cells.boundaries.map(({ name, edges: ends }) => {
      const pairs = Array.from(
        { length: ends.length / 2 },
        (_, k) => endsOf.get(key(ends[2 * k], ends[2 * k + 1])) ?? [],
      );
      return { name, edges: Int32Array.from(pairs.flat()) };
    }),
    fields: cells.fields.map((field) =>
      field.location === "vertex" ? pickField(field, origins, "face") : pickField(field, every, "vertex"),
    ),
  });
}

/** Triangles on one circle share a corner of the dual, which does not say how their polygon was cut. */
function isCircumcentre(point: Vec3, centres: Float64Array, members: Int32Array): boolean {
  const radii = Array.from(members, (cell) => norm(subtract(pointAt(centres, cell), point)));
  return Math.max(...radii) <= (1 + SAME) * Math.min(...radii);
}

/** The boundary, cut at each centre. There are none if it is empty, or if a part of it has no centre. */
function spansOf(mesh: Mesh, centres: Float64Array, edges: Edges, fans: Fans): Span[] | undefined {
  const { vertices, faceVertices } = mesh;
  const isOpen = (side: number): boolean => edges.faces[2 * edges.ofSide[side] + 1] < 0;
  /** For the side that ends each open fan, the boundary side that starts it. */
  const onward = new Map<number, number>();
  for (let fan = 0; fan + 1 < fans.offsets.length; fan++) {
    const first = fans.sides[fans.offsets[fan]];
    if (isOpen(first)) onward.set(fans.sides[fans.offsets[fan + 1] - 1], first);
  }
  const after = (side: number): number => nextSide(mesh, fans.faces[side], side);
  const startsAtCentre = (side: number): boolean =>
    norm(subtract(pointAt(vertices, faceVertices[side]), pointAt(centres, fans.faces[side]))) <=
    SAME * chord(vertices, faceVertices[side], faceVertices[after(side)]);
  let covered = 0;
  const spans = [...onward.values()].filter(startsAtCentre).map((first) => {
    const cells = [fans.faces[first]];
    let side = first;
    do {
      side = onward.get(after(side)) as number;
      if (fans.faces[side] !== cells.at(-1)) cells.push(fans.faces[side]);
      covered++;
    } while (!startsAtCentre(side));
    return { cells, side: first };
  });
  return covered > 0 && covered === onward.size ? spans : undefined;
}

/** The triangles between a chain of points and the edge from its first to its last, each with the widest angle. */
function delaunayFill(points: Float64Array, chain: number[]): number[][] {
  if (chain.length < 3) return [];
  const ends = [chain[0], chain[chain.length - 1]];
  const cosines = chain.slice(1, -1).map((apex) => {
    const [u, v] = ends.map((end) => normalise(subtract(pointAt(points, end), pointAt(points, apex))));
    return dot(u, v);
  });
  const apex = 1 + cosines.indexOf(Math.min(...cosines));
  return [
    [...ends, chain[apex]],
    ...delaunayFill(points, chain.slice(0, apex + 1)),
    ...delaunayFill(points, chain.slice(apex)),
  ];
}
