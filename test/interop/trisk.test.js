import { join } from "node:path";
import { expect, test } from "vitest";
import { makeGrid, readMesh, solve, writeMesh } from "../../src/index.ts";
import { ROOT, scratch, shared, tool } from "../support/cli.js";
import { distance } from "../support/references.js";

const path = scratch();

async function expectAsPeer(file, dt) {
  const theirs = JSON.parse(tool("/usr/bin/python3", join(ROOT, "bench/peers/trisk.py"), file, dt));
  const { scheme, errors, drift } = await solve(await readMesh(file), { case: "williamson2", dt, threads: 1 });
  expect(scheme).toBe("trisk");
  expect(errors.h.l2 / theirs.l2).toBeCloseTo(1, 3);
  expect(errors.h.linf / theirs.linf).toBeCloseTo(1, 3);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
}

test("case 2 has the errors of a model on MPAS's own tables", () =>
  expectAsPeer(shared("data/mpas/x1.2562.grid.nc"), 900));

test("so it has on a graded mesh", async () => {
  const mesh = await makeGrid("graded", { spacing: "600km", refine: "270,30,2000km,250km", dual: true });
  await writeMesh(path("graded.nc"), mesh, { format: "mpas" });
  await expectAsPeer(path("graded.nc"), 600);
});

test("case 5 on 40,962 cells is within 1e-3 of the reference at day 15", { timeout: 600_000 }, async () => {
  const mesh = await makeGrid("icosahedral", { n: 64, subdivision: "bisection", dual: true });
  const result = await solve(mesh, { case: "williamson5", dt: 450, set: { apvm: 0 }, threads: 1 });
  const error = distance(result, "williamson5-day15.nc", "surface", ({ h, hs }, k) => h[k] + hs[k]);
  expect(error).toBeLessThan(1e-3);
  expect(Math.abs(result.drift.mass)).toBeLessThan(1e-13);
});
