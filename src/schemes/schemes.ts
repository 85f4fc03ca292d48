import type { Mesh } from "../mesh/mesh.js";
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
];

/** The scheme that runs when none is named. */
export function defaultScheme(mesh: Mesh): string {
  return mesh.rings && !mesh.nodes ? spectral.name : dg.name;
}
