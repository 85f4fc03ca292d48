import { expect, test } from "vitest";
import { makeGrid, solve } from "../../src/index.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { diffuser } from "../../src/schemes/dfs/diffusion.ts";
import { Galerkin } from "../../src/schemes/dfs/galerkin.ts";
import { dfs } from "../../src/schemes/dfs/scheme.ts";
import { Algebra } from "../../src/spaces/double-fourier/algebra.ts";
import { DoubleFourier } from "../../src/spaces/double-fourier/transform.ts";
import { evenSurface } from "../support/points.js";
import { evenGrid, KINDS, runner } from "../support/schemes.js";
import { maxDifference } from "../support/valid.js";

const run = runner("dfs");
const measure = (wanted, given) => dfs.analyses.find(({ name }) => name === wanted).measure(given);

function galerkinOf(degrees) {
  const size = { orders: 7, degrees, fields: 1 };
  const pool = new ThreadPool(1);
  return new Galerkin(new Algebra(pool, new DoubleFourier(pool, { kind: "offset", nlon: 14, nlat: 16 }, size)));
}

/** Random fitted coefficients, with none where the basis has no function or the gradient no part. */
function noise({ algebra: { dfs }, mass }, seed) {
  const fitted = dfs.allocate();
  for (let m = 0; m < dfs.orders; m++) {
    for (let n = Number(m === 0); n < dfs.degrees && (n < 2 || mass.at(m, n, n)); n++) {
      if (mass.at(m, n, n))
        fitted.set([Math.sin(seed + m * n * n), m && Math.cos(seed * n + m)], m * dfs.orderStep + 2 * n);
    }
  }
  return fitted;
}

test("the matrices are those of the paper's equations 89c and 89d", () => {
  const galerkin = galerkinOf(16);
  const row = (entry, scale, n) => [-4, -2, 0, 2, 4].map((k) => scale * entry(n, n + k) + 0);
  const mass = (m) => (r, c) => galerkin.mass.at(m, r, c);
  const stiffness = (m) => (r, c) => galerkin.stiffness(m, r, c);
  expect(row(mass(4), 4, 7)).toEqual([0, -1, 2, -1, 0]);
  expect(row(stiffness(4), 4, 7)).toEqual([0, 6 * 7, -(2 * 49 + 4 * 16), 8 * 7, 0]);
  expect(row(mass(5), 16, 7)).toEqual([1, -4, 6, -4, 1]);
  expect(row(stiffness(5), 16, 7)).toEqual([-5 * 6, 196 - 42 + 104, -(294 + 4 + 200), 196 + 42 + 104, -9 * 8]);
});

test("the Laplacian is exact on spherical harmonics, and least squares leave only small ripples", async () => {
  expect((await measure("laplacian", { truncation: 12 })).error).toBeLessThan(1e-12);
  const ripples = await measure("truncation", {});
  expect(ripples["least-squares"]).toBeLessThan(0.03);
  expect(ripples.division).toBeGreaterThan(0.5);
});

test.each([11, 12])("with %i degrees, the fit of a wind finds its potentials, and diffusion is implicit", (degrees) => {
  const galerkin = galerkinOf(degrees);
  const { algebra } = galerkin;
  const [chi, psi] = [noise(galerkin, 1), noise(galerkin, 2)];
  const [u, v, first, second, spare] = [0, 1, 2, 3, 4].map(() => algebra.dfs.allocate());
  algebra.assigner(...galerkin.vector([u, v], chi, psi))();
  galerkin.vectorFitter([u, v], first, second)();
  expect(Math.max(maxDifference(first, chi), maxDifference(second, psi))).toBeLessThan(1e-12);

  diffuser(galerkin, [first], 0.01, 0.002)();
  const laplacian = (fitted) => {
    const result = algebra.dfs.allocate();
    galerkin.laplacianOf(fitted, result, spare)();
    return result;
  };
  const once = laplacian(first);
  const twice = laplacian(once);
  const undone = first.map((value, k) => value - 0.01 * once[k] + 0.002 * twice[k]);
  expect(maxDifference(undone, chi)).toBeLessThan(1e-9);
});

test("it is of second order in time", async () => {
  const error = async (dt) =>
    (await run(evenGrid(32), { case: "unsteady-rotation", alpha: 0.3, days: 0.25, dt })).errors;
  expect(Math.log2((await error(1800)).velocity.l2 / (await error(900)).velocity.l2)).toBeCloseTo(2, 0);
});

test("case 5 with quadratic truncation and no diffusion follows the spectral model on each grid", async () => {
  const surface = (result) => evenSurface(result, 200);
  const options = { case: "williamson5", days: 8, threads: 1 };
  const reference = surface(await solve(await makeGrid("T21"), { ...options, set: { stepper: "rk4" } }));
  for (const kind of KINDS) {
    const found = surface(await run(evenGrid(32, kind), { ...options, dt: 3600, set: { truncation: 21 } }));
    expect(Math.hypot(...found.map((value, k) => value - reference[k])) / Math.hypot(...reference)).toBeLessThan(2e-3);
  }
});
