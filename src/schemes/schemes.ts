import { faceCount, faceSize, type Mesh } from "../mesh/mesh.js";
import type { Scheme } from "../model/scheme.js";
import { covariant } from "./covariant/scheme.js";
import { dfs } from "./dfs/scheme.js";
import { dfsEulerian } from "./dfs-eulerian/scheme.js";
import { dfsProjected } from "./dfs-projected/scheme.js";
import { dg } from "./dg/scheme.js";
import { fourierFem } from "./fourier-fem/scheme.js";
import { se } from "./se/scheme.js";
import { slCompact } from "./sl-compact/scheme.js";
import { slConservative } from "./sl-conservative/scheme.js";
import { slGridpoint } from "./sl-gridpoint/scheme.js";
import { slMultigrid } from "./sl-multigrid/scheme.js";
import { slSplit } from "./sl-split/scheme.js";
import { spectral } from "./spectral/scheme.js";
import { spectralSl } from "./spectral-sl/scheme.js";
import { splineCubic } from "./spline-cubic/scheme.js";
import { splineGalerkin } from "./spline-galerkin/scheme.js";
import { splineLinear } from "./spline-linear/scheme.js";
import { trisk } from "./trisk/scheme.js";

export const schemes: readonly Scheme[] = [
  dg,
  covariant,
  se,
  spectral,
  dfs,
  dfsProjected,
  fourierFem,
  slConservative,
  slGridpoint,
  slSplit,
  splineCubic,
  splineLinear,
  slCompact,
  spectralSl,
  slMultigrid,
  splineGalerkin,
  dfsEulerian,
  trisk,
];

/** The scheme that runs when none is named. */
export function defaultScheme(mesh: Mesh): string {
  if (mesh.nodes) return dg.name;
  if (mesh.rings) return spectral.name;
  return mesh.surface === "sphere" && hasPolygons(mesh) ? trisk.name : dg.name;
}

/** Whether a face has too many corners to be an element. */
function hasPolygons(mesh: Mesh): boolean {
  for (let face = 0; face < faceCount(mesh); face++) if (faceSize(mesh, face) > 4) return true;
  return false;
}
