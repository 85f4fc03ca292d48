import { choice, integer, optional, type Values } from "../../base/options.js";
import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";

const degree = integer("the degree of the splines in latitude", 1, 3, 2);

const options = {
  degree,
  "euler-every": optional(
    integer("steps between the fresh starts that end the leapfrog's false mode (default: 512, or 0 in advection)", 0),
  ),
  stress: choice(
    "viscosity as the Laplacian of vorticity, or as in Navier-Stokes, which spares a solid rotation",
    ["scalar", "navier-stokes"],
    "scalar",
  ),
};

export type FourierFemSettings = Values<typeof options>;

const space = { truncation: integer("the highest wavenumber, and the number of bands", 3, 1365, 42), degree };

export const fourierFem: Scheme = defineScheme(
  {
    name: "fourier-fem",
    summary: "Fourier series in longitude and B-splines in latitude, by Galerkin's method, for flow without divergence",
    equations: ["advection", "vorticity"],
    terms: ["viscosity", "hyperviscosity"],
    options,
    analyses: [
      defineAnalysis("resolution", "the effective grid size in degrees, and the unknowns", space, async (values) =>
        (await import("./analyses.js")).resolution(values.truncation, values.degree),
      ),
      defineAnalysis("tendencies", "how fast the invariants change in a rough flow", space, async (values) =>
        (await import("./analyses.js")).tendencies(values.truncation, values.degree),
      ),
    ],
  },
  async (setup, settings) => (await import("./model.js")).fourierFemModel(setup, settings),
);
