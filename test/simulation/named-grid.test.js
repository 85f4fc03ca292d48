import { expect, test } from "vitest";
import { makeGrid } from "../../src/index.ts";
import { checkNamedGrid, leastWorkingBytes } from "../../src/simulation/named-grid.ts";
import { setUp } from "../../src/simulation/set-up.ts";

test.each(["dg", "se"])("the memory foreseen for %s is no more than it takes, and over half", async (scheme) => {
  const recipe = { case: "williamson2", scheme, set: {}, viscosity: 0 };
  const { pool } = await setUp(await makeGrid("ne6np8"), recipe, { threads: 1 });
  const share = leastWorkingBytes("ne6np8", scheme) / pool.arena.used;
  await pool.close();
  expect(share).toBeLessThan(1);
  expect(share).toBeGreaterThan(0.5);
});

test("a grid that is too fine for one process is refused by its name", () => {
  for (const scheme of [undefined, "se"]) expect(() => checkNamedGrid("ne300np8", scheme)).toThrow(/under mpirun/);
  for (const name of ["ne2np4", "ne300", "T42", "mesh.nc"]) expect(() => checkNamedGrid(name)).not.toThrow();
});
