/** The manufactured solution of Layton, Christara and Jackson, which they give without a mean depth or its forcing. */
import { InputError } from "../base/errors.js";
import { parsed, refined } from "../base/options.js";
import { EARTH_RADIUS, parseNumber } from "../base/units.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Case, Flow } from "./case.js";
import { earthCase, GRAVITY, OMEGA } from "./earth.js";

/** In m, m/s and s. */
const HEIGHT = 50;
const SPEED = 1.5;
const GROWTH_TIME = 12000;
/** The sharpness of the hump, of the dip and of the jets, and how far each jet is from the centre, in radians. */
const [HUMP, DIP, JET] = [10, 60, 25];
const APART = Math.PI / 10;
/** Where the cosine of the distance from the centre, (180°, 0°), is less, the hump is under 2 nm, and is left out. */
const RIM = 0.02;

/** A quantity, and its derivatives in time, longitude and latitude. */
type Varying = readonly [value: number, byTime: number, byLon: number, byLat: number];

/** The rise of the surface, and the eastward and northward wind. */
function partsAt([px, py, pz]: Vec3, time: number): Varying[] {
  const [x, y] = [Math.atan(py / px), Math.asin(pz)];
  const squared = x * x + y * y;
  const [hump, dip] = [HEIGHT * Math.exp(-HUMP * squared), HEIGHT * Math.exp(-DIP * squared)];
  const deepening = Math.log1p(time / GROWTH_TIME);
  const gradientOverR = 2 * (DIP * deepening * dip - HUMP * hump);
  const waiting = Math.exp(-time / GROWTH_TIME);
  const envelope = SPEED * Math.exp(-JET * (squared + APART * APART));
  // Two Gaussians of opposite signs, to either side of the centre along one axis.
  const jets = (along: number, isZonal: boolean): Varying => {
    const lean = Math.exp(2 * JET * APART * along);
    const shape = envelope * (lean - 1 / lean);
    const value = (1 - waiting) * shape;
    const shear = (1 - waiting) * 2 * JET * APART * envelope * (lean + 1 / lean);
    const [byLon, byLat] = [-2 * JET * x * value, -2 * JET * y * value];
    return [value, (waiting * shape) / GROWTH_TIME, isZonal ? byLon + shear : byLon, isZonal ? byLat : byLat + shear];
  };
  return [
    [hump - deepening * dip, -dip / (GROWTH_TIME + time), gradientOverR * x, gradientOverR * y],
    jets(x, true),
    jets(y, false),
  ];
}

function cartesian([x, y, z]: Vec3, u: number, v: number): Vec3 {
  const cos = Math.sqrt(x * x + y * y);
  return [(-u * y - v * z * x) / cos, (u * x - v * z * y) / cos, v * cos];
}

function exact(point: Vec3, time: number, depth: number): Flow {
  if (-point[0] < RIM) return { h: depth, velocity: [0, 0, 0] };
  const [h, u, v] = partsAt(point, time);
  return { h: depth + h[0], velocity: cartesian(point, u[0], v[0]) };
}

/** What the solution leaves over in the shallow-water equations. */
function residual(point: Vec3, time: number, depth: number): Flow {
  if (-point[0] < RIM) return { h: 0, velocity: [0, 0, 0] };
  const [h, u, v] = partsAt(point, time);
  const sin = point[2];
  const parallel = EARTH_RADIUS * Math.sqrt(1 - sin * sin);
  const following = (f: Varying): number => f[1] + (u[0] * f[2]) / parallel + (v[0] * f[3]) / EARTH_RADIUS;
  const turning = sin * (2 * OMEGA + u[0] / parallel);
  const divergence = (u[2] - v[0] * sin) / parallel + v[3] / EARTH_RADIUS;
  const east = following(u) - turning * v[0] + (GRAVITY * h[2]) / parallel;
  const north = following(v) + turning * u[0] + (GRAVITY * h[3]) / EARTH_RADIUS;
  return { h: following(h) + (depth + h[0]) * divergence, velocity: cartesian(point, east, north) };
}

const meanDepth = refined(parsed("METRES", "the depth far from the hump", parseNumber, "1000"), (value, name) => {
  if (value < HEIGHT) throw new InputError(`${name} must be ${HEIGHT} or more, or the dip runs dry, not ${value}`);
  return value;
});

export const manufactured: Case = earthCase(
  "manufactured",
  "a forced hump on the equator, from whose middle the water drains",
  { depth: meanDepth },
  ({ depth }) => ({
    duration: 60000,
    cascades: false,
    initial: (point) => exact(point, 0, depth),
    exact: (point, time) => exact(point, time, depth),
    forcing: (point, time) => residual(point, time, depth),
  }),
);
