import type { Noting } from "../base/errors.js";
import { type Given, readOptions, splitOptions } from "../base/options.js";
import type { Format } from "../formats/format.js";
import { cut } from "../mesh/cut/cut.js";
import { cutOptions, cutRegion } from "../mesh/cut/options.js";
import type { Mesh } from "../mesh/mesh.js";
import { meshShaper } from "../mesh/mesh-options.js";
import { loadRegion } from "../mesh/region/option.js";
import { variableInputs } from "./variable-inputs.js";

/** As `meshShaper`, but the region of `--cut` may be a file, and the cut is the one that the output's format needs. */
export function shaperFor(
  given: Record<string, Given>,
  { note }: Noting,
  format: Pick<Format, "cells" | "rim"> = {},
): (mesh: Mesh, isRefined?: boolean) => Promise<Mesh> {
  const [cutting, others] = splitOptions(cutOptions, given);
  const { cut: text, rim = format.rim } = readOptions(cutOptions, cutting, "a mesh");
  const shape = meshShaper(text === undefined ? given : others, note);
  return async (mesh, isRefined) => {
    if (text === undefined) return shape(mesh, isRefined);
    const { polygons } = variableInputs({ note });
    const region = await loadRegion(cutRegion(text, mesh.surface), (path) => polygons(path, mesh.surface));
    const whole = shape(mesh, isRefined);
    return cut((await format.cells?.(whole, note)) ?? whole, region, { rim, note });
  };
}
