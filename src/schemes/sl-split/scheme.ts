import { defineAnalysis } from "../../model/analysis.js";
import { defineScheme, type Scheme } from "../../model/scheme.js";
import { options, plane } from "./settings.js";

const stability = defineAnalysis(
  "stability",
  "the greatest amplification in one step of any wave on a resting f-plane",
  plane,
  async (values) => (await import("./stability.js")).stabilityOf(values),
);

export const slSplit: Scheme = defineScheme(
  {
    name: "sl-split",
    summary: "semi-Lagrangian on a regional E grid, with its implicit terms split along x and y",
    paper: "Bourchtein and Bourchtein (2007)",
    meshes: "stereographic regions",
    grids: [(size) => `stereographic --centre 270,45 --spacing ${6400 / size}km --nx ${2 * size}`],
    equations: ["shallow-water", "advection"],
    terms: ["forcing", "changing wind"],
    options,
    analyses: [stability],
    regional: true,
  },
  async (setup, settings) => (await import("./model.js")).splitModel(setup, settings),
);
