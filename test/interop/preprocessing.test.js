import { describe, expect, test } from "vitest";
import { readMesh } from "../../src/formats/read.ts";
import { findFaults } from "../../src/mesh/quality/faults.ts";
import { json, python, scratch, shared, succeeds, tool } from "../support/cli.js";

const path = scratch();
const [ETOPO, ERA] = [shared("data/fields/etopo60.cdf"), shared("data/fields/eraint_uvz.nc")];
const cdo = (...words) => tool("cdo", "-s", "-b", "F64", "-f", "nc", ...words);

/** The largest difference between a variable in two files, which must be missing in the same places. */
const difference = (name, ...files) =>
  python(
    `import sys, numpy as np, xarray as xr
a, b = (xr.open_dataset(file)[sys.argv[1]].values.ravel() for file in sys.argv[2:])
assert (np.isnan(a) == np.isnan(b)).all()
print(np.nanmax(abs(a - b)))`,
    name,
    ...files,
  );

describe("info", () => {
  const faultsOf = async (file) => findFaults(await readMesh(shared(`data/${file}`)));

  test.each([
    "adcirc/shinnecock.fort.14",
    "esmf/ne4np4-esmf.nc",
    "fesom/elem2d.out",
    "fv3/horizontal_grid.tile3.nc",
    "gmsh/periodic-annulus-sector.msh",
    "icon/icon_grid_R19B08_subset.nc",
    "mpas/mesh.QU.1920km.151026.nc",
    "scrip/T42_grid.nc",
    "ugrid/21_triangle_example.nc",
    "ugrid/elevation_nl.nc",
    "ugrid/ov_RLL10deg_CSne4.ug",
  ])("%s has no faults", async (file) => {
    expect(await faultsOf(file)).toEqual([]);
  });

  test("two spheres in one file overlap", async () => {
    expect(await faultsOf("exodus/mixed.exo")).toMatchObject([{ kind: "overlap" }]);
  });

  test("the boxes of a reduced grid are non-conforming, along parallels on both sides of the equator", async () => {
    const faults = await faultsOf("ugrid/BT42_ugrid.nc");
    expect(new Set(faults.map(({ kind }) => kind))).toEqual(new Set(["non-conforming"]));
    const latitudes = faults.map(({ position }) => position[1]).sort((a, b) => a - b);
    expect(latitudes).toEqual(latitudes.map((lat) => expect.closeTo(-lat, 0)).reverse());
  });
});

describe("remap", () => {
  test.each([
    ["a cubed sphere", ["ne11"]],
    ["Voronoi cells", ["icosahedral", "-n", 12, "--dual"]],
    ["stretched triangles", ["icosahedral", "-n", 8, "--stretch", 3, "--focus", "10,80"]],
  ])("agrees with cdo remapcon on %s", (_, grid) => {
    succeeds("grid", ...grid, "--to", "scrip", "-o", path("grid.nc"));
    // CDO 2.1's search in a regular grid misses some overlaps of large cells at the poles. Its general search does not.
    cdo(`remapcon,${path("grid.nc")}`, "-setgridtype,curvilinear", ETOPO, path("theirs.nc"));
    succeeds("remap", ETOPO, "--field", "ROSE", "--onto", path("grid.nc"), "-o", path("ours.nc"));
    expect(difference("ROSE", path("ours.nc"), path("theirs.nc"))).toBeLessThan(1e-7);
  });

  test("agrees with cdo on missing values, and cdo applies its weights", () => {
    const grid = shared("data/scrip/outCSne8.nc");
    succeeds("convert", grid, path("grid.nc"), "--to", "scrip");
    cdo("setrtomiss,0,1e9", ETOPO, path("sea.nc"));
    cdo(`remapcon,${path("grid.nc")}`, path("sea.nc"), path("theirs.nc"));
    succeeds(
      "remap",
      path("sea.nc"),
      "--onto",
      grid,
      "-o",
      path("ours.nc"),
      "--weights",
      path("map.nc"),
      "--weights-format",
      "scrip",
    );
    expect(difference("ROSE", path("ours.nc"), path("theirs.nc"))).toBeLessThan(1e-7);
    // CDO would quietly make its own weights if it could not use these, so they are doubled to tell.
    python(
      `import sys, netCDF4
with netCDF4.Dataset(sys.argv[1], "a") as file: file["remap_matrix"][:] *= 2
print(0)`,
      path("map.nc"),
    );
    cdo("divc,2", `-remap,${path("grid.nc")},${path("map.nc")}`, path("sea.nc"), path("applied.nc"));
    expect(difference("ROSE", path("ours.nc"), path("applied.nc"))).toBeLessThan(1e-9);
  });

  test("the ESMF map file applies to packed data as stored, and keeps the integral", () => {
    const chosen = ["--field", "z", "--select", "level=500,month=1"];
    succeeds("remap", ERA, ...chosen, "--onto", "O16", "-o", path("ours.nc"), "--weights", path("map.nc"));
    const errors = python(
      `import sys, json, math, numpy as np, xarray as xr, scipy.sparse as sp
source, ours, m = (xr.open_dataset(file) for file in sys.argv[1:])
z = source.z.sel(level=500, month=1).values.astype(float)
edges = np.radians(np.clip(90.375 - 0.75 * np.arange(242), -90, 90))
areas = -np.diff(np.sin(edges))[:, None] * np.radians(0.75)
mapped = sp.coo_matrix((m.S.values, (m.row.values - 1, m.col.values - 1))) @ z.ravel()
print(json.dumps([abs(mapped / ours.z.values - 1).max(),
    abs(math.fsum(ours.z.values * m.area_b.values) / math.fsum((z * areas).ravel()) - 1),
    abs(m.yc_a.values.reshape(z.shape)[:, 0] - source.latitude.values).max(), abs(m.frac_a.values - 1).max()]))`,
      ERA,
      path("ours.nc"),
      path("map.nc"),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-12);
  });

  test("a GEOS field is taken from its cells, whatever its axes claim", () => {
    const file = shared("data/geos-cs/test-c12.native.nc4");
    succeeds("remap", file, "--field", "PHIS", "--onto", file, "-o", path("ours.nc"));
    expect(difference("PHIS", path("ours.nc"), file)).toBeLessThan(1e-7);
  });

  test("linear remapping agrees with SciPy", () => {
    succeeds(
      "remap",
      ERA,
      "--field",
      "u",
      "--select",
      "level=200,month=7",
      "--onto",
      "ne6np3",
      "--method",
      "linear",
      "-o",
      path("u.csv"),
    );
    const error = python(
      `import sys, numpy as np, xarray as xr
from scipy.interpolate import RegularGridInterpolator
u = xr.open_dataset(sys.argv[1]).u.sel(level=200, month=7).values[::-1]
lon, lat, ours = np.loadtxt(sys.argv[2], delimiter=",", skiprows=1).T
f = RegularGridInterpolator((np.linspace(-90, 90, 241), np.linspace(-180, 180, 481)), np.c_[u, u[:, 0]])
print(abs(f((lat, (lon + 180) % 360 - 180)) - ours).max())`,
      ERA,
      path("u.csv"),
    );
    expect(error).toBeLessThan(1e-10);
  });
});

describe("partition", () => {
  test("METIS balances the parts, and cuts fewer edges than the curve", () => {
    const [curve, metis] = ["curve", "metis"].map((method) =>
      json("partition", shared("data/fesom/elem2d.out"), "--parts", 16, "--method", method),
    );
    expect(metis.imbalance).toBeLessThan(1.031);
    expect(metis.edgeCut).toBeLessThan(curve.edgeCut);
  });

  test.each([1, 7, 24])("METIS divides 24 faces into %i parts", (parts) => {
    const { sizes } = json("partition", "ne2", "--parts", parts, "--method", "metis");
    expect(sizes).toHaveLength(parts);
    expect(sizes.reduce((a, b) => a + b)).toBe(24);
  });
});
