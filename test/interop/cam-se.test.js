import { expect, test } from "vitest";
import { json, python, scratch, shared, succeeds, tool } from "../support/cli.js";
import { inConda } from "../support/conda.js";

const path = scratch();
const program = (name, ...words) => tool(inConda("tools", `bin/${name}`), ...words);

const COMPARE = `import json, sys, netCDF4, numpy as np
ours, theirs = (netCDF4.Dataset(name) for name in sys.argv[1:])
def xyz(file, kind):
    lon, lat = (np.radians(file[f"grid_{kind}_{axis}"][:]) for axis in ("lon", "lat"))
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
apart = lambda kind: float(abs(xyz(ours, kind) - xyz(theirs, kind)).max())
alike = ours["grid_corner_lon"].shape == theirs["grid_corner_lon"].shape
print(json.dumps({"centres": apart("center"), "corners": apart("corner") if alike else None,
  "areas": float(abs(ours["grid_area"][:] / theirs["grid_area"][:] - 1).max())}))`;

test("ne30pg2 is E3SM's file, cell by cell", () => {
  succeeds("grid", "ne30pg2", "--to", "scrip", "-o", path("pg2.nc"));
  const { centres, corners, areas } = python(COMPARE, path("pg2.nc"), shared("data/scrip/ne30pg2.nc"));
  expect(Math.max(centres, corners)).toBeLessThan(1e-14);
  expect(areas).toBeLessThan(1e-10);
});

test("ne4np4 has CAM's columns, and their areas within 0.2%", () => {
  succeeds("grid", "ne4np4", "--to", "scrip", "-o", path("np4.nc"));
  const { centres, areas } = python(COMPARE, path("np4.nc"), shared("data/scrip/ne4np4-pentagons.nc"));
  expect(centres).toBeLessThan(1e-9);
  expect(areas).toBeLessThan(0.002);
});

test("two levels over South America are better shaped than the VRM Editor's", () => {
  succeeds("grid", "ne30", "--refine", "-85,-33,-57,14,83km", "-o", path("america.g"));
  const [ours, theirs] = [path("america.g"), shared("data/exodus/SAMGRID01_ne30x4_EXODUS.nc")].map(
    (file) => json("info", file).quality,
  );
  expect(theirs.distortion.max).toBeCloseTo(2.5, 2);
  expect(ours.distortion.max).toBeLessThan(2.25);
  expect(ours["min-angle"].min).toBeGreaterThan(theirs["min-angle"].min);
  expect(ours["max-angle"].max).toBeLessThan(theirs["max-angle"].max);
});

test("TempestRemap makes the same physics grid of a refined cube, and ESMF maps its nodes to it", () => {
  succeeds("grid", "ne4", "--refine", "45,35,1000km,625km", "-o", path("refined.g"));
  program("GenerateVolumetricMesh", "--in", path("refined.g"), "--out", path("theirs.g"), "--np", 2, "--uniform");
  program("ConvertMeshToSCRIP", "--in", path("theirs.g"), "--out", path("theirs.nc"));
  succeeds("convert", path("refined.g"), path("cells.nc"), "--pg", 2, "--to", "scrip");
  expect(python(COMPARE, path("cells.nc"), path("theirs.nc")).corners).toBeLessThan(1e-14);

  succeeds("convert", path("refined.g"), path("nodes.nc"), "--order", 3, "--to", "scrip");
  program(
    "ESMF_RegridWeightGen",
    "--no_log",
    "-m",
    "conserve",
    "-s",
    path("nodes.nc"),
    "-d",
    path("cells.nc"),
    "-w",
    path("map.nc"),
  );
  const uncovered = `import sys, netCDF4
file = netCDF4.Dataset(sys.argv[1])
print(max(abs(file[name][:] - 1).max() for name in ("frac_a", "frac_b")))`;
  expect(python(uncovered, path("map.nc"))).toBeLessThan(1e-9);
});

test("TempestRemap overlaps our Exodus files of quadrilaterals and of polygons", () => {
  succeeds("grid", "ne8", "-o", path("ne8.g"));
  succeeds("grid", "icosahedral", "-n", 4, "--dual", "-o", path("cells.g"));
  program("GenerateOverlapMesh", "--a", path("ne8.g"), "--b", path("cells.g"), "--out", path("overlap.g"));
  expect(json("info", path("overlap.g")).area).toBeCloseTo(4 * Math.PI, 9);
});

test("CAM-SE's reader finds one closed block of four-cornered elements", () => {
  const RULES = `import json, sys, netCDF4, numpy as np
file = netCDF4.Dataset(sys.argv[1])
size = lambda name: len(file.dimensions[name])
corners = file["connect1"][:]
valences = np.bincount(corners.ravel())[1:]
print(json.dumps([size("num_dim") == 3, size("num_el_blk") == 1, corners.shape == (size("num_elem"), 4),
  file["coord"].shape == (3, size("num_nodes")), size("num_nodes") == size("num_elem") + 2,
  bool(valences.min() >= 3 and valences.max() <= 7)]))`;
  succeeds("grid", "ne6", "--refine", "0,90,1000km,104km", "--smoothing", 10, "-o", path("pole.g"));
  for (const file of [path("pole.g"), shared("data/exodus/SAMGRID01_ne30x4_EXODUS.nc")]) {
    expect(python(RULES, file)).toEqual(Array(6).fill(true));
  }
});
