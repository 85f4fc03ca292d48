import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../src/cases/cases.ts";
import { gauss } from "../../src/numerics/jacobi.ts";
import { add, cross, dot, eastNorth, fromLonLat, norm, normalise, scale, subtract } from "../../src/sphere/vector.ts";

const [A, OMEGA, G, DAY] = [6.37122e6, 7.292e-5, 9.80616, 86400];
const pose = (name, alpha) => cases.find((one) => one.name === name).pose({ alpha });
const degrees = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((x) => x / 100);
const places = fc.tuple(degrees(0, 360), degrees(-90, 90));
const tilts = fc.constantFrom(0, 0.05, Math.PI / 3, Math.PI / 2);

/** The derivative of `f`, a function of a point that gives a list, along the tangent `direction`, for each metre. */
function derivative(f, point, direction) {
  const [ahead, behind] = [1e-5, -1e-5].map((step) => f(normalise(add(point, scale(direction, step)))));
  return ahead.map((value, k) => (value - behind[k]) / (2e-5 * A));
}

/** The gradient of the free surface, times g. */
function pressure(problem, point) {
  const surface = (p) => [G * (problem.initial(p).h + problem.orography(p))];
  return eastNorth(point)
    .map((axis) => scale(axis, derivative(surface, point, axis)[0]))
    .reduce(add);
}

test.each(["williamson2", "williamson3", "williamson5", "galewsky-steady", "lake-at-rest"])(
  "%s starts in gradient-wind balance at any tilt",
  (name) => {
    fc.assert(
      fc.property(places, tilts, (place, alpha) => {
        const [problem, point] = [pose(name, alpha), fromLonLat(...place)];
        const { velocity } = problem.initial(point);
        const speed = norm(velocity);
        const advected = scale(
          derivative((p) => problem.initial(p).velocity, point, scale(velocity, 1 / (speed || 1))),
          speed,
        );
        const forces = add(
          add(advected, scale(cross(point, velocity), problem.coriolis(point))),
          pressure(problem, point),
        );
        expect(norm(cross(point, forces))).toBeLessThan(1e-10);
        expect(problem.coriolis(point)).toBeCloseTo(2 * dot(problem.omega, point), 18);
      }),
    );
  },
);

test("case 2 is Williamson's equations (90), (91) and (95)", () => {
  fc.assert(
    fc.property(places, tilts, (place, alpha) => {
      const [lon, lat] = place.map((x) => (x * Math.PI) / 180);
      const { sin, cos } = Math;
      const u0 = (2 * Math.PI * A) / (12 * DAY);
      const { h, velocity } = pose("williamson2", alpha).initial(fromLonLat(...place));
      const height = -cos(lon) * cos(lat) * sin(alpha) + sin(lat) * cos(alpha);
      expect(G * h).toBeCloseTo(2.94e4 - (A * OMEGA * u0 + u0 ** 2 / 2) * height ** 2, 9);
      expect(dot(velocity, [-sin(lon), cos(lon), 0])).toBeCloseTo(
        u0 * (cos(lat) * cos(alpha) + cos(lon) * sin(lat) * sin(alpha)),
        12,
      );
      expect(dot(velocity, [-sin(lat) * cos(lon), -sin(lat) * sin(lon), cos(lat)])).toBeCloseTo(
        -u0 * sin(lon) * sin(alpha),
        12,
      );
    }),
  );
});

test("the bell crosses the north pole after 3 days at a tilt of π/2, and is back after 12", () => {
  const { exact } = pose("williamson1", Math.PI / 2);
  expect(exact([0, 0, 1], 3 * DAY).h).toBeCloseTo(1000, 9);
  expect(exact(fromLonLat(270, 30 / Math.PI), 12 * DAY).h).toBeCloseTo(500, 9);
  expect(exact(fromLonLat(270, 0), 6 * DAY).h).toBe(0);
});

test("the cross-polar flow is geostrophic, with 20 m/s over the pole", () => {
  const problem = pose("cross-polar");
  expect(norm(problem.initial([0, 0, 1]).velocity)).toBeCloseTo(20, 12);
  fc.assert(
    fc.property(places, (place) => {
      const point = fromLonLat(...place);
      const turning = scale(cross(problem.initial(point).velocity, point), problem.coriolis(point));
      expect(norm(subtract(turning, pressure(problem, point)))).toBeLessThan(1e-11);
    }),
  );
});

test("the Galewsky jet has a mean depth of 10 km, and its bump is 120 m cos 45°", () => {
  const { points, weights } = gauss(400);
  const steady = pose("galewsky-steady");
  const mean = weights.reduce(
    (total, w, k) => total + (w / 2) * steady.initial([Math.sqrt(1 - points[k] ** 2), 0, points[k]]).h,
    0,
  );
  expect(mean).toBeCloseTo(1e4, 7);
  const centre = fromLonLat(0, 45);
  expect(pose("galewsky").initial(centre).h - steady.initial(centre).h).toBeCloseTo(120 * Math.SQRT1_2, 9);
  expect(norm(steady.initial(centre).velocity)).toBeCloseTo(80, 10);
});

test("the mountain is 2000 m high at (270°, 30°), and 20° wide", () => {
  const { orography } = pose("williamson5");
  expect([270, 280, 291].map((lon) => Math.round(orography(fromLonLat(lon, 30))))).toEqual([2000, 1000, 0]);
});
