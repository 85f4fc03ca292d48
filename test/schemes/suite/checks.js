/** What is measured of every scheme. Each check gives an error, of which bounds.js holds the most that is allowed. */

import { cases } from "../../../dist/cases/cases.js";
import { faceCentres } from "../../../dist/mesh/geometry.js";
import { rotate } from "../../../dist/mesh/stretch.js";
import { makeGrid } from "../../../dist/pipeline/make-grid.js";
import { ThreadPool } from "../../../dist/runtime/thread-pool.js";
import { diagnose } from "../../../dist/simulation/diagnostics.js";
import { dot, norm, pointAt, scale, subtract } from "../../../dist/sphere/vector.js";
import { pulseInChannel } from "../../support/channel.js";
import { gridOf } from "../../support/schemes.js";
import { GRAVITY, polarRipples, RADIUS, ripples, solidRotation, spinUp, tilted, tracer } from "./problems.js";

const SIZE = 16;
const [STEPS, DT] = [12, 300];

/** A scheme with one of its configurations in bounds.js, as the checks take it. */
export async function subjectOf(scheme, { grid, set = {} }) {
  return { scheme, set, mesh: await (grid ? makeGrid(...grid) : gridOf(scheme.name, SIZE)) };
}

/** The subject's model of `problem` after some steps. */
export async function advance({ scheme, mesh, set }, problem, { steps = STEPS, dt = DT, ...more } = {}) {
  const setup = { mesh, problem, viscosity: 0, hyperviscosity: 0, pool: more.pool ?? new ThreadPool(1), ...more };
  const model = await scheme.start(setup, set);
  for (let step = 0; step < steps; step++) {
    const failure = model.step(step, dt);
    if (failure) throw new Error(`step ${step} of ${scheme.name} failed: ${JSON.stringify(failure)}`);
  }
  return model;
}

async function errorsOf(subject, problem, more) {
  return diagnose(await advance(subject, problem, more), problem, STEPS * DT).errors;
}

/** The integral of a function of the depth and the velocity, by the model's own quadrature. */
function integral(model, integrand) {
  let sum = 0;
  for (const { weights, h, velocity } of model.patches()) {
    for (let i = 0; i < weights.length; i++) sum += weights[i] * integrand(h[i], pointAt(velocity, i));
  }
  return sum;
}

/** The relative error of the rate, in 1/s, at which a term slows a solid rotation in the first seconds. */
async function decayError(subject, rate, { terms, ...coefficients }) {
  const [problem, clock] = [solidRotation(subject.scheme), { steps: 4, dt: 2 }];
  const energyOf = (model) => integral(model, (_, velocity) => dot(velocity, velocity));
  const plain = energyOf(await advance(subject, problem, clock));
  const slowed = energyOf(await advance(subject, { ...problem, ...terms?.(problem) }, { ...clock, ...coefficients }));
  // So small a loss is known to five digits.
  return Math.max(1e-5, Math.abs(Math.log(plain / slowed) / (2 * rate * clock.steps * clock.dt) - 1));
}

/** The value that turns each kind of filter off. */
export function filtersOf({ options }) {
  const takes = (key, value) => {
    try {
      options[key].read(value, key);
      return true;
    } catch {
      return false;
    }
  };
  const kinds = ["filter", "penalty", "asselin", "damping"].filter((key) => key in options);
  return kinds.flatMap((key) => ["0", "off"].filter((value) => takes(key, value)).map((value) => [key, value]));
}

/** The e-folding time, in days, of the energy of ripples under one filter alone, at its default strength. */
async function dampingTime(subject, key, off) {
  const { scheme } = subject;
  // A filter that is only on or off is a polar filter, which spares the longest 20 zonal waves.
  const [problem, mesh, steps] =
    off === "off" ? [polarRipples(), await gridOf(scheme.name, 32), 1] : [ripples(), subject.mesh, 2 * STEPS];
  const energyWithout = async (filters) => {
    const often = "filter-every" in scheme.options && { "filter-every": 6 };
    const set = { ...subject.set, ...often, ...Object.fromEntries(filters) };
    const model = await advance({ scheme, mesh, set }, problem, { steps });
    return integral(model, (h, velocity) => GRAVITY * (h - 3000) ** 2 + h * dot(velocity, velocity));
  };
  const filters = filtersOf(scheme);
  const loss = Math.log((await energyWithout(filters)) / (await energyWithout(filters.filter(([one]) => one !== key))));
  return (steps * DT) / 86400 / Math.max(loss, 0);
}

/** The largest relative error of the interpolant of a solid rotation, on a rotated grid: in its faces and at the poles. */
async function interpolationError(subject) {
  const mesh = rotate(subject.mesh, { lon: 40, lat: 50, roll: 20 });
  const problem = solidRotation(subject.scheme);
  const points = faceCentres(mesh).filter((_, k) => Math.floor(k / 3) % 7 === 0);
  const ownPoles = rotate({ ...mesh, ...POLES }, { lon: 40, lat: 50, roll: 20 }).vertices;
  const places = Float64Array.of(...points, ...(subject.scheme.regional ? [] : [...POLES.vertices, ...ownPoles]));
  const { h, velocity } = (await advance({ ...subject, mesh }, problem, { steps: 0 })).sample(places);
  const flows = Array.from(h, (_, i) => problem.initial(pointAt(places, i)));
  const speed = Math.max(...flows.map((flow) => norm(flow.velocity)));
  const errorAt = (flow, i) => [
    Math.abs(h[i] / flow.h - 1),
    norm(subtract(pointAt(velocity, i), flow.velocity)) / speed,
  ];
  return Math.max(...flows.flatMap(errorAt));
}

const POLES = { vertices: Float64Array.of(0, 0, 1, 0, 0, -1), nodes: undefined };

const TERMS = {
  forcing: async (subject) => {
    const { h, velocity } = await errorsOf(subject, spinUp());
    return Math.max(h.l2, velocity.l2);
  },
  viscosity: (subject) => decayError(subject, 2e7 / RADIUS ** 2, { viscosity: 1e7 }),
  hyperviscosity: (subject) => decayError(subject, 4e17 / RADIUS ** 4, { hyperviscosity: 1e17 }),
  friction: (subject) => decayError(subject, 1e-6, { terms: () => ({ friction: 1e-6 }) }),
  "wind stress": (subject) => {
    const against = ({ h, velocity }) => scale(velocity, -1e-6 * h);
    return decayError(subject, 1e-6, { terms: ({ initial }) => ({ stress: (point) => against(initial(point)) }) });
  },
  "quadratic friction": async (subject) => {
    const start = await advance(subject, solidRotation(subject.scheme), { steps: 0 });
    const rate = integral(start, (h, u) => (1e-4 * norm(u) ** 3) / h) / integral(start, (_, u) => dot(u, u));
    return decayError(subject, rate, { terms: () => ({ drag: 1e-4 }) });
  },
  // What is left of a pulse that has run out of a channel.
  "open boundaries": async ({ scheme }) => {
    const { mesh, problem, height } = pulseInChannel();
    const model = await advance({ scheme, mesh, set: scheme.defaults(problem) }, problem, { steps: 450, dt: 0.02 });
    return Math.max(...model.fields().h.map((h) => Math.abs(h - 1))) / height;
  },
  "wetting and drying": async ({ scheme }) => {
    const problem = cases.find(({ name }) => name === "thacker").pose({});
    const mesh = await makeGrid("box", { nx: 16, extent: "-2,2,-2,2", order: 1 });
    const model = await advance({ scheme, mesh, set: scheme.defaults(problem) }, problem, { steps: 50, dt: 0.01 });
    return diagnose(model, problem, 0.5).errors.h.l2;
  },
  "changing wind": async (subject) => (await errorsOf(subject, tracer(1e-4))).h.l2,
};

const EQUATIONS = {
  advection: { advection: async (subject) => (await errorsOf(subject, tracer())).h.l2 },
  vorticity: { vorticity: async (subject) => (await errorsOf(subject, tilted("rossby-haurwitz"))).velocity.l2 },
  "shallow-water": {
    coriolis: async (subject) => (await errorsOf(subject, tilted("williamson2"))).velocity.l2,
    orography: async (subject) => (await errorsOf(subject, tilted("unsteady-rotation"))).velocity.l2,
    "lake at rest": async (subject) => {
      const viscosity = subject.scheme.terms.includes("viscosity") ? 1e6 : 0;
      const { h, velocity } = await errorsOf(subject, tilted("lake-at-rest"), { viscosity });
      return Math.max(h.linf, velocity.linf / 100);
    },
  },
};

/** By name, the checks of all that a scheme declares: its equations, its terms and its filters. */
export function checksOf(scheme) {
  const unchecked = (term) => () => Promise.reject(new Error(`checks.js has no check of the term "${term}"`));
  return {
    interpolation: interpolationError,
    ...Object.assign({}, ...scheme.equations.map((kind) => EQUATIONS[kind])),
    ...Object.fromEntries(scheme.terms.map((term) => [term, TERMS[term] ?? unchecked(term)])),
    ...Object.fromEntries(filtersOf(scheme).map(([key, off]) => [key, (subject) => dampingTime(subject, key, off)])),
  };
}

/** Errors below this are rounding. */
const ROUNDING = 1e-11;

/** The bound for a measured error: a fifth above it, to two digits. */
export const boundFor = (error) => Math.max(ROUNDING, Number((1.2 * error).toPrecision(2)));
