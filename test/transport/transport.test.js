import fc from "fast-check";
import { expect, test } from "vitest";
import { ringLatitudes } from "../../src/grids/latitudes.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { add, cross, dot, eastNorth, normalise, pointAt, scale } from "../../src/sphere/vector.ts";
import { interleave, Lattice, newVectors } from "../../src/transport/lattice.ts";
import { LatticeSampler } from "../../src/transport/sampler.ts";
import { BicubicSplines } from "../../src/transport/splines.ts";
import { Stencils } from "../../src/transport/stencils.ts";
import { Trajectories } from "../../src/transport/trajectories.ts";
import { maxDifference } from "../support/valid.js";

const pool = new ThreadPool(1);
const rings = (kind, n, count, shift) => {
  const { latitudes } = ringLatitudes(kind, n);
  return { latitudes, counts: Array.from(latitudes, (latitude) => count(Math.cos(latitude))), shift };
};
const SHAPES = {
  gaussian: (n) => rings("gaussian", n, () => 2 * n),
  staggered: (n) => rings("offset", n, () => 2 * n, 0.5),
  interior: (n) => rings("interior", n - 1, () => 2 * n),
  "pole rings": (n) => rings("poles", n + 1, () => 2 * n),
  "pole points": (n) => rings("poles", n + 1, (cos) => (cos < 1e-9 ? 1 : 2 * n)),
  reduced: (n) => rings("gaussian", n, (cos) => Math.ceil(n * (1 + cos))),
};
const smooth = ([x, y, z]) => Math.exp(x - 0.5 * y) * Math.cos(z + y);
const AXIS = normalise([1, 0.3, 0.4]);
const solid = (point) => cross(AXIS, point);
const tabulate = (lattice, value) => {
  const [field, points] = [lattice.field(), interleave(lattice.points)];
  for (let i = 0; i < field.length; i++) field[i] = value(pointAt(points, i));
  return field;
};
const vectorsOf = (lattice, value) => [0, 1, 2].map((axis) => tabulate(lattice, (point) => value(point)[axis]));
const mapPoints = (xyz, value) =>
  Float64Array.from(Array.from({ length: xyz.length / 3 }, (_, i) => value(pointAt(xyz, i))).flat());
/** A spiral from pole to pole, as dense in latitude near the poles as elsewhere. */
const SPIRAL = Float64Array.from(
  Array.from({ length: 1501 }, (_, i) => {
    const [sin, cos] = [Math.sin((Math.PI * i) / 1500), Math.cos((Math.PI * i) / 1500)];
    return [sin * Math.cos(2.4 * i), sin * Math.sin(2.4 * i), cos];
  }).flat(),
);

test("a point's longitude and latitude are found to rounding error", () => {
  const stencils = new Stencils(new Lattice(pool, SHAPES["pole rings"](8)), 1);
  const point = newVectors(pool, 1);
  const coordinate = fc.integer({ min: -1000, max: 1000 });
  fc.assert(
    fc.property(coordinate, coordinate, coordinate, (x, y, z) => {
      [point[0][0], point[1][0], point[2][0]] = [x, y, z];
      stencils.locate(point);
      expect(Math.abs(stencils.turns[0] - ((Math.atan2(y, x) / (2 * Math.PI) + 1) % 1))).toBeLessThan(5e-16);
      expect(Math.abs(stencils.rows[0] - (8 * Math.atan2(Math.hypot(x, y), z)) / Math.PI)).toBeLessThan(4e-15);
    }),
    { numRuns: 500 },
  );
});

test.each(Object.keys(SHAPES))("interpolation has its order over the whole sphere on a %s lattice", (name) => {
  const lattices = [24, 48].map((n) => new Lattice(pool, SHAPES[name](n)));
  const fields = lattices.map((lattice) => tabulate(lattice, smooth));
  const exact = mapPoints(SPIRAL, smooth);
  for (const [method, order] of Object.entries({ linear: 2, cubic: 4, quartic: 5, quintic: 6, monotone: 2 })) {
    const [coarse, fine] = lattices.map((lattice, k) =>
      maxDifference(new LatticeSampler(lattice).at(SPIRAL, method, [fields[k]])[0], exact),
    );
    expect(Math.log2(coarse / fine), method).toBeGreaterThan(order - 0.5);
  }
});

test.each(["gaussian", "staggered", "pole rings", "reduced"])("components reverse over a pole of %s", (name) => {
  const lattice = new Lattice(pool, SHAPES[name](32));
  const [u, v, again] = [lattice.field(), lattice.field(), lattice.vectors()];
  const wind = vectorsOf(lattice, solid);
  lattice.toComponents(wind, u, v);
  lattice.toVectors(u, v, again);
  expect(maxDifference(interleave(again), interleave(wind))).toBeLessThan(1e-15);
  const points = SPIRAL.subarray(3, -3);
  for (const [method, error] of Object.entries({ cubic: 5e-5, monotone: 5e-3 })) {
    for (const [k, values] of new LatticeSampler(lattice).at(points, method, [u, v], [-1, -1]).entries()) {
      const exact = mapPoints(points, (point) => dot(solid(point), eastNorth(point)[k]));
      expect(maxDifference(values, exact)).toBeLessThan(error);
    }
  }
});

test("the shape-preserving cubic does not overshoot at a step, and Lagrange's does", () => {
  const lattice = new Lattice(pool, SHAPES.gaussian(16));
  const cap = tabulate(lattice, ([x, , z]) => Number(x > 0.01 && Math.abs(z) < 0.6));
  const [monotone, cubic] = ["monotone", "cubic"].map(
    (method) => new LatticeSampler(lattice).at(SPIRAL, method, [cap])[0],
  );
  expect(Math.max(...monotone.map((value) => Math.abs(value - 0.5)))).toBeLessThan(0.5 + 1e-15);
  expect(Math.max(...cubic)).toBeGreaterThan(1.03);
});

test("a spline passes through its values, and has fourth order over the poles for scalars and components", () => {
  const fitted = (lattice, values, sign, points) => {
    const coefficients = lattice.field();
    new BicubicSplines(lattice).fit(values, coefficients, sign);
    return new LatticeSampler(lattice).at(points, "spline", [coefficients], [sign])[0];
  };
  fc.assert(
    fc.property(fc.integer({ min: 4, max: 40 }), fc.integer({ min: 2, max: 40 }), (rows, half) => {
      const lattice = new Lattice(
        pool,
        rings("poles", rows, () => 2 * half),
      );
      const rough = tabulate(lattice, (point) => Math.sin(99 * smooth(point)));
      expect(maxDifference(fitted(lattice, rough, 1, interleave(lattice.points)), rough)).toBeLessThan(1e-13);
    }),
    { numRuns: 30 },
  );
  const points = SPIRAL.subarray(3, -3);
  const [coarse, fine] = [15, 30].map((n) => {
    const lattice = new Lattice(pool, SHAPES["pole rings"](n));
    const u = lattice.field();
    lattice.toComponents(vectorsOf(lattice, solid), u, lattice.field());
    const east = mapPoints(points, (point) => dot(solid(point), eastNorth(point)[0]));
    return [
      maxDifference(fitted(lattice, tabulate(lattice, smooth), 1, points), mapPoints(points, smooth)),
      maxDifference(fitted(lattice, u, -1, points), east),
    ];
  });
  for (const k of [0, 1]) expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(4, 0);
});

test.each(["trace", "traceEnds"])("%s errs by the cube of the step in a solid rotation", (rule) => {
  const winds = new Lattice(pool, SHAPES["pole points"](32));
  const wind = vectorsOf(winds, solid);
  for (const arrival of [winds, new Lattice(pool, SHAPES.staggered(9))]) {
    const paths = new Trajectories(winds, arrival);
    const [long, short] = [0.2, 0.1].map((span) => {
      if (rule === "trace") paths.trace(wind, span, 4, "quintic");
      else paths.traceEnds(wind, vectorsOf(arrival, solid), span, 4, "quintic");
      const exact = mapPoints(interleave(arrival.points), (point) => {
        const level = add(scale(point, Math.cos(span)), scale(solid(point), -Math.sin(span)));
        return add(level, scale(AXIS, dot(AXIS, point) * (1 - Math.cos(span))));
      });
      return maxDifference(interleave(paths.departure), exact);
    });
    expect(short).toBeLessThan(1e-4);
    expect(Math.log2(long / short)).toBeCloseTo(3, 0);
  }
});

test("transport keeps a vector's length and its angle to the arc, in Cartesian form and in components", () => {
  const lattice = new Lattice(pool, SHAPES["pole rings"](10));
  const paths = new Trajectories(lattice);
  paths.trace(vectorsOf(lattice, solid), 0.4);
  const midpoints = interleave(paths.midpoint);
  paths.bisect();
  expect(maxDifference(interleave(paths.midpoint), midpoints)).toBeLessThan(1e-15);
  const [arrivals, departures] = [interleave(lattice.points), interleave(paths.departure)];
  const [advected, turned, u, v] = [lattice.vectors(), lattice.vectors(), lattice.field(), lattice.field()];
  const exact = [];
  for (let i = 0; i < lattice.size; i++) {
    const [a, d] = [pointAt(arrivals, i), pointAt(departures, i)];
    const normal = normalise(cross(d, a));
    const vector = add(scale(normal, 2), cross(normal, d));
    for (const axis of [0, 1, 2]) advected[axis][i] = vector[axis];
    [u[i], v[i]] = eastNorth(d).map((direction) => dot(direction, vector));
    exact.push(...add(scale(normal, 2), cross(normal, a)));
  }
  paths.transport(paths.departure, advected, advected);
  paths.transportComponents(paths.departure, u, v, u, v);
  lattice.toVectors(u, v, turned);
  expect(maxDifference(interleave(advected), exact)).toBeLessThan(1e-13);
  expect(maxDifference(interleave(turned), exact)).toBeLessThan(1e-13);
});

test.each([0, 1e-220, 1e-30])("a wind of %d advects a vector's components unchanged, on the poles too", (speed) => {
  const lattice = new Lattice(pool, SHAPES["pole rings"](16));
  const [paths, stencils] = [new Trajectories(lattice), new Stencils(lattice, lattice.size)];
  const [u, v, east, north] = [0, 1, 2, 3].map(() => lattice.field());
  lattice.toComponents(vectorsOf(lattice, solid), u, v);
  paths.trace(
    vectorsOf(lattice, (point) => cross([speed, -2 * speed, 0], point)),
    1,
  );
  stencils.locate(paths.departure);
  stencils.interpolate("quintic", [u, v], [east, north], [-1, -1]);
  paths.transportComponents(paths.departure, east, north, east, north);
  expect(Math.max(maxDifference(east, u), maxDifference(north, v))).toBeLessThan(1e-6);
});

test("a wind that is not finite gives no number, and no fault", () => {
  const lattice = new Lattice(pool, SHAPES.reduced(6));
  const [paths, stencils, out] = [new Trajectories(lattice), new Stencils(lattice, lattice.size), lattice.field()];
  for (const value of [Number.NaN, Number.POSITIVE_INFINITY, 1e300]) {
    const wind = vectorsOf(lattice, () => [value, 0, -value]);
    paths.trace(wind, 1);
    stencils.locate(paths.departure);
    stencils.interpolate("quintic", [lattice.cosines], [out]);
    expect(out.every(Number.isNaN)).toBe(true);
  }
});
