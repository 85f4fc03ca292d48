/** Problems so smooth that a coarse grid resolves them, in each of which one term decides the answer. */
import { byName } from "../../../dist/base/errors.js";
import { cases } from "../../../dist/cases/cases.js";
import { add, cross, dot, scale } from "../../../dist/sphere/vector.js";

export const [RADIUS, OMEGA, GRAVITY] = [6.37122e6, 7.292e-5, 9.80616];
const SPEED = (2 * Math.PI * RADIUS) / (12 * 86400);
export const ALPHA = 0.7;
/** The planet's axis in a case that is tilted by ALPHA. Winds about it cross the poles of the grid. */
const AXIS = [-Math.sin(ALPHA), 0, Math.cos(ALPHA)];

export const tilted = (name, given) => byName("the case", name, cases).pose({ alpha: ALPHA, ...given });
const solvedBy = (problem, exact) => ({ ...problem, exact, initial: (point) => exact(point, 0) });

/** Case 2 of Williamson et al. (1992) as it speeds up. The forcing is the tendency of that balanced flow. */
export function spinUp() {
  const time = 3600;
  const speedAt = (t) => SPEED * (1 + (t / time) ** 2);
  const sineSquared = (point) => dot(AXIS, point) ** 2;
  const exact = (point, t) => ({
    h: 10000 - (speedAt(t) * (RADIUS * OMEGA + speedAt(t) / 2) * sineSquared(point)) / GRAVITY,
    velocity: scale(cross(AXIS, point), speedAt(t)),
  });
  const forcing = (point, t) => {
    const acceleration = (2 * SPEED * t) / time ** 2;
    return {
      h: (-acceleration * (RADIUS * OMEGA + speedAt(t)) * sineSquared(point)) / GRAVITY,
      velocity: scale(cross(AXIS, point), acceleration),
    };
  };
  return { ...solvedBy(tilted("williamson2"), exact), forcing };
}

/** A tracer of degree 1 in a solid rotation, whose speed grows by `growth` times itself in a second. */
export function tracer(growth = 0) {
  const wind = (point, t) => scale(cross(AXIS, point), SPEED * (1 + growth * t));
  const exact = (point, t) => {
    const angle = (SPEED * t * (1 + (growth * t) / 2)) / RADIUS;
    const crest = add([0, Math.cos(angle), 0], scale(cross(AXIS, [0, 1, 0]), Math.sin(angle)));
    return { h: 1000 + 500 * dot(crest, point), velocity: wind(point, t) };
  };
  return { ...solvedBy(tilted("williamson1"), exact), ...(growth && { wind }) };
}

/** A solid rotation, in the shallow-water equations or else in the vorticity equation. */
export const solidRotation = ({ equations }) =>
  equations.includes("shallow-water")
    ? tilted("williamson2")
    : tilted("rossby-haurwitz", { amplitude: 1e-9, mean: 0.1 });

/** Still water with ripples a few cells long, for a filter to damp. */
export function ripples() {
  const initial = ([x, y, z]) => ({ h: 3000 + Math.sin(9 * x + 2 * z) * Math.sin(8 * y - 3 * z), velocity: [0, 0, 0] });
  return { ...tilted("williamson2"), cascades: true, exact: undefined, initial };
}

/** Still water with one zonal wave, which is far too short for the rings next to the poles. */
export function polarRipples() {
  const height = ([x, y, z]) => z ** 40 * Math.cos(30 * Math.atan2(y, x));
  return { ...ripples(), initial: (point) => ({ h: 3000 + height(point), velocity: [0, 0, 0] }) };
}
