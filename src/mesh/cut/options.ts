/** `--cut` and `--rim`. What a region's numbers mean depends on the mesh's surface, so it stays text until that is known. */
import { integer, optional, parsed } from "../../base/options.js";
import type { Surface } from "../mesh.js";
import { type GivenRegion, regionOption } from "../region/option.js";

const HELP = "keep only the part that covers a region";

export const cutOptions = {
  cut: optional(parsed("REGION", regionOption(HELP).help, checkedText)),
  rim: optional(integer("the rings of faces that --cut adds round the region: none, or 7 for MPAS", 0)),
};

export function cutRegion(text: string, surface: Surface): GivenRegion {
  return regionOption(HELP, surface).read(text, "--cut");
}

/** Refuses at once what is a region on neither surface. */
function checkedText(text: string): string {
  try {
    regionOption(HELP, "plane").read(text, "");
  } catch {
    cutRegion(text, "sphere");
  }
  return text;
}
