import { expect, test } from "vitest";
import { makeGrid, solve } from "../../src/index.ts";

const run = async (name, stretch, options) =>
  solve(await makeGrid(name, { stretch, focus: "270,30" }), { scheme: "spectral-sl", threads: 1, ...options });

test("case 2 holds on a stretched and rotated grid, and better at a higher truncation", async () => {
  const errorOn = async (name) => (await run(name, 2, { case: "williamson2", days: 2, dt: 1200 })).errors.h.l2;
  const [coarse, fine] = [await errorOn("T21"), await errorOn("T42")];
  expect(fine).toBeLessThan(Math.min(1e-3, coarse / 4));
});

test("stretching helps the bell while it is near the focus, and harms it on the far side", async () => {
  const gainAt = async (days) => {
    const options = { case: "williamson1", alpha: Math.PI / 2 - 0.05, dt: 3600, days };
    return (await run("T42", 1, options)).errors.h.l2 / (await run("T42", 2, options)).errors.h.l2;
  };
  expect(await gainAt(2)).toBeGreaterThan(1.5);
  expect(await gainAt(8)).toBeLessThan(1);
});

test("the mountain's waves on a stretched grid are those of the Eulerian model", async () => {
  const options = { case: "williamson5", days: 1, dt: 900 };
  const places = [[250, 270, 300, 330], Array(4).fill(45)];
  const ours = (await run("T42", 2, options)).sample(...places).v;
  const theirs = (await run("T63", 1, { ...options, scheme: "spectral" })).sample(...places).v;
  expect(Math.max(...theirs.map(Math.abs))).toBeGreaterThan(3);
  for (const [k, v] of theirs.entries()) expect(Math.abs(ours[k] - v)).toBeLessThan(0.15);
});
