import { expect, test } from "vitest";
import { distance } from "../support/references.js";
import { onSquares } from "../support/schemes.js";

test.each([
  ["sl-gridpoint", "poles", { cap: 0 }],
  ["sl-conservative", "offset", { theta: 0.6 }],
])("%s on %s rings, 3 degrees apart, is within 3e-3 of the reference of case 5", async (scheme, latitudes, set) => {
  const result = await onSquares(scheme, latitudes)(60, { case: "williamson5", set });
  expect(distance(result, "williamson5-day15.nc", "surface", ({ h, hs }, k) => h[k] + hs[k])).toBeLessThan(3e-3);
});
