/** Drawing a field inside the faces of a mesh, each on a lattice as fine as its size on the page asks. */
import { triangleCubature } from "../element/cubature.js";
import { triangleNodes } from "../element/triangle-nodes.js";
import { type Field, faceCount, faceSize, type Mesh } from "../mesh/mesh.js";
import { type Element, referencesOf } from "../mesh/nodes.js";
import { lobatto } from "../numerics/jacobi.js";
import { normaliseAll, pointAt, squaredChord, type Vec3 } from "../sphere/vector.js";
import { unwarpPoints, warpPoints } from "../sphere/warp.js";
import { LARGEST_LATTICE, latticeCache, stepsFor } from "./lattice.js";
import { isConvex, trianglesOf } from "./pieces.js";
import type { PixelRaster } from "./raster.js";

/** A function of position. */
export type ReferenceField = (point: Vec3) => number;

/** The pixels between the points of a lattice. */
const SPACING = 5;
/** Ten steps for each degree of a polynomial hide them at any size. */
const STEPS_PER_ORDER = 10;
const CURVED_STEPS = 48;
/** With a longer chord, a face may have opposite corners or be a hemisphere, and it is drawn from its centre. */
const VAST = 1.7;
/** The order in which the nodes of a bilinear square stand at its corners. */
const SQUARE = [0, 1, 3, 2];
const TRIANGLE = [0, 1, 2];

/** Whether the sides of a mesh without curved nodes are still not great circles. */
export function isStretched(mesh: Mesh): boolean {
  return mesh.warps.some(({ factor }) => factor !== 1);
}

/** Fills `raster` with `field`, less the function `minus` if there is one. */
export function paintField(raster: PixelRaster, mesh: Mesh, field: Field, minus?: ReferenceField): void {
  raster.clear();
  const painter = new Painter(raster, mesh, field, minus);
  for (let face = 0; face < faceCount(mesh); face++) painter.paint(face);
}

class Painter {
  private readonly latticeOf = latticeCache();
  private readonly linear = referencesOf({
    order: 1,
    line: lobatto(1),
    triangle: { family: "equispaced", points: triangleNodes(1, "equispaced"), cubature: triangleCubature(2) },
  });
  private readonly elementOf: (corners: number) => Element;
  private readonly isCurved: boolean;
  /** The faces are straight before the mesh's warps, and are drawn there and then taken through them. */
  private readonly isWarped: boolean;
  private readonly onNodes: boolean;
  /** The corners and their values are all that there is to draw. */
  private readonly isPlain: boolean;
  private readonly vertices: Float64Array;
  /** The current face: its corners with room for a centre, and a vertex field's values there. */
  private readonly corners: Float64Array;
  private readonly cornerValues: Float64Array;
  /** One component at the nodes of a piece, then the piece's lattice. */
  private readonly nodal: Float64Array;
  private readonly points = new Float64Array(3 * LARGEST_LATTICE);
  private readonly values = new Float64Array(LARGEST_LATTICE);

  constructor(
    private readonly raster: PixelRaster,
    private readonly mesh: Mesh,
    private readonly field: Field,
    private readonly minus?: ReferenceField,
  ) {
    const { nodes, vertices, warps } = mesh;
    this.elementOf = nodes ? referencesOf(nodes) : this.linear;
    this.isCurved = nodes !== undefined && nodes.order > 1;
    this.isWarped = !this.isCurved && isStretched(mesh);
    this.onNodes = nodes !== undefined && field.location === "node";
    this.isPlain = !this.isWarped && !this.onNodes && !minus;
    this.vertices = this.isWarped ? unwarpPoints(vertices, warps) : vertices;
    let most = 4;
    for (let face = 0; face < faceCount(mesh); face++) most = Math.max(most, faceSize(mesh, face));
    this.corners = new Float64Array(3 * (most + 1));
    this.cornerValues = new Float64Array(most + 1);
    this.nodal = new Float64Array(((nodes?.order ?? 1) + 1) ** 2);
  }

  paint(face: number): void {
    const { mesh, field, corners, cornerValues } = this;
    const [first, size] = [mesh.faceOffsets[face], faceSize(mesh, face)];
    const reach = this.reachOf(face);
    if (
      !this.raster.mayShow(
        mesh.vertices,
        mesh.faceVertices[first],
        reach < 1 || mesh.surface === "plane" ? 2 * reach : 2,
      )
    )
      return;
    cornerValues[size] = 0;
    for (let i = 0; i < size; i++) {
      const vertex = mesh.faceVertices[first + i];
      for (let k = 0; k < 3; k++) corners[3 * i + k] = this.vertices[3 * vertex + k];
      cornerValues[i] = field.values[field.location === "face" ? face : vertex];
      cornerValues[size] += (cornerValues[i] - cornerValues[0]) / size;
    }
    cornerValues[size] += cornerValues[0];
    const isVast = mesh.surface === "sphere" && reach > VAST;
    const isSimple = mesh.nodes !== undefined || (!isVast && (size === 3 || isConvex(mesh.surface, corners, size)));
    const steps = this.stepsOf(reach, isSimple && size === 4);
    if (isSimple && steps === 1 && this.isPlain && (size <= 4 || field.location === "face")) {
      for (let k = 1; k + 1 < size; k++) this.raster.fill(corners, cornerValues, 0, k, k + 1);
    } else if (isSimple && size <= 4) this.paintPiece(face, size === 3 ? TRIANGLE : SQUARE, steps);
    else this.paintPolygon(face, size, steps);
  }

  private paintPolygon(face: number, size: number, steps: number): void {
    const { mesh, corners, cornerValues } = this;
    const triangles = trianglesOf(mesh.surface, corners, size);

    for (let k = 0; k < triangles.length; k += 3) {
      if (this.isPlain) this.raster.fill(corners, cornerValues, triangles[k], triangles[k + 1], triangles[k + 2]);
      else this.paintPiece(face, triangles.slice(k, k + 3), steps);
    }
  }

  /** The farthest that a corner of a face lies from its first, as a chord. */
  private reachOf(face: number): number {
    const { vertices, faceOffsets, faceVertices } = this.mesh;
    const first = faceVertices[faceOffsets[face]];
    let most = 0;
    for (let side = faceOffsets[face] + 1; side < faceOffsets[face + 1]; side++) {
      most = Math.max(most, squaredChord(vertices, first, faceVertices[side]));
    }
    return Math.sqrt(most);
  }

  private stepsOf(reach: number, isSquare: boolean): number {
    const isBilinear = isSquare && this.field.location !== "face";
    const needed = Math.max(
      this.onNodes ? STEPS_PER_ORDER * (this.mesh.nodes?.order ?? 1) : 1,
      this.isCurved || this.isWarped || isBilinear ? CURVED_STEPS : 1,
      this.minus ? 2 * CURVED_STEPS : 1,
    );
    // A triangle's lattice is a dense matrix, which grows too large beyond this.
    return stepsFor(Math.min(needed, isSquare ? needed : 96, (reach * this.raster.resolution) / SPACING));
  }

  /** Paints the triangle or square on these corners of the current face. */
  private paintPiece(face: number, piece: readonly number[], steps: number): void {
    const { mesh, field, nodal, values, minus, isCurved, onNodes } = this;
    const [linear, element] = [this.linear(piece.length), this.elementOf(piece.length)];
    const lattice = this.latticeOf(isCurved ? element : linear, steps);
    let points: Float64Array = this.points;
    for (let k = 0; k < 3; k++) {
      if (isCurved && mesh.nodes) this.gather(face, mesh.nodes.positions, 3, k);
      else for (let i = 0; i < piece.length; i++) nodal[i] = this.corners[3 * piece[i] + k];
      lattice.sample(nodal, values);
      for (let i = 0; i < lattice.size; i++) points[3 * i + k] = values[i];
    }
    if (mesh.surface === "sphere") points = normaliseAll(points.subarray(0, 3 * lattice.size));
    if (this.isWarped) points = warpPoints(points, mesh.warps);

    if (onNodes) this.gather(face, field.values, 1, 0);
    else for (let i = 0; i < piece.length; i++) nodal[i] = this.cornerValues[piece[i]];
    if (field.location === "face") values.fill(field.values[face], 0, lattice.size);
    else this.latticeOf(onNodes ? element : linear, steps).sample(nodal, values);
    if (minus) for (let i = 0; i < lattice.size; i++) values[i] -= minus(pointAt(points, i));

    const { triangles } = lattice;
    for (let k = 0; k < triangles.length; k += 3)
      this.raster.fill(points, values, triangles[k], triangles[k + 1], triangles[k + 2]);
  }

  /** Takes one component of an array on the mesh's nodes into `nodal`, for one face. */
  private gather(face: number, from: Float64Array, stride: number, component: number): void {
    if (!this.mesh.nodes) return;
    const { faceOffsets, faceNodes } = this.mesh.nodes;
    for (let i = faceOffsets[face]; i < faceOffsets[face + 1]; i++)
      this.nodal[i - faceOffsets[face]] = from[stride * faceNodes[i] + component];
  }
}
