/** Case 4 of Williamson et al. (1992): a low that a forcing carries east, unchanged, along a jet. */
import { choice } from "../base/options.js";
import { DAY, EARTH_RADIUS } from "../base/units.js";
import { add, cross, dot, scale, type Vec3 } from "../sphere/vector.js";
import type { Case, Flow } from "./case.js";
import { earthCase, GRAVITY, OMEGA } from "./earth.js";
import { balancedJet } from "./zonal.js";

const GEOPOTENTIAL = 1e5;
const SIGMA = 12.74244 ** 2;
/** The stream function at the centre, which starts at 105° W, 45° N. */
const PSI = (-0.03 * GEOPOTENTIAL) / (2 * OMEGA * Math.SQRT1_2);
const START = (-7 * Math.PI) / 12;
/** Where the cosine of the distance from the centre is less, the low is under 1e-20 of its depth, and is left out. */
const RIM = 0.55;

/** The stream function of the low, and its derivatives by `cosine` over the Earth's radius. */
function low(cosine: number): { psi: number; dPsi: number; d2Psi: number } {
  const inverse = 1 / (1 + cosine);
  const psi = PSI * Math.exp(-SIGMA * (1 - cosine) * inverse);
  const growth = 2 * SIGMA * inverse * inverse;
  const dPsi = (psi * growth) / EARTH_RADIUS;
  return { psi, dPsi, d2Psi: dPsi * (growth - 2 * inverse) };
}

/** The centre at any time. Schemes ask for many points at one time, so the last answer is kept. */
function track(speed: number): (time: number) => Vec3 {
  let [known, centre] = [Number.NaN, [0, 0, 0] as Vec3];
  return (time) => {
    if (time === known) return centre;
    const lon = START + (speed * time) / EARTH_RADIUS;
    [known, centre] = [time, [Math.SQRT1_2 * Math.cos(lon), Math.SQRT1_2 * Math.sin(lon), Math.SQRT1_2]];
    return centre;
  };
}

/** What the low and the jet leave over in the equations, in Cartesian form, which has no pole and needs no sines. */
function residual(point: Vec3, centre: Vec3, speed: number): Flow {
  const cosine = dot(point, centre);
  if (cosine < RIM) return { h: 0, velocity: [0, 0, 0] };
  const [x, y, z] = point;
  const { psi, dPsi, d2Psi } = low(cosine);
  // The jet's velocity is jet (-y, x, 0), and the low's is dPsi times round.
  const squared = x * x + y * y;
  const sine = 4 * z * z * squared;
  const cubed = sine * sine * sine;
  const common = 4 * speed * cubed * cubed * z;
  const radius = Math.sqrt(squared);
  const jet = common * z * radius;
  const jetByZ = radius > 0 ? (common * (14 * squared - 13 * z * z)) / radius : 0;
  const round = cross(point, centre);
  const northward = (dPsi * round[2]) / EARTH_RADIUS;
  const approach = ((jet - speed) * round[2]) / EARTH_RADIUS;

  const alongAxis = (2 * OMEGA * psi + (speed - jet) * dPsi * cosine) / EARTH_RADIUS;
  const alongCentre = (dPsi * (dPsi * cosine - (jet + speed) * z)) / EARTH_RADIUS;
  const upward = alongAxis * z + alongCentre * cosine;
  const [swirl, zonal] = [d2Psi * approach, jetByZ * northward];
  const heightByZ = 2 * OMEGA * psi - z * jet * (2 * OMEGA * EARTH_RADIUS + jet);
  return {
    h: (2 * OMEGA * z * EARTH_RADIUS * dPsi * approach + northward * heightByZ) / GRAVITY,
    velocity: [
      swirl * round[0] + alongCentre * centre[0] - upward * x - zonal * y,
      swirl * round[1] + alongCentre * centre[1] - upward * y + zonal * x,
      swirl * round[2] + alongCentre * centre[2] - upward * z + alongAxis,
    ],
  };
}

export const williamson4: Case = earthCase(
  "williamson4",
  "a forced low that travels along a jet",
  { speed: choice("the jet's greatest speed in m/s, which also sets the low's pace", ["20", "40"], "20") },
  (values) => {
    const speed = Number(values.speed);
    const profile = (lat: number): number => speed * Math.sin(2 * lat) ** 14;
    const jet = balancedJet(profile, [-Math.PI / 2, Math.PI / 2], { southern: GEOPOTENTIAL / GRAVITY });
    const centreAt = track(speed);
    const exact = (point: Vec3, time: number): Flow => {
      const [flow, centre] = [jet(point), centreAt(time)];
      const cosine = dot(point, centre);
      if (cosine < RIM) return flow;
      const { psi, dPsi } = low(cosine);
      return {
        h: flow.h + (2 * OMEGA * point[2] * psi) / GRAVITY,
        velocity: add(flow.velocity, scale(cross(point, centre), dPsi)),
      };
    };
    return {
      duration: 5 * DAY,
      cascades: false,
      initial: (point) => exact(point, 0),
      exact,
      forcing: (point, time) => residual(point, centreAt(time), speed),
    };
  },
);
