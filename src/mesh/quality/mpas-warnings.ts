/** What would stop or slow MPAS, in a mesh of the kind that it takes: cells with centres, most of five sides or more. */
import { dot, pointAt, subtract } from "../../sphere/vector.js";
import { faceCount, faceSize, vertexCount } from "../mesh.js";
import { MESH_DENSITY } from "../size-field.js";
import { boundaryEdges } from "../topology.js";
import { fault, type Warning } from "./faults.js";
import type { Survey } from "./survey.js";
import { dualRatios } from "./voronoi.js";

/** Half the least dvEdge/dcEdge of a good mesh. */
const SHORT_DUAL = 0.1;
/** A density is wrong where the spacing that it implies is off by more than this factor. */
const DENSITY_FACTOR = 2;

export function mpasWarnings(survey: Survey): Warning[] {
  const { mesh } = survey;
  const { centres } = mesh;
  if (!centres || mesh.faceVertices.length < 5 * faceCount(mesh) || faceCount(mesh) === 0) return [];
  const edges = survey.edges();
  const isInner = new Uint8Array(faceCount(mesh)).fill(1);
  for (const edge of boundaryEdges(edges)) isInner[edges.faces[2 * edge]] = 0;
  const [ratios, obtuse] = [dualRatios(survey), obtuseCells(survey, centres)];
  const degrees = new Int32Array(vertexCount(mesh));
  for (const vertex of mesh.faceVertices) degrees[vertex]++;
  const isCrowded = (cell: number): boolean => {
    for (let side = mesh.faceOffsets[cell]; side < mesh.faceOffsets[cell + 1]; side++) {
      if (degrees[mesh.faceVertices[side]] > 3) return true;
    }
    return false;
  };
  const warn = (kind: Warning["kind"], isBad: (cell: number) => boolean, text: string): Warning[] => {
    const cells: number[] = [];
    for (let cell = 0; cell < isInner.length; cell++) if (isInner[cell] && isBad(cell)) cells.push(cell);
    const subject = cells.length === 1 ? "1 cell has" : `${cells.length} cells have`;
    return cells.length > 0 ? [fault(mesh, kind, cells, `${subject} ${text}. The first is ${cells[0]}`)] : [];
  };
  return [
    ...warn("vertex-degree", isCrowded, "a corner where more than three meet, which MPAS does not take"),
    ...warn("obtuse", (cell) => obtuse[cell] === 1, "a corner outside its dual triangle, which spoils MPAS's weights"),
    ...warn(
      "dual-ratio",
      (cell) => ratios[cell] < SHORT_DUAL,
      `dvEdge/dcEdge below ${SHORT_DUAL}, which makes MPAS noisy`,
    ),
    ...warn("sides", (cell) => faceSize(mesh, cell) > 7, "more than 7 sides, which widens every table of MPAS"),
    ...warn(
      "mesh-density",
      densityTest(survey),
      "a meshDensity that does not fit the size, so MPAS would scale its mixing wrongly",
    ),
  ];
}

/** Marks the cells at an edge that the line between their centres misses, as it does beside an obtuse triangle. */
function obtuseCells({ mesh, edges }: Survey, centres: Float64Array): Uint8Array {
  const { faces, vertices: ends } = edges();
  const marks = new Uint8Array(faceCount(mesh));
  for (let at = 0; at < faces.length; at += 2) {
    if (faces[at + 1] < 0) continue;
    const [a, b] = [pointAt(mesh.vertices, ends[at]), pointAt(mesh.vertices, ends[at + 1])];
    const along = subtract(b, a);
    const foot = dot(subtract(pointAt(centres, faces[at]), a), along) / dot(along, along);
    if (Math.abs(foot - 0.5) > 0.5 + 1e-6) marks[faces[at]] = marks[faces[at + 1]] = 1;
  }
  return marks;
}

function densityTest({ mesh, areas }: Survey): (cell: number) => boolean {
  const density = mesh.fields.find(({ name, location }) => name === MESH_DENSITY && location === "face")?.values;
  if (!density) return () => false;
  const nominal = areas().map((area, cell) => Math.sqrt(area * Math.sqrt(density[cell])));
  const median = nominal.toSorted()[nominal.length >> 1];
  return (cell) => !(nominal[cell] < DENSITY_FACTOR * median && nominal[cell] > median / DENSITY_FACTOR);
}
