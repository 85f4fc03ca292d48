/** Writes Exodus II, with a block for each shape, the boundaries as side sets, and the fields as one time step. */
import { InputError, type Noting } from "../../base/errors.js";
import { pickRows } from "../../mesh/carry.js";
import { faceCount, faceSize, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { nextSide } from "../../mesh/topology.js";
import { noteLeftOut } from "../left-out.js";
import { identity } from "../repair.js";
import { type Content, int, type NewVariable } from "./dataset.js";
import { component, concatenate, counting } from "./rows.js";
import { checkHasFaces, type FilePart, joinParts, provenance, variable } from "./variables.js";

/** The release of the Exodus library whose layout this follows. */
const VERSION = Float32Array.of(5.22);
const NAME_BYTES = 255;

interface ExodusBlock {
  readonly type: string;
  readonly name: string;
  readonly faces: Int32Array;
}

/** The number of an element's first edge in a side set. In space, sides 1 and 2 of a shell are its two faces. */
export function firstEdge(type: string, dimensions: number): number {
  return type.includes("SHELL") || (type.startsWith("TRI") && dimensions === 3) ? 3 : 1;
}

export function exodusContent(mesh: Mesh, { note }: Noting): Content {
  checkHasFaces("exodus", mesh);
  noteLeftOut("exodus", mesh, { boundaries: true, fields: ["vertex", "face"] }, note);
  const fields = mesh.fields.filter(({ location }) => location === "vertex" || location === "face");
  if (fields.some(({ units }) => units)) note?.("the exodus file has no place for the units of fields");
  const axes = mesh.surface === "sphere" ? ["x", "y", "z"] : ["x", "y"];
  const blocks = blocksOf(mesh);
  const order = concatenate(
    Int32Array,
    blocks.map(({ faces }) => faces),
  );
  const count = vertexCount(mesh);
  const columns = axes.map((_, k) => component(mesh.vertices, k));
  const whole: FilePart = {
    dimensions: {
      len_string: 33,
      len_line: 81,
      len_name: NAME_BYTES + 1,
      four: 4,
      time_step: fields.length > 0 ? 1 : 0,
      num_dim: axes.length,
      num_nodes: count,
      num_elem: order.length,
    },
    variables: [
      variable("double", "time_whole", ["time_step"], undefined),
      ...axes.map((axis, k) => variable("double", `coord${axis}`, ["num_nodes"], columns[k])),
      // The Exodus library now reads the three above, and TempestRemap and HOMME this older form.
      variable("double", "coord", ["num_dim", "num_nodes"], (start, rows) =>
        concatenate(
          Float64Array,
          columns.slice(start, start + rows).map((column) => column(0, count)),
        ),
      ),
      names("coor_names", "num_dim", axes),
      variable(
        "int",
        "elem_num_map",
        ["num_elem"],
        order.map((face) => face + 1),
      ),
    ],
  };
  return {
    ...joinParts([
      whole,
      listing("eb", "num_el_blk", blocks),
      ...blocks.map((block, k) => connectivity(mesh, block, k + 1)),
      ...sideSets(mesh, blocks, axes.length),
      ...results(mesh, blocks),
    ]),
    recordDimension: "time_step",
    attributes: {
      api_version: VERSION,
      version: VERSION,
      floating_point_word_size: int(8),
      file_size: int(1),
      maximum_name_length: int(NAME_BYTES),
      title: "orbmesh",
      ...provenance(mesh),
    },
  };
}

/** TempestRemap knows no NSIDED, so on the sphere each number of corners has its block, as in its own files. */
function blocksOf(mesh: Mesh): ExodusBlock[] {
  const isSphere = mesh.surface === "sphere";
  const shapeOf = (face: number): number => Math.min(faceSize(mesh, face), isSphere ? Number.POSITIVE_INFINITY : 5);
  const all = identity(faceCount(mesh));
  return Array.from(Int32Array.from(new Set(all.map(shapeOf))).sort(), (corners) => {
    const faces = all.filter((face) => shapeOf(face) === corners);
    if (corners === 3) return { type: "TRI3", name: "triangles", faces };
    if (corners === 4) return { type: isSphere ? "SHELL4" : "QUAD4", name: "quadrilaterals", faces };
    if (isSphere) return { type: `SHELL${corners}`, name: `polygons of ${corners} corners`, faces };
    return { type: "NSIDED", name: "polygons", faces };
  });
}

function names(name: string, dimension: string, texts: readonly string[]): NewVariable {
  const bytes = new Uint8Array(texts.length * (NAME_BYTES + 1));
  for (const [k, text] of texts.entries()) {
    new TextEncoder().encodeInto(text, bytes.subarray(k * (NAME_BYTES + 1)).subarray(0, NAME_BYTES));
  }
  return variable("char", name, [dimension, "len_name"], bytes);
}

/** The status, number and name of each block or side set. */
function listing(prefix: string, dimension: string, items: readonly { name: string }[]): FilePart {
  return {
    dimensions: { [dimension]: items.length },
    variables: [
      variable("int", `${prefix}_status`, [dimension], new Int32Array(items.length).fill(1)),
      variable("int", `${prefix}_prop1`, [dimension], counting(), { name: "ID" }),
      names(
        `${prefix}_names`,
        dimension,
        items.map(({ name }) => name),
      ),
    ],
  };
}

function connectivity(mesh: Mesh, { type, faces }: ExodusBlock, number: number): FilePart {
  const sizes = faces.map((face) => faceSize(mesh, face));
  const corners = new Int32Array(sizes.reduce((a, b) => a + b, 0));
  for (let i = 0, filled = 0; i < faces.length; i++) {
    for (let k = 0; k < sizes[i]; k++) corners[filled++] = mesh.faceVertices[mesh.faceOffsets[faces[i]] + k] + 1;
  }
  const [rows, width] = [`num_el_in_blk${number}`, `num_nod_per_el${number}`];
  const isRagged = type === "NSIDED";
  const table = variable("int", `connect${number}`, isRagged ? [width] : [rows, width], corners, { elem_type: type });
  const counts = variable("int", `ebepecnt${number}`, [rows], sizes, { entity_type1: "NODE", entity_type2: "ELEM" });
  const ids = variable(
    "int",
    `global_id${number}`,
    [rows],
    faces.map((face) => face + 1),
  );
  return {
    dimensions: { [rows]: faces.length, [width]: isRagged ? corners.length : sizes[0] },
    variables: [table, ...(isRagged ? [counts] : []), ids],
  };
}

function sideSets(mesh: Mesh, blocks: readonly ExodusBlock[], dimensions: number): FilePart[] {
  const boundaries = mesh.boundaries.filter(({ edges }) => edges.length > 0);
  if (boundaries.length === 0) return [];
  const key = (from: number, to: number): number => from * vertexCount(mesh) + to;
  const onBoundary = new Uint8Array(vertexCount(mesh));
  for (const { edges } of boundaries) for (const vertex of edges) onBoundary[vertex] = 1;
  const places = new Map<number, number[]>();
  let element = 0;
  for (const { type, faces } of blocks) {
    for (const face of faces) {
      element++;
      for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
        if (!onBoundary[mesh.faceVertices[side]]) continue;
        const number = firstEdge(type, dimensions) + side - mesh.faceOffsets[face];
        places.set(key(mesh.faceVertices[side], mesh.faceVertices[nextSide(mesh, face, side)]), [element, number]);
      }
    }
  }
  const sets = boundaries.map(({ name, edges }, k): FilePart => {
    const sides = Array.from({ length: edges.length / 2 }, (_, i) => {
      const place = places.get(key(edges[2 * i], edges[2 * i + 1]));
      if (!place) throw new InputError(`edge ${i} of the boundary "${name}" does not have a face on its left`);
      return place;
    });
    const dimension = `num_side_ss${k + 1}`;
    return {
      dimensions: { [dimension]: sides.length },
      variables: ["elem", "side"].map((word, column) =>
        variable(
          "int",
          `${word}_ss${k + 1}`,
          [dimension],
          Int32Array.from(sides, (place) => place[column]),
        ),
      ),
    };
  });
  return [listing("ss", "num_side_sets", boundaries), ...sets];
}

function results(mesh: Mesh, blocks: readonly ExodusBlock[]): FilePart[] {
  const [nodal, elemental] = ["vertex", "face"].map((at) => mesh.fields.filter(({ location }) => location === at));
  const onNodes: FilePart = {
    dimensions: { num_nod_var: nodal.length },
    variables: [
      names(
        "name_nod_var",
        "num_nod_var",
        nodal.map(({ name }) => name),
      ),
      ...nodal.map(({ values }, k) => variable("double", `vals_nod_var${k + 1}`, ["time_step", "num_nodes"], values)),
    ],
  };
  const onElements: FilePart = {
    dimensions: { num_elem_var: elemental.length },
    variables: [
      names(
        "name_elem_var",
        "num_elem_var",
        elemental.map(({ name }) => name),
      ),
      variable(
        "int",
        "elem_var_tab",
        ["num_el_blk", "num_elem_var"],
        new Int32Array(blocks.length * elemental.length).fill(1),
      ),
      ...elemental.flatMap(({ values }, k) =>
        blocks.map(({ faces }, b) =>
          variable("double", `vals_elem_var${k + 1}eb${b + 1}`, ["time_step", `num_el_in_blk${b + 1}`], () =>
            pickRows(values, faces),
          ),
        ),
      ),
    ],
  };
  return [...(nodal.length > 0 ? [onNodes] : []), ...(elemental.length > 0 ? [onElements] : [])];
}
