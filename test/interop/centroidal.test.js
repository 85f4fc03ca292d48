import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { json, ROOT, scratch, shared, succeeds } from "../support/cli.js";
import { condaVariables } from "../support/conda.js";

const path = scratch();
const peer = (script, ...words) =>
  execFileSync("/usr/bin/python3", [join(ROOT, "bench/peers", script), ...words.map(String)], {
    env: condaVariables("tools"),
    encoding: "utf8",
  });

const TABLES = `
import json, sys, netCDF4
file = netCDF4.Dataset(sys.argv[1])
sides, density = file["nEdgesOnCell"][:], file["meshDensity"][:]
print(json.dumps(dict(sides=sorted(set(sides.tolist())), irregular=(sides != 6).mean(), density=[density.min(), density.max()],
    ratio=(file["dvEdge"][:] / file["dcEdge"][:]).min(), obtuse=int(file["obtuseTriangle"][:].sum()), nominal=float(file["nominalMinDc"][...]))))`;

test("TRiSK errs less on a graded mesh than on JIGSAW's", () => {
  const size = ["--spacing", "480km", "--refine", "270,30,2000km,120km", "--gradient", "0.1"];
  succeeds("grid", "graded", ...size, "--to", "mpas", "-o", path("ours.nc"));
  peer("disc_raster.py", path("h.nc"), 480, 270, 30, 2000, 120, 0.1);
  peer("jigsaw_sphere.py", path("h.nc"), path("points.csv"));
  succeeds("grid", "delaunay", "--points", path("points.csv"), "--to", "mpas", "-o", path("theirs.nc"));
  const [ours, theirs] = ["ours.nc", "theirs.nc"].map((file) => JSON.parse(peer("trisk.py", path(file))).l2);
  expect(ours / theirs).toBeLessThan(0.8);

  const tables = JSON.parse(execFileSync("/usr/bin/python3", ["-c", TABLES, path("ours.nc")]));
  expect(tables).toMatchObject({ sides: [5, 6, 7], obtuse: 0, density: [expect.closeTo(1 / 256, 9), 1] });
  expect(tables.irregular).toBeLessThan(0.04);
  expect(tables.ratio).toBeGreaterThan(0.2);
  expect(tables.nominal * 6371.22).toBeCloseTo(120, 6);
  const { quality, warnings } = json("info", path("ours.nc"));
  expect(quality["dual-ratio"].min).toBeCloseTo(tables.ratio, 3);
  expect(warnings).toEqual([]);
});

test("MPAS's own mesh is found centroidal, and to lack nominalMinDc", () => {
  const { quality, warnings } = json("info", shared("data/mpas/x1.2562.grid.nc"));
  expect(quality["centroid-offset"].max).toBeLessThan(1e-4);
  expect(warnings.map(({ kind }) => kind)).toEqual(["nominal-min-dc"]);
});
