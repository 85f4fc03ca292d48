import { InputError } from "../base/errors.js";
import type { Vec3 } from "../sphere/vector.js";
import { diamondsOf, edgeMidpoints } from "./edge-fields.js";
import { faceCentres } from "./geometry.js";
import { type Locator, locator } from "./locate.js";
import {
  type Field,
  faceCorners,
  faceCount,
  faceSize,
  type Location,
  type Mesh,
  nodeCount,
  vertexCount,
} from "./mesh.js";
import { referencesOf } from "./nodes.js";
import { Outline } from "./outline.js";
import { edgeCount } from "./topology.js";

/** A value at a point, as a weighted sum of the values with these indices. */
export interface Stencil {
  readonly indices: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/** Gives the stencil of a point, or undefined where there are no data. */
export type StencilAt = (point: Vec3) => Stencil | undefined;

/** A missing value with less weight than this is round-off, as at a point that is itself a vertex. */
const NO_WEIGHT = 1e-11;

/**
 * A function that gives a field's value at any point: a node field by its polynomial, a vertex field linearly, a face
 * field as a constant, and an edge field likewise between its ends and its faces' centres.
 * It gives NaN outside the mesh, and where a value that it needs is missing.
 * Pass one `locate` to share its search tree among fields.
 */
export function interpolant(mesh: Mesh, field: Field, locate: Locator = locator(mesh)): (point: Vec3) => number {
  checkField(mesh, field);
  const stencilAt = stencilsOf(mesh, field.location, locate);
  return (point) => applyStencil(stencilAt(point), field.values);
}

/** The number of values in a field at `location`. */
export function countAt(mesh: Mesh, location: Location): number {
  return { vertex: vertexCount, edge: edgeCount, face: faceCount, node: nodeCount }[location](mesh);
}

/** The xyz of each value of a field at `location`. */
export function pointsAt(mesh: Mesh, location: Location): Float64Array {
  if (location === "edge") return edgeMidpoints(mesh);
  return location === "face" ? faceCentres(mesh) : (location === "node" && mesh.nodes?.positions) || mesh.vertices;
}

/** Refuses a field that does not fit the mesh. */
export function checkField(mesh: Mesh, { name, location, values }: Field): void {
  const count = countAt(mesh, location);
  if (values.length === count) return;
  throw new InputError(`the field "${name}" has ${values.length} values, but one for each ${location} makes ${count}`);
}

export function applyStencil(stencil: Stencil | undefined, values: ArrayLike<number>): number {
  if (!stencil) return Number.NaN;
  const { indices, weights } = stencil;
  let total = 0;
  for (let k = 0; k < indices.length; k++) {
    const value = values[indices[k]];
    if (!Number.isNaN(value) || Math.abs(weights[k]) > NO_WEIGHT) total += weights[k] * value;
  }
  return total;
}

/** The stencils with which `interpolant` evaluates fields at `location`. */
export function stencilsOf(mesh: Mesh, location: Location, locate: Locator = locator(mesh)): StencilAt {
  if (location === "edge") return stencilsOf(diamondsOf(mesh), "face");
  const { nodes } = mesh;
  const elementOf = nodes && referencesOf(nodes);
  const outline = new Outline(mesh);
  return (point) => {
    const place = locate(point);
    if (!place) return undefined;
    const { face, r, s } = place;
    const size = faceSize(mesh, face);
    if (location === "face") return { indices: [face], weights: [1] };
    if (location === "node" && elementOf) {
      const indices = nodes.faceNodes.subarray(nodes.faceOffsets[face], nodes.faceOffsets[face + 1]);
      return { indices, weights: elementOf(size).basis(r, s) };
    }
    const weights = size > 4 ? outline.centreOn(point).load(face).cornerWeights() : linearWeights(size, r, s);
    return { indices: faceCorners(mesh, face), weights };
  };
}

function linearWeights(corners: number, r: number, s: number): number[] {
  if (corners === 3) return [1 - r - s, r, s];
  return [((1 - r) * (1 - s)) / 4, ((1 + r) * (1 - s)) / 4, ((1 + r) * (1 + s)) / 4, ((1 - r) * (1 + s)) / 4];
}
