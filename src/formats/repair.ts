/** What every reader of another tool's file shares: checking what it found, and repairing it into a `Mesh`. */
import { InputError, type Note } from "../base/errors.js";
import { pickRows } from "../mesh/carry.js";
import { type Boundary, createMesh, type Field, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import {
  checkFinite,
  checkSpherical,
  guessCoordinates,
  roundingOf,
  toSurface,
  unclearCoordinates,
} from "./coordinates.js";
import type { Coordinates, ReadOptions } from "./read-options.js";
import { repeatedFaces, untwist } from "./repair-cells.js";
import { firstCopies } from "./weld.js";
import { clockwiseFaces, orientBoundaries, reverseFaces } from "./winding.js";

/** A mesh as a file gives it. The repair takes over its arrays and changes them. */
export interface RawMesh {
  /** Three numbers a point: (x, y, z), (x, y, 0) or (longitude, latitude, 0). */
  readonly points: Float64Array;
  /** What the file says that they are. `--coordinates` overrides it; with neither, they are guessed or asked for. */
  readonly coordinates?: Coordinates;
  /** As in `Mesh`, counting from 0. A list of points leaves them out, and its points are all kept as they are. */
  readonly faceOffsets?: Int32Array;
  readonly faceVertices?: Int32Array;
  /** A triple for each face, of the same kind as `points`. */
  readonly centres?: Float64Array;
  /** Their edges may run either way. */
  readonly boundaries?: readonly Boundary[];
  /** On vertices or faces. */
  readonly fields?: readonly Field[];
  readonly history?: readonly string[];
  /**
   * By default, copies of a vertex along open edges are merged within the rounding of the file's numbers. "corners"
   * is for a format that lists each face's or panel's corners apart, and "none" for one whose slits are meant.
   */
  readonly seams?: "corners" | "none";
  /** The shape of a file's array of cells. With it, crossed corners are put in order, and halos are counted once. */
  readonly shape?: readonly number[];
  /** For each face, itself, the face that it repeats, or -1 to leave it out. The reader gives the note. */
  readonly twins?: Int32Array;
  /** For a list of points, 1 at each that is to be left out. The reader gives the note. */
  readonly absent?: Uint8Array;
}

/** A repaired mesh, with what a reader needs to bring along more of the file, such as high-order nodes. */
export interface RepairedMesh {
  readonly mesh: Mesh;
  readonly coordinates: Coordinates;
  /** The vertex that each of the file's points became, or -1. */
  readonly vertexOfPoint: Int32Array;
  /** For each face, which of the file's it is. */
  readonly sourceFaces: Int32Array;
  /** 1 for each face whose corners were reversed, the first staying first. */
  readonly reversed: Uint8Array;
}

/** Radians. Panels that were computed apart, or in single precision, miss each other by up to this much. */
const CORNER_TOLERANCE = 1e-6;

/** Checks a file's mesh, merges its seams, drops what is degenerate and repairs its winding, with a note for each. */
export function repairMesh(raw: RawMesh, path: string, options: ReadOptions): RepairedMesh {
  const { points, faceOffsets = Int32Array.of(0), faceVertices = new Int32Array(0), history } = raw;
  const note: Note = (text) => options.note?.(`${path}: ${text}`);
  if (points.length === 0) throw new InputError(`${path} holds no points. Check that it was written whole`);
  checkFinite(points, path, "point");
  if (raw.centres) checkFinite(raw.centres, path, "the centre of face");
  checkIndices(faceVertices, points.length / 3, path, "a face");
  for (const { name, edges } of raw.boundaries ?? []) checkIndices(edges, points.length / 3, path, `"${name}"`);
  for (const { name, location, values } of raw.fields ?? []) {
    const count = location === "face" ? faceOffsets.length - 1 : points.length / 3;
    if (values.length === count) continue;
    throw new InputError(
      `${path}: the field "${name}" has ${values.length} values, not ${count}. Repair the file or write it again`,
    );
  }

  const coordinates = options.coordinates ?? raw.coordinates ?? guessCoordinates(points);
  if (!coordinates) throw unclearCoordinates(path, points);
  if (coordinates === "xyz") checkSpherical(points, path, options.coordinates === "xyz", options.note);
  const surface = coordinates === "planar" ? "plane" : "sphere";
  const least = raw.seams === "corners" && surface === "sphere" ? CORNER_TOLERANCE : 0;
  const tolerance = Math.max(roundingOf(points, coordinates), least);
  const keep = (triples?: Float64Array): Float64Array | undefined =>
    options.survey && coordinates === "degrees" ? triples?.slice() : undefined;
  const [ownPoints, ownCentres] = [keep(raw.shape ? undefined : points), keep(raw.centres)];
  const vertices = toSurface(points, coordinates, path);
  const given = createMesh({ surface, vertices, faceOffsets, faceVertices, history });

  const first =
    raw.seams === "none" ? identity(vertexCount(given)) : firstCopies(withoutTwins(given, raw.twins), tolerance);
  const twisted = raw.shape ? untwist(given, first) : 0;
  const twins = raw.twins ?? (raw.shape && repeatedFaces(given, first, raw.shape));
  const spare = twins?.reduce((count, twin, face) => count + Number(twin !== face), 0) ?? 0;
  const { sourceFaces, collapsed, ...faces } = collapseFaces(given, first, twins);
  if (faceCount(given) > 0 && sourceFaces.length === 0) {
    throw new InputError(`${path}: none of its faces has three distinct corners. Check the file's coordinates`);
  }
  const { vertexOfPoint, sourcePoints } = renumber(faces.faceVertices, first, raw.absent);
  const merged = first.reduce((count, copy, point) => count + (copy === point ? 0 : 1), 0);
  const unused = first.length - merged - sourcePoints.length;
  const dropped = faceCount(given) - sourceFaces.length - spare;
  if (twisted > 0) note(`the corners of ${twisted} cells were not listed round them, and were put in order`);
  if (spare > 0 && !raw.twins) note(`${spare} cells repeat others, as in a halo or a fold, and were left out`);
  if (merged > 0 && !raw.twins)
    note(`${first.length} points were merged into ${first.length - merged} vertices, along seams`);
  if (collapsed > 0 && !raw.twins) note(`${collapsed} faces repeat a corner, which was dropped`);
  if (dropped > 0) note(`${dropped} faces have fewer than three distinct corners, and were left out`);
  if (unused > 0 && !twins && !raw.absent)
    note(`${unused} points belong to no face and were left out, so the rest are numbered anew`);

  const bare: Mesh = { ...given, ...faces, vertices: gather(vertices, sourcePoints, 3) };
  const reversed = clockwiseFaces(bare);
  const clockwise = reversed.reduce((count, mark) => count + mark, 0);
  if (clockwise > 0 && !raw.twins) note(`${clockwise} of ${reversed.length} faces ran clockwise, and were reversed`);
  reverseFaces(bare, reversed);

  const mesh: Mesh = {
    ...bare,
    ...(raw.centres && { centres: gather(toSurface(raw.centres, coordinates, path), sourceFaces, 3) }),
    boundaries: repairBoundaries(bare, raw.boundaries ?? [], vertexOfPoint, note),
    fields: (raw.fields ?? []).map((field) => ({
      ...field,
      values: gather(field.values, field.location === "face" ? sourceFaces : sourcePoints, 1),
    })),
  };
  if (options.survey) {
    const cellOf = new Int32Array(faceCount(given)).fill(-1);
    for (let face = 0; face < sourceFaces.length; face++) cellOf[sourceFaces[face]] = face;
    const faceOf = twins?.map((twin) => (twin < 0 ? -1 : cellOf[twin])) ?? cellOf;
    for (let point = 0; ownPoints && point < first.length; point++) {
      if (raw.absent?.[point]) ownPoints.fill(Number.NaN, 3 * point, 3 * point + 2);
    }
    for (let face = 0; ownCentres && face < cellOf.length; face++) {
      if (twins?.[face] === -1) ownCentres.fill(Number.NaN, 3 * face, 3 * face + 2);
    }
    options.survey.vertex = { cellOf: vertexOfPoint, entryOf: sourcePoints, degrees: ownPoints };
    options.survey.face = { cellOf: faceOf, entryOf: sourceFaces, degrees: ownCentres };
  }
  return { mesh, coordinates, vertexOfPoint, sourceFaces, reversed };
}

/** A seam opens where the faces that repeat others are taken away. */
function withoutTwins(mesh: Mesh, twins?: Int32Array): Mesh {
  if (!twins || twins.every((twin, face) => twin === face)) return mesh;
  const copy = { ...mesh, faceVertices: mesh.faceVertices.slice() };
  const { faceOffsets, faceVertices } = collapseFaces(copy, identity(vertexCount(mesh)), twins);
  return { ...mesh, faceOffsets, faceVertices };
}

/** Refuses indices that are not from 0 to `count - 1`. `owner` names what holds them. */
function checkIndices(indices: Int32Array, count: number, path: string, owner: string): void {
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= 0 && indices[i] < count) continue;
    throw new InputError(
      `${path}: ${owner} refers to point ${indices[i]} (counting from 0), and there are ${count}. ` +
        "Repair the file or write it again",
    );
  }
}

/** 0, 1, 2 and so on. */
export function identity(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** The rows of `values` that the rising list `rows` names. */
function gather(values: Float64Array, rows: Int32Array, width: number): Float64Array {
  return rows.length * width === values.length ? values : pickRows(values, rows, width);
}

/** Rewrites the faces in place on the `first` copies of their corners, without repeats or faces that have no area. */
function collapseFaces(
  mesh: Mesh,
  first: Int32Array,
  twins?: Int32Array,
): Pick<Mesh, "faceOffsets" | "faceVertices"> & { sourceFaces: Int32Array; collapsed: number } {
  const { faceOffsets, faceVertices } = mesh;
  const offsets = new Int32Array(faceOffsets.length);
  const sources = new Int32Array(faceCount(mesh));
  let [kept, collapsed] = [0, 0];
  for (let face = 0; face < sources.length; face++) {
    if (twins && twins[face] !== face) continue;
    const start = offsets[kept];
    let end = start;
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const vertex = first[faceVertices[side]];
      if (end === start || faceVertices[end - 1] !== vertex) faceVertices[end++] = vertex;
    }
    if (end > start && faceVertices[end - 1] === faceVertices[start]) end--;
    if (end - start < 3) continue;
    if (end - start < faceOffsets[face + 1] - faceOffsets[face]) collapsed++;
    sources[kept++] = face;
    offsets[kept] = end;
  }
  const trim = (array: Int32Array, length: number): Int32Array =>
    length === array.length ? array : array.slice(0, length);
  return {
    faceOffsets: trim(offsets, kept + 1),
    faceVertices: trim(faceVertices, offsets[kept]),
    sourceFaces: trim(sources, kept),
    collapsed,
  };
}

/** Numbers the points that the faces use, in the file's order, and rewrites `faceVertices` in place. */
function renumber(
  faceVertices: Int32Array,
  first: Int32Array,
  absent?: Uint8Array,
): { vertexOfPoint: Int32Array; sourcePoints: Int32Array } {
  const vertexOfPoint = new Int32Array(first.length).fill(faceVertices.length > 0 ? -1 : 0);
  for (let side = 0; side < faceVertices.length; side++) vertexOfPoint[faceVertices[side]] = 0;
  const sources = new Int32Array(first.length);
  let count = 0;
  for (let point = 0; point < first.length; point++) {
    if (first[point] !== point) vertexOfPoint[point] = vertexOfPoint[first[point]];
    else if (absent?.[point]) vertexOfPoint[point] = -1;
    else if (vertexOfPoint[point] === 0) {
      sources[count] = point;
      vertexOfPoint[point] = count++;
    }
  }
  for (let side = 0; side < faceVertices.length; side++) faceVertices[side] = vertexOfPoint[faceVertices[side]];
  return { vertexOfPoint, sourcePoints: sources.subarray(0, count) };
}

function repairBoundaries(mesh: Mesh, given: readonly Boundary[], vertexOfPoint: Int32Array, note: Note): Boundary[] {
  const renumbered = given.map(({ name, edges }) => ({ name, edges: edges.map((point) => vertexOfPoint[point]) }));
  return orientBoundaries(mesh, renumbered).filter(({ name, edges }, k) => {
    const lost = (given[k].edges.length - edges.length) / 2;
    if (lost > 0) note(`${lost} edges of the boundary "${name}" are not sides of any face, and were left out`);
    return edges.length > 0;
  });
}
