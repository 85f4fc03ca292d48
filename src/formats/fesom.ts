/** FESOM's pair of files: nod2d.out has a row for each node, and elem2d.out a row for each element. */
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { listedDegrees, movedPairs } from "../mesh/listing.js";
import { type Field, type Mesh, vertexCount } from "../mesh/mesh.js";
import type { ReadOptions } from "./read-options.js";
import { repairMesh } from "./repair.js";
import { FaceList } from "./text/face-list.js";
import { reading } from "./text/lines.js";
import { type NodeRows, readNodeRows } from "./text/node-rows.js";
import { fesomStart, headLines } from "./text/recognise.js";
import { Scanner } from "./text/scanner.js";

/** Reads the pair that `path` is one of. */
export function readFesom(path: string, head: Uint8Array, options: ReadOptions): Mesh {
  const hasNodes = !/elem2d/i.test(basename(path)) && fesomStart(headLines(head))?.hasNodes;
  const nodePath = hasNodes ? path : partner(path, "elem2d", "nod2d");
  const elementPath = hasNodes ? partner(path, "nod2d", "elem2d") : path;
  const nodes = readCounted(nodePath, "nodes", (scanner, count) =>
    readNodeRows(scanner, count, "a node's boundary flag"),
  );
  const faces = readCounted(elementPath, "elements", (scanner, count) => readElements(scanner, count, nodes));
  const flags: Field = { name: "boundary_flag", location: "vertex", values: nodes.values };
  const { west, lonLat } = listedDegrees(nodes.points);
  const { mesh, coordinates, vertexOfPoint } = repairMesh(
    { points: nodes.points, coordinates: "degrees", ...faces.toArrays(), fields: [flags] },
    path,
    options,
  );
  if (coordinates !== "degrees") return mesh;
  return { ...mesh, listing: { west, lonLat: movedPairs(lonLat, vertexOfPoint, vertexCount(mesh)) } };
}

function partner(path: string, own: string, other: string): string {
  const name = basename(path);
  const swapped = [other, other.toUpperCase()].map((word) => name.replace(new RegExp(own, "i"), word));
  const names = [...swapped, `${other}.out`].filter((one) => one !== name);
  const found = names.map((one) => join(dirname(path), one)).find(existsSync);
  if (found) return found;
  throw new InputError(
    `${path} is FESOM's ${own}.out, and half of a mesh. Put ${names[0] ?? `${other}.out`} in the same folder`,
  );
}

/** Reads a file that is a count followed by so many rows. */
function readCounted<T>(path: string, things: string, read: (scanner: Scanner, count: number) => T): T {
  return reading(new Scanner(path), (scanner) => {
    const what = `the number of ${things}`;
    for (scanner.row(what); !/^\d+[\s;,]*?(?:[\r\n#!]|$)/.test(scanner.lookAhead(200)); scanner.row(what)) {
      if (/^[-+\d.,;\se]+[\r\n]/i.test(scanner.lookAhead(200)))
        scanner.fail(`${what} must come first, on its own line. Add it`);
      scanner.endRow();
    }
    const count = scanner.integer(what, 1);
    const result = read(scanner, count);
    if (scanner.nextRow())
      scanner.fail(`there are more than the ${count} ${things} that the file declares. Correct its count`);
    return result;
  });
}

function readElements(scanner: Scanner, count: number, nodes: NodeRows): FaceList {
  scanner.checkClaim(count, 6, "elements");
  const faces = new FaceList().reserve(count, 3);
  for (let face = 0; face < count; face++) {
    scanner.endRow();
    scanner.row("an element");
    for (let k = 0; k < 3; k++) faces.corners.push(nodes.readNode(scanner));
    // FESOM-C has a fourth column, in which a triangle repeats a corner.
    if (scanner.more()) faces.corners.push(nodes.readNode(scanner));
    if (scanner.more()) scanner.fail("an element has more than four nodes. Check that this is FESOM's elem2d.out");
    faces.close();
  }
  faces.checkLastCorner(scanner);
  return faces;
}
