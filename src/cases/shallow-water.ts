/** A user's own case of shallow water on a sphere, from functions of longitude and latitude. */
import { checkPositive, InputError, thrownBy } from "../base/errors.js";
import { DAY, EARTH_RADIUS } from "../base/units.js";
import { add, cross, fromLonLat, norm, scale, toLonLat, type Vec3 } from "../sphere/vector.js";
import type { Case, Flow, Similarity } from "./case.js";
import { type EarthProblem, earthCase, GRAVITY, OMEGA } from "./earth.js";
import { probePoints } from "./signature.js";

/** The depth in metres, and the eastward and northward velocity in m/s. */
export interface ShallowWaterFlow {
  readonly h: number;
  readonly u: number;
  readonly v: number;
}

export interface Planet {
  /** In metres. */
  readonly radius: number;
  /** In m/s². */
  readonly gravity: number;
  /** The rate of rotation about the north pole, in 1/s. It may be 0 or negative. */
  readonly omega: number;
}

/** Longitudes, from 0 to 360, and latitudes are in degrees. Each function gives the same whenever it is asked. */
export interface ShallowWaterCaseOptions {
  readonly name: string;
  readonly summary?: string;
  /** The usual length of a run, in days of 86,400 s. */
  readonly days: number;
  initial(lon: number, lat: number): ShallowWaterFlow;
  /** The height in metres of the bottom, so that the free surface is at h plus this. */
  orography?(lon: number, lat: number): number;
  exact?(lon: number, lat: number, seconds: number): ShallowWaterFlow;
  /** What is added to the tendencies of h, u and v. */
  forcing?(lon: number, lat: number, seconds: number): ShallowWaterFlow;
  /** What is left out is the Earth's. */
  readonly planet?: Partial<Planet>;
  /** Whether the flow makes ever finer scales, which schemes then damp. By default it does, unless it has `exact`. */
  readonly cascades?: boolean;
}

/** The speed of gravity waves, in m/s, in the flows for which the schemes' defaults were chosen. */
const USUAL_WAVE_SPEED = 240;

export function shallowWaterCase(options: ShallowWaterCaseOptions): Case {
  const { name, summary = "a case of shallow water", days, cascades = !options.exact } = options;
  const { radius = EARTH_RADIUS, gravity = GRAVITY, omega = OMEGA } = options.planet ?? {};
  checkName("a case", name);
  checkPositive("days", days);
  checkPositive("planet.radius", radius);
  checkPositive("planet.gravity", gravity);
  if (!Number.isFinite(omega)) throw new InputError(`planet.omega must be a number, not ${omega}`);

  const initial = flowOf(options, "initial");
  const problem: EarthProblem = {
    radius,
    gravity,
    omega: [0, 0, omega],
    duration: days * DAY,
    cascades,
    initial: (point) => initial(point),
    ...(options.orography && { orography: (point) => orographyAt(options, point) }),
    exact: options.exact && flowOf(options, "exact"),
    forcing: options.forcing && flowOf(options, "forcing"),
  };
  const isEarth = radius === EARTH_RADIUS && gravity === GRAVITY && omega === OMEGA;
  return earthCase(name, summary, {}, () => ({
    ...problem,
    similarity: isEarth ? undefined : similarityOf({ radius, gravity, omega }, initial),
  }));
}

/** A name goes into files' names and lists of schemes. */
export function checkName(kind: string, name: string): void {
  if (/^[\p{L}\p{N}][\p{L}\p{N} ._+-]*$/u.test(name)) return;
  throw new InputError(
    `the name of ${kind} has letters, digits, spaces and . _ + - only, such as "my-jet", and not ${JSON.stringify(name)}`,
  );
}

function similarityOf({ radius, gravity, omega }: Planet, initial: (point: Vec3) => Flow): Similarity {
  const fastest = probePoints()
    .map((point) => initial(point))
    .reduce((most, { h, velocity }) => Math.max(most, Math.sqrt(gravity * Math.abs(h)), norm(velocity)), 0);
  const [length, speed] = [radius / EARTH_RADIUS, fastest / USUAL_WAVE_SPEED];
  return { length, speed, time: Math.min(length / speed, OMEGA / Math.abs(omega)) };
}

type Key = "initial" | "orography" | "exact" | "forcing";

function callOf({ name }: ShallowWaterCaseOptions, key: Key, values: readonly number[]): string {
  return `${key}(${values.map((value) => Number(value.toPrecision(6))).join(", ")}) of the case ${name}`;
}

function call(options: ShallowWaterCaseOptions, key: Key, values: readonly number[]): unknown {
  try {
    return (options[key] as (...values: number[]) => unknown)(...values);
  } catch (error) {
    throw thrownBy(callOf(options, key, values), error);
  }
}

function shown(value: unknown): string {
  if (value instanceof Promise) {
    value.catch(() => {});
    return "a promise";
  }
  if (Array.isArray(value)) return "a list";
  return typeof value === "string" ? `the text "${value}"` : value instanceof Object ? "an object" : String(value);
}

function orographyAt(options: ShallowWaterCaseOptions, point: Vec3): number {
  const values = toLonLat(point);
  const height = call(options, "orography", values);
  if (Number.isFinite(height)) return height as number;
  throw new InputError(`${callOf(options, "orography", values)} gave ${shown(height)}. It must give a number`);
}

function flowOf(options: ShallowWaterCaseOptions, key: Key): (point: Vec3, time?: number) => Flow {
  return (point, time) => {
    const [lon, lat] = toLonLat(point);
    const values = time === undefined ? [lon, lat] : [lon, lat, time];
    const flow = call(options, key, values) as ShallowWaterFlow;
    if (!(Number.isFinite(flow?.h) && Number.isFinite(flow.u) && Number.isFinite(flow.v))) {
      const wrong = (["h", "u", "v"] as const).find((part) => !Number.isFinite(flow?.[part])) ?? "h";
      const found = shown(flow) === "an object" ? `${wrong} = ${shown(flow[wrong])}` : shown(flow);
      throw new InputError(`${callOf(options, key, values)} gave ${found}. It must give { h, u, v }, each a number`);
    }
    const east = fromLonLat(lon + 90, 0);
    return { h: flow.h, velocity: add(scale(east, flow.u), scale(cross(point, east), flow.v)) };
  };
}
