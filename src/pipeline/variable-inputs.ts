import type { ReadOptions } from "../formats/read-options.js";
import type { VariableInputs } from "../grids/family.js";

/** Reads files for the variable-resolution families. Each reader is imported lazily: `--help` loads this module. */
export function variableInputs(options: ReadOptions): VariableInputs {
  return {
    async polygons(path, surface) {
      const { readOutline, readPolygons } = await import("../formats/polygons.js");
      return (surface === "plane" ? readOutline : readPolygons)(path, options);
    },
    earth: async (spacing) => (await import("../formats/polygons.js")).earthLand(spacing),
    raster: async (path, name) => (await import("../formats/gridded.js")).readRaster(path, name, options),
  };
}
