import { choice, integer, parsed, positive } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";
import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { options } from "./settings.js";

const filter = {
  order: integer("the filter's order q", 1, 6, 2),
  gamma: positive(parsed("X", "its γ on the unit sphere", parseNumber, "0.784e-8")),
};

const analyses = [
  defineAnalysis(
    "eigenvalues",
    "the relative error of each eigenvalue of the discrete Laplacian",
    {
      truncation: integer("the highest degree of the series", 4, 128, 32),
      m: integer("the zonal order", 1, undefined, 16),
      modes: choice("their parity about the equator", ["symmetric", "antisymmetric"], "symmetric"),
    },
    async ({ truncation, m, modes }) =>
      (await import("./analyses.js")).eigenvalueErrors(truncation, m, modes === "symmetric"),
  ),
  defineAnalysis(
    "elliptic",
    "the errors of Poisson's equation and of a biharmonic one, whose solutions are known",
    {
      nlat: integer("the offset rings", 4, 1024, 64),
      m: integer("the zonal order", 1, undefined, 32),
      epsilon: positive(parsed("X", "ε in (∇² - ε)∇²u = g", parseNumber, "1")),
    },
    async ({ nlat, m, epsilon }) => (await import("./analyses.js")).ellipticErrors(nlat, m, epsilon),
  ),
  defineAnalysis(
    "response",
    "what a harmonic filter leaves of spherical harmonics, and its distance from the closed form",
    { ...filter, degree: integer("the degree", 0, 63, 60), m: integer("the zonal order", 0, 63, 30) },
    async ({ order, gamma, degree, m }) => (await import("./analyses.js")).filterResponse(order, gamma, degree, m),
  ),
  defineAnalysis(
    "isotropy",
    "how a filtered bell changes when it is moved toward the pole",
    { ...filter, ring: integer("how many of the 64 northern rings it is moved by", 0, 63, 62) },
    async ({ order, gamma, ring }) => (await import("./analyses.js")).filterIsotropy(order, gamma, ring),
  ),
];

export const dfsEulerian: Scheme = defineScheme(
  {
    name: "dfs-eulerian",
    summary: "Cheong's double Fourier series on offset latitudes, with leapfrog steps and harmonic filters",
    paper: "Cheong (2000); Cheong et al. (2002)",
    meshes: "even latitudes, offset from the poles",
    grids: [usualGrids.offset],
    equations: ["shallow-water", "advection", "vorticity"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    analyses,
  },
  async (setup, settings) => (await import("./model.js")).eulerianModel(setup, settings),
);
