/** Gmsh's MSH format, versions 2.2 and 4.1, as text or binary. */
import type { Note } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import { meshOfCells } from "../cells/import.js";
import type { ReadOptions } from "../read-options.js";
import { quoted, reading } from "../text/lines.js";
import { GMSH_START } from "../text/recognise.js";
import { cartesianCoordinates, stampIn } from "../text/stamp.js";
import { GmshInput } from "./input.js";
import { GmshModel } from "./model.js";
import { readData, readElements2, readElements4, readEntities, readNames, readNodes2, readNodes4 } from "./sections.js";

const LEFT_OUT = new Map([
  ["periodic", "its periodic links were left out, so those sides are boundaries"],
  ["elementnodedata", "its $ElementNodeData were left out, since a field has one value at a node"],
]);

export function readGmsh(path: string, options: ReadOptions): Mesh {
  const notes = new Set<string>();
  const { cells, comments } = reading(new GmshInput(path), (input) => {
    const model = new GmshModel(input);
    const comments = readSections(input, model, (text) => notes.add(text));
    return { cells: model.toCells(), comments };
  });
  const stamped = stampIn(comments);
  if (cells.faceVertices.length === 0 && !stamped) {
    notes.add("it has no faces, and was read as a set of points. Gmsh saves only physical groups, if there are any");
  }
  for (const text of notes) options.note?.(`${path}: ${text}`);
  return meshOfCells({ ...cells, ...cartesianCoordinates(path, cells.points, stamped, options) }, path, options);
}

/** Fills `model`, and returns the file's comments. */
function readSections(input: GmshInput, model: GmshModel, note: Note): string {
  let comments = "";
  for (input.row("$MeshFormat"); !GMSH_START.test(input.peek()); input.row("$MeshFormat")) comments += input.readLine();
  if (/^\$NOD/i.test(input.peek())) input.failVersion(1);
  const readers = new Map<string, () => void>([
    ["meshformat", () => input.readFormat()],
    ["physicalnames", () => readNames(input, model)],
    ["entities", () => readEntities(input, model, false)],
    ["partitionedentities", () => readEntities(input, model, true)],
    ["nodes", () => (input.version > 4 ? readNodes4 : readNodes2)(input, model)],
    ["elements", () => (input.version > 4 ? readElements4 : readElements2)(input, model)],
    ["nodedata", () => readData(input, model, "node", note)],
    ["elementdata", () => readData(input, model, "face", note)],
  ]);
  const seen = new Set<string>();
  while (input.nextRow()) {
    const word = input.word("a section");
    if (!word.startsWith("$"))
      input.fail(`${quoted(word)} stands outside any section. Remove it, or write the file again`);
    const section = word.slice(1).toLowerCase();
    checkOrder(input, section, seen);
    seen.add(section);
    const read = readers.get(section);
    if (read) {
      read();
      input.endSection(word.slice(1));
    } else {
      const text = input.skipSection(word.slice(1));
      if (section === "comments") comments += text;
    }
  }
  for (const section of ["Nodes", "Elements"]) if (!seen.has(section.toLowerCase())) input.failAtEnd(`$${section}`);
  for (const [section, text] of LEFT_OUT) if (seen.has(section)) note(text);
  return comments;
}

function checkOrder(input: GmshInput, section: string, seen: ReadonlySet<string>): void {
  const needed =
    section === "elementdata" ? "elements" : section === "elements" || section === "nodedata" ? "nodes" : "meshformat";
  const isRepeated = (section === "nodes" || section === "elements") && seen.has(section);
  if (isRepeated || (section !== "meshformat" && !seen.has(needed))) {
    input.fail("there must be one $Nodes, then one $Elements, then any data. Open the file in Gmsh and save it again");
  }
}
