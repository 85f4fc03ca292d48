/** Shapes advected once round the sphere in 12 days. Each starts at (270°, 0°). */
import { optional, parsed, positive } from "../base/options.js";
import { DAY, EARTH_RADIUS, parseAngle } from "../base/units.js";
import { arc, type Vec3 } from "../sphere/vector.js";
import type { Case, Flow } from "./case.js";
import { type EarthProblem, earthCase, TWELVE_DAY_SPEED } from "./earth.js";

const options = {
  radius: optional(positive(parsed("ANGLE", "the radius of the shape (default: a third of a radian)", parseAngle))),
};

/** `profile` takes the distance from the centre, as a share of the shape's radius. */
function advected(profile: (distance: number) => number, radius = 1 / 3): EarthProblem {
  const exact = (point: Vec3, time: number): Flow => {
    const turn = (TWELVE_DAY_SPEED * time) / EARTH_RADIUS;
    const distance = (1 / radius) * arc(point, [Math.sin(turn), -Math.cos(turn), 0]);
    const velocity: Vec3 = [-TWELVE_DAY_SPEED * point[1], TWELVE_DAY_SPEED * point[0], 0];
    return { h: distance < 1 ? profile(distance) : 0, velocity };
  };
  return { equations: "advection", duration: 12 * DAY, cascades: false, initial: (point) => exact(point, 0), exact };
}

export const williamson1: Case = earthCase(
  "williamson1",
  "a cosine bell advected round the sphere",
  options,
  ({ radius }) => advected((distance) => 500 * (1 + Math.cos(Math.PI * distance)), radius),
);

export const column: Case = earthCase("column", "a circular column advected round the sphere", options, ({ radius }) =>
  advected(() => 100, radius),
);
