// Real files, with the counts that their README gives, and the same files as other tools rewrite them.
import { expect, test } from "vitest";
import { withDataset } from "../../src/formats/netcdf/file.ts";
import { readMesh } from "../../src/formats/read.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { faceCount, vertexCount } from "../../src/mesh/mesh.ts";
import { boundaryEdges, edgesOf } from "../../src/mesh/topology.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { expectSameFaces, readNoting } from "../formats/netcdf/support.js";
import { python, scratch, shared, tool } from "../support/cli.js";

const path = scratch();
const data = (name) => shared(`data/${name}`);
const CLOSED = { open: 0, euler: 2, spheres: expect.closeTo(1, 12) };

test.each([
  ["esmf/ne30pg3.grid.nc", 48602, 48600, CLOSED],
  ["esmf/ne4np4-esmf.nc", 866, 936, CLOSED],
  ["exodus/mixed.exo", 206, 254, { euler: 4, spheres: expect.closeTo(2, 12) }, /0.967\d* to 1 from the origin/],
  ["exodus/outCSne8.g", 386, 384, CLOSED],
  ["fields/eraint_uvz.nc", 115202, 480 * 241, CLOSED, /left out: z, u, v/],
  ["fields/etopo60.cdf", 64442, 360 * 180, { ...CLOSED, fields: "ROSE" }, /no cell bounds/],
  ["fv3/horizontal_grid.tile3.nc", 49 * 49, 48 * 48, { spheres: expect.closeTo(1 / 6, 12) }],
  ["geos-cs/test-c12.native.nc4", 866, 864, { ...CLOSED, fields: "PHIS" }, /1014 points were merged into 866/],
  ["icon/icon_grid_R19B08_subset.nc", 35, 45, { edges: 79, fields: "" }],
  ["mpas/mesh.QU.1920km.151026.nc", 320, 162, { ...CLOSED, edges: 480, fields: "" }],
  ["points/arpege_grd.nc", 8066, 8192, CLOSED, /--mesh-name from: at42_lon, bt42_lon/],
  ["scrip/T42_grid.nc", 8066, 8192, CLOSED, /256 faces repeat a corner/],
  ["scrip/outCSne8.nc", 386, 384, CLOSED, /merged into 386/],
  [
    "ugrid/21_triangle_example.nc",
    20,
    21,
    { open: 19, euler: 0, fields: "depth u v flux" },
    /10 of 21 faces ran clockwise/,
  ],
  ["ugrid/BT42_ugrid.nc", 8158, 6232, { open: 3904, spheres: expect.closeTo(0.99976, 5) }, /40 faces repeat/],
  ["ugrid/elevation_nl.nc", 2790, 5248, { surface: "plane", fields: "elevation" }],
  [
    "ugrid/fesom.mesh.diag.nc",
    3140,
    5839,
    { open: 455, euler: -7, spheres: expect.closeTo(0.6667, 5) },
    /5839 of 5839/,
  ],
  ["ugrid/lfric_mesh_C12.nc", 866, 864, { ...CLOSED, edges: 1728 }],
  ["ugrid/outCSne30.ug", 5402, 5400, CLOSED],
  ["ugrid/ov_RLL10deg_CSne4.ug", 683, 856, CLOSED],
])("%s has %i vertices and %i faces", async (name, vertices, faces, more, remark = /^$/) => {
  const { mesh, notes } = await readNoting(data(name));
  const edges = edgesOf(mesh);
  const areas = faceAreas(mesh);
  expect({
    surface: mesh.surface,
    vertices: vertexCount(mesh),
    faces: faceCount(mesh),
    edges: edges.count,
    open: boundaryEdges(edges).length,
    euler: vertexCount(mesh) - edges.count + faceCount(mesh),
    spheres: sum(areas) / (4 * Math.PI),
    fields: mesh.fields.map((field) => field.name).join(" "),
  }).toMatchObject({ surface: "sphere", vertices, faces, ...more });
  expect(areas.every((area) => area > 0)).toBe(true);
  expect(notes).toMatch(remark);
});

test("the reduced points of the ARPEGE file are chosen by name", async () => {
  expect(vertexCount(await readMesh(data("points/arpege_grd.nc"), { meshName: "bt42_lon" }))).toBe(6232);
});

test("TempestRemap's SCRIP and Exodus files of one grid are one mesh", async () => {
  expectSameFaces(await readMesh(data("scrip/outCSne8.nc")), await readMesh(data("exodus/outCSne8.g")), 1e-12);
});

test.each(["ugrid/lfric_mesh_C12.nc", "exodus/mixed.exo"])("%s is the same in every container", async (name) => {
  const expected = await readMesh(data(name));
  for (const words of ["-k classic", "-k 64-bit-offset", "-k cdf5", "-k nc7", "-k nc4 -d4 -s"]) {
    tool("nccopy", ...words.split(" "), data(name), path("copy.nc"));
    expect(await readMesh(path("copy.nc"))).toEqual(expected);
  }
});

test("big-endian and 64-bit variables and attributes of the string type are read", async () => {
  const script = `
import sys, netCDF4
with netCDF4.Dataset(sys.argv[1]) as old, netCDF4.Dataset(sys.argv[2], "w") as new:
    for name, dimension in old.dimensions.items(): new.createDimension(name, len(dimension))
    for name, v in old.variables.items():
        w = new.createVariable(name, ">i8" if v.dtype.kind == "i" else ">f8", v.dimensions, endian="big")
        for key, value in v.__dict__.items(): (w.setncattr_string if isinstance(value, str) else w.setncattr)(key, value)
        if v.dimensions: w[:] = v[:]
print(0)`;
  python(script, data("ugrid/lfric_mesh_C12.nc"), path("big.nc"));
  const expected = await readMesh(data("ugrid/lfric_mesh_C12.nc"));
  expect(await readMesh(path("big.nc"))).toEqual(expected);
  tool("nccopy", "-k", "nc4", data("ugrid/lfric_mesh_C12.nc"), path("nc4.nc"));
  expect(await readMesh(path("nc4.nc"))).toEqual(expected);
});

test("a NetCDF-4 header that claims more than the file holds is refused", async () => {
  const script = `
import sys, netCDF4
with netCDF4.Dataset(sys.argv[1], "w") as new:
    new.createDimension("n", 2 * 10**8)
    for name in ("lon", "lat"): new.createVariable(name, "f8", ("n",), zlib=True)
print(0)`;
  python(script, path("claims.nc"));
  await expect(readMesh(path("claims.nc"))).rejects.toThrow(/"lon" claims 1.6 GB/);
});

test("a native file that xarray has saved again loses nothing, and gains the field added there", async () => {
  const mesh = await makeGrid("latlon", { nlon: 6, nlat: 5, order: 2, stretch: 2 });
  await writeMesh(path("ours.nc"), mesh);
  const script = `
import sys, xarray
d = xarray.open_dataset(sys.argv[1])
d["twice"] = (2 * d.vertex_lat).assign_attrs(mesh="mesh", location="node")
d.to_netcdf(sys.argv[2])
print(0)`;
  python(script, path("ours.nc"), path("theirs.nc"));
  const found = await readMesh(path("theirs.nc"));
  expect({ ...found, fields: [] }).toEqual(mesh);
  expect(found.fields).toMatchObject([{ name: "twice", location: "vertex" }]);
});

test.each([
  ["curvilinear", "r36x18", 648],
  ["unstructured", "gme4", 162],
  ["regular", "F8", 512],
])("CDO's %s output covers the sphere", async (type, grid, faces) => {
  tool(
    "cdo",
    "-s",
    "-f",
    "nc",
    ...(type === "regular" ? [] : [`-setgridtype,${type}`]),
    `-topo,${grid}`,
    path("cdo.nc"),
  );
  const mesh = await readMesh(path("cdo.nc"));
  expect([faceCount(mesh), boundaryEdges(edgesOf(mesh)).length, mesh.fields[0].name]).toEqual([faces, 0, "topo"]);
  expect(sum(faceAreas(mesh))).toBeCloseTo(4 * Math.PI, 10);
});

test.each(["NETCDF3_64BIT_DATA", "NETCDF4"])("the end of a 5 GB %s file is read", async (format) => {
  // Nothing else is written, so the file is sparse.
  const script = `
import sys, netCDF4
with netCDF4.Dataset(sys.argv[1], "w", format=sys.argv[2]) as new:
    new.set_fill_off()
    new.createDimension("n", 625 * 10**6)
    new.createVariable("v", "i8", ("n",))[-2:] = [-3, 2**40]
print(0)`;
  python(script, path("long.nc"), format);
  expect(await withDataset(path("long.nc"), ({ variables }) => variables.get("v").read(625e6 - 2))).toEqual(
    Float64Array.of(-3, 2 ** 40),
  );
});
