/** The grids on which a scheme runs when a comparison is given no meshes. */
import { InputError } from "../../base/errors.js";
import { parseLength } from "../../base/units.js";
import type { Scheme } from "../../model/scheme.js";
import type { RefinementSequence } from "../../model/usual-grids.js";

export const DEFAULT_SIZES: readonly number[] = [16, 32, 64];
/** The size that a case's own grid stands for. */
const CASE_SIZE = 32;

/** A case within walls has one sequence, which refines `basin`, its usual grid. */
export function sequencesOf(scheme: Scheme, basin?: string): readonly RefinementSequence[] {
  if (basin !== undefined) return [(size) => refined(basin, size / CASE_SIZE)];
  if (scheme.grids.length > 0) return scheme.grids;
  throw new InputError(`the scheme ${scheme.name} has no usual grid. Give meshes, or give its definition \`grids\``);
}

function refined(grid: string, factor: number): string {
  return grid
    .replace(/(--n[xy]) (\d+)/g, (_, flag, count) => `${flag} ${Math.max(1, Math.round(count * factor))}`)
    .replace(
      /--spacing (\S+)/,
      (_, spacing) => `--spacing ${Number((parseLength(spacing) / factor / 1e3).toPrecision(6))}km`,
    );
}
