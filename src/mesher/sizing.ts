import type { Note } from "../base/errors.js";
import { faceCount, type Mesh } from "../mesh/mesh.js";
import { unitOf } from "../mesh/region/places.js";
import { adaptedSizes } from "./adapt.js";
import { estimateTriangles, type MeshingDomain, type Spacing } from "./domain.js";
import { rasterSize } from "./raster-size.js";
import { DEFAULT_GRADIENT, type SpacingOptions } from "./request.js";
import { coarsestOn, limitedSpacing, type SizeFunction, userSize } from "./size-function.js";

/** The search for a number of elements stops within the first share of it, and remarks on missing it by the second. */
const [NEAR_ENOUGH, FAR_OFF] = [0.02, 0.1];
const MAX_TRIES = 8;

type Build = (spacingAt: Spacing, note?: Note) => Mesh;

/** Builds a mesh with the spacing that `options` ask for, and any `more` size functions. */
export function meshToSpacing(
  options: SpacingOptions,
  domain: MeshingDomain,
  build: Build,
  more: SizeFunction[] = [],
): Mesh {
  const { spacing, raster, adapt, elements, gradient = DEFAULT_GRADIENT, note } = options;
  const { surface } = domain.bounds;
  const coarsest = coarsestOn(domain.bounds);
  const gridded = raster && rasterSize(raster, gradient, note);
  const adapted = adapt && adaptedSizes(adapt.mesh, adapt.field, surface);
  const given = typeof spacing === "number" ? spacing / unitOf(surface) : undefined;
  const sizes: SizeFunction[] = [
    typeof spacing === "function" && userSize(spacing, domain.bounds),
    gridded,
    ...more,
  ].filter((one) => !!one);
  const spacingFor = (flat: number): Spacing =>
    limitedSpacing(
      options,
      adapted ? [...sizes, adapted(flat)] : sizes,
      Math.min(flat, given ?? flat, coarsest),
      domain,
    );
  if (elements === undefined) {
    return build(spacingFor(given ?? (spacing === undefined && gridded ? gridded.greatest : coarsest)), note);
  }
  const even = Math.sqrt(estimateTriangles(domain, () => 1) / elements);
  // Adapting halves the spacing where the gradient is the mean one.
  return aimAt(elements, adapted ? 2 * even : even, (flat, remark) => build(spacingFor(flat), remark), note);
}

/** Searches for the spacing that gives a number of elements, by the secant method on logarithms. */
function aimAt(elements: number, guess: number, build: (spacing: number, note: Note) => Mesh, note?: Note): Mesh {
  const attempt = (spacing: number): { spacing: number; mesh: Mesh; notes: string[]; excess: number } => {
    const notes: string[] = [];
    const mesh = build(spacing, (text) => notes.push(text));
    return { spacing, mesh, notes, excess: Math.log(faceCount(mesh) / elements) };
  };
  let last = attempt(guess);
  let best = last;
  for (let tries = 1, power = 2; tries < MAX_TRIES && Math.abs(best.excess) > NEAR_ENOUGH; tries++) {
    // Rounding hides the last bits of exp and log, in which engines differ.
    const tried = attempt(Math.fround(last.spacing * Math.exp(last.excess / power)));
    power = Math.max(0.7, Math.min(2.5, (last.excess - tried.excess) / Math.log(tried.spacing / last.spacing)));
    last = tried;
    if (Math.abs(last.excess) < Math.abs(best.excess)) best = last;
  }
  for (const text of best.notes) note?.(text);
  if (Math.abs(best.excess) > FAR_OFF) {
    note?.(
      `the mesh has ${faceCount(best.mesh)} elements: the other options and the shore allow none nearer to ${elements}`,
    );
  }
  return best.mesh;
}
