/** Writes an ICON grid file: the one that the mesh was read from with its new fields, or else a new one with a name of its own. */
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { InputError, type Note } from "../../base/errors.js";
import { CUT_BOUNDARY, cutOf } from "../../mesh/cut/cut.js";
import { faceAreas } from "../../mesh/geometry.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { sum } from "../../numerics/sum.js";
import type { WriteOptions } from "../format.js";
import { noteLeftOut } from "../left-out.js";
import { writeAmended } from "./copy.js";
import { type Dataset, int, numberAttribute } from "./dataset.js";
import { writeDataset } from "./file.js";
import { readIcon } from "./icon.js";
import { iconContent } from "./icon-grid.js";
import { inRowOrder } from "./icon-rows.js";
import { integersOf, type ModelLayout, withChangedFields, withModelFile } from "./model-file.js";
import { checkHasFaces, provenance } from "./variables.js";

const ICON: ModelLayout = {
  needs: ["vertex_of_cell", "edge_vertices", "edge_system_orientation"],
  dimensions: { vertex: "vertex", edge: "edge", face: "cell" },
  read: readIcon,
  edgeEnds(content) {
    const [ends, turns] = ["edge_vertices", "edge_system_orientation"].map((name) => integersOf(content, name));
    return ends.map((_, k) => ends[((k & 1) ^ Number(turns[k >> 1] > 0)) * turns.length + (k >> 1)] - 1);
  },
};

/** The n and k of RnBk: an icosahedron's edges are cut in n, and then halved k times. */
type RootAndLevel = readonly [root: number, level: number];

export async function writeIcon(path: string, mesh: Mesh, options: WriteOptions): Promise<void> {
  const { note } = options;
  checkTriangles(mesh);
  const boundaries = mesh.boundaries.filter(({ name }) => name !== CUT_BOUNDARY);
  noteLeftOut("icon", { ...mesh, boundaries }, { centres: true, fields: ["vertex", "edge", "face"] }, note);
  const whole = cutOf(mesh)?.whole ?? mesh;
  return withModelFile(whole, ICON, note, (file) => {
    if (file && whole === mesh) {
      const amended = withChangedFields(file.content, mesh, file.mesh.fields, ICON, note);
      return writeAmended(path, file.dataset, [file.content, amended], options);
    }
    const sorted = inRowOrder(mesh);
    if (sorted !== mesh) note?.("the cells and vertices are renumbered, with the boundary rows first, as ICON needs");
    const [root, level] = rootAndLevelFor(path, whole, file?.dataset, note);
    const identity = { ...provenance(mesh), uuidOfHGrid: uuidOf(sorted), grid_root: int(root), grid_level: int(level) };
    return writeDataset(path, iconContent(sorted, identity, note), options);
  });
}

export function iconCells(mesh: Mesh): Mesh {
  checkTriangles(mesh);
  return inRowOrder(mesh);
}

function checkTriangles(mesh: Mesh): void {
  checkHasFaces("icon", mesh);
  if (mesh.surface !== "sphere")
    throw new InputError("an ICON grid is on the sphere, and this mesh is planar. Choose another format with --to");
  if (mesh.faceVertices.length === 3 * faceCount(mesh)) return;
  throw new InputError("an ICON grid has only triangles: add --triangulate, or --dual if these are Voronoi cells");
}

/** That of the source's file or of a whole icosahedral grid, or else the one in the file's name, or else the nearest in size. */
function rootAndLevelFor(path: string, whole: Mesh, source: Dataset | undefined, note?: Note): RootAndLevel {
  const [root, level] = ["grid_root", "grid_level"].map((name) => source && numberAttribute(source, name));
  const known: RootAndLevel | undefined =
    root !== undefined && level !== undefined ? [root, level] : icosahedral(whole);
  const [, n, k] = basename(path).match(/R(\d+)B(\d+)/) ?? [];
  if (known) {
    if (n && Number(n) !== known[0])
      note?.(`the grid is R${known[0]}B${known[1]}, and ICON stops if the R in the file's name is another: rename it`);
    return known;
  }
  if (n) return [Number(n), Number(k)];
  const cells = (4 * Math.PI * faceCount(whole)) / sum(faceAreas(whole));
  const nearest = Math.max(0, Math.round(Math.log2(cells / 80) / 2));
  note?.(`the file calls the grid R2B${nearest}, by the size of its cells. A name such as R03B07.nc sets another`);
  return [2, nearest];
}

function icosahedral(mesh: Mesh): RootAndLevel | undefined {
  let [root, level] = [Math.sqrt(faceCount(mesh) / 20), 0];
  if (!Number.isInteger(root) || vertexCount(mesh) !== 10 * root * root + 2) return undefined;
  for (; root > 2 && root % 2 === 0; level++) root /= 2;
  return [root, level];
}

/** ICON matches data to a grid by this, which is here the same whenever the grid is. It is of version 8 (RFC 9562). */
function uuidOf({ vertices, faceVertices }: Mesh): string {
  const hash = createHash("sha256");
  for (const array of [vertices, faceVertices]) {
    for (let i = 0; i < array.length; i += 2 ** 20) hash.update(array.subarray(i, i + 2 ** 20));
  }
  return hash.digest("hex").replace(/(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}
