/** What the cases on the sphere share: the constants of Williamson et al. (1992), and a tilt of the whole problem. */
import { type Option, type Options, parsed, type Values } from "../base/options.js";
import { DAY, EARTH_RADIUS, parseAngle } from "../base/units.js";
import { dot, type Vec3 } from "../sphere/vector.js";
import { type Case, defineCase, type Flow, type Problem } from "./case.js";

export const GRAVITY = 9.80616;
export const OMEGA = 7.292e-5;
/** The speed at the equator of a rotation that takes 12 days. */
export const TWELVE_DAY_SPEED: number = (2 * Math.PI * EARTH_RADIUS) / (12 * DAY);

export type EarthProblem = Pick<Problem, "duration" | "cascades" | "initial"> & Partial<Omit<Problem, "coriolis">>;

/** Shallow water on the rotating Earth, with no mountains, unless `parts` says otherwise. */
export function onEarth(parts: EarthProblem): Problem {
  const { omega = [0, 0, OMEGA] } = parts;
  return {
    surface: "sphere",
    equations: "shallow-water",
    global: true,
    radius: EARTH_RADIUS,
    gravity: GRAVITY,
    omega,
    orography: () => 0,
    coriolis: (point) => 2 * dot(omega, point),
    ...parts,
  };
}

const alphaOption: Option<number> = parsed("ANGLE", "tilt of the whole case from the grid's axis", parseAngle, "0");

/** A case on the Earth. Each takes `alpha`. */
export function earthCase<S extends Options>(
  name: string,
  summary: string,
  options: S,
  pose: (values: Values<S>) => EarthProblem,
): Case {
  return defineCase(name, summary, { alpha: alphaOption, ...options }, (values) =>
    tilted(onEarth(pose(values)), values.alpha as number),
  );
}

/** `problem` with its north pole moved by `alpha` towards longitude 180, as in Williamson et al. (1992). */
function tilted(problem: Problem, alpha: number): Problem {
  if (alpha === 0) return problem;
  const [sin, cos] = [Math.sin(alpha), Math.cos(alpha)];
  const outward = ([x, y, z]: Vec3): Vec3 => [cos * x - sin * z, y, sin * x + cos * z];
  const inward = ([x, y, z]: Vec3): Vec3 => [cos * x + sin * z, y, cos * z - sin * x];
  const turned = (flow: Flow): Flow => ({ ...flow, velocity: outward(flow.velocity) });
  const { exact, forcing, wind, atmosphere } = problem;
  return {
    ...problem,
    omega: outward(problem.omega),
    initial: (point) => turned(problem.initial(inward(point))),
    orography: (point) => problem.orography(inward(point)),
    coriolis: (point) => problem.coriolis(inward(point)),
    forcing: forcing && ((point, time) => turned(forcing(inward(point), time))),
    wind: wind && ((point, time) => outward(wind(inward(point), time))),
    exact: exact && ((point, time) => turned(exact(inward(point), time))),
    atmosphere: atmosphere && {
      ...atmosphere,
      initial(point, sigma) {
        const { temperature, velocity } = atmosphere.initial(inward(point), sigma);
        return { temperature, velocity: outward(velocity) };
      },
    },
  };
}

/** Longitude in (-π, π] and latitude, in radians. */
export function angles([x, y, z]: Vec3): [number, number] {
  return [Math.atan2(y, x), Math.atan2(z, Math.sqrt(x * x + y * y))];
}
