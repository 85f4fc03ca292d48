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
    lines: async (path) => (await import("../formats/polygons.js")).readLines(path, options),
    raster: async (path, name, window) =>
      (await import("../formats/raster/read.js")).readAnyRaster(path, name, { ...options, window }),
  };
}
