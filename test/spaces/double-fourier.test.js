import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { Basis } from "../../src/spaces/double-fourier/layout.ts";
import { sumSeries } from "../../src/spaces/double-fourier/sums.ts";
import { DoubleFourier } from "../../src/spaces/double-fourier/transform.ts";
import { maxDifference } from "../support/valid.js";

const EXTRA_RINGS = { poles: 1, offset: 0, interior: -1 };
const noise = (k) => Math.sin((k + 1) ** 1.5);
const pool = new ThreadPool(1);

const isProduct = (basis, m) => basis === Basis.Cheong && m > 0 && m % 2 === 0;
const isSine = (basis, m) => isProduct(basis, m) || m % 2 === (basis === Basis.Vector ? 0 : 1);
const wave = (basis, m, n, theta) =>
  (isSine(basis, m) ? Math.sin(n * theta) : Math.cos(n * theta)) * (isProduct(basis, m) ? Math.sin(theta) : 1);

/** Random coefficients of every wave that the grid can tell apart. */
function randomSeries(dfs, basis, steps) {
  const { kind } = dfs.shape;
  const coefficients = dfs.allocate();
  for (let m = 0; m < dfs.orders; m++) {
    const column = coefficients.subarray(m * dfs.orderStep);
    const sine = isSine(basis, m);
    const highest = sine === (kind === "offset") ? steps : steps - 1;
    const top = Math.min(dfs.degrees - 1, kind === "interior" && !sine ? steps - 2 : highest);
    for (let n = Number(sine); n <= top; n++) column.set([noise(m + 7 * n), m && noise(3 * m + n)], 2 * n);
    if (kind !== "interior" || sine || m === Number(basis === Basis.Vector)) continue;
    // The other cosine series must vanish at both poles.
    for (let k = 0; k < 4; k++) column[k] = 0;
    for (let k = 4; k < 2 * top + 2; k++) column[k % 4] -= column[k];
  }
  return coefficients;
}

function sum(dfs, basis, coefficients, theta, lambda, orders = dfs.orders) {
  let total = 0;
  for (let m = 0; m < orders; m++) {
    for (let n = 0, at = m * dfs.orderStep; n < dfs.degrees; n++, at += 2) {
      const zonal = coefficients[at] * Math.cos(m * lambda) - coefficients[at + 1] * Math.sin(m * lambda);
      total += (m ? 2 : 1) * zonal * wave(basis, m, n, theta);
    }
  }
  return total;
}

const tabulate = ({ shape: { nlon, nlat }, colatitudes }, value) =>
  Float64Array.from({ length: nlon * nlat }, (_, k) => {
    const j = Math.floor(k / nlon);
    return value(colatitudes[j], (2 * Math.PI * (k % nlon)) / nlon, j);
  });

test.each(Object.keys(EXTRA_RINGS))(
  "on %s rings of any number, each basis is its defining sum, and comes back",
  (kind) => {
    const sizes = [fc.integer({ min: 3, max: 23 }), fc.integer({ min: 3, max: 14 }), fc.constantFrom(0, 0, 1, 2)];
    const bases = fc.constantFrom(Basis.Scalar, Basis.Vector, Basis.Cheong);
    fc.assert(
      fc.property(...sizes, bases, (steps, nlon, cut, basis) => {
        const size = { orders: Math.ceil(nlon / 2), degrees: steps + 1 - cut, fields: 1 };
        const dfs = new DoubleFourier(pool, { kind, nlon, nlat: steps + EXTRA_RINGS[kind] }, size);
        const [coefficients, back] = [randomSeries(dfs, basis, steps), dfs.allocate()];
        const values = tabulate(dfs, (theta, lambda) => sum(dfs, basis, coefficients, theta, lambda));
        expect(maxDifference(dfs.synthesise(basis, coefficients), values)).toBeLessThan(5e-13);
        dfs.analyse(basis, values, back);
        expect(maxDifference(back, coefficients)).toBeLessThan(2e-13);
        const [summed] = sumSeries(dfs, [{ basis, coefficients }], Float64Array.of(0.48, 0.64, 0.6, 0, 0, -1));
        expect(summed[0]).toBeCloseTo(sum(dfs, basis, coefficients, Math.acos(0.6), Math.atan2(4, 3)), 12);
        expect(summed[1]).toBeCloseTo(sum(dfs, basis, coefficients, Math.PI, 0), 12);
      }),
    );
  },
);

test("several fields go through a zonal filter both ways, with the same bits on any threads", async () => {
  const [nlon, nlat] = [20, 11];
  const cutoffs = Int32Array.of(1, 3, 6, 9, 9, 9, 9, 9, 6, 3, 1);
  const results = [];
  for (const crew of [pool, new ThreadPool(2)]) {
    const dfs = new DoubleFourier(crew, { kind: "offset", nlon, nlat }, { orders: 10, degrees: 12, fields: 2 });
    const memory = crew.arena.doubles(2 * nlon * nlat);
    const fields = [Basis.Scalar, Basis.Vector].map((basis, k) => {
      const coefficients = randomSeries(dfs, basis, nlat);
      return { basis, coefficients, values: memory.subarray(k * nlon * nlat, (k + 1) * nlon * nlat) };
    });
    const expected = fields.map(({ basis, coefficients }) =>
      tabulate(dfs, (theta, lambda, j) => sum(dfs, basis, coefficients, theta, lambda, cutoffs[j] + 1)),
    );
    const check = () => {
      for (const [k, { values }] of fields.entries()) {
        expect(maxDifference(values, expected[k])).toBeLessThan(5e-13);
      }
    };
    dfs.synthesiser(fields, cutoffs)();
    check();
    dfs.synthesiser(fields)();
    dfs.analyser(fields, cutoffs)();
    dfs.synthesiser(fields)();
    check();
    results.push(memory.slice());
    await crew.close();
  }
  expect(results[1]).toEqual(results[0]);
});

test("the mean of z⁴ + x is a fifth", () => {
  const dfs = new DoubleFourier(pool, { kind: "interior", nlon: 8, nlat: 7 }, { orders: 3, degrees: 7, fields: 1 });
  const coefficients = dfs.allocate();
  const values = tabulate(dfs, (theta, lambda) => Math.cos(theta) ** 4 + Math.sin(theta) * Math.cos(lambda));
  dfs.analyse(Basis.Scalar, values, coefficients);
  // The mean of cos nθ over the sphere is 1 / (1 − n²) for even n.
  expect([0, 2, 4, 6].reduce((sum, n) => sum + coefficients[2 * n] / (1 - n * n), 0)).toBeCloseTo(0.2, 14);
});
