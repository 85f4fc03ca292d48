/** The options of a run, for the command line and the library alike. They stand apart so that help loads no model. */
import { integer, optional, parsed, positive, text } from "../base/options.js";
import { parseAngle, parseNumber, parseTime } from "../base/units.js";

/** The fields that follow from a run's flow. */
export const DERIVED_NAMES = ["divergence", "potential_vorticity", "error", "wind_error"] as const;
export type DerivedName = (typeof DERIVED_NAMES)[number];
export const isDerived = (name: string): name is DerivedName => DERIVED_NAMES.includes(name as DerivedName);

/** What a run file may hold on request. */
export const DERIVABLE = [...DERIVED_NAMES, "spectrum"] as const;
export type Derivable = (typeof DERIVABLE)[number];

/** For a command that reads a run of a user's own case or scheme. */
export const moduleOptions = {
  case: optional(text("MODULE", "the module of the run's case, if it is your own")),
  scheme: optional(text("MODULE", "the module of the run's scheme, if it is your own")),
};

/** What a resumed run may be told. All else is fixed in its file. */
export const durationOptions = {
  days: optional(parsed("D", "when to end, in days from the start (default: the case's own length)", parseNumber)),
  until: optional(parsed("TIME", "the same as a time, such as 6h", parseTime)),
  threads: optional(
    integer("threads to use; results do not depend on it (default: the cores, or 1 in each MPI rank)", 1, 1024),
  ),
};

export const runOptions = {
  case: optional(text("CASE", "the case to solve: see orbmesh list cases, or give a module such as ./jet.js")),
  scheme: optional(
    text(
      "SCHEME",
      "the method: see orbmesh list schemes, or give a module (default: by the mesh, spectral, trisk or dg)",
    ),
  ),
  dt: optional(positive(parsed("SECONDS", "the time step (default: a stable one)", parseTime))),
  alpha: optional(parsed("ANGLE", "the tilt of the case, in radians or such as pi/2-0.05 or 45deg", parseAngle)),
  viscosity: optional(parsed("M2/S", "the viscosity", parseNumber)),
  hyperviscosity: optional(parsed("M4/S", "the coefficient of fourth-order diffusion", parseNumber)),
  orography: optional(text("FIELD", "take the height of the land from this field of the mesh")),
  depth: optional(text("FIELD", "take the depth of the sea from this field of the mesh")),
  every: optional(positive(parsed("TIME", "the time between outputs (default 1d)", parseTime))),
  gaugeEvery: optional(
    positive(parsed("TIME", "the time between the gauges' readings (default: 1/1000 of the run)", parseTime)),
  ),
};
