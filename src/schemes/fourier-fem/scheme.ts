import { integer } from "../../base/options.js";
import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { degree, options } from "./settings.js";

const space = { truncation: integer("the highest wavenumber, and the number of bands", 3, 1365, 42), degree };

export const fourierFem: Scheme = defineScheme(
  {
    name: "fourier-fem",
    summary: "Fourier series in longitude and B-splines in latitude, by Galerkin's method, for flow without divergence",
    paper: "Dubos (2009)",
    meshes: "any ring grid",
    grids: [usualGrids.gaussian],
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
