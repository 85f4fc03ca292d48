import fc from "fast-check";
import { expect, test } from "vitest";
import { rossbyHaurwitz, shearZones } from "../../src/cases/vorticity.ts";
import { add, dot, eastNorth, fromLonLat, normalise, scale } from "../../src/sphere/vector.ts";

const [A, OMEGA] = [6.37122e6, 7.292e-5];
const degrees = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((x) => x / 100);
const points = fc.tuple(degrees(0, 360), degrees(-90, 90)).map((place) => fromLonLat(...place));
const waves = fc.record({
  l: fc.integer({ min: 4, max: 9 }),
  m: fc.integer({ min: 0, max: 4 }),
  mean: fc.constantFrom(0, 0.1, undefined),
  alpha: fc.constantFrom(0, 1),
});

/** The derivative of `f` along the tangent `direction`, for each metre. */
function derivative(f, point, direction) {
  const [ahead, behind] = [1e-6, -1e-6].map((step) => f(normalise(add(point, scale(direction, step)))));
  return (ahead - behind) / (2e-6 * A);
}

function expectCurlAlone(flow, point) {
  const [east, north] = eastNorth(point);
  const shear = (part, direction) => derivative((p) => dot(flow(p).velocity, part), point, direction);
  expect(Math.abs(shear(north, east) - shear(east, north) - flow(point).vorticity)).toBeLessThan(1e-12);
  expect(Math.abs(shear(east, east) + shear(north, north))).toBeLessThan(1e-12);
}

test("each wave advects its absolute vorticity, which is the curl of a wind without divergence", () => {
  fc.assert(
    fc.property(waves, points, (options, point) => {
      const { exact, coriolis } = rossbyHaurwitz.pose(options);
      expectCurlAlone((p) => exact(p, 1e5), point);
      const { velocity } = exact(point, 1e5);
      const absolute = (p) => exact(p, 1e5).vorticity + coriolis(p);
      const advected = eastNorth(point).map((axis) => dot(velocity, axis) * derivative(absolute, point, axis));
      const tendency = (exact(point, 1e5 + 1).vorticity - exact(point, 1e5 - 1).vorticity) / 2;
      expect(Math.abs(tendency + advected[0] + advected[1])).toBeLessThan(1e-8 * OMEGA ** 2);
    }),
  );
});

test("the default wave is equation (3-16) of Cheong (2000), and stands still", () => {
  const [sin, cos] = [0.5, Math.sqrt(0.75)];
  const expected = (OMEGA / 14) * (2 * sin + 30 * cos ** 4 * sin * Math.cos((4 * 10 * Math.PI) / 180));
  expect(rossbyHaurwitz.pose({}).exact(fromLonLat(10, 30), 1e6).vorticity / expected).toBeCloseTo(1, 13);
  expect(() => rossbyHaurwitz.pose({ l: 3 })).toThrow("m must be at most l");
});

test("the shear zones' vorticity is the curl of their wind", () => {
  fc.assert(fc.property(points, (point) => expectCurlAlone(shearZones.pose({}).initial, point)));
});
