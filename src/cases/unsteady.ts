/**
 * The unsteady exact solutions of Läuter, Handorf and Dethloff (2005). Each is a zonal flow about an axis that is fixed
 * among the stars, so the turning Earth sees it travel west once a day. The orography stands in for the centrifugal
 * potential, which the shallow-water equations leave out.
 */
import { DAY, DEGREE, EARTH_RADIUS } from "../base/units.js";
import { add, cross, dot, scale, subtract, type Vec3 } from "../sphere/vector.js";
import type { Case, Flow } from "./case.js";
import { type EarthProblem, earthCase, GRAVITY, OMEGA, TWELVE_DAY_SPEED } from "./earth.js";
import { galewskySteady } from "./galewsky.js";

/** The velocity of the Earth's surface is this times the position. */
const ROTATION: Vec3 = [0, 0, EARTH_RADIUS * OMEGA];
/** The paper's k₁, as a depth. */
const DEPTH = 133681 / GRAVITY;

/** How far the surface of a fluid falls from its equator when it turns as a solid with this velocity vector. */
function drop(rotation: Vec3, point: Vec3): number {
  return dot(rotation, point) ** 2 / (2 * GRAVITY);
}

function turned([x, y, z]: Vec3, sin: number, cos: number): Vec3 {
  return [cos * x - sin * y, sin * x + cos * y, z];
}

function westward(initial: (point: Vec3) => Flow, cascades: boolean): EarthProblem {
  const exact = (point: Vec3, time: number): Flow => {
    const [sin, cos] = [Math.sin(OMEGA * time), Math.cos(OMEGA * time)];
    const { h, velocity } = initial(turned(point, sin, cos));
    return { h, velocity: turned(velocity, -sin, cos) };
  };
  return { duration: 5 * DAY, cascades, orography: (point) => drop(ROTATION, point), initial, exact };
}

export const unsteadyRotation: Case = earthCase(
  "unsteady-rotation",
  "an inclined solid rotation that travels west once a day",
  {},
  () => {
    const wind = scale([-Math.SQRT1_2, 0, Math.SQRT1_2], TWELVE_DAY_SPEED);
    const absolute = add(wind, ROTATION);
    return westward((point) => ({ h: DEPTH - drop(absolute, point), velocity: cross(wind, point) }), false);
  },
);

const JET_INCLINATION = 5 * DEGREE;

export const unsteadyJet: Case = earthCase("unsteady-jet", "an inclined jet that travels west once a day", {}, () => {
  // The steady jet of a planet with an inclined axis, seen from ours.
  const jet = galewskySteady.pose({ alpha: JET_INCLINATION });
  const inclined = scale(jet.omega, EARTH_RADIUS);
  const relative = subtract(inclined, ROTATION);
  const rise = DEPTH - jet.initial([0, 0, -1]).h;
  const initial = (point: Vec3): Flow => {
    const { h, velocity } = jet.initial(point);
    return { h: h + rise - drop(inclined, point), velocity: add(velocity, cross(relative, point)) };
  };
  return westward(initial, true);
});
