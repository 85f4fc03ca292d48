import { join } from "node:path";
import { expect, test } from "vitest";
import { makeGrid, readMesh, solve, writeMesh } from "../../src/index.ts";
import { ROOT, scratch, shared, tool } from "../support/cli.js";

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
