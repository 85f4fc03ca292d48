/** `convert --refine` and `--improve`. The mesher is imported lazily: `--help` loads this module. */
import { InputError, type Note } from "../base/errors.js";
import {
  between,
  type Given,
  optional,
  parsed,
  positive,
  readOptions,
  refined,
  repeated,
  text,
  toggle,
} from "../base/options.js";
import { parseLength, parseNumber } from "../base/units.js";
import type { Mesh, Surface } from "../mesh/mesh.js";
import { type GivenRegion, loadRegion, regionWith } from "../mesh/region/option.js";
import { triangulate } from "../mesh/triangulate.js";
import { variableInputs } from "./variable-inputs.js";

const HELP = "refine a part of the mesh to this spacing, and leave the rest";

/** What a region's numbers mean depends on the mesh's surface, so it stays text until that is known. */
export const remeshOptions = {
  refine: repeated(refined(text("REGION,SPACING", regionWith("SPACING", HELP, String).help), checkedText)),
  improve: toggle("repair poor triangles, and leave the rest and the boundaries"),
  minAngle: optional(
    between(0, 40, positive(parsed("DEGREES", "the angle that --improve aims at (default 30)", parseNumber))),
  ),
};

function refinementOf(given: string, surface: Surface): { region: GivenRegion; value: number } {
  return regionWith("SPACING", HELP, (length) => parseLength(length, surface === "plane"), surface).read(
    given,
    "--refine",
  );
}

/** Refuses at once what suits neither surface. */
function checkedText(given: string): string {
  try {
    refinementOf(given, "plane");
  } catch {
    refinementOf(given, "sphere");
  }
  return given;
}

/** Checks the options at once, and returns the function that applies them, after `--triangulate` if that is given. */
export function remesher(
  given: Record<string, Given>,
  triangulates: boolean,
  note?: Note,
): (mesh: Mesh) => Promise<Mesh> {
  const asked = readOptions(remeshOptions, given, "convert");
  if (asked.minAngle && !asked.improve) throw new InputError("--min-angle needs --improve");
  return async (whole) => {
    if (asked.refine.length === 0 && !asked.improve) return whole;
    let mesh = triangulates ? triangulate(whole, { note }) : whole;
    const { surface } = mesh;
    const regions = [];
    for (const { region, value } of asked.refine.map((one) => refinementOf(one, surface))) {
      const loaded = await loadRegion(region, (path) => variableInputs({ note }).polygons(path, surface));
      regions.push({ ...loaded, spacing: value });
    }
    if (regions.length > 0) mesh = (await import("../mesher/remesh/refine.js")).refine(mesh, { regions, note });
    if (!asked.improve) return mesh;
    return (await import("../mesher/remesh/improve.js")).improve(mesh, { minAngle: asked.minAngle, note });
  };
}
