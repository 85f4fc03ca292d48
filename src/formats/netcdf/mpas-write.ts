/** Chooses what an MPAS file is made from: the mesh, the MPAS file that it was read from, or the mesh that it was cut from. */
import { InputError, type Note } from "../../base/errors.js";
import { CUT_BOUNDARY, type Cut, cutOf, RIM_FIELD } from "../../mesh/cut/cut.js";
import { submesh } from "../../mesh/cut/submesh.js";
import { faceCentres } from "../../mesh/geometry.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import type { WriteOptions } from "../format.js";
import { noteLeftOut } from "../left-out.js";
import { writeAmended, writeCopy } from "./copy.js";
import type { Content } from "./dataset.js";
import { writeDataset } from "./file.js";
import { integersOf, type ModelFile, type ModelLayout, withChangedFields, withModelFile } from "./model-file.js";
import { fingerprint, mpasContent } from "./mpas.js";
import { mpasCells } from "./mpas-cells.js";
import { BOUNDARY_MASK, checkRings, limitedArea, withBoundaryMasks } from "./mpas-limited-area.js";
import { readMpas } from "./mpas-read.js";
import { checkHasFaces, provenance } from "./variables.js";

const MPAS: ModelLayout = {
  needs: ["verticesOnCell", "verticesOnEdge", "cellsOnEdge", "cellsOnVertex", "dcEdge"],
  dimensions: { vertex: "nVertices", edge: "nEdges", face: "nCells" },
  read: readMpas,
  edgeEnds: (content) => integersOf(content, "verticesOnEdge").map((vertex) => vertex - 1),
};

const CUT_ANEW = "Give --cut REGION to the command that writes the MPAS file, with the uncut mesh as its input";

export async function writeMpas(path: string, mesh: Mesh, options: WriteOptions): Promise<void> {
  const { note } = options;
  const cut = cutOf(mesh);
  if (!cut) checkUncut(mesh);
  return withModelFile(cut?.whole ?? mesh, MPAS, note, (file) => {
    if (!cut && !file) return writeDataset(path, withIntegerMasks(mpasContent(mesh, options), note), options);
    const boundaries = mesh.boundaries.filter(({ name }) => name !== CUT_BOUNDARY);
    noteLeftOut("mpas", { ...mesh, boundaries }, { centres: true, fields: ["vertex", "edge", "face"] }, note);
    if (cut) {
      const content = cutContent(mesh, cut, file, note);
      return file ? writeCopy(path, file.dataset, content, options) : writeDataset(path, content, options);
    }
    const { dataset, content, mesh: stored } = file as ModelFile;
    return writeAmended(path, dataset, [content, withChangedFields(content, mesh, stored.fields, MPAS, note)], options);
  });
}

/** The mesh of the cells that stand for `mesh`. */
export function mpasFaces(mesh: Mesh, note?: Note): Mesh {
  if (mesh.faceVertices.length === 3 * faceCount(mesh)) checkUncut(mesh);
  checkHasFaces("mpas", mesh);
  return mpasCells(mesh, note).mesh;
}

function checkUncut({ boundaries }: Mesh): void {
  if (!boundaries.some(({ name }) => name === CUT_BOUNDARY)) return;
  throw new InputError(`this mesh was cut from another, whose geometry MPAS needs along the cut. ${CUT_ANEW}`);
}

function cutContent(mesh: Mesh, cut: Cut, file: ModelFile | undefined, note?: Note): Content {
  const { nodes: _, ...whole } = cut.whole;
  if (whole.faceVertices.length === 3 * faceCount(whole)) {
    throw new InputError("MPAS's cells are the dual of these triangles: take the dual first, and cut it with --rim 7");
  }
  checkRings(cut, note);
  const source = file?.mesh ?? { ...whole, fields: whole.fields.filter(({ name }) => !BOUNDARY_MASK.test(name)) };
  const uncut = file?.content ?? mpasContent({ ...source, boundaries: [] }, { note });
  if (uncut.dimensions.nCells !== faceCount(whole))
    throw new InputError(`the uncut mesh has cells on its coast that MPAS cannot hold. ${CUT_ANEW}`);
  // The masks say what the field of rings does, and replace those of an earlier cut.
  const isOwn = ({ name }: { name: string }): boolean => !BOUNDARY_MASK.test(name) && name !== RIM_FIELD;
  const stored = submesh(source, cut.faces, cut.vertices).fields;
  const fields = mesh.fields.filter(isOwn);
  const part = withChangedFields(limitedArea(uncut, cut), { ...mesh, fields }, stored, MPAS, note);
  const { history } = provenance(mesh);
  const attributes = { ...uncut.attributes, history, file_id: fingerprint(faceCentres(mesh)) };
  return { ...withBoundaryMasks(part, cut), attributes };
}

/** The masks of a limited area that has lost its file, as by renumbering or by way of another format. */
function withIntegerMasks(content: Content, note?: Note): Content {
  if (!content.variables.some(({ name }) => BOUNDARY_MASK.test(name))) return content;
  note?.("the areas and weights along the rim were computed without the cells beyond it, unlike those of --cut");
  const variables = content.variables.map((one) =>
    BOUNDARY_MASK.test(one.name) ? { ...one, type: "int" as const, attributes: {} } : one,
  );
  return { ...content, variables };
}
