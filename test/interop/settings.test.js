/** No setting is ignored in silence: another value changes the result, gets a note, or is refused. */

import { expect, test } from "vitest";
import { InputError, RunError } from "../../src/base/errors.ts";
import { cases } from "../../src/cases/cases.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { caseGrid } from "../../src/simulation/recipe.ts";
import { solve } from "../../src/simulation/solve.ts";
import { onUsualGrids } from "../../src/studies/compare/planned-runs.ts";

/** For each kind of equations, cases whose defaults differ, as a filter's do between a rough flow and a smooth one. */
const CASES = {
  "shallow-water": ["williamson5", "williamson2"],
  advection: ["williamson1"],
  vorticity: ["shear-zones"],
  linear: ["standing-wave"],
  primitive: ["baroclinic-jet"],
};

/** The bell is wide, so that every point has some of it. */
const PARAMETERS = { williamson1: { radius: 3 } };

/** Settings that these equations do use, but that act only on a harder flow than these: a shock, or a slow solver. */
const DORMANT = {
  dg: { "shallow-water": ["limiter"], advection: ["limiter"] },
  "sl-conservative": { "shallow-water": ["iterations", "tolerance"] },
  "spline-galerkin": { "shallow-water": ["tolerance"] },
};

/** Values that no scheme has by default, of which the first that a setting takes is tried. Choices need none. */
const VALUES = {
  asselin: [0.2],
  boundary: ["no-such-run.nc"],
  cap: [20],
  damping: [12345],
  degree: [1],
  epsilon: [0.3],
  "euler-every": [2],
  filter: [0.03, 1],
  "filter-every": [2],
  frame: [4],
  gamma: [1e-3],
  initialise: ["1h"],
  iterations: [1, 3],
  layers: [3],
  levels: [3],
  penalty: [0.3],
  polar: [2],
  projection: [2],
  reference: [9000],
  relaxation: [1],
  start: ["1h"],
  theta: [0.6],
  theta1: [0.5],
  threshold: [1e-3],
  tolerance: [0.009],
  truncation: [5],
  williams: [0.53],
};

function otherValues(key, option) {
  const reads = (value) => {
    try {
      return option.read(value, key) !== option.read(undefined, key);
    } catch {
      return false;
    }
  };
  // A case may bring its own default, so every choice is tried.
  if (option.choices) return option.choices;
  const values = (VALUES[key] ?? [0.3, 2]).filter(reads).slice(0, 1);
  expect(values, `VALUES needs one for ${key}`).toHaveLength(1);
  return values;
}

/** All that a user sees of a run, as text. */
async function outcomeOf(mesh, options) {
  const notes = [];
  const set = { ...PARAMETERS[options.case], ...options.set };
  try {
    const result = await solve(mesh, { ...options, set, threads: 1, note: (text) => notes.push(text) });
    const bytes = result.toMesh().fields.map(({ values }) => Buffer.from(values.slice().buffer).toString("latin1"));
    return [...notes, ...bytes].join();
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return `refused: ${error.message}`;
    throw error;
  }
}

async function silentSettings(scheme, name, equations, mesh) {
  const options = { scheme: scheme.name, case: name };
  const { dt } = await solve(mesh, { ...options, days: 0, threads: 1 });
  const step = Math.min(dt, 1800);
  const usual = new Map();
  /** The longer run reaches a filter that acts only now and then. */
  const isSilent = async (set) => {
    for (const steps of "filter-every" in scheme.options ? [4, 101] : [4]) {
      const clock = { dt: step, until: steps * step };
      if (!usual.has(steps)) usual.set(steps, await outcomeOf(mesh, { ...options, ...clock }));
      expect(usual.get(steps).startsWith("refused")).toBe(false);
      if ((await outcomeOf(mesh, { ...options, ...clock, set })) !== usual.get(steps)) return false;
    }
    return true;
  };
  const silent = [];
  for (const [key, option] of Object.entries(scheme.options)) {
    if (DORMANT[scheme.name]?.[equations]?.includes(key)) continue;
    const same = [];
    for (const value of otherValues(key, option)) if (await isSilent({ [key]: value })) same.push(value);
    // One of the choices is the default.
    if (same.length > (option.choices ? 1 : 0)) silent.push(`${key}=${same.join("|")}`);
  }
  return silent;
}

test.each(schemes)("each setting of $name changes the result, or says that it does not", async (scheme) => {
  const silent = [];
  for (const name of scheme.equations.flatMap((kind) => CASES[kind])) {
    const chosen = cases.find((one) => one.name === name);
    const problem = chosen.pose({});
    const basin = problem.global ? undefined : caseGrid(chosen, {});
    for (const { grid } of await onUsualGrids([{ scheme }], [scheme.regional ? 16 : 10], basin)) {
      const found = await silentSettings(scheme, name, problem.equations, grid.mesh);
      if (found.length > 0) silent.push(`${name} on ${grid.name}: ${found.join(", ")}`);
    }
  }
  expect(silent).toEqual([]);
});
