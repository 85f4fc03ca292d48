import { checkPositive } from "../base/errors.js";
import type { Mesh } from "../mesh/mesh.js";
import { type MeshReport, meshReport } from "../mesh/quality/report.js";
import { stableStep } from "../spaces/elements/stable-step.js";

/** A mesh's report, with the time step that it allows. */
export interface MeshInfo extends MeshReport {
  /** Seconds. There is none without faces, or with inverted or degenerate ones. */
  readonly stableStep: number | null;
  /** With nodes it is the default step of `dg`. Without, it is the least 2 × area / (speed × perimeter) of a face. */
  readonly stepScheme: "dg" | "finite-volume";
  /** Metres a second. */
  readonly waveSpeed: number;
}

export function meshInfo(mesh: Mesh, waveSpeed: number): MeshInfo {
  checkPositive("the wave speed", waveSpeed);
  const { faults, ...report } = meshReport(mesh);
  const isUsable = report.faces > 0 && !faults.some(({ kind }) => kind === "inverted" || kind === "degenerate");
  const halfWidth = (1000 * (report.quality.width?.min ?? 0)) / 2;
  return {
    ...report,
    stableStep: isUsable ? (stableStep(mesh, waveSpeed) ?? halfWidth / waveSpeed) : null,
    stepScheme: mesh.nodes ? "dg" : "finite-volume",
    waveSpeed,
    faults,
  };
}
