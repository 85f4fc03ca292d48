import { expect } from "vitest";
import { pointsAt, shallowWaterCase, solve, toLonLat } from "../../src/index.ts";
import { gridOf } from "./schemes.js";

const RADIANS = Math.PI / 180;
const planet = { radius: 2e6, gravity: 4, omega: -3e-5 };

/** Solid rotation of 20 m/s, and 10 m/s times the gradient of x = cos φ cos λ on the unit sphere. */
const flow = (lon, lat) => ({
  h: 5000,
  u: 20 * Math.cos(lat * RADIANS) - 10 * Math.sin(lon * RADIANS),
  v: -10 * Math.sin(lat * RADIANS) * Math.cos(lon * RADIANS),
});
const exact = (lon, lat) => ({ h: 5000 - Math.sin(lat * RADIANS), u: flow(lon, lat).u + 3, v: flow(lon, lat).v + 4 });
export const mixed = shallowWaterCase({ name: "mixed", days: 1, planet, initial: flow, exact });

/** Each field's exact value at a point, and its size. */
export const EXACT = {
  divergence: [([x]) => -x, 20 / planet.radius],
  potential_vorticity: [([, , z]) => z, (40 / planet.radius + 2 * planet.omega) / 5000],
  error: [([, , z]) => z, 1],
  wind_error: [() => 1, 5],
};

export async function expectExactDerived(scheme) {
  const mesh = await gridOf(scheme, 16);
  const solution = await solve(mesh, { case: mixed, scheme, until: 0, threads: 1 });
  for (const [name, [valueAt, size]] of Object.entries(EXACT)) {
    const { values, location } = solution.field(name);
    const points = pointsAt(mesh, location);
    const worst = Math.max(...values.map((value, k) => Math.abs(value / size - valueAt(points.subarray(3 * k)))));
    expect(worst, name).toBeLessThan(scheme === "spectral" ? 1e-10 : 0.03);
    const point = [0.1, -0.7, Math.SQRT1_2];
    const [lon, lat] = toLonLat(point);
    expect(Math.abs(solution.sampleField(name, [lon], [lat])[0] / size - valueAt(point)), name).toBeLessThan(0.03);
  }
  if (scheme === "sl-split") return expect(() => solution.spectrum()).toThrow(/whole sphere/);
  const { rotational, divergent, total } = solution.spectrum();
  const bound = scheme === "trisk" ? 0.02 : 2e-4;
  expect(Math.abs(rotational[1] / (400 / 3) - 1)).toBeLessThan(bound);
  expect(Math.abs(divergent[1] / (100 / 3) - 1)).toBeLessThan(bound);
  expect(Math.max(...total.subarray(2))).toBeLessThan(bound);
}
