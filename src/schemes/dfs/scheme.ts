import { integer } from "../../base/options.js";
import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

const laplacian = defineAnalysis(
  "laplacian",
  "the largest error of the Galerkin Laplacian on spherical harmonics, relative to their eigenvalues",
  { truncation: integer("the highest degree and order", 3, 128, 42) },
  async ({ truncation }) => (await import("./analyses.js")).laplacianError(truncation),
);

const truncation = defineAnalysis(
  "truncation",
  "the error that truncation leaves in a step at 30°N, south of 15°N, by least squares and by Cheong's division",
  { nlat: integer("the offset rings", 8, 4096, 64), truncation: integer("the highest degree", 3, undefined, 42) },
  async ({ nlat, truncation }) => (await import("./analyses.js")).stepRipples(nlat, truncation),
);

export const dfs: Scheme = defineScheme(
  {
    name: "dfs",
    summary: "least-squares double Fourier series on even latitudes, semi-Lagrangian with two time levels",
    paper: "Yoshimura (2021)",
    meshes: "even latitudes",
    grids: [usualGrids.offset],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    analyses: [laplacian, truncation],
  },
  async (setup, settings) => (await import("./model.js")).dfsModel(setup, settings),
);
