import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { makeGrid } from "../../src/index.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { CGrid } from "../../src/spaces/c-grid/grid.ts";
import { ringGrid } from "../../src/spaces/rings/grid.ts";
import { cross, dot, pointAt, scale, subtract } from "../../src/sphere/vector.ts";
import { maxDifference } from "../support/valid.js";

const RADIUS = 3;
const pool = new ThreadPool(1);
/** A harmonic of degree 2, with all of the orders 0, 1 and 2, and its gradient. */
const harmonic = ([x, y, z]) => x * y + 2 * x * z + z * z - y * y;
const gradient = ([x, y, z]) =>
  scale(subtract([y + 2 * z, x - 2 * y, 2 * x + 2 * z], scale([x, y, z], 2 * harmonic([x, y, z]))), 1 / RADIUS);
const laplacian = (point) => (-6 * harmonic(point)) / RADIUS ** 2;
const skew = (point) => cross(point, gradient(point));

function tabulate(c, on, value) {
  const [points, field] = [c.grid.toWorld(c.points(on)), c.allocate(on)];
  for (let i = 0; i < on.size; i++) field[i] = value(pointAt(points, i), i);
  return field;
}

function tabulateWinds(c, vector) {
  const along = (on, axes) => tabulate(c, on, (point, i) => dot(vector(point), pointAt(axes, i)));
  return [along(c.u, c.easts(c.u)), along(c.v, c.norths(c.v))];
}

describe.each(["poles", "offset"])("with scalars at the latitudes %s", (latitudes) => {
  async function cGrid(intervals, nlon = 2 * intervals) {
    const nlat = intervals + Number(latitudes === "poles");
    const mesh = await makeGrid("latlon", { nlon, nlat, latitudes, focus: "20,35" });
    return new CGrid(pool, ringGrid(mesh, "it", { latitudes: [latitudes], even: true }), RADIUS);
  }

  function errors(c) {
    const made = (on, operate) => {
      const output = c.allocate(on).fill(Number.NaN);
      operate(output);
      return output;
    };
    const [u, v] = [c.allocate(c.u), c.allocate(c.v)];
    const windError = (exact) => {
      c.fillPoles(u, v);
      const [east, north] = tabulateWinds(c, exact);
      return Math.max(maxDifference(u, east), maxDifference(v, north));
    };
    const scalarError = (on, exact, operate) => {
      const [found, wanted] = [made(on, operate), tabulate(c, on, exact)];
      return Math.sqrt(found.reduce((sum, x, i) => sum + on.areas[Math.floor(i / c.nlon)] * (x - wanted[i]) ** 2, 0));
    };
    const [scalar, corner] = [tabulate(c, c.scalar, harmonic), tabulate(c, c.corner, harmonic)];
    const [spreading, turning] = [tabulateWinds(c, gradient), tabulateWinds(c, skew)];
    const eastAtV = tabulateWinds(c, gradient)[1];
    const between = (order) =>
      maxDifference(
        made(c.v, (out) => c.average(c.u, c.v, order, "wind")(turning[0], out, -1)),
        eastAtV,
      );
    const windErrorOf = (operate, exact) => {
      operate();
      return windError(exact);
    };
    return {
      second: [
        windErrorOf(() => c.gradient(scalar, u, v), gradient),
        windErrorOf(() => c.skewGradient(corner, u, v), skew),
        scalarError(c.scalar, laplacian, (out) => c.divergence(...spreading, out)),
        scalarError(c.corner, laplacian, (out) => c.vorticity(...turning, out)),
        scalarError(c.scalar, laplacian, (out) => c.laplacian(scalar, out)),
        between(2),
      ],
      fourth: [
        between(4),
        scalarError(c.scalar, harmonic, (out) => c.average(c.corner, c.scalar, 4, "scalar")(corner, out)),
      ],
    };
  }

  test("differences and means have their orders, over the poles too", async () => {
    const [coarse, fine] = [errors(await cGrid(16)), errors(await cGrid(32))];
    for (const [k, error] of fine.second.entries()) expect(Math.log2(coarse.second[k] / error)).toBeGreaterThan(1.8);
    for (const [k, error] of fine.fourth.entries()) expect(Math.log2(coarse.fourth[k] / error)).toBeGreaterThan(3.7);
  });

  test("on every layer, a gradient has no vorticity, and its divergence is the Laplacian and sums to 0", async () => {
    const holds = async (intervals, half, seed) => {
      const c = await cGrid(intervals, 2 * half);
      const [scalar, out, u, v, corner] = [c.scalar, c.scalar, c.u, c.v, c.corner].map((on) => c.allocate(on, 2));
      for (const layer of [0, 1]) {
        const noise = (point) => Math.sin(1e3 * dot(point, [seed, layer, 1]));
        scalar.set(tabulate(c, c.scalar, noise), layer * c.scalar.size);
        expect(maxDifference(c.toVertices(scalar, layer), c.grid.tabulate(noise))).toBeLessThan(1e-9);
      }
      c.gradient(scalar, u, v);
      c.vorticity(u, v, corner);
      expect(Math.max(...corner.map(Math.abs))).toBeLessThan(1e-12);
      c.divergence(u, v, out);
      const areaOf = (i) => c.scalar.areas[Math.floor(i / c.nlon) % c.scalar.rows];
      expect(out.reduce((sum, x, i) => sum + x * areaOf(i), 0)).toBeCloseTo(0, 12);
      c.laplacian(scalar, out, 2, -2);
      expect(Math.max(...out.map(Math.abs))).toBeLessThan(1e-12);
    };
    const sizes = [fc.integer({ min: 4, max: 9 }), fc.integer({ min: 2, max: 9 })];
    await fc.assert(fc.asyncProperty(...sizes, fc.nat(99), holds), { numRuns: 8 });
  });
});
