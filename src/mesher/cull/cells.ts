/**
 * Whole Voronoi cells for a sea, as MPAS-Ocean needs them. The cells round the vertices of a coast would reach half a
 * spacing into the land, so the whole sphere is meshed again at the same spacing, and its dry cells are culled.
 */
import { InputError, type Noting } from "../../base/errors.js";
import { BoxTree, boxesOf } from "../../mesh/box-tree.js";
import { withoutNodesOrEdgeFields } from "../../mesh/carry.js";
import { indicesWhere, submesh, verticesOf } from "../../mesh/cut/submesh.js";
import { dual } from "../../mesh/dual.js";
import { applyStencil, stencilsOf } from "../../mesh/evaluate.js";
import { cornerMeans, faceAreas } from "../../mesh/geometry.js";
import { locator } from "../../mesh/locate.js";
import { type Boundary, evenOffsets, type Field, faceCorners, faceCount, type Mesh } from "../../mesh/mesh.js";
import { unitOf } from "../../mesh/region/places.js";
import { isUsableSize, SPACING, sizeFieldOf } from "../../mesh/size-field.js";
import { boundaryEdges, edgesOf } from "../../mesh/topology.js";
import { sum } from "../../numerics/sum.js";
import { chord, pointAt } from "../../sphere/vector.js";
import type { Spacing } from "../domain.js";
import { GradationLimiter } from "../gradation.js";
import { centroidalSphere } from "../mesher.js";
import { DEFAULT_GRADIENT } from "../request.js";
import { between, distance, nearestOn } from "../shapes.js";
import { wetCells } from "./wet.js";

/** Radians: the spacing far from a regional sea. */
const COARSEST = 0.2;
/** Beyond a regional sea, the spacing holds for this many cells before it passes the sea's greatest. */
const RIM = 4;
/** In spacings: the mean distance from a point of a triangle to its nearest corner or centre. */
const MEAN_GAP = 0.2;

/** Whether a mesh is the triangles of `ocean`, with their coasts and a size function that still holds. */
export function isOceanMesh(mesh: Mesh): boolean {
  const { surface, boundaries, warps } = mesh;
  const size = sizeFieldOf(mesh, "vertex");
  return (
    surface === "sphere" &&
    mesh.faceVertices.length === 3 * faceCount(mesh) &&
    size?.name === SPACING &&
    isUsableSize(size) &&
    warps.every(({ factor }) => factor === 1) &&
    boundaries.length > 0 &&
    boundaries.every(({ name }) => /^(coast|(island|open)-\d+)$/.test(name))
  );
}

/** The dual of any mesh but an ocean's, which gets whole cells. */
export function dualOrCulled(mesh: Mesh, { note }: Noting = {}): Mesh {
  if (!isOceanMesh(mesh)) return dual(mesh, { note });
  const sea = withoutNodesOrEdgeFields(mesh, "the dual", note);
  const sphere = centroidalSphere(sizeFunctionOf(sea), note);
  const locate = locator(sea);
  const anchors = wetCells(sea, sphere, locate, note);
  const kept = indicesWhere(anchors.length, (cell) => anchors[cell] >= 0);
  if (kept.length === 0)
    throw new InputError("the water is too narrow for whole Voronoi cells. Ask for a finer spacing");
  note?.(`the ${kept.length} cells are whole Voronoi cells at the spacing of the triangles, culled at the coast`);
  const whole = dual(sphere);
  const cells = submesh(whole, kept, verticesOf(whole, kept));
  const stencilAt = stencilsOf(sea, "vertex", locate);
  const stencils = Array.from(
    kept,
    (cell) =>
      stencilAt(pointAt(sphere.vertices, cell)) ?? {
        indices: faceCorners(sea, anchors[cell]),
        weights: [1 / 3, 1 / 3, 1 / 3],
      },
  );
  const onCells = (field: Field): Field => {
    const { location, values } = field;
    // Labels and masks have no values between their own.
    const isLabel = field.name !== "depth" && values.every(Number.isInteger);
    const valueAt = (k: number): number => {
      if (location === "face") return values[anchors[kept[k]]];
      const [weights, corners] = [Array.from(stencils[k].weights), Array.from(stencils[k].indices, (at) => values[at])];
      if (isLabel) return corners[weights.indexOf(Math.max(...weights))];
      // Rounding must not take a depth below its floor.
      return Math.max(Math.min(...corners), applyStencil(stencils[k], values));
    };
    return { ...field, location: "face", values: new Float64Array(kept.length).map((_, k) => valueAt(k)) };
  };
  const fields = [...cells.fields, ...sea.fields.filter(({ name }) => name !== SPACING).map(onCells)];
  return { ...cells, fields, boundaries: nearestBoundaries(sea, cells), history: sea.history };
}

/** The mesh's field `spacing`, continued over the land and beyond its open boundaries. */
function sizeFunctionOf(sea: Mesh): Spacing {
  const sizes = (sizeFieldOf(sea, "vertex") as Field).values.map((metres) => metres / unitOf("sphere"));
  const greatest = sizes.reduce((a, b) => Math.max(a, b));
  const isGlobal = sum(faceAreas(sea)) > Math.PI;
  if (isGlobal && sizes.every((size) => size === greatest)) return () => greatest;
  const { vertices: ends } = edgesOf(sea);
  let steep = 0;
  for (let at = 0; at < ends.length; at += 2) {
    const rise = Math.abs(sizes[ends[at]] - sizes[ends[at + 1]]);
    steep = Math.max(steep, rise / chord(sea.vertices, ends[at], ends[at + 1]));
  }
  const gradient = Math.max(DEFAULT_GRADIENT, Math.min(0.5, steep));
  const [sources, centres] = [[] as number[], cornerMeans(sea)];
  for (let vertex = 0; vertex < sizes.length; vertex++) sources.push(...pointAt(sea.vertices, vertex), sizes[vertex]);
  for (let face = 0; face < faceCount(sea); face++)
    sources.push(
      ...pointAt(centres, face),
      faceCorners(sea, face).reduce((total, vertex) => total + sizes[vertex], 0) / 3,
    );
  const limiter = new GradationLimiter(sources, gradient, "sphere");
  const [ceiling, excess] = [isGlobal ? greatest : Math.max(greatest, COARSEST), 1 + gradient * MEAN_GAP];
  const held = RIM * gradient * greatest;
  return (point) => {
    const size = limiter.least(point, excess * (ceiling + held)) / excess;
    return size < greatest ? size : Math.max(greatest, size - held);
  };
}

/** Each outer side of the cells takes the name of the nearest boundary of the triangles. */
function nearestBoundaries(sea: Mesh, cells: Mesh): Boundary[] {
  const owners = sea.boundaries.flatMap(({ edges }, k) => new Array<number>(edges.length / 2).fill(k));
  const faceVertices = Int32Array.from(sea.boundaries.flatMap(({ edges }) => [...edges]));
  const tree = new BoxTree("sphere", boxesOf({ ...sea, faceOffsets: evenOffsets(owners.length, 2), faceVertices }));
  const [edges, pairs] = [edgesOf(cells), sea.boundaries.map((): number[] => [])];
  for (const edge of boundaryEdges(edges)) {
    const [from, to] = edges.vertices.subarray(2 * edge);
    const middle = between(pointAt(cells.vertices, from), pointAt(cells.vertices, to), 0.5);
    const nearest = tree.nearest(middle, undefined, (k) => {
      const [a, b] = [0, 1].map((end) => pointAt(sea.vertices, faceVertices[2 * k + end]));
      const gap = distance(middle, nearestOn(a, b, middle));
      return gap * gap;
    });
    pairs[owners[nearest]].push(from, to);
  }
  return sea.boundaries.flatMap(({ name }, k) =>
    pairs[k].length > 0 ? [{ name, edges: Int32Array.from(pairs[k]) }] : [],
  );
}
