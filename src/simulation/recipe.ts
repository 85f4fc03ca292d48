/** What is solved and how, and the problem that it poses. */
import { byName, InputError } from "../base/errors.js";
import { readOptions, splitOptions } from "../base/options.js";
import type { Case, Domain, Problem } from "../cases/case.js";
import { cases } from "../cases/cases.js";
import { OBSERVED, observed } from "../cases/observed.js";
import { observedSea } from "../cases/observed-sea.js";
import { Misfit } from "../cases/ocean.js";
import type { CaseTables } from "../cases/table.js";
import { caseGrids } from "./case-grids.js";
import { withOpenBoundaries } from "./coastal.js";
import type { Derivable } from "./options.js";
import type { OrographySource } from "./orography.js";
import { isModulePath, type OwnRecord } from "./own.js";

/** Run files hold it as JSON, so its keys never change. */
export interface Recipe {
  readonly case: string;
  readonly scheme: string;
  /** The parameters of the case, `alpha` among them, and the settings of the scheme, as text. */
  readonly set: Readonly<Record<string, string>>;
  readonly viscosity: number;
  /** Left out if it is 0. */
  readonly hyperviscosity?: number;
  /** The orography, if it comes from the mesh. */
  readonly ground?: OrographySource;
  /** Present if the case or the scheme is a user's own. */
  readonly own?: OwnRecord;
  readonly derive?: readonly Derivable[];
  /** Present for a sea that may have open boundaries and an envelope. A stored run without it has walls, and none. */
  readonly coastal?: true;
  readonly tables?: CaseTables;
}

/** The entry of a table of cases or schemes that has this name, or the object itself. */
export function lookUp<T extends { readonly name: string }>(kind: string, chosen: string | T, table: readonly T[]): T {
  if (typeof chosen !== "string") return chosen;
  if (isModulePath(chosen))
    throw new InputError(
      `only the command line loads a ${kind} from a module. Import "${chosen}", and give its object`,
    );
  return byName(`the ${kind}`, chosen, table);
}

/** None for a flow of the whole sphere from a file. */
export function caseOf(recipe: Recipe, own?: Case): Case | undefined {
  if (recipe.case === OBSERVED && !own) return recipe.coastal && observedSea;
  return own ?? lookUp("case", recipe.case, cases);
}

/** The problem before any orography from the mesh. A flow from a file is left at rest, unless `flow` gives it. */
export function problemOf(recipe: Recipe, own: Case | undefined, domain: Domain, flow?: Problem["initial"]): Problem {
  const chosen = caseOf(recipe, own);
  if (!chosen) return observed(flow ?? (() => ({ h: 2e4, velocity: [0, 0, 0] })));
  try {
    const problem = chosen.pose(splitOptions(chosen.options, recipe.set)[0], domain, recipe.tables);
    if (!recipe.coastal) return { ...problem, arrivalHeight: undefined };
    return withOpenBoundaries(flow ? { ...problem, initial: flow } : problem, domain);
  } catch (error) {
    throw error instanceof Misfit ? new InputError(`${error.message}. ${meshRemedy(recipe, own)}`) : error;
  }
}

export function meshRemedy(recipe: Recipe, own?: Case): string {
  const grid = caseGrid(caseOf(recipe, own), recipe.set) ?? "cubed-sphere -n 6 --order 4";
  return `Make one that fits: orbmesh grid ${grid} -o mesh.nc`;
}

/** The arguments of `orbmesh grid` for the usual mesh of a case that needs its own. */
export function caseGrid(chosen: Case | undefined, set: Recipe["set"]): string | undefined {
  const grid = chosen && caseGrids.get(chosen);
  return grid?.(readOptions(chosen?.options ?? {}, splitOptions(chosen?.options ?? {}, set)[0], "the case", String));
}
