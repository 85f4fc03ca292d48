import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withDataset } from "../../src/formats/netcdf/file.ts";
import { cubedSphere, solve, withNodes } from "../../src/index.ts";
import { json, python, refused, scratch, shared, succeeds, tool } from "../support/cli.js";

const path = scratch();

test("case 5 at day 15 is within 5e-4 of a spectral model at T170", async () => {
  const reference = await withDataset(shared("references/williamson5-day15.nc"), ({ variables }) =>
    Object.fromEntries([...variables].map(([name, variable]) => [name, variable.read()])),
  );
  const { sample, drift } = await solve(withNodes(cubedSphere(6), { order: 7 }), { case: "williamson5", days: 15 });
  const rowOf = (i) => Math.floor(i / reference.lon.length);
  const { h, hs } = sample(
    Array.from(reference.surface, (_, i) => reference.lon[i % reference.lon.length]),
    Array.from(reference.surface, (_, i) => reference.lat[rowOf(i)]),
  );
  const squares = (value) => h.reduce((total, _, i) => total + reference.gw[rowOf(i)] * value(i) ** 2, 0);
  const error = Math.sqrt(squares((i) => h[i] + hs[i] - reference.surface[i]) / squares((i) => reference.surface[i]));
  console.log(`case 5: l2 of the free surface ${error}`);
  expect(error).toBeLessThan(5e-4);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
});

test("another model's mesh is given nodes, solved on, drawn, and opened by other tools", () => {
  succeeds("convert", shared("data/ugrid/lfric_mesh_C12.nc"), path("c12.nc"), "--order", 4);
  const { drift } = json("solve", path("c12.nc"), "--case", "williamson5", "--days", 15, "-o", path("run.nc"));
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
  succeeds("plot", path("run.nc"), "--field", "h", "-o", path("run.png"));
  expect(readFileSync(path("run.png")).subarray(1, 4).toString()).toBe("PNG");
  expect(tool("ncdump", "-h", path("run.nc"))).toContain("time = UNLIMITED ; // (16 currently)");
  const seen = python(
    `import json, sys, xarray
run = xarray.open_dataset(sys.argv[1])
mass = (run.h * run.node_weight).sum("n_node")
print(json.dumps(dict(last=str(run.time.values[-1])[:19], coordinates=sorted(run.h.coords), drift=float(mass[-1] / mass[0] - 1))))`,
    path("run.nc"),
  );
  expect(seen).toMatchObject({ last: "2000-01-16T00:00:00", coordinates: ["node_lat", "node_lon", "time"] });
  expect(Math.abs(seen.drift)).toBeLessThan(1e-12);
});

test("January at 500 hPa runs for 5 days over real mountains", () => {
  const initial = ["--initial", shared("data/fields/eraint_uvz.nc")];
  expect(refused("solve", "ne6np5", ...initial)).toMatch(/--select/);
  succeeds("remap", shared("data/fields/etopo60.cdf"), "--field", "ROSE", "--onto", "ne6np5", "-o", path("earth.nc"));
  const start = [...initial, "--select", "level=500,month=1", "--orography", "ROSE"];
  const { drift, time } = json("solve", path("earth.nc"), ...start, "-o", path("january.nc"));
  expect(time).toBe(5 * 86400);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
  expect(Math.abs(drift.energy)).toBeLessThan(1e-4);
  const seen = python(
    `import json, sys, xarray
run = xarray.open_dataset(sys.argv[1]).isel(time=0)
source = xarray.open_dataset(sys.argv[2]).sel(level=500, month=1)
there = source.interp(longitude=(run.node_lon + 180) % 360 - 180, latitude=run.node_lat).where(abs(run.node_lat) < 85)
print(json.dumps([float(abs(x).max()) for x in (run.h + run.hs - there.z / 9.80616, run.u - there.u, run.v - there.v)]))`,
    path("january.nc"),
    shared("data/fields/eraint_uvz.nc"),
  );
  expect(seen[0]).toBeLessThan(0.01);
  expect(Math.max(seen[1], seen[2])).toBeLessThan(0.01);
});
