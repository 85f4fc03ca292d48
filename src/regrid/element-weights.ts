import { Groups } from "../mesh/groups.js";
import type { Mesh, Nodes } from "../mesh/mesh.js";
import { metricsOf } from "../mesh/metric.js";

const MOST_STEPS = 2000;
/** The share of the area by which the elements' sums may miss theirs, in the root mean square. */
const TOLERANCE = 2e-15;

/**
 * Each node's weight, shared among its elements so that the shares in each element sum to its exact area. They are in
 * the order of `faceNodes`. A map needs both sums to keep constants and the integral at once. The elements' own
 * quadrature weights miss them by truncation error, and conjugate gradients find the least change that makes that up.
 */
export function elementWeights(mesh: Mesh, nodes: Nodes, weights: Float64Array, areas: Float64Array): Float64Array {
  const { faceOffsets, faceNodes } = nodes;
  const metricOf = metricsOf(mesh, nodes);
  const shares = new Float64Array(faceNodes.length);
  const faceOf = new Int32Array(faceNodes.length);
  for (let face = 0; face < areas.length; face++) {
    const { element, jacobian } = metricOf(face);
    for (let i = 0; i < element.size; i++) shares[faceOffsets[face] + i] = element.weights[i] * jacobian[i];
    faceOf.fill(face, faceOffsets[face], faceOffsets[face + 1]);
  }
  const sizes = shares.map(Math.abs);
  const sumOver = (keys: Int32Array, values: Float64Array, count: number): Float64Array => {
    const sums = new Float64Array(count);
    for (let k = 0; k < keys.length; k++) sums[keys[k]] += values[k];
    return sums;
  };
  const [nodeSizes, nodeSums] = [sizes, shares].map((values) => sumOver(faceNodes, values, weights.length));
  faceNodes.forEach((node, k) => {
    if (sizes[k] > 0) shares[k] += ((weights[node] - nodeSums[node]) * sizes[k]) / nodeSizes[node];
  });

  // A potential on the elements moves weight between those at a node, and leaves the node's sum as it is.
  const [moves, means] = [new Float64Array(shares.length), new Float64Array(weights.length)];
  const movesOf = (potential: Float64Array): Float64Array => {
    means.fill(0);
    for (let k = 0; k < sizes.length; k++) means[faceNodes[k]] += sizes[k] * potential[faceOf[k]];
    for (let k = 0; k < sizes.length; k++)
      moves[k] = sizes[k] && sizes[k] * (potential[faceOf[k]] - means[faceNodes[k]] / nodeSizes[faceNodes[k]]);
    return moves;
  };
  const lack = sumOver(faceOf, shares, areas.length).map((sum, face) => areas[face] - sum);
  centreInEachPiece(lack, areas, faceNodes, faceOf, weights.length);
  const potential = conjugateGradients((x) => sumOver(faceOf, movesOf(x), areas.length), lack, areas);
  movesOf(potential);
  return shares.map((share, k) => share + moves[k]);
}

/** No weight can move between parts of a mesh that share no node. */
function centreInEachPiece(
  lack: Float64Array,
  areas: Float64Array,
  faceNodes: Int32Array,
  faceOf: Int32Array,
  nodeCount: number,
): void {
  const pieces = new Groups(areas.length + nodeCount);
  for (let k = 0; k < faceNodes.length; k++) pieces.join(faceOf[k], areas.length + faceNodes[k]);
  const [lacks, totals] = [new Float64Array(areas.length), new Float64Array(areas.length)];
  for (let face = 0; face < areas.length; face++) {
    lacks[pieces.leader(face)] += lack[face];
    totals[pieces.leader(face)] += areas[face];
  }
  for (let face = 0; face < areas.length; face++)
    lack[face] -= (areas[face] * lacks[pieces.leader(face)]) / totals[pieces.leader(face)];
}

/** Preconditioned by the areas. It uses up `residual`. */
function conjugateGradients(
  apply: (x: Float64Array) => Float64Array,
  residual: Float64Array,
  areas: Float64Array,
): Float64Array {
  const [x, direction] = [new Float64Array(areas.length), new Float64Array(areas.length)];
  const enough = TOLERANCE ** 2 * areas.reduce((total, area) => total + area, 0);
  for (let step = 0, before = Number.POSITIVE_INFINITY; step < MOST_STEPS; step++) {
    const size = residual.reduce((total, r, i) => total + (r * r) / areas[i], 0);
    if (!(size > enough)) break;
    for (let i = 0; i < x.length; i++) direction[i] = residual[i] / areas[i] + (size / before) * direction[i];
    const image = apply(direction);
    const length = size / image.reduce((total, value, i) => total + value * direction[i], 0);
    if (!(length > 0 && Number.isFinite(length))) break;
    for (let i = 0; i < x.length; i++) {
      x[i] += length * direction[i];
      residual[i] -= length * image[i];
    }
    before = size;
  }
  return x;
}
