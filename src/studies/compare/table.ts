/** A comparison as words, as a table and as CSV. */
import { formatTime } from "../../base/units.js";
import { type Column, writeCsv } from "../../formats/text/csv.js";
import type { DrawnComparison } from "./compare.js";
import type { Ranked } from "./rows.js";

const short = (value: number): string => (Number.isFinite(value) ? value.toExponential(2) : "");
const rounded = (value: number): string => String(Number(value.toPrecision(3)));

/** The columns that follow the scheme and the mesh. */
export const SHOWN: Readonly<Record<string, (run: Ranked) => string>> = {
  unknowns: ({ unknowns }) => String(unknowns),
  dt: ({ dt }) => String(Number(dt.toPrecision(4))),
  seconds: ({ seconds }) => rounded(seconds),
  l2: ({ errors, frontier }) => short(errors.l2) + (frontier ? "*" : ""),
  order: ({ order }) => order?.toFixed(1) ?? "",
  linf: ({ errors }) => short(errors.linf),
  mass: ({ drift }) => short(drift.mass),
  energy: ({ drift }) => short(drift.energy),
  enstrophy: ({ drift }) => short(drift.enstrophy),
};

export const LEGEND = "* No run is both faster and more accurate. Mass, energy and enstrophy are relative drifts.";

const STORED: Readonly<Record<string, (run: Ranked) => number>> = {
  unknowns: ({ unknowns }) => unknowns,
  dt: ({ dt }) => dt,
  steps: ({ steps }) => steps,
  threads: ({ threads }) => threads,
  seconds: ({ seconds }) => seconds,
  l1: ({ errors }) => errors.l1,
  l2: ({ errors }) => errors.l2,
  linf: ({ errors }) => errors.linf,
  rms: ({ errors }) => errors.rms,
  max: ({ errors }) => errors.max,
  order: ({ order }) => order ?? Number.NaN,
  frontier: ({ frontier }) => Number(frontier),
  drift_mass: ({ drift }) => drift.mass,
  drift_energy: ({ drift }) => drift.energy,
  drift_enstrophy: ({ drift }) => drift.enstrophy,
};

export function subjectOf({ case: name, time, field, reference, points, complete }: DrawnComparison): string {
  const stopped = complete ? "" : ". It was stopped before its last run";
  return `${name} at ${formatTime(time)}: errors of ${field} against ${reference}, on ${points} common points${stopped}.`;
}

/** The answer to "which grid and method?". */
export function verdictOf({ best, accuracy, budget }: DrawnComparison): string {
  const constraints = [
    accuracy !== undefined && ` with l2 at most ${short(accuracy)}`,
    budget !== undefined && ` within ${rounded(budget)} s`,
  ]
    .filter(Boolean)
    .join("");
  if (!best) return `No run finished${constraints}.${constraints && " Try other meshes, or other --sizes."}`;
  const result = `${best.scheme} on ${best.mesh}, with l2 ${short(best.errors.l2)} in ${rounded(best.seconds)} s`;
  return `The ${accuracy === undefined ? "most accurate" : "fastest"} run${constraints} is ${result}.`;
}

export function writeTable(path: string, { rows }: DrawnComparison): Promise<void> {
  const texts = (["scheme", "mesh", "kind", "status"] as const).map(
    (name): Column => ({ name, values: rows.map((row) => row[name]) }),
  );
  const numbers = Object.entries(STORED).map(([name, value]) => ({
    name,
    values: Float64Array.from(rows, (row) => (row.status === "ok" ? value(row) : Number.NaN)),
  }));
  const reasons = { name: "reason", values: rows.map((row) => (row.status === "ok" ? "" : row.reason)) };
  return writeCsv(path, [...texts, ...numbers, reasons]);
}
