import fc from "fast-check";
import { expect, test } from "vitest";
import { exactAt } from "../../src/cases/case.ts";
import { deformational } from "../../src/cases/deformational.ts";
import { add, dot, eastNorth, fromLonLat, norm, scale, subtract } from "../../src/sphere/vector.ts";

const { sin, cos, PI } = Math;
const [A, T] = [6.37122e6, 12 * 86400];
const degrees = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((x) => x / 100);
const places = fc.tuple(degrees(0, 360), degrees(-89, 89));

test.each([false, true])("the wind is that of Lauritzen et al. (2012), with divergent=%s", (divergent) => {
  const { wind } = deformational.pose({ divergent });
  fc.assert(
    fc.property(places, fc.integer({ min: 0, max: 2 * T }), (place, time) => {
      const point = fromLonLat(...place);
      const [lon, lat, c] = [(place[0] * PI) / 180 - (2 * PI * time) / T, (place[1] * PI) / 180, cos((PI * time) / T)];
      const [u, v] = divergent
        ? [-5 * sin(lon / 2) ** 2 * sin(2 * lat) * cos(lat) ** 2, 2.5 * sin(lon) * cos(lat) ** 3]
        : [10 * sin(lon) ** 2 * sin(2 * lat), 10 * sin(2 * lon) * cos(lat)];
      const [east, north] = eastNorth(point);
      const expected = scale(add(scale(east, c * u + 2 * PI * cos(lat)), scale(north, c * v)), A / T);
      expect(norm(subtract(wind(point, time), expected))).toBeLessThan(1e-11);
    }),
    { seed: 1 },
  );
});

test.each([false, true])("a parcel is back after a period at a tilt, with divergent=%s", (divergent) => {
  const { wind, initial } = deformational.pose({ divergent, alpha: 0.7 });
  const [start, steps] = [fromLonLat(140, 25), 400];
  expect(wind(start, 0)).toEqual(initial(start).velocity);
  let point = start;
  for (let step = 0, dt = T / steps; step < steps; step++) {
    const middle = add(point, scale(wind(point, step * dt), dt / (2 * A)));
    point = add(point, scale(wind(middle, (step + 0.5) * dt), dt / A));
  }
  expect(dot(point, start) / norm(point)).toBeGreaterThan(cos(0.01));
});

test("the shapes have their heights, and the slots open to opposite sides", () => {
  const at = (shape, lon, lat) => deformational.pose({ shape }).initial(fromLonLat(lon, lat)).h;
  expect(at("hills", 150, 0)).toBeCloseTo(0.95 * (1 + Math.exp(-5)), 13);
  expect([0, 45 / PI, 40].map((lat) => Number(at("bells", 210, lat).toFixed(12)))).toEqual([1, 0.55, 0.1]);
  expect([-30, -13, -11, 20].map((lat) => at("cylinders", 150, lat))).toEqual([0.1, 1, 0.1, 0.1]);
  expect([-20, 11, 13, 30].map((lat) => at("cylinders", 210, lat))).toEqual([0.1, 0.1, 1, 0.1]);
  expect([154, 155, 205, 206].map((lon) => at("cylinders", lon, 0))).toEqual([0.1, 1, 1, 0.1]);
});

test("the solution is known at whole periods alone", () => {
  const problem = deformational.pose({});
  expect([0, 0.5, 0.999, 1, 2].map((n) => exactAt(problem, n * T) !== undefined)).toEqual([
    true,
    false,
    false,
    true,
    true,
  ]);
});
