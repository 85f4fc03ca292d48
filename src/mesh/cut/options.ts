/** `--cut` and `--rim`. What a region's numbers mean depends on the mesh's surface, so it stays text until that is known. */
import { integer, optional, refined, text } from "../../base/options.js";
import type { Surface } from "../mesh.js";
import { type GivenRegion, regionOption } from "../region/option.js";

const HELP = "keep only the part that covers a region";

export const cutOptions = {
  cut: optional(refined(text("REGION", regionOption(HELP).help), checkedText)),
  rim: optional(integer("the rings of faces that --cut adds round the region: none, or 7 for MPAS", 0)),
};

export function cutRegion(given: string, surface: Surface): GivenRegion {
  return regionOption(HELP, surface).read(given, "--cut");
}

/** Refuses at once what is a region on neither surface. */
function checkedText(given: string): string {
  try {
    regionOption(HELP, "plane").read(given, "");
  } catch {
    cutRegion(given, "sphere");
  }
  return given;
}
