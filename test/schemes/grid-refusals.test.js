import { expect, test } from "vitest";
import { makeGrid } from "../../src/index.ts";
import { evenGrid, runner } from "../support/schemes.js";

const STILL = { case: "lake-at-rest", days: 0 };

test.each([
  ["sl-conservative", "offset"],
  ["sl-gridpoint", "poles"],
])("%s refuses Gaussian rings, and rings with an odd number of points", async (scheme, latitudes) => {
  for (const mesh of [await makeGrid("T10"), await makeGrid("latlon", { latitudes, nlat: 8, nlon: 15 })]) {
    await expect(runner(scheme)(mesh, STILL)).rejects.toThrow(`orbmesh grid latlon --latitudes ${latitudes}`);
  }
});

test.each(["dfs", "dfs-projected"])(
  "%s refuses Gaussian rings, too high a truncation, and orography that its series lifts too far",
  async (scheme) => {
    const [run, mesh] = [runner(scheme), evenGrid(12)];
    await expect(run(await makeGrid("T10"), STILL)).rejects.toThrow(/orbmesh grid latlon --latitudes offset/);
    await expect(run(mesh, { ...STILL, set: { truncation: 12 } })).rejects.toThrow(/at most truncation 1.*--nlat 1/);
    const values = mesh.vertices.filter((_, k) => k % 3 === 2).map((z) => (z > 0 ? 5900 : 0));
    const cliff = { ...mesh, fields: [{ name: "land", location: "vertex", values }] };
    await expect(run(cliff, { ...STILL, orography: "land", set: { truncation: 6 } })).rejects.toThrow(/overshoots/);
  },
);
