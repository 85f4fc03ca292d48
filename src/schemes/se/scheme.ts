import { defineScheme, type Scheme } from "../../model/scheme.js";
import { usualGrids } from "../../model/usual-grids.js";
import { VECTOR } from "../../runtime/layout.js";
import { ENTRY, SePoint } from "./layout.js";
import { options } from "./settings.js";

export const se: Scheme = defineScheme(
  {
    name: "se",
    summary: "continuous spectral elements in Cartesian form, with leapfrog steps",
    paper: "Giraldo and Warburton (2005)",
    meshes: "conforming triangles and quadrilaterals with nodes",
    grids: [usualGrids.cubedSphere, usualGrids.icosahedral],
    equations: ["shallow-water", "advection"],
    terms: ["viscosity", "hyperviscosity", "forcing", "changing wind"],
    options,
    // The geometry, and four fields: two time levels, the tendency and the surface.
    leastMemory: (faceNodes, nodes) => (faceNodes / 2) * VECTOR * SePoint.Size + 4 * nodes * ENTRY,
    divisible: { state: "nodes" },
  },
  async (setup, settings) => (await import("./model.js")).seModel(setup, settings),
);
