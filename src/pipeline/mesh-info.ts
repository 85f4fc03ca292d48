import { checkPositive } from "../base/errors.js";
import { anyDepthOf } from "../formats/text/coastal.js";
import { longWaveSpeed } from "../mesh/depth.js";
import { faceCorners, faceCount, type Mesh } from "../mesh/mesh.js";
import { metricsOf } from "../mesh/metric.js";
import { measuresOf } from "../mesh/quality/quality.js";
import { type MeshReport, meshReport } from "../mesh/quality/report.js";
import { Survey } from "../mesh/quality/survey.js";
import { unitOf } from "../mesh/region/places.js";
import { rowOf } from "../mesh/transfer.js";
import { stableDistance, stableStep } from "../spaces/elements/stable-step.js";

/** Metres a second: the fastest wave of an atmosphere. */
const DEFAULT_SPEED = 300;

/** A mesh's report, with the time step that it allows. */
export interface MeshInfo extends MeshReport {
  /** Seconds. There is none without faces, or with inverted or degenerate ones. */
  readonly stableStep: number | null;
  /** With nodes it is the default step of `dg`. Without, it is the least 2 × area / (speed × perimeter) of a face. */
  readonly stepScheme: "dg" | "finite-volume";
  /** Metres a second. */
  readonly waveSpeed: number;
  /** The face that limits the step, if the speeds come from the depths. */
  readonly depthFace: number | null;
}

type StableStepInfo = Pick<MeshInfo, "stableStep" | "waveSpeed" | "depthFace">;

/** Without a `speed`, each face of a mesh with depths has that of its own gravity waves. */
export function meshInfo(mesh: Mesh, speed?: number): MeshInfo {
  const waveSpeed = speed ?? DEFAULT_SPEED;
  checkPositive("the wave speed", waveSpeed);
  const { faults, ...report } = meshReport(mesh);
  const isUsable = report.faces > 0 && !faults.some(({ kind }) => kind === "inverted" || kind === "degenerate");
  const halfWidth = (1000 * (report.quality.width?.min ?? 0)) / 2;
  const step = (isUsable && speed === undefined && stepFromDepths(mesh)) || {
    stableStep: isUsable ? (stableStep(mesh, waveSpeed) ?? halfWidth / waveSpeed) : null,
    waveSpeed,
    depthFace: null,
  };
  return { ...report, stepScheme: mesh.nodes ? "dg" : "finite-volume", ...step, faults };
}

/** There is none if no face is wet. */
function stepFromDepths(mesh: Mesh): StableStepInfo | undefined {
  const depths = greatestDepths(mesh);
  if (!depths) return undefined;
  const distanceOf = stepDistances(mesh);
  let [least, step]: [number, StableStepInfo | undefined] = [Number.POSITIVE_INFINITY, undefined];
  for (let face = 0; face < depths.length; face++) {
    if (depths[face] === 0) continue;
    const waveSpeed = longWaveSpeed(depths[face]);
    const seconds = distanceOf(face) / waveSpeed;
    if (seconds < least) [least, step] = [seconds, { stableStep: seconds, waveSpeed, depthFace: face }];
  }
  return step;
}

/** For each face. It is 0 where the face is dry, or has no depth. */
function greatestDepths(mesh: Mesh): Float64Array | undefined {
  const depth = anyDepthOf(mesh);
  if (!depth) return undefined;
  const nodes = depth.location === "node" ? mesh.nodes : undefined;
  const { values } = depth;
  const pointsOf = (face: number): Iterable<number> =>
    depth.location === "face"
      ? [face]
      : nodes
        ? rowOf(nodes.faceOffsets, nodes.faceNodes, face)
        : faceCorners(mesh, face);
  return Float64Array.from({ length: faceCount(mesh) }, (_, face) => {
    let most = 0;
    for (const point of pointsOf(face)) if (values[point] > most) most = values[point];
    return most;
  });
}

/** The metres that a wave may travel in one step, on each face. */
function stepDistances(mesh: Mesh): (face: number) => number {
  if (mesh.nodes) {
    const metricOf = metricsOf(mesh, mesh.nodes);
    return (face) => unitOf(mesh.surface) * stableDistance(metricOf(face), false);
  }
  const widths =
    measuresOf(mesh)
      .find(({ name }) => name === "width")
      ?.values(new Survey(mesh)) ?? [];
  return (face) => (1000 * widths[face]) / 2;
}
