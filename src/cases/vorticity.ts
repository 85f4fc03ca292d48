/** Cases of the barotropic vorticity equation. */
import { InputError } from "../base/errors.js";
import { integer, optional, parsed } from "../base/options.js";
import { DAY, DEGREE, EARTH_RADIUS, parseNumber } from "../base/units.js";
import { gauss, jacobiAll, jacobiDerivatives } from "../numerics/jacobi.js";
import { add, cross, eastNorth, scale, type Vec3 } from "../sphere/vector.js";
import type { Case, Flow } from "./case.js";
import { angles, earthCase, OMEGA } from "./earth.js";

/** The depth takes no part in the equation. */
const h = 1;

export const rossbyHaurwitz: Case = earthCase(
  "rossby-haurwitz",
  "a wave of the barotropic vorticity equation that keeps its shape",
  {
    l: integer("the wave's degree", 2, 200, 5),
    m: integer("its zonal wavenumber", 0, 200, 4),
    amplitude: optional(parsed("X", "its stream function over a²Ω (default: 2 / (l² + l - 2))", parseNumber)),
    mean: optional(parsed("X", "the mean flow's rotation over Ω (default: that which holds it still)", parseNumber)),
  },
  ({ l, m, amplitude, mean }) => {
    if (m > l) throw new InputError(`m must be at most l, which is ${l}, not ${m}`);
    const still = 2 / (l * (l + 1) - 2);
    const exact = wave(l, m, amplitude ?? still, mean ?? still);
    return { equations: "vorticity", duration: 14 * DAY, cascades: false, initial: (point) => exact(point, 0), exact };
  },
);

/**
 * The stream function is -a²Ω (mean sin φ + amplitude P(sin φ) cos^m φ cos mλ). The polynomial P is scaled to give the
 * wave the mean square that it has for l = m + 1, where P is sin φ.
 */
function wave(l: number, m: number, amplitude: number, mean: number): (point: Vec3, time: number) => Flow {
  const polynomial = (z: number): number => jacobiAll(l - m, m, m, z)[l - m];
  const { points, weights } = gauss(l + 2);
  const size = (f: (z: number) => number): number =>
    Math.sqrt(points.reduce((sum, z, k) => sum + weights[k] * (1 - z * z) ** m * f(z) ** 2, 0));
  const height = (amplitude * size((z) => z)) / size(polynomial);
  const speed = OMEGA * (mean - (2 * (1 + mean)) / (l * (l + 1)));
  return (point, time) => {
    const [x, y, z] = point;
    const [lon, cos] = [Math.atan2(y, x), Math.hypot(x, y)];
    const phase = m * (lon - speed * time);
    const [profile, zonal] = [height * polynomial(z), cos ** m * Math.cos(phase)];
    // The zonal factor is the real part of a power of x + iy, so its gradient needs no care at the poles.
    const across = m && m * cos ** (m - 1) * profile;
    const along = mean + height * jacobiDerivatives(l - m, m, m, z)[l - m] * zonal;
    const gradient: Vec3 = [across * Math.cos(phase - lon), -across * Math.sin(phase - lon), along];
    const velocity = scale(cross(gradient, point), EARTH_RADIUS * OMEGA);
    return { h, velocity, vorticity: OMEGA * (2 * mean * z + l * (l + 1) * profile * zonal) };
  };
}

/** The latitudes at which the wind steps up and down by turns, by how many m/s, and over what width. */
const ZONES = [-60, -25, 25, 60].map((latitude) => latitude * DEGREE);
const STEP = 40;
const WIDTH = 2.5 * DEGREE;
/** The ripples on each zone: how many, their width, and the vorticity of each, 1% of the largest absolute vorticity. */
const RIPPLES = 20;
const RIPPLE_WIDTH = 2 * WIDTH;
const RIPPLE = 0.01 * (2 * OMEGA * Math.sin(60 * DEGREE) + STEP / (2 * WIDTH * EARTH_RADIUS));

/** After Cheong, Kwon, Goo and Lee (2002), who give the profile only as a picture. */
export const shearZones: Case = earthCase(
  "shear-zones",
  "four shear zones that roll up, in the barotropic vorticity equation",
  {},
  () => ({ equations: "vorticity", duration: 10 * DAY, cascades: true, initial: rippledZones }),
);

function rippledZones(point: Vec3): Flow {
  const [lon, lat] = angles(point);
  const [cos, tan] = [Math.cos(lat), Math.tan(lat)];
  // The wind and its curl on the unit sphere.
  let [u, v, curl] = [0, 0, 0];
  for (const [zone, centre] of ZONES.entries()) {
    const [half, step] = [zone % 2 ? -STEP / 2 : STEP / 2, Math.tanh((lat - centre) / WIDTH)];
    u += half * step;
    curl -= (half * (1 - step * step)) / WIDTH;
    const y = (lat - centre) / RIPPLE_WIDTH;
    for (let m = 1; m <= RIPPLES && Math.abs(y) < 5.9; m++) {
      const peak = (EARTH_RADIUS * RIPPLE) / (2 / RIPPLE_WIDTH ** 2 + (m / Math.cos(centre)) ** 2);
      // Phases that grow as m² keep the ripples from adding up at one longitude.
      const [stream, phase] = [peak * Math.exp(-y * y), m * (lon + m + zone)];
      u += ((2 * y) / RIPPLE_WIDTH) * stream * Math.cos(phase);
      v -= (m / cos) * stream * Math.sin(phase);
      curl += ((4 * y * y - 2) / RIPPLE_WIDTH ** 2 - (m / cos) ** 2) * stream * Math.cos(phase);
    }
  }
  // What is left of the steps at a pole is 1e-9 m/s, which the tangent would magnify without bound.
  if (cos < 1e-3) return { h, velocity: [0, 0, 0], vorticity: 0 };
  const [east, north] = eastNorth(point);
  return { h, velocity: add(scale(east, u), scale(north, v)), vorticity: (curl + u * tan) / EARTH_RADIUS };
}
