import { expect, test } from "vitest";
import { distance } from "../support/references.js";
import { evenGrid, KINDS, runner } from "../support/schemes.js";

const fromCase5 = (result) => distance(result, "williamson5-day15.nc", "surface", ({ h, hs }, k) => h[k] + hs[k]);

test.each(KINDS)(
  "dfs on %s rings, at N = 42 with no diffusion, is within 3e-3 of the reference of case 5",
  async (kind) => {
    const result = await runner("dfs")(evenGrid(64, kind), { case: "williamson5", dt: 3600, set: { truncation: 42 } });
    expect(fromCase5(result)).toBeLessThan(3e-3);
  },
);

test("so is dfs-projected at T42", async () => {
  const result = await runner("dfs-projected")(evenGrid(64), { case: "williamson5" });
  expect(fromCase5(result)).toBeLessThan(3e-3);
});
