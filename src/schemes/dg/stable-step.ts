import type { Setup } from "../../model/scheme.js";
import type { ElementMesh } from "../../spaces/elements/element-mesh.js";
import { stableDistance } from "../../spaces/elements/stable-step.js";
import { norm, pointAt } from "../../sphere/vector.js";
import { RUNGE_KUTTA } from "../../time/runge-kutta.js";
import type { DgSettings } from "./settings.js";

/** Viscosity alone allows a step of the square of `stableDistance`, over this times the viscosity. */
const DIFFUSION = 2;

/** Radians of a wave's phase in a step. At this, the error of a third-order method is about 2e-12 in a period. */
const LEAST_PHASE = 2e-4;

/** The default step of a run, where `speeds` has the fastest wave at each node. */
export function defaultStep(setup: Setup, elements: ElementMesh, settings: DgSettings, speeds: Float64Array): number {
  const { problem, viscosity } = setup;
  const { cflFactor, order } = RUNGE_KUTTA[settings.stepper];
  const { faceOffsets, faceNodes } = elements.nodes;
  let [rate, fastest] = [0, 0];
  for (let face = 0; face + 1 < faceOffsets.length; face++) {
    const distance = stableDistance(elements.metricOf(face), settings.integration !== "lgl") * problem.radius;
    let speed = 0;
    for (let k = faceOffsets[face]; k < faceOffsets[face + 1]; k++) speed = Math.max(speed, speeds[faceNodes[k]]);
    rate = Math.max(rate, speed / distance + (DIFFUSION * viscosity) / distance ** 2);
    fastest = Math.max(fastest, speed);
  }
  const stable = cflFactor / Math.hypot(elements.ranks.max(rate) + (problem.friction ?? 0), rotationRate(setup));
  return Math.min(stable, accurateStep(setup, elements, order, fastest));
}

function rotationRate({ mesh, problem }: Setup): number {
  if (problem.equations === "advection") return 0;
  if (mesh.surface === "sphere") return norm(problem.omega);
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
  const phaseStep = ((error * factorial(timeOrder + 1)) / (2 * Math.PI)) ** (1 / timeOrder);
  return Math.max(phaseStep, LEAST_PHASE) / (problem.wavenumber * speed);
}
