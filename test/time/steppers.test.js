import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { leapfrog } from "../../src/time/leapfrog.ts";
import { RUNGE_KUTTA, rungeKutta } from "../../src/time/runge-kutta.ts";
import { levelLike } from "../../src/time/stepper.ts";

const pool = new ThreadPool(1);
/** Three values, so that both a whole vector and an odd end are stepped. */
const start = () => ({ x: pool.arena.doubles(3).fill(1), y: pool.arena.doubles(3) });

function run(stepper, steps, end = 1) {
  for (let index = 0; index < steps; index++) expect(stepper.step(index, end / steps)).toBeUndefined();
}

/** (x, y) turns at the rate 2t, so that its angle is t². */
function tendency({ x, y }, out, time) {
  out.x.set(y.map((value) => -2 * time * value));
  out.y.set(x.map((value) => 2 * time * value));
}

const errorOf = ({ x, y }, radius = 1) =>
  Math.max(...x.map((value, k) => Math.hypot(value - radius * Math.cos(1), y[k] - radius * Math.sin(1))));
const orderOf = (errorIn) => Math.log2(errorIn(32) / errorIn(64));

test.each(Object.keys(RUNGE_KUTTA))("%s has its order", (method) => {
  const order = orderOf((steps) => {
    const state = start();
    const stepper = rungeKutta(pool, { state, tendency, method });
    run(stepper, steps);
    expect(stepper.evaluations()).toBe(steps * RUNGE_KUTTA[method].stages.length);
    return errorOf(state);
  });
  expect(order).toBeCloseTo(RUNGE_KUTTA[method].order, 1);
});

test("an integrating factor keeps the order, with a decay far too stiff for the step", () => {
  const propagate = (level, seconds) => {
    for (const field of Object.values(level)) field.set(field.map((value) => value * Math.exp(-300 * seconds)));
  };
  const order = orderOf((steps) => {
    const state = start();
    run(rungeKutta(pool, { state, tendency, propagate }), steps);
    return errorOf(state, Math.exp(-300));
  });
  expect(order).toBeCloseTo(4, 1);
});

function leapfrogOf(now, tendency, more) {
  const [before, next] = [levelLike(pool, now), levelLike(pool, now)];
  const advance = ({ time, span }) => {
    tendency(now, next, time);
    for (const name of ["x", "y"]) next[name].set(next[name].map((value, k) => before[name][k] + span * value));
  };
  return leapfrog(pool, { before, now, next, advance, ...more });
}

test.each([
  [{ start: "forward" }, 2],
  [{ start: "midpoint" }, 2],
  [{ restartEvery: 8 }, 2],
  [{ asselin: 0.2 }, 1],
  [{ asselin: 0.2, williams: 0.5 }, 2],
])("the leapfrog with %j is of order %i", (more, order) => {
  const found = orderOf((steps) => {
    const now = start();
    run(leapfrogOf(now, tendency, more), 4 * steps);
    return errorOf(now);
  });
  expect(Math.abs(found - order)).toBeLessThan(0.1);
});

test("the filter damps an oscillation by the factor of Asselin (1972)", () => {
  const [asselin, phase, steps] = [0.1, 0.2, 100];
  const now = start();
  const stepper = leapfrogOf(now, (state, out) => tendency(state, out, 0.5), { asselin });
  const radii = Array.from({ length: 2 * steps }, (_, index) => {
    stepper.step(index, phase);
    return Math.hypot(now.x[2], now.y[2]);
  });
  const factor = Math.hypot(asselin + Math.sqrt((1 - asselin) ** 2 - phase ** 2), phase);
  expect((radii.at(-1) / radii[steps - 1]) ** (1 / steps)).toBeCloseTo(factor, 9);
});
