import { expect, test } from "vitest";
import { python, scratch, shared, succeeds, tool } from "../support/cli.js";
import { inConda } from "../support/conda.js";

const path = scratch();

test("C48 has make_hgrid's points and attributes, and make_solo_mosaic's contacts", () => {
  succeeds("grid", "C48", "--to", "fv3", "-o", path("C48_mosaic.nc"));
  const { apart, unlike } = python(
    `import json, sys, netCDF4, numpy as np
pairs = [("C48_mosaic.nc", "C48_mosaic.nc")] + [(f"C48_grid.tile{k}.nc", f"horizontal_grid.tile{k}.nc") for k in range(1, 7)]
apart, unlike = [], set()
for names in pairs:
    ours, theirs = (netCDF4.Dataset(f"{folder}/{name}") for folder, name in zip(sys.argv[1:], names))
    for name, wanted in theirs.variables.items():
        got = ours[name]
        assert (got.dimensions, got.dtype, got.__dict__) == (wanted.dimensions, wanted.dtype, wanted.__dict__), name
        if name in "xy": apart.append(float(abs(got[:] - wanted[:]).max()))
        elif not np.array_equal(*(netCDF4.chartostring(one[:]) for one in (got, wanted))): unlike.add(name)
print(json.dumps({"apart": apart, "unlike": sorted(unlike)}))`,
    path(),
    shared("data/fv3"),
  );
  expect(apart).toHaveLength(12);
  expect(Math.max(...apart)).toBeLessThan(1e-12);
  expect(unlike).toEqual(["gridfiles", "gridlocation"]);
});

test("ESMF reads a stretched mosaic, with the same cells and areas", () => {
  const grid = ["C12", "--stretch", 2, "--focus", "262,35", "--nest", "262,35,300km,3"];
  succeeds("grid", ...grid, "--to", "fv3", "-o", path("C12_mosaic.nc"));
  succeeds("grid", "ne4", "--to", "scrip", "-o", path("target.nc"));
  const files = ["-s", path("C12_coarse_mosaic.nc"), "-d", path("target.nc"), "-w", path("map.nc")];
  tool(
    inConda("tools", "bin/ESMF_RegridWeightGen"),
    ...files,
    "--tilefile_path",
    `${path()}/`,
    "-m",
    "conserve",
    "--no_log",
  );
  const errors = python(
    `import json, sys, netCDF4, numpy as np
map = netCDF4.Dataset(sys.argv[1] + "/map.nc")
areas = np.array([netCDF4.Dataset(f"{sys.argv[1]}/C12_grid.tile{k}.nc")["area"][:] for k in range(1, 7)])
cells = areas.reshape(6, 12, 2, 12, 2).sum((2, 4)).ravel() / 6371000**2
print(json.dumps([float(abs(map["area_a"][:] / cells - 1).max()), float(abs(map["frac_b"][:] - 1).max())]))`,
    path(),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-10);
});
