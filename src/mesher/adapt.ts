/** A spacing that follows the gradient of a field, as in Giraldo and Warburton (2008). */
import { InputError, suggestion } from "../base/errors.js";
import { checkScalar, offEdges } from "../mesh/edge-fields.js";
import { checkField, interpolant } from "../mesh/evaluate.js";
import { faceAreas } from "../mesh/geometry.js";
import { type Field, faceCorners, faceCount, type Mesh, type Nodes, type Surface, vertexCount } from "../mesh/mesh.js";
import { metricsOf } from "../mesh/metric.js";
import { add, cross, norm, pointAt, scale, subtract, type Vec3 } from "../sphere/vector.js";
import type { SizeFunction } from "./size-function.js";

/**
 * Gives the size function for any spacing that flat parts of the field are to have. Where the field is much steeper
 * than on average, it then changes by the same amount across every triangle.
 */
export function adaptedSizes(given: Mesh, name: string, surface: Surface): (flat: number) => SizeFunction {
  const { mesh, field } = offEdges(given, fieldToFollow(given, name, surface));
  checkScalar(field);
  const nodes = field.location === "node" ? mesh.nodes : undefined;
  const gradients = nodes ? nodeGradients(mesh, nodes, field.values) : vertexGradients(mesh, field);
  const [values, mean] = [gradients.values(), gradients.overall()];
  const size = field.values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  if (!(mean * Math.sqrt(gradients.weight) > 1e-11 * size)) {
    throw new InputError(`the field "${name}" is constant or missing, so it has no gradient to follow. Choose another`);
  }
  const gradientAt = interpolant(mesh, { name, location: nodes ? "node" : "vertex", values });
  const positions = nodes?.positions ?? mesh.vertices;
  return (flat) => ({
    at: (point) => flat / (1 + Math.max(0, gradientAt(point)) / mean),
    forEachMinimum(visit) {
      values.forEach((gradient, k) => {
        const [x, y, z] = pointAt(positions, k);
        if (gradient > mean) visit([x, y, surface === "sphere" ? z : 1]);
      });
    },
  });
}

function fieldToFollow(mesh: Mesh, name: string, surface: Surface): Field {
  if (mesh.surface !== surface || faceCount(mesh) === 0) {
    const found = faceCount(mesh) === 0 ? "has no faces" : `lies on a ${mesh.surface}`;
    throw new InputError(`the mesh to adapt to ${found}. Give a mesh or a run on the ${surface}`);
  }
  const names = mesh.fields.map((field) => field.name);
  if (!names.includes(name)) {
    const remedy =
      names.length > 0 ? `Choose --field from: ${names.join(", ")}` : "Give a file with fields, such as a run";
    throw new InputError(`the mesh to adapt to has no field "${name}"${suggestion(name, names)}. ${remedy}`);
  }
  checkField(mesh, mesh.fields[names.indexOf(name)]);
  return mesh.fields[names.indexOf(name)];
}

/** Weighted means at points, of which missing values are no part. */
class Means {
  weight = 0;
  private readonly totals: Float64Array;
  private readonly weights: Float64Array;

  constructor(count: number) {
    this.totals = new Float64Array(count);
    this.weights = new Float64Array(count);
  }

  add(index: number, value: number, weight: number): void {
    if (!Number.isFinite(value)) return;
    this.totals[index] += value * weight;
    this.weights[index] += weight;
    this.weight += weight;
  }

  values(): Float64Array {
    return this.totals.map((total, k) => total / this.weights[k]);
  }

  overall(): number {
    return this.totals.reduce((all, total) => all + total, 0) / this.weight;
  }
}

function nodeGradients(mesh: Mesh, nodes: Nodes, values: Float64Array): Means {
  const gradients = new Means(values.length);
  const metricOf = metricsOf(mesh, nodes);
  for (let face = 0; face < faceCount(mesh); face++) {
    const { element, byR, byS, jacobian } = metricOf(face);
    const own = nodes.faceNodes.subarray(nodes.faceOffsets[face], nodes.faceOffsets[face + 1]);
    const [alongR, alongS] = [new Float64Array(own.length), new Float64Array(own.length)];
    element.differentiate(
      Float64Array.from(own, (node) => values[node]),
      alongR,
      alongS,
    );
    own.forEach((node, i) => {
      const turned = [0, 1, 2].map((k) => alongR[i] * byS[k][i] - alongS[i] * byR[k][i]);
      gradients.add(node, norm(turned as Vec3) / jacobian[i], Math.abs(element.weights[i] * jacobian[i]));
    });
  }
  return gradients;
}

function vertexGradients(mesh: Mesh, field: Field): Means {
  const areas = faceAreas(mesh);
  const atVertices = (ofFace: (face: number) => number): Means => {
    const means = new Means(vertexCount(mesh));
    areas.forEach((area, face) => {
      const [corners, value] = [faceCorners(mesh, face), ofFace(face)];
      for (const vertex of corners) means.add(vertex, value, Math.abs(area) / corners.length);
    });
    return means;
  };
  const values = field.location === "face" ? atVertices((face) => field.values[face]).values() : field.values;
  return atVertices((face) => faceGradient(mesh, faceCorners(mesh, face), values));
}

/** The size of the mean gradient over a fan of triangles. */
function faceGradient({ vertices }: Mesh, corners: Int32Array, values: Float64Array): number {
  let [turned, normal]: Vec3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const side = (k: number): Vec3 => subtract(pointAt(vertices, corners[k]), pointAt(vertices, corners[0]));
  const rise = (k: number): number => values[corners[k]] - values[corners[0]];
  for (let k = 1; k + 1 < corners.length; k++) {
    turned = add(turned, subtract(scale(side(k + 1), rise(k)), scale(side(k), rise(k + 1))));
    normal = add(normal, cross(side(k), side(k + 1)));
  }
  return norm(turned) / norm(normal);
}
