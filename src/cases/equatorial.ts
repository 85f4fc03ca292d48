/** Waves that the equator traps. On the plane, the units make g, the depth and β all 1. */
import { InputError } from "../base/errors.js";
import { optional, parsed, refined } from "../base/options.js";
import { DAY, EARTH_RADIUS, parseNumber } from "../base/units.js";
import { add, eastNorth, scale, type Vec3 } from "../sphere/vector.js";
import { type Case, defineCase, type Flow } from "./case.js";
import { angles, earthCase, GRAVITY, OMEGA } from "./earth.js";
import { atSea, checkSpan, onPlane, planeOptions, seaOptions } from "./ocean.js";

function kelvin([x, y]: Vec3, time: number): Flow {
  const rise = Math.exp(-(y * y + (x + 5 - time) ** 2) / 2);
  return { h: 1 + rise, velocity: [rise, 0, 0] };
}

export const kelvinWave: Case = defineCase(
  "kelvin-wave",
  "a linear wave that runs east along the equator",
  { ...seaOptions("linear"), ...planeOptions(0, 1) },
  (values, domain) => {
    checkSpan("kelvin-wave", [-10, 10, -5, 5], domain);
    const holds = values.equations === "linear" && values.beta === 1 && !(values.friction || values.f0);
    const initial = (point: Vec3): Flow => kelvin(point, 0);
    const exact = holds ? kelvin : undefined;
    return atSea(onPlane({ gravity: 1, depth: 1, duration: 5, initial, exact }, values), values);
  },
);

const B = 0.394;
const A = 0.771 * B * B;

/** The soliton of Boyd (1980), to lowest order in its amplitude. */
function soliton([x, y]: Vec3, amplitude = A): Flow {
  const size = (amplitude * Math.exp((-y * y) / 2)) / Math.cosh(B * x) ** 2;
  return {
    h: 1 + (size * (6 * y * y + 3)) / 4,
    velocity: [(size * (6 * y * y - 9)) / 4, -4 * B * y * size * Math.tanh(B * x), 0],
  };
}

export const rossbySoliton: Case = defineCase(
  "rossby-soliton",
  "a pair of highs that drifts west along the equator and keeps its shape",
  { ...seaOptions("nonlinear"), ...planeOptions(0, 1) },
  (values, domain) => {
    checkSpan("rossby-soliton", [-24, 24, -8, 8], domain);
    const initial = (point: Vec3): Flow => soliton(point);
    return atSea(onPlane({ gravity: 1, depth: 1, duration: 40, initial }, values), values);
  },
);

/** Layton, Christara and Jackson give no radius, but say that their 24 units of time are 41 days. */
const EARTH_UNITS = (2 * OMEGA * 41 * DAY) / 24;

/** On a smaller sphere the soliton would reach the poles, where its wind has no one direction. */
const LEAST_UNITS = 5;

const radiusOption = optional(
  refined(parsed("X", "the Earth's radius in the soliton's units (default: 21.5)", parseNumber), (value, name) => {
    if (value < LEAST_UNITS) throw new InputError(`${name} must be ${LEAST_UNITS} or more, not ${value}`);
    return value;
  }),
);

export const equatorialSoliton: Case = earthCase(
  "equatorial-soliton",
  "the Rossby soliton on the sphere, for 24 of its units of time",
  { radius: radiusOption },
  ({ radius = EARTH_UNITS }) => {
    const time = radius / (2 * OMEGA);
    const speed = EARTH_RADIUS / (radius * time);
    const initial = (point: Vec3): Flow => {
      const [lon, lat] = angles([-point[0], -point[1], point[2]]);
      const { h, velocity } = soliton([radius * lon, radius * lat, 0], 0.12);
      const [east, north] = eastNorth(point);
      const wind = add(scale(east, velocity[0]), scale(north, velocity[1]));
      return { h: (h * speed * speed) / GRAVITY, velocity: scale(wind, speed) };
    };
    return { duration: 24 * time, cascades: false, initial };
  },
);
