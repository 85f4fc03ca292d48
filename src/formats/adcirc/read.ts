/** ADCIRC's fort.14, and SCHISM's hgrid.gr3, which adds quadrilaterals to it. */
import type { Note } from "../../base/errors.js";
import type { Boundary, Field, Mesh } from "../../mesh/mesh.js";
import { fitsLonLat, rangeOf } from "../coordinates.js";
import type { Coordinates, ReadOptions } from "../read-options.js";
import { type RawMesh, repairMesh } from "../repair.js";
import { FaceList } from "../text/face-list.js";
import { reading } from "../text/lines.js";
import { type NodeRows, readNodeRows } from "../text/node-rows.js";
import { fort14Start, headLines } from "../text/recognise.js";
import { Scanner } from "../text/scanner.js";
import { stampIn } from "../text/stamp.js";
import { BARRIER_TYPES, ISLAND_TYPES, nameOfType, OPEN, PAIRED_TYPES } from "./kinds.js";

export function readFort14(path: string, head: Uint8Array, options: ReadOptions): Mesh {
  const lines = headLines(head);
  const title = lines.slice(0, fort14Start(lines));
  const note: Note = (text) => options.note?.(`${path}: ${text}`);
  const raw = reading(new Scanner(path), (scanner): RawMesh => {
    for (const _ of title) scanner.endRow();
    const elementCount = scanner.integer("the number of elements");
    const nodeCount = scanner.integer("the number of nodes", 1);
    scanner.endRow();
    const nodes = readNodeRows(scanner, nodeCount, "a node's depth");
    const faces = readElements(scanner, elementCount, nodes);
    const stamped = stampIn(title.join(" "));
    if (stamped) scanner.row("the number of open boundaries");
    const boundaries = readBoundaries(scanner, nodes, note);
    const { points, values } = nodes;
    const depth: Field = { name: "depth", location: "vertex", values, units: "m", longName: "depth below the datum" };
    const coordinates = options.coordinates ?? stamped ?? likelyCoordinates(points, note);
    // The two sides of a weir may stand at one place.
    return { points, coordinates, ...faces.toArrays(), boundaries, fields: [depth], seams: "none" };
  });
  return repairMesh(raw, path, options).mesh;
}

/** Only fort.15 says which. Numbers that fit are degrees, unless they start from the origin as a flume's do. */
function likelyCoordinates(points: Float64Array, note: Note): Coordinates | undefined {
  if (!fitsLonLat(points)) return "planar";
  const [[west, east], [south]] = [rangeOf(points, 0), rangeOf(points, 1)];
  if (south === 0 || (west === 0 && east < 270) || points.every((value) => Math.abs(value) <= 10)) return undefined;
  note("its positions were read as degrees. If they are metres, give --coordinates planar");
  return "degrees";
}

function readElements(scanner: Scanner, count: number, nodes: NodeRows): FaceList {
  scanner.checkClaim(count, 10, "elements");
  const faces = new FaceList().reserve(count, 3);
  for (let face = 0; face < count; face++) {
    if (face > 0) scanner.endRow();
    scanner.row("an element");
    scanner.integer("an element's number");
    const corners = scanner.integer("the number of an element's nodes", 3, 4);
    for (let k = 0; k < corners; k++) faces.corners.push(nodes.readNode(scanner));
    faces.close();
  }
  faces.checkLastCorner(scanner);
  if (count > 0) scanner.endRow();
  return faces;
}

/** The segments of each type make one boundary, with their edges in the file's order. */
function readBoundaries(scanner: Scanner, nodes: NodeRows, note: Note): Boundary[] {
  if (!scanner.nextRow()) {
    note("it ends without its lists of boundaries");
    return [];
  }
  const edgesByName = new Map<string, number[]>();
  let barriers = 0;
  for (const kind of [OPEN, "land"]) {
    const [segments] = readCounts(scanner, `the number of ${kind} boundaries`);
    // The total is redundant, and tools disagree on how to count it.
    if (segments > 0 || scanner.nextRow()) readCounts(scanner, `the number of ${kind} boundary nodes`);
    for (let segment = 1; segment <= segments; segment++) {
      const [count, stated] = readCounts(scanner, `the number of nodes of ${kind} boundary ${segment}`);
      const type = kind === OPEN ? 0 : stated;
      const name = kind === OPEN ? OPEN : nameOfType(type);
      const edges = edgesByName.get(name) ?? [];
      edgesByName.set(name, edges);
      for (const chain of readChains(scanner, count, type, nodes)) {
        for (let k = 1; k < chain.length; k++) edges.push(chain[k - 1], chain[k]);
      }
      if (BARRIER_TYPES.includes(type)) barriers++;
    }
  }
  if (scanner.nextRow() && scanner.atNumber())
    note(`what follows its boundaries, from line ${scanner.line}, was left out`);
  if (barriers > 0) note(`the heights and coefficients of ${barriers} barriers were left out`);
  return [...edgesByName].map(([name, edges]) => ({ name, edges: Int32Array.from(edges) }));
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

function readChains(scanner: Scanner, count: number, type: number, nodes: NodeRows): number[][] {
  scanner.checkClaim(count, 2, "boundary nodes");
  const chains: number[][] = PAIRED_TYPES.includes(type) ? [[], []] : [[]];
  for (let k = 0; k < count; k++) {
    scanner.row("a boundary's node");
    for (const chain of chains) chain.push(nodes.readNode(scanner));
    scanner.endRow();
  }
  const [chain] = chains;
  if (ISLAND_TYPES.includes(type) && count > 2 && chain[0] !== chain[count - 1]) chain.push(chain[0]);
  return chains;
}
