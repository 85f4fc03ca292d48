import { EARTH_RADIUS } from "../../base/units.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import { type FaceMetric, metricsOf } from "../../mesh/metric.js";

/** The share of the stability limit that a default step takes, which leaves room for the flow to quicken. */
export const SAFETY = 0.8;

/** The largest sum, at any node, of how fast a unit speed crosses the element each way. */
function crossingRate({ element, byR, byS, jacobian }: FaceMetric): number {
  let rate = 0;
  for (let i = 0; i < element.size; i++) {
    const length = (r: number, s: number): number =>
      Math.sqrt(
        (r * byR[0][i] + s * byS[0][i]) ** 2 +
          (r * byR[1][i] + s * byS[1][i]) ** 2 +
          (r * byR[2][i] + s * byS[2][i]) ** 2,
      );
    const sides = length(1, 0) + length(0, 1) + (element.shape === "triangle" ? length(1, -1) : 0);
    rate = Math.max(rate, sides / jacobian[i]);
  }
  return rate;
}

/**
 * How far, in the mesh's units, a wave may travel in one RK4 step of a discontinuous element. The limits are fits from below to
 * the steps at which noise begins to grow, on even and on very thin elements.
 */
export function stableDistance(metric: FaceMetric, exact: boolean): number {
  const { shape, order } = metric.element;
  const limit = shape === "quad" ? Math.min(5.4, 4.6 + 0.4 * order) : Math.min(4.8, 3.6 + 0.3 * order);
  const stiffness = (order + 1) * (shape === "quad" && !exact ? order : order + 2);
  return (SAFETY * limit) / (stiffness * crossingRate(metric));
}

/** The default step of `dg` on a mesh with nodes, in seconds, where the fastest wave has this speed in m/s. */
export function stableStep(mesh: Mesh, speed: number): number | undefined {
  if (!mesh.nodes) return undefined;
  const metricOf = metricsOf(mesh, mesh.nodes);
  let distance = Number.POSITIVE_INFINITY;
  for (let face = 0; face < faceCount(mesh); face++)
    distance = Math.min(distance, stableDistance(metricOf(face), false));
  return (distance * (mesh.surface === "sphere" ? EARTH_RADIUS : 1)) / speed;
}
