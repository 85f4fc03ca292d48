import fc from "fast-check";
import { expect, test } from "vitest";
import { unsteadyJet, unsteadyRotation } from "../../src/cases/unsteady.ts";
import { williamson4 } from "../../src/cases/williamson4.ts";
import { add, cross, dot, eastNorth, fromLonLat, norm, normalise, scale } from "../../src/sphere/vector.ts";

const [A, OMEGA, G, DAY] = [6.37122e6, 7.292e-5, 9.80616, 86400];
const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((x) => x / 100);

/** The derivative at 0 of `f`, which gives a list, by differences of fourth order. */
function derivative(f, step) {
  const [a, b, c, d] = [-2, -1, 1, 2].map((k) => f(k * step));
  return a.map((_, k) => (a[k] - 8 * b[k] + 8 * c[k] - d[k]) / (12 * step));
}

/** What the exact solution leaves over in the equations for h and for the velocity, less the forcing. */
function residuals(problem, point, time) {
  const state = (p, t) => {
    const { h, velocity } = problem.exact(p, t);
    return [...velocity, h, problem.orography(p)];
  };
  const { h, velocity } = problem.exact(point, time);
  const forcing = problem.forcing?.(point, time) ?? { h: 0, velocity: [0, 0, 0] };
  const change = derivative((dt) => state(point, time + dt), 1);
  let mass = change[3] - forcing.h;
  let force = add(add(change, scale(cross(point, velocity), problem.coriolis(point))), scale(forcing.velocity, -1));
  for (const axis of eastNorth(point)) {
    const alongAxis = derivative((metres) => state(normalise(add(point, scale(axis, metres / A))), time), 500);
    mass += dot(velocity, axis) * alongAxis[3] + h * dot(alongAxis, axis);
    force = add(force, add(scale(alongAxis, dot(velocity, axis)), scale(axis, G * (alongAxis[3] + alongAxis[4]))));
  }
  const upward = Math.abs(dot(velocity, point)) + Math.abs(dot(forcing.velocity, point));
  return { mass: Math.abs(mass), force: norm(cross(point, force)), upward };
}

function expectSolved(problem, point, time) {
  const { mass, force, upward } = residuals(problem, point, time);
  expect(mass).toBeLessThan(1e-9);
  expect(force).toBeLessThan(1e-11);
  expect(upward).toBeLessThan(1e-12);
}

test.each([
  ["unsteady-rotation", unsteadyRotation, {}],
  ["unsteady-jet", unsteadyJet, {}],
  ["williamson4 at 20 m/s", williamson4, {}],
  ["williamson4 at 40 m/s", williamson4, { speed: 40 }],
])("%s solves the shallow-water equations at any tilt", (_, chosen, given) => {
  const problems = [0, 1].map((alpha) => chosen.pose({ ...given, alpha }));
  fc.assert(
    fc.property(fc.nat(1), hundredths(0, 360), hundredths(-90, 90), hundredths(0, 5), (which, lon, lat, days) => {
      const [problem, point] = [problems[which], fromLonLat(lon, lat)];
      expectSolved(problem, point, days * DAY);
      expect(problem.initial(point).h).toBeGreaterThan(1000);
      expect(problem.initial(point).h).toBeCloseTo(problem.exact(point, 0).h, 9);
    }),
  );
});

test.each([20, 40])(
  "the low of case 4 travels at %i m/s over the equator's radius, and is balanced within",
  (speed) => {
    const problem = williamson4.pose({ speed });
    const centre = (time) => -105 + ((speed * time) / A) * (180 / Math.PI);
    fc.assert(
      fc.property(hundredths(-20, 20), hundredths(30, 90), hundredths(0, 5), (east, lat, days) => {
        const time = days * DAY;
        expectSolved(problem, fromLonLat(centre(time) + east, lat), time);
        const [inside, opposite] = [0, 180].map((turn) => problem.exact(fromLonLat(centre(time) + turn, 45), time));
        expect(G * (opposite.h - inside.h)).toBeCloseTo(3000, 8);
        expect(norm(inside.velocity)).toBeCloseTo(speed, 9);
      }),
    );
  },
);

test("the unsteady rotation is example 3 of Läuter et al. (2005)", () => {
  const problem = unsteadyRotation.pose({});
  const u0 = (2 * Math.PI * A) / (12 * DAY);
  fc.assert(
    fc.property(hundredths(0, 360), hundredths(-90, 90), hundredths(0, 5), (lon, lat, days) => {
      const [point, turn] = [fromLonLat(lon, lat), OMEGA * days * DAY];
      const axis = scale([-Math.cos(turn), Math.sin(turn), 1], Math.SQRT1_2);
      const { h, velocity } = problem.exact(point, days * DAY);
      expect(G * h).toBeCloseTo(133681 - (u0 * dot(axis, point) + A * OMEGA * point[2]) ** 2 / 2, 8);
      expect(norm(add(velocity, scale(cross(point, axis), u0)))).toBeLessThan(1e-12);
    }),
  );
});
