/** A limited-area MPAS mesh, by the rules of MPAS-Limited-Area: the rows of the uncut mesh's file, renumbered. */
import { InputError, type Note } from "../../base/errors.js";
import type { Cut } from "../../mesh/cut/cut.js";
import { indicesWhere, placesIn } from "../../mesh/cut/submesh.js";
import { describePlace } from "../../mesh/geometry.js";
import { faceCorners, vertexCount } from "../../mesh/mesh.js";
import { boundaryEdges, edgesOf } from "../../mesh/topology.js";
import { pointAt } from "../../sphere/vector.js";
import { subsetOf } from "./copy.js";
import type { Content, NewVariable, Rows } from "./dataset.js";
import { integersOf } from "./model-file.js";
import { counting } from "./rows.js";
import { variable } from "./variables.js";

/** The model's `nBdyLayers`. */
const BOUNDARY_LAYERS = 7;
export const BOUNDARY_MASK = /^bdyMask(Cell|Edge|Vertex)$/;

/** The variables that hold indices, such as `cellsOnEdge`, and the dimension that each kind counts. */
const INDICES: readonly [RegExp, string][] = [
  [/^(cellsOn(Cell|Edge|Vertex)|advCells(ForEdge)?)$/, "nCells"],
  [/^edgesOn(Cell|Edge|Vertex)$/, "nEdges"],
  [/^verticesOn(Cell|Edge)$/, "nVertices"],
];

/** The part of `content`, the file of the uncut mesh, that the cut keeps. A dropped neighbour becomes 0. */
export function limitedArea(content: Content, { faces, vertices, rings }: Cut): Content {
  const cellsOnEdge = integersOf(content, "cellsOnEdge");
  const isKept = (end: number): boolean => rings[cellsOnEdge[end] - 1] >= 0;
  const edges = indicesWhere(content.dimensions.nEdges, (edge) => isKept(2 * edge) || isKept(2 * edge + 1));
  const kept: Record<string, Int32Array> = { nCells: faces, nEdges: edges, nVertices: vertices };
  const numbers = new Map(Object.keys(kept).map((name) => [name, placesIn(kept[name], content.dimensions[name])]));
  const part = subsetOf(content, kept);
  const renumbered = (one: NewVariable): NewVariable => {
    if (/^indexTo(Cell|Edge|Vertex)ID$/.test(one.name)) return { ...one, data: counting() };
    const places = numbers.get(INDICES.find(([pattern]) => pattern.test(one.name))?.[1] ?? "");
    if (!places) return one;
    const rows = one.data as Rows;
    return { ...one, data: (start, count) => rows(start, count).map((index) => (places[index - 1] ?? -1) + 1) };
  };
  return { ...part, variables: part.variables.map(renumbered) };
}

/** An edge or vertex has the least ring of its cells, or the greatest if one of them is missing. */
export function withBoundaryMasks(content: Content, { faces, rings }: Cut): Content {
  const ofCell = faces.map((face) => rings[face]);
  const maskOf = (table: string, dimension: string): Int32Array => {
    const cells = integersOf(content, table);
    const width = cells.length / content.dimensions[dimension];
    return new Int32Array(content.dimensions[dimension]).map((_, row) => {
      let [least, greatest, isWhole] = [Number.POSITIVE_INFINITY, 0, true];
      for (let k = width * row; k < width * (row + 1); k++) {
        if (cells[k] === 0) isWhole = false;
        else [least, greatest] = [Math.min(least, ofCell[cells[k] - 1]), Math.max(greatest, ofCell[cells[k] - 1])];
      }
      return isWhole ? least : greatest;
    });
  };
  const variables = [
    ...content.variables.filter(({ name }) => !BOUNDARY_MASK.test(name)),
    variable("int", "bdyMaskCell", ["nCells"], ofCell),
    variable("int", "bdyMaskEdge", ["nEdges"], maskOf("cellsOnEdge", "nEdges")),
    variable("int", "bdyMaskVertex", ["nVertices"], maskOf("cellsOnVertex", "nVertices")),
  ];
  return { ...content, variables };
}

/** Refuses a cut that the model could not run on. */
export function checkRings(cut: Cut, note?: Note): void {
  const { whole, faces, rings, rim } = cut;
  if (rim !== BOUNDARY_LAYERS)
    note?.(`the cut has ${rim} rings, and MPAS-Atmosphere needs ${BOUNDARY_LAYERS}: give --rim ${BOUNDARY_LAYERS}`);
  if (rim === 0) return;
  checkRoom(cut);
  const onRim = new Uint8Array(vertexCount(whole));
  for (const face of faces) if (rings[face] > 0) for (const vertex of faceCorners(whole, face)) onRim[vertex] = 1;
  const inner = faces.filter((face) => rings[face] === 0);
  if (inner.every((face) => faceCorners(whole, face).some((vertex) => onRim[vertex]))) {
    throw new InputError(
      `the region is too small for its ${rim} rings: none of its cells (${inner.length}) lies clear of them. ` +
        "Widen the region of --cut, or give a finer mesh",
    );
  }
  if (2 * inner.length < faces.length)
    note?.(`only ${inner.length} of the ${faces.length} cells are in the region, and the rest are its ${rim} rings`);
}

/** Rings may end at a coast, but not at the edge of a mesh that is itself a limited area. */
function checkRoom({ whole, rings, rim }: Cut): void {
  const mask = whole.fields.find(({ name, location }) => name === "bdyMaskCell" && location === "face")?.values;
  const open = new Set(whole.boundaries.flatMap(({ name, edges }) => (name.startsWith("open") ? [...edges] : [])));
  if (!mask && open.size === 0) return;
  const edges = edgesOf(whole);
  let worst: { ring: number; vertex: number } | undefined;
  for (const edge of boundaryEdges(edges)) {
    const [face, vertex] = [edges.faces[2 * edge], edges.vertices[2 * edge]];
    const isOpen = (mask?.[face] ?? 0) > 0 || (open.has(vertex) && open.has(edges.vertices[2 * edge + 1]));
    if (isOpen && rings[face] >= 0 && rings[face] < (worst?.ring ?? rim)) worst = { ring: rings[face], vertex };
  }
  if (!worst) return;
  throw new InputError(
    `the mesh ends at ${describePlace(whole.surface, pointAt(whole.vertices, worst.vertex))}, with room for only ` +
      `${worst.ring} of the ${rim} rings round the region. Shrink or move the region of --cut, or cut a larger mesh`,
  );
}
