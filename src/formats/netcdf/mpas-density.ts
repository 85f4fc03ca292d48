/** `meshDensity` and `nominalMinDc`, by which MPAS scales its mixing to the size of each cell. */
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import { unitOf } from "../../mesh/region/places.js";
import { isUsableSize, MESH_DENSITY, SPACING } from "../../mesh/size-field.js";
import type { Edges } from "../../mesh/topology.js";
import { sum } from "../../numerics/sum.js";

export interface MeshDensity {
  /** (finest spacing / spacing)⁴ in each cell. */
  readonly density: Float64Array;
  /** The spacing where the density is 1, in the mesh's unit of length. */
  readonly nominalMinDc: number;
}

/** A mesh whose smoothed spacing varies by less than this is quasi-uniform, with a density of 1. */
const UNIFORM_RATIO = 1.5;
const SMOOTHING_PASSES = 4;
/** A size function describes the cells if this share of them is within `TOLERANCE` of it. */
const [LEAST_SHARE, TOLERANCE] = [0.8, 0.25];

/** From the field `meshDensity`, or else the size function, or else the distances `dc` between the cells' centres. */
export function meshDensity(mesh: Mesh, edges: Edges, dc: Float64Array): MeshDensity {
  const named = (name: string) => mesh.fields.find((field) => field.name === name && field.location === "face");
  const measured = meansOverEdges(mesh, edges, (edge) => dc[edge]);
  const size = named(SPACING);
  const asked = size && isUsableSize(size) ? size.values.map((metres) => metres / unitOf(mesh.surface)) : undefined;
  const isStretched = mesh.warps.some(({ factor }) => factor !== 1);
  const fitting = asked && !isStretched && describes(asked, measured) ? asked : undefined;
  const density = named(MESH_DENSITY)?.values;
  if (density) {
    const nominal = (fitting ?? measured).map((spacing, cell) => spacing * Math.sqrt(Math.sqrt(density[cell])));
    const sorted = nominal.filter((value) => value > 0 && Number.isFinite(value)).sort();
    return { density, nominalMinDc: sorted[sorted.length >> 1] ?? least(measured) };
  }
  if (fitting) return densityOf(fitting);
  let smooth = measured;
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) {
    const last = smooth;
    const ofEdge = (edge: number): number => (last[edges.faces[2 * edge]] + last[edges.faces[2 * edge + 1]]) / 2;
    smooth = meansOverEdges(mesh, edges, ofEdge, last);
  }
  const finest = least(smooth);
  if (smooth.some((spacing) => spacing > UNIFORM_RATIO * finest)) return densityOf(smooth);
  return { density: smooth.map(() => 1), nominalMinDc: sum(measured) / measured.length };
}

function densityOf(spacings: Float64Array): MeshDensity {
  const nominalMinDc = least(spacings);
  return { density: spacings.map((spacing) => (nominalMinDc / spacing) ** 4), nominalMinDc };
}

function least(values: Float64Array): number {
  return values.reduce((a, b) => Math.min(a, b));
}

function describes(asked: Float64Array, measured: Float64Array): boolean {
  const near = measured.reduce((count, dc, cell) => count + Number(Math.abs(dc / asked[cell] - 1) < TOLERANCE), 0);
  return near >= LEAST_SHARE * measured.length;
}

/** For each cell, the mean of a value over its edges. On a coast, the cell's own `fallback` serves if there is one. */
function meansOverEdges(
  mesh: Mesh,
  edges: Edges,
  valueAt: (edge: number) => number,
  fallback?: Float64Array,
): Float64Array {
  const { faceOffsets } = mesh;
  const means = new Float64Array(faceCount(mesh));
  for (let cell = 0; cell < means.length; cell++) {
    for (let side = faceOffsets[cell]; side < faceOffsets[cell + 1]; side++) {
      const edge = edges.ofSide[side];
      means[cell] += fallback && edges.faces[2 * edge + 1] < 0 ? fallback[cell] : valueAt(edge);
    }
    means[cell] /= faceOffsets[cell + 1] - faceOffsets[cell];
  }
  return means;
}
