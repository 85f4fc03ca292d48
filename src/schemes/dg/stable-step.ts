import { EARTH_RADIUS } from "../../base/units.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import { type FaceMetric, metricsOf } from "../../mesh/metric.js";
import type { Setup } from "../../model/scheme.js";
import type { ElementMesh } from "../../spaces/elements/element-mesh.js";
import { norm, pointAt } from "../../sphere/vector.js";
import type { DgSettings } from "./scheme.js";
import { STEPPERS } from "./steppers.js";

/** The share of the stability limit that a default step takes, which leaves room for the flow to quicken. */
const SAFETY = 0.8;

/** Viscosity alone allows a step of the square of `stableDistance`, over this times the viscosity. */
const DIFFUSION = 2;

/** Radians of a wave's phase in a step. At this, the error of a third-order method is about 2e-12 in a period. */
const LEAST_TURN = 2e-4;

/** The default step of a run, where `speeds` has the fastest wave in each face at the start. */
export function defaultStep(setup: Setup, elements: ElementMesh, settings: DgSettings, speeds: Float64Array): number {
  const { problem, viscosity } = setup;
  const { reach, order } = STEPPERS[settings.stepper];
  const rate = speeds.reduce((fastest, speed, face) => {
    const distance = stableDistance(elements.metricOf(face), settings.integration !== "lgl") * problem.radius;
    return Math.max(
      fastest,
      Math.max(speed, problem.fastest ?? 0) / distance + (DIFFUSION * viscosity) / distance ** 2,
    );
  }, 0);
  const stable = reach / Math.hypot(elements.ranks.max(rate) + (problem.friction ?? 0), rotationRate(setup));
  return Math.min(
    stable,
    accurateStep(
      setup,
      elements,
      order,
      speeds.reduce((a, b) => Math.max(a, b)),
    ),
  );
}

function rotationRate({ mesh, problem }: Setup): number {
  if (problem.equations === "advection") return 0;
  if (mesh.surface === "sphere") return norm(problem.spin);
  let fastest = 0;
  for (let vertex = 0; 3 * vertex < mesh.vertices.length; vertex++) {
    fastest = Math.max(fastest, Math.abs(problem.coriolis(pointAt(mesh.vertices, vertex))));
  }
  return fastest;
}

/** The step at which a single wave's error in time, over a period, is about its error in space on the mean element. */
function accurateStep({ problem }: Setup, { nodes, whole }: ElementMesh, timeOrder: number, speed: number): number {
  if (problem.wavenumber === undefined) return Number.POSITIVE_INFINITY;
  const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
  const { area, faces } = whole();
  const phase = (problem.wavenumber * problem.radius * Math.sqrt(area / faces)) / 3;
  const error = phase ** (nodes.order + 1) / factorial(nodes.order + 1);
  const turn = ((error * factorial(timeOrder + 1)) / (2 * Math.PI)) ** (1 / timeOrder);
  return Math.max(turn, LEAST_TURN) / (problem.wavenumber * speed);
}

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
 * How far, in the mesh's units, a wave may travel in one RK4 step in this element. The limits are fits from below to
 * the steps at which noise begins to grow, on even and on very thin elements.
 */
function stableDistance(metric: FaceMetric, exact: boolean): number {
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
