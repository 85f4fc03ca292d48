/** ADCIRC's fort.14, and SCHISM's hgrid.gr3, which adds quadrilaterals to it. */
import type { Note } from "../../base/errors.js";
import { listedDegrees, movedPairs } from "../../mesh/listing.js";
import { type Field, faceCount, type Listing, type Mesh, type Segment, vertexCount } from "../../mesh/mesh.js";
import { boundariesOf, OPEN, PAIRED_TYPES, renumberedSegment, valueCount } from "../../mesh/segments.js";
import { fitsLonLat, rangeOf } from "../coordinates.js";
import type { Coordinates, ReadOptions } from "../read-options.js";
import { type RepairedMesh, repairMesh } from "../repair.js";
import { FaceList } from "../text/face-list.js";
import { reading } from "../text/lines.js";
import { type NodeRows, readNodeRows } from "../text/node-rows.js";
import { fort14Start, headLines } from "../text/recognise.js";
import { Scanner } from "../text/scanner.js";
import { stampIn } from "../text/stamp.js";
import { orientBoundaries } from "../winding.js";

export function readFort14(path: string, head: Uint8Array, options: ReadOptions): Mesh {
  const lines = headLines(head);
  const start = fort14Start(lines) ?? 0;
  const note: Note = (text) => options.note?.(`${path}: ${text}`);
  const stamped = stampIn(lines.slice(0, start + 1).join(" "));
  const { title, nodes, elements, lists } = reading(new Scanner(path), (scanner) => {
    const above = Array.from({ length: start }, () => scanner.readLine() ?? "");
    const elementCount = scanner.integer("the number of elements");
    const nodeCount = scanner.integer("the number of nodes", 1);
    scanner.endRow();
    const nodes = readNodeRows(scanner, nodeCount, "a node's depth");
    const elements = readElements(scanner, elementCount, nodes);
    if (stamped) scanner.row("the number of open boundaries");
    const title = above.find((line) => line.trim()) ?? above[0];
    return { title, nodes, elements, lists: readSegments(scanner, nodes, note) };
  });
  const { points, values } = nodes;
  const depth: Field = { name: "depth", location: "vertex", values, units: "m", longName: "depth below the datum" };
  const coordinates = options.coordinates ?? stamped ?? likelyCoordinates(points, note);
  const listing: Listing = {
    ...(title !== undefined && !stampIn(title) && { title }),
    ...(coordinates === "degrees" && listedDegrees(points)),
    ...(!countsFromOne(nodes.numbers) && { vertexNumbers: nodes.numbers }),
    ...(!countsFromOne(elements.numbers) && { faceNumbers: elements.numbers }),
    ...lists,
  };
  // The two sides of a weir may stand at one place.
  const raw = {
    points,
    coordinates,
    ...elements.faces.toArrays(),
    fields: [depth],
    seams: "none" as const,
  };
  const repaired = repairMesh(raw, path, options);
  return withBoundaries({ ...repaired.mesh, listing: repairedListing(listing, repaired) }, note);
}

/** A land segment steps across the end of a weir, where the mesh has no side. */
function withBoundaries(mesh: Mesh, note: Note): Mesh {
  const listed = boundariesOf(mesh.listing?.segments ?? []);
  const boundaries = orientBoundaries(mesh, listed);
  for (const [k, { name, edges }] of listed.entries()) {
    const steps = (edges.length - boundaries[k].edges.length) / 2;
    if (steps > 0) note(`the boundary "${name}" has ${steps} steps between nodes that no side joins, as across a weir`);
  }
  return { ...mesh, boundaries: boundaries.filter(({ edges }) => edges.length > 0) };
}

function countsFromOne(numbers: Float64Array): boolean {
  return numbers.every((number, k) => number === k + 1);
}

/** The repair may have left out nodes and elements. */
function repairedListing(listing: Listing, { mesh, vertexOfPoint }: RepairedMesh): Listing {
  const { lonLat, segments, vertexNumbers, faceNumbers, ...kept } = listing;
  const count = vertexCount(mesh);
  return {
    ...kept,
    ...(lonLat && { lonLat: count === vertexOfPoint.length ? lonLat : movedPairs(lonLat, vertexOfPoint, count) }),
    ...(segments && { segments: segments.map((segment) => renumberedSegment(segment, vertexOfPoint)) }),
    ...(vertexNumbers?.length === count && { vertexNumbers }),
    ...(faceNumbers?.length === faceCount(mesh) && { faceNumbers }),
  };
}

/** Only fort.15 says which. Numbers that fit are degrees, unless they start from the origin as a flume's do. */
export function likelyCoordinates(points: Float64Array, note: Note): Coordinates | undefined {
  if (!fitsLonLat(points)) return "planar";
  const [[west, east], [south]] = [rangeOf(points, 0), rangeOf(points, 1)];
  if (south === 0 || (west === 0 && east < 270) || points.every((value) => Math.abs(value) <= 10)) return undefined;
  note("its positions were read as degrees. If they are metres, give --coordinates planar");
  return "degrees";
}

function readElements(scanner: Scanner, count: number, nodes: NodeRows): { faces: FaceList; numbers: Float64Array } {
  scanner.checkClaim(count, 10, "elements");
  const faces = new FaceList().reserve(count, 3);
  const numbers = new Float64Array(count);
  for (let face = 0; face < count; face++) {
    if (face > 0) scanner.endRow();
    scanner.row("an element");
    numbers[face] = scanner.integer("an element's number");
    const corners = scanner.integer("the number of an element's nodes", 3, 4);
    for (let k = 0; k < corners; k++) faces.corners.push(nodes.readNode(scanner));
    faces.close();
  }
  faces.checkLastCorner(scanner);
  if (count > 0) scanner.endRow();
  return { faces, numbers };
}

function readSegments(scanner: Scanner, nodes: NodeRows, note: Note): Pick<Listing, "segments" | "miscounts"> {
  if (!scanner.nextRow()) {
    note("it ends without its lists of boundaries");
    return {};
  }
  const segments: Segment[] = [];
  const miscounts = [OPEN, "land"].map((kind) => {
    const [count] = readCounts(scanner, `the number of ${kind} boundaries`);
    let [total] = count > 0 || scanner.nextRow() ? readCounts(scanner, `the number of ${kind} boundary nodes`) : [0];
    for (let k = 1; k <= count; k++) {
      const [rows, type] = readCounts(scanner, `the number of nodes of ${kind} boundary ${k}`);
      const segment = readSegment(scanner, rows, kind === OPEN, type, nodes);
      segments.push(segment);
      total -= segment.paired ? 2 * rows : rows;
    }
    return total;
  });
  if (scanner.nextRow() && scanner.atNumber())
    note(`what follows its boundaries, from line ${scanner.line}, was left out`);
  return { segments, miscounts };
}

/** A count, and the type that may follow it. */
function readCounts(scanner: Scanner, what: string): [number, number] {
  scanner.row(what);
  const numbers: number[] = [scanner.integer(what)];
  while (scanner.more() && scanner.atNumber()) numbers.push(scanner.integer("a boundary's type"));
  if (numbers.length > 4) scanner.fail(`this looks like an element, not ${what}. Correct the count at the top`);
  scanner.endRow();
  return [numbers[0], numbers[1] ?? 0];
}

function readSegment(scanner: Scanner, count: number, open: boolean, type: number, nodes: NodeRows): Segment {
  scanner.checkClaim(count, 2, "boundary nodes");
  const [isPaired, width] = open ? [false, 0] : [PAIRED_TYPES.includes(type), valueCount(type)];
  const [vertices, paired, values]: [number[], number[], number[][]] = [[], [], []];
  for (let k = 0; k < count; k++) {
    scanner.row("a boundary's node");
    vertices.push(nodes.readNode(scanner));
    if (isPaired) paired.push(nodes.readNode(scanner));
    const row: number[] = [];
    while (row.length < width && scanner.more() && scanner.atNumber())
      row.push(scanner.real("a barrier's height or coefficient"));
    if (width > 0) values.push(row);
    scanner.endRow();
  }
  return { open, type, vertices, ...(isPaired && { paired }), ...(width > 0 && { values }) };
}
