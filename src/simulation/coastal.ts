/** What a run at sea takes from its mesh and its files: the open boundaries, and the tables that its case names. */
import { checkChoice, InputError } from "../base/errors.js";
import type { Case, Domain, Problem } from "../cases/case.js";
import type { CaseTables } from "../cases/table.js";
import { readCellTable } from "../formats/points/cell-table.js";

export function tablesOf(chosen: Case | undefined, set: Readonly<Record<string, string>>): CaseTables | undefined {
  const keys = chosen?.tables?.filter((key) => set[key] !== undefined) ?? [];
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, readCellTable(set[key])])) : undefined;
}

export function namedOpen({ boundaries = [] }: Domain): string[] {
  return boundaries.filter((name) => /^open/i.test(name));
}

/** `problem` with the boundaries that it names as open or, if it names none, those whose names start with "open". */
export function withOpenBoundaries(problem: Problem, domain: Domain): Problem {
  const [{ openBoundaries = namedOpen(domain) }, { boundaries = [] }] = [problem, domain];
  const has = boundaries.length > 0 ? `its boundaries are ${boundaries.join(", ")}` : "it names no boundary";
  if (openBoundaries.length > 0 && boundaries.length === 0)
    throw new InputError(`the mesh cannot be opened, as ${has}. Leave open out`);
  for (const name of openBoundaries) checkChoice("open", name, boundaries);
  if (openBoundaries.length > 0) return { ...problem, openBoundaries, exact: undefined };
  if (!problem.tide) return problem;
  throw new InputError(
    `a tide enters through an open boundary, and the mesh is closed: ${has}. ` +
      "Name the open ones with --set open=NAME,..., or make a regional mesh with orbmesh grid ocean --within",
  );
}
