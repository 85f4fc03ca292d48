import type { Noting } from "../base/errors.js";
import { type Given, readOptions, splitOptions } from "../base/options.js";
import type { Format } from "../formats/format.js";
import { cut } from "../mesh/cut/cut.js";
import { cutOptions, cutRegion } from "../mesh/cut/options.js";
import type { Mesh } from "../mesh/mesh.js";
import { meshShaper } from "../mesh/mesh-options.js";
import { loadRegion } from "../mesh/region/option.js";
import { variableInputs } from "./variable-inputs.js";

/** As `meshShaper`, but an ocean's dual is culled, `--cut` may name a file, and the cut suits the output's format. */
export function shaperFor(
  given: Record<string, Given>,
  { note }: Noting,
  format: Pick<Format, "cells" | "rim"> = {},
): (mesh: Mesh, isRefined?: boolean) => Promise<Mesh> {
  const [cutting, others] = splitOptions(cutOptions, given);
  const { cut: text, rim = format.rim } = readOptions(cutOptions, cutting, "a mesh");
  const shaping = text === undefined ? given : others;
  const plain = meshShaper(shaping, note);
  return async (mesh, isRefined) => {
    const mayCull = given.dual && mesh.boundaries.length > 0;
    const shape = mayCull ? meshShaper(shaping, note, (await import("../mesher/cull/cells.js")).dualOrCulled) : plain;
    if (text === undefined) return shape(mesh, isRefined);
    const { polygons } = variableInputs({ note });
    const region = await loadRegion(cutRegion(text, mesh.surface), (path) => polygons(path, mesh.surface));
    const whole = shape(mesh, isRefined);
    return cut((await format.cells?.(whole, note)) ?? whole, region, { rim, note });
  };
}
