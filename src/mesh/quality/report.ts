import { lebesgueConstant } from "../../element/lebesgue.js";
import { sum } from "../../numerics/sum.js";
import { pointAt } from "../../sphere/vector.js";
import { cornerMeans } from "../geometry.js";
import {
  type Field,
  faceCount,
  faceSize,
  type Location,
  type Mesh,
  type Nodes,
  nodeCount,
  type Surface,
  vertexCount,
} from "../mesh.js";
import { referencesOf } from "../nodes.js";
import { type Fault, findFaults, findWarnings, positionOf, type Warning } from "./faults.js";
import { mpasWarnings } from "./mpas-warnings.js";
import { measuresOf } from "./quality.js";
import { Survey } from "./survey.js";
import { isTriangles, valences } from "./voronoi.js";

/** Of the values that are not missing. With none, all three are null. */
export interface Spread {
  readonly min: number | null;
  readonly mean: number | null;
  readonly max: number | null;
}

export interface QualitySummary extends Spread {
  readonly units: string;
  readonly worstFace: number;
  readonly worstPosition: readonly [number, number];
}

export interface FieldSummary extends Spread {
  readonly name: string;
  readonly location: Location;
  readonly units?: string;
  readonly missing: number;
}

export interface ElementSummary {
  readonly shape: "triangle" | "quad";
  readonly order: number;
  readonly family: string;
  readonly lebesgue: number;
}

/** What `orbmesh info` tells of a mesh. docs/preprocessing.md defines each entry. */
export interface MeshReport {
  readonly surface: Surface;
  readonly vertices: number;
  readonly edges: number;
  readonly faces: number;
  readonly nodes: number;
  /** The number of faces with each number of corners. */
  readonly facesByCorners: Record<number, number>;
  /** For triangles, the number of cells of the dual with each number of sides, but for those on a boundary. */
  readonly dualCellsBySides: Record<number, number>;
  readonly boundaryEdges: number;
  readonly boundaryLoops: number;
  readonly boundaries: readonly { readonly name: string; readonly edges: number }[];
  readonly pieces: number;
  readonly euler: number;
  /** Steradians, or m² on the plane. */
  readonly area: number;
  /** Degrees. */
  readonly minAngle: number | null;
  readonly maxAngle: number | null;
  /** The square root of the mean area of a face, over the order if there are nodes. */
  readonly resolutionKm: number | null;
  readonly edgeKm: Spread;
  readonly wellCentredFaces: number;
  readonly quality: Record<string, QualitySummary>;
  readonly rings: number;
  readonly elements: readonly ElementSummary[];
  readonly fields: readonly FieldSummary[];
  readonly history: readonly string[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

/** A face whose centre is on a side, as in a right triangle, is not well centred, whichever way rounding falls. */
const CENTRED = 1e-7;

export function meshReport(mesh: Mesh): MeshReport {
  const survey = new Survey(mesh);
  const [vertices, edges, faces] = [vertexCount(mesh), survey.edges().count, faceCount(mesh)];
  const { quality, wellCentredFaces } = summariseQuality(survey);
  return {
    surface: mesh.surface,
    vertices,
    edges,
    faces,
    nodes: nodeCount(mesh),
    facesByCorners: countByCorners(mesh),
    dualCellsBySides: countBySides(survey),
    boundaryEdges: sum(survey.rims().map((rim) => rim.edges.length)),
    boundaryLoops: survey.rims().length,
    boundaries: mesh.boundaries.map(({ name, edges }) => ({ name, edges: edges.length / 2 })),
    pieces: survey.pieces().length,
    euler: vertices - edges + faces,
    area: sum(survey.areas()),
    minAngle: quality["min-angle"]?.min ?? null,
    maxAngle: quality["max-angle"]?.max ?? null,
    resolutionKm: faces > 0 ? Math.sqrt(Math.abs(quality.area.mean ?? 0)) / (mesh.nodes?.order ?? 1) : null,
    edgeKm: spreadOf(survey.lengths(), survey.metres / 1000),
    wellCentredFaces,
    quality,
    rings: mesh.rings?.counts.length ?? 0,
    elements: mesh.nodes ? summariseElements(mesh.nodes) : [],
    fields: mesh.fields.map(summariseField),
    history: mesh.history,
    warnings: [...findWarnings(survey), ...mpasWarnings(survey)],
    faults: findFaults(mesh, survey),
  };
}

function spreadOf(values: Float64Array, factor = 1): Spread {
  let [min, max, total, count] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
    total += values[i];
    count++;
  }
  if (count === 0) return { min: null, mean: null, max: null };
  return { min: factor * min, mean: factor * Math.min(max, Math.max(min, total / count)), max: factor * max };
}

function countByCorners(mesh: Mesh): Record<number, number> {
  const counts: Record<number, number> = {};
  for (let face = 0; face < faceCount(mesh); face++) {
    const size = faceSize(mesh, face);
    counts[size] = (counts[size] ?? 0) + 1;
  }
  return counts;
}

function countBySides(survey: Survey): Record<number, number> {
  const counts: Record<number, number> = {};
  if (isTriangles(survey.mesh))
    for (const sides of valences(survey)) if (sides) counts[sides] = (counts[sides] ?? 0) + 1;
  return counts;
}

function summariseQuality(survey: Survey): Pick<MeshReport, "quality" | "wellCentredFaces"> {
  const { mesh } = survey;
  const middles = cornerMeans(mesh);
  const quality: Record<string, QualitySummary> = {};
  let wellCentredFaces = 0;
  for (const measure of measuresOf(mesh)) {
    const values = measure.values(survey);
    const spread = spreadOf(values);
    const worstFace = Math.max(0, values.indexOf((measure.worse === "low" ? spread.min : spread.max) ?? 0));
    const worstPosition = positionOf(mesh.surface, pointAt(middles, worstFace), mesh.listing?.west);
    quality[measure.name] = { ...spread, units: measure.units, worstFace, worstPosition };
    if (measure.name === "centredness") wellCentredFaces = values.reduce((n, value) => n + Number(value > CENTRED), 0);
  }
  return { quality, wellCentredFaces };
}

function summariseElements(nodes: Nodes): ElementSummary[] {
  const elementOf = referencesOf(nodes);
  const families = [nodes.triangle?.family, nodes.line && "lobatto"];
  return families.flatMap((family, k) => {
    if (family === undefined) return [];
    const element = elementOf(3 + k);
    return [{ shape: element.shape, order: nodes.order, family, lebesgue: lebesgueConstant(element) }];
  });
}

function summariseField({ name, location, units, values }: Field): FieldSummary {
  const missing = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  return { name, location, units, ...spreadOf(values), missing };
}
