/** What a scheme is made of. */
import { callback, isRecord, type Kind, kind, listOf, maybe, number, options, string } from "./base/arguments.js";
import { checked } from "./base/checked.js";
import { checkChoice } from "./base/errors.js";
import {
  choice as bareChoice,
  fraction as bareFraction,
  integer as bareInteger,
  toggle as bareToggle,
  between,
  type Option,
  parsed,
} from "./base/options.js";
import { EARTH_RADIUS, parseNumber } from "./base/units.js";
import { geometry } from "./mesh/arguments.js";
import type { Mesh } from "./mesh/mesh.js";
import { collocatedFlow as bareCollocatedFlow } from "./model/collocated-flow.js";
import type { Setup } from "./model/scheme.js";
import { createModel as bareCreateModel } from "./model/shell.js";
import { userScheme } from "./model/user-scheme.js";
import { voronoiModel as bareVoronoiModel } from "./model/voronoi-model.js";
import type { ThreadPool } from "./runtime/thread-pool.js";
import { elementOperators as bareElementOperators } from "./spaces/elements/operators.js";
import { SphericalHarmonics } from "./spaces/harmonics/spherical-harmonics.js";
import { voronoiSpace as bareVoronoiSpace, type VoronoiSpace } from "./spaces/voronoi/space.js";
import { leapfrog as bareLeapfrog } from "./time/leapfrog.js";
import { rungeKutta as bareRungeKutta, RUNGE_KUTTA } from "./time/runge-kutta.js";

export type { Option } from "./base/options.js";
export type { Equations, Flow, Problem } from "./cases/case.js";
export type { CollocatedParts } from "./model/collocated-flow.js";
export type { Model, Scheme, Setup, Term } from "./model/scheme.js";
export type { ModelParts } from "./model/shell.js";
export type { SchemeDefinition } from "./model/user-scheme.js";
export { type RefinementSequence, usualGrids } from "./model/usual-grids.js";
export type { VoronoiFlow } from "./model/voronoi-flow.js";
export type { VoronoiModelParts } from "./model/voronoi-model.js";
export type { StepFailure } from "./runtime/step-failure.js";
export type { ElementOperators } from "./spaces/elements/operators.js";
export type { SphericalHarmonics } from "./spaces/harmonics/spherical-harmonics.js";
export type { Patch, Samples } from "./spaces/samples.js";
export type { VoronoiSpace } from "./spaces/voronoi/space.js";
export type { LeapfrogParts, LeapfrogStep } from "./time/leapfrog.js";
export type { RungeKuttaParts } from "./time/runge-kutta.js";
export type { Stepper, TimeLevel } from "./time/stepper.js";

export interface ElementOperatorsOptions {
  /** In metres. The default is the Earth's on the sphere, and 1 on the plane. */
  readonly radius?: number;
}

export interface SphericalHarmonicsOptions {
  /** The triangular truncation. The default is the most that a full grid holds, and the cubic one on a reduced grid. */
  readonly truncation?: number;
  /** In metres. The default is the Earth's. */
  readonly radius?: number;
}

const holding = <T>(name: string, wanted: string, key: string): Kind<T> =>
  kind(name, wanted, (value) => isRecord(value) && key in value);
const oneOf = (name: string, choices: readonly string[]): Kind<string> => ({
  name,
  check: (value, name) => checkChoice(name, string(name).check(value, name), choices),
});
const parts = <T>(...described: Parameters<typeof options<T>>): Kind<T> => ({
  ...options<T>(...described),
  name: "parts",
});

const setup = holding<Setup>("setup", "what a scheme's start is given", "pool");
const pool = holding<ThreadPool>("pool", "the pool of the setup", "arena");
const space = holding<VoronoiSpace>("space", "what voronoiSpace gives", "onCells");
const array = kind("field", "a Float64Array", (value) => value instanceof Float64Array);
const level = kind(
  "level",
  "an object of fields, such as { h, u }",
  (value) => isRecord(value) && Object.values(value).every((field) => field instanceof Float64Array),
);
const method = oneOf("method", Object.keys(RUNGE_KUTTA));
const work = callback("function");
const help = string("help");

export const defineScheme = checked("defineScheme", userScheme, [
  {
    ...options(
      {
        name: string("name"),
        summary: string("summary"),
        paper: string("paper"),
        meshes: string("meshes"),
        grids: listOf("grids", work),
        equations: listOf("equations", oneOf("equations", ["shallow-water", "advection", "linear", "vorticity"])),
        terms: listOf(
          "terms",
          oneOf("term", ["viscosity", "hyperviscosity", "forcing", "friction", "wind stress", "changing wind"]),
        ),
        options: kind("options", "an object of settings", isRecord),
      },
      { required: ["name"] },
    ),
    name: "definition",
  },
  callback("start"),
]);

export const choice = checked("choice", bareChoice, [
  help,
  listOf("choices", string("choice")),
  maybe(string("fallback")),
]);
export const fraction = checked("fraction", bareFraction, [help, maybe(number("fallback"))]);
export const integer = checked("integer", bareInteger, [
  help,
  number("min"),
  maybe(number("max")),
  maybe(number("fallback")),
]);
export const real = checked(
  "real",
  (help: string, min: number, max: number = Number.MAX_VALUE, fallback?: number): Option<number> =>
    between(min, max, parsed("X", help, parseNumber, fallback?.toString())),
  [help, number("min"), maybe(number("max")), maybe(number("fallback"))],
);
export const toggle = checked("toggle", bareToggle, [help]);

export const createModel = checked("createModel", bareCreateModel, [
  setup,
  parts(
    {
      location: oneOf("location", ["vertex", "face", "node"]),
      state: options({ arrays: work, restored: work, version: number("version") }, { required: ["arrays"] }),
      watch: holding("watch", "{ bounds, depths, positionOf }", "depths"),
      layers: holding("layers", "the layers of an atmosphere", "sigmas"),
      ...{ defaultStep: work, step: work, evaluations: work, patches: work, fields: work, sample: work, probe: work },
      ...{ mass: work, invariants: work, normalVelocity: work },
    },
    { required: ["location", "state", "defaultStep", "step", "patches", "fields", "sample"] },
  ),
]);
export const collocatedFlow = checked("collocatedFlow", bareCollocatedFlow, [
  setup,
  parts(
    {
      location: oneOf("location", ["vertex", "face", "node"]),
      h: array,
      velocity: listOf("velocity", array, 3),
      vorticity: work,
    },
    { required: ["location", "h", "velocity", "vorticity"] },
  ),
]);
export const voronoiModel = checked("voronoiModel", bareVoronoiModel, [
  setup,
  space,
  parts(
    { tendency: work, more: level, method, cflFactor: number("cflFactor"), version: number("version") },
    { required: ["tendency"] },
  ),
]);

export const rungeKutta = checked("rungeKutta", bareRungeKutta, [
  pool,
  parts({ state: level, tendency: work, method, propagate: work }, { required: ["state", "tendency"] }),
]);
export const leapfrog = checked("leapfrog", bareLeapfrog, [
  pool,
  parts(
    {
      ...{ before: level, now: level, next: level, advance: work },
      start: kind(
        "start",
        '"forward", "midpoint" or a function',
        (value) => typeof value === "function" || value === "forward" || value === "midpoint",
      ),
      restartEvery: bareInteger("the steps between fresh starts", 0),
      asselin: bareFraction("the filter's strength"),
      williams: bareFraction("its share on the middle level"),
    },
    { required: ["before", "now", "next", "advance"] },
  ),
]);

export const voronoiSpace = checked("voronoiSpace", bareVoronoiSpace, [setup, maybe(string("name"))]);
export const elementOperators = checked("elementOperators", bareElementOperators, [
  geometry,
  options({ radius: number("radius") }),
]);
export const sphericalHarmonics = checked(
  "sphericalHarmonics",
  (mesh: Mesh, given?: SphericalHarmonicsOptions): SphericalHarmonics =>
    new SphericalHarmonics(mesh, { radius: EARTH_RADIUS, ...given }),
  [geometry, options({ truncation: number("truncation"), radius: number("radius") })],
);
