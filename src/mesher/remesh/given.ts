/** From a mesh to one that can be edited, and back with its boundaries, segments and fields. */
import { InputError, type Note } from "../../base/errors.js";
import { withoutNodesOrEdgeFields } from "../../mesh/carry.js";
import { interpolant } from "../../mesh/evaluate.js";
import { manifoldEdges } from "../../mesh/geometry.js";
import { renumberedListing } from "../../mesh/listing.js";
import { type Locator, locator } from "../../mesh/locate.js";
import { type Field, faceCorners, faceCount, faceSize, type Mesh, type Segment } from "../../mesh/mesh.js";
import { chainsOf, closesItself, listedSegments, renumberedSegment } from "../../mesh/segments.js";
import { add, scale } from "../../sphere/vector.js";
import { EditableMesh, edgeKey } from "./editable.js";

/** A field of whole numbers on faces marks zones, such as materials, if it has no more values than this. */
const MOST_ZONES = 256;

/** Boundaries, the borders of zones, and the sides of faces that are not triangles are fixed. */
export function editable(whole: Mesh, purpose: string, note?: Note): EditableMesh {
  if (faceCount(whole) === 0)
    throw new InputError(`${purpose} needs faces, and this is a set of points. Give --triangulate`);
  const given = withoutNodesOrEdgeFields(whole, purpose, note);
  const { count, vertices, faces } = manifoldEdges(given, purpose);
  const mesh = new EditableMesh(given);
  const zones = given.fields.filter(marksZones);
  for (let edge = 0; edge < count; edge++) {
    const [left, right] = [faces[2 * edge], faces[2 * edge + 1]];
    const isInner = right >= 0 && faceSize(given, left) === 3 && faceSize(given, right) === 3;
    if (!isInner || zones.some(({ values }) => !Object.is(values[left] + 0, values[right] + 0)))
      mesh.fix(vertices[2 * edge], vertices[2 * edge + 1]);
  }
  for (const { edges } of given.boundaries) for (let i = 0; i < edges.length; i += 2) mesh.fix(edges[i], edges[i + 1]);
  for (const vertex of listedSegments(given)?.flatMap(chainsOf).flat() ?? []) mesh.fixedVertices.add(vertex);
  return mesh;
}

function marksZones({ location, values }: Field): boolean {
  return (
    location === "face" &&
    values.every((value) => Number.isInteger(value) || Number.isNaN(value)) &&
    new Set(values).size <= MOST_ZONES
  );
}

export function hasMoved({ points, given, givenVertices }: EditableMesh, vertex: number): boolean {
  return vertex >= givenVertices || points[vertex].some((x, k) => x !== given.vertices[3 * vertex + k]);
}

/** Whether a face has the corners that it was given with. */
export function isAsGiven({ faces, given }: EditableMesh, face: number): boolean {
  if (face >= faceCount(given) || faces[face].length !== faceSize(given, face)) return false;
  return faceCorners(given, face).every((vertex, k) => vertex === faces[face][k]);
}

/** The slots in use. The last take the places of those that are not, so that all the rest keep their numbers. */
function compacted(count: number, isUsed: (slot: number) => boolean): number[] {
  const slots = Array.from({ length: count }, (_, slot) => slot);
  for (let at = 0; at < slots.length; at++) {
    while (at < slots.length && !isUsed(slots[at])) {
      const last = slots.pop() as number;
      if (at < slots.length) slots[at] = last;
    }
  }
  return slots;
}

export function finished(mesh: EditableMesh): Mesh {
  const { points, faces, around, splitEnds, givenVertices } = mesh;
  const { rings, centres, cubeProjection, ...given } = mesh.given;
  const vertexSlots = compacted(points.length, (vertex) => around[vertex].length > 0);
  const faceSlots = compacted(faces.length, (face) => faces[face].length > 0);
  const numbers = new Int32Array(points.length).fill(-1);
  for (const [number, slot] of vertexSlots.entries()) numbers[slot] = number;
  const middles = new Map<number, number>();
  for (const [k, [a, b]] of splitEnds.entries()) if (mesh.isFixed(a, b)) middles.set(edgeKey(a, b), givenVertices + k);
  const halves = (a: number, b: number): number[] => {
    const middle = middles.get(edgeKey(a, b));
    return middle === undefined ? [a, b] : [...halves(a, middle), ...halves(middle, b)];
  };
  const faceOffsets = new Int32Array(faceSlots.length + 1);
  for (const [k, slot] of faceSlots.entries()) faceOffsets[k + 1] = faceOffsets[k] + faces[slot].length;
  const segments = listedSegments(given)?.map((one) => renumberedSegment(splitSegment(one, middles), numbers));
  const locate = locator(given);
  return {
    ...given,
    vertices: Float64Array.from(vertexSlots.flatMap((slot) => points[slot])),
    faceOffsets,
    faceVertices: Int32Array.from(faceSlots.flatMap((slot) => faces[slot].map((vertex) => numbers[vertex]))),
    boundaries: given.boundaries.map(({ name, edges }) => {
      const pairs = Array.from({ length: edges.length / 2 }, (_, k) => halves(edges[2 * k], edges[2 * k + 1]));
      return { name, edges: Int32Array.from(pairs.flat(), (vertex) => numbers[vertex]) };
    }),
    fields: given.fields.map((field) => {
      const [slots, valueAt] =
        field.location === "face"
          ? [faceSlots, onFaces(mesh, field, locate)]
          : [vertexSlots, onVertices(mesh, field, locate)];
      return { ...field, values: Float64Array.from(slots, valueAt) };
    }),
    ...(given.listing && {
      listing: { ...renumberedListing(given, numbers, vertexSlots.length), ...(segments && { segments }) },
    }),
  };
}

/** Linear on the given faces. A vertex on a fixed edge takes after its ends alone, since a weir's sides may coincide. */
function onVertices(mesh: EditableMesh, field: Field, locate: Locator): (vertex: number) => number {
  const interpolate = interpolant(mesh.given, field, locate);
  const values = new Float64Array(mesh.points.length);
  values.set(field.values);
  for (let vertex = 0; vertex < values.length; vertex++) {
    if (!hasMoved(mesh, vertex)) continue;
    const ends = mesh.splitEnds[vertex - mesh.givenVertices];
    if (field.type) {
      // Whole numbers may be categories, which have no mean.
      if (ends) values[vertex] = values[ends[0]];
      continue;
    }
    if (ends) values[vertex] = (values[ends[0]] + values[ends[1]]) / 2;
    if (!mesh.fixedVertices.has(vertex) && locate(mesh.points[vertex]))
      values[vertex] = interpolate(mesh.points[vertex]);
  }
  return (vertex) => values[vertex];
}

/** A new face has the value at its middle. */
function onFaces(mesh: EditableMesh, field: Field, locate: Locator): (face: number) => number {
  const isZones = marksZones(field);
  return (face) => {
    if (isZones || isAsGiven(mesh, face)) return field.values[mesh.parents[face]];
    const corners = mesh.faces[face].map((vertex) => mesh.points[vertex]);
    return field.values[locate(scale(corners.reduce(add), 1 / corners.length))?.face ?? mesh.parents[face]];
  };
}

/** `segment` with a row for each vertex that splits one of its edges. A barrier's values are linear along it. */
function splitSegment(segment: Segment, middles: Map<number, number>): Segment {
  type Row = { vertex: number; pair: number; values: readonly number[] };
  const { vertices, paired, values } = segment;
  const given = vertices.map((vertex, k): Row => ({ vertex, pair: paired?.[k] ?? -1, values: values?.[k] ?? [] }));
  const between = (from: Row, to: Row | undefined): Row[] => {
    const vertex = to && middles.get(edgeKey(from.vertex, to.vertex));
    const pair = to && paired ? middles.get(edgeKey(from.pair, to.pair)) : -1;
    if (!to || vertex === undefined || pair === undefined) return [];
    const middle = { vertex, pair, values: from.values.map((value, k) => (value + (to.values[k] ?? value)) / 2) };
    return [...between(from, middle), middle, ...between(middle, to)];
  };
  const afterLast = closesItself(segment) ? given[0] : undefined;
  const rows = given.flatMap((row, k) => [row, ...between(row, given[k + 1] ?? afterLast)]);
  return {
    ...segment,
    vertices: rows.map(({ vertex }) => vertex),
    ...(paired && { paired: rows.map(({ pair }) => pair) }),
    ...(values && { values: rows.map((row) => row.values) }),
  };
}
