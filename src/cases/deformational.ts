/**
 * The deformational flows of Nair and Lauritzen (2010), as Lauritzen et al. (2012) pose them. In a frame that turns
 * once in the period T, the wind is a fixed pattern times cos(πt/T), so what it draws out it gathers again at T.
 */
import { choice, toggle } from "../base/options.js";
import { DAY, EARTH_RADIUS } from "../base/units.js";
import { arc, dot, fromLonLat, type Vec3 } from "../sphere/vector.js";
import type { Case } from "./case.js";
import { angles, earthCase, TWELVE_DAY_SPEED } from "./earth.js";

const PERIOD = 12 * DAY;
const CENTRES = [fromLonLat(150, 0), fromLonLat(210, 0)];
/** Of a bell or a cylinder, in radians. */
const RADIUS = 1 / 2;
const BACKGROUND = 0.1;

const SHAPES = {
  hills: (point: Vec3): number => CENTRES.reduce((h, centre) => h + 0.95 * Math.exp(10 * (dot(point, centre) - 1)), 0),
  bells(point: Vec3): number {
    const distance = Math.min(...CENTRES.map((centre) => arc(point, centre)), RADIUS);
    return BACKGROUND + 0.45 * (1 + Math.cos((Math.PI * distance) / RADIUS));
  },
  /** The first slot opens to the north, and the second to the south. */
  cylinders(point: Vec3): number {
    const which = CENTRES.findIndex((centre) => arc(point, centre) <= RADIUS);
    if (which < 0) return BACKGROUND;
    const [lon, lat] = angles(point);
    const inSlot = Math.abs(lon - angles(CENTRES[which])[0]) < RADIUS / 6 && (which ? -lat : lat) >= (-5 * RADIUS) / 12;
    return inSlot ? BACKGROUND : 1;
  },
};

/** The wind in Cartesian form. Its sines and cosines depend on time alone, and are kept from one point to the next. */
function windOf(divergent: boolean): (point: Vec3, time: number) => Vec3 {
  const frame = { time: Number.NaN, cos: 0, sin: 0, speed: 0 };
  return (point, time) => {
    if (time !== frame.time) {
      const angle = (2 * Math.PI * time) / PERIOD;
      frame.time = time;
      frame.cos = Math.cos(angle);
      frame.sin = Math.sin(angle);
      frame.speed = (EARTH_RADIUS / PERIOD) * Math.cos(angle / 2);
    }
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const { cos, sin, speed } = frame;
    // cos λ' cos φ and sin λ' cos φ.
    const xTurned = cos * x + sin * y;
    const yTurned = cos * y - sin * x;
    if (!divergent) {
      const size = 20 * speed * yTurned;
      return [-TWELVE_DAY_SPEED * y - size * z * cos, TWELVE_DAY_SPEED * x - size * z * sin, size * xTurned];
    }
    const cosLat = Math.sqrt(x * x + y * y);
    // u and v, each over cos φ.
    const east = TWELVE_DAY_SPEED - 5 * speed * (cosLat - xTurned) * z * cosLat;
    const north = 2.5 * speed * yTurned * cosLat;
    return [-east * y - north * z * x, east * x - north * z * y, north * cosLat * cosLat];
  };
}

const options = {
  shape: choice("Gaussian hills, cosine bells or slotted cylinders", ["hills", "bells", "cylinders"], "hills"),
  divergent: toggle("use the wind that has divergence"),
};

export const deformational: Case = earthCase(
  "deformational",
  "two shapes drawn into filaments and gathered again",
  options,
  ({ shape, divergent }) => {
    const wind = windOf(divergent);
    return {
      equations: "advection",
      duration: PERIOD,
      cascades: false,
      wind,
      initial: (point) => ({ h: SHAPES[shape](point), velocity: wind(point, 0) }),
      exact: (point, time) => ({ h: SHAPES[shape](point), velocity: wind(point, time) }),
      exactEvery: PERIOD,
    };
  },
);
