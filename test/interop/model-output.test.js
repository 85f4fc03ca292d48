import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readAnyRaster } from "../../src/formats/raster/read.ts";
import { readMesh } from "../../src/formats/read.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { faceCount, vertexCount } from "../../src/mesh/mesh.ts";
import { openData, openGrid } from "../../src/pipeline/open-data.ts";
import { openField } from "../../src/pipeline/open-field.ts";
import { remap } from "../../src/regrid/remap.ts";
import { arc, fromLonLat } from "../../src/sphere/vector.ts";
import { python, scratch, shared, succeeds, tool } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const cdo = (...words) => tool("cdo", "-s", ...words);
const rows = (text) =>
  text
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"))
    .map((line) => line.trim().split(/\s+/).map(Number));

/** The greatest angle between our centres and those that CDO gives a file. */
async function gapToCdo(file, grid = file) {
  const [lons, lats] = (await openGrid(grid)).centres();
  cdo("-f", "nc", "setgridtype,curvilinear", file, path("listed.nc"));
  const [x, y] = (await openGrid(path("listed.nc"))).centres();
  expect(x.length).toBe(lons.length);
  return x.reduce((worst, lon, i) => Math.max(worst, arc(fromLonLat(lon, y[i]), fromLonLat(lons[i], lats[i]))), 0);
}

test.each([
  ["faults/fvcom/fvcom.nc", 6, 4],
  ["faults/dflowfm-old-net/old_net.nc", 6, 4],
  ["faults/oasis-corners/grids.nc", 12, 6],
  ["faults/jigsaw-msh/jigsaw.msh", 6, 8],
  ["faults/sms-2dm/mesh.2dm", 5, 2],
  ["faults/mpas-cell-centres/cells.nc", 4, 0],
  ["faults/ugrid-nodes-only/nodes.nc", 4, 0],
  ["faults/projected-xy/mercator.nc", 16, 9],
  ["faults/healpix-grid-mapping/healpix.nc", 50, 48],
  ["faults/wrf-times-as-points/wrf.nc", 49, 36],
  ["data/fvcom/tri_grid_example-FVCOM.nc", 551, 903],
  ["data/sms/hydraul_006.2dm", 1419, 1375],
])("%s has %i vertices and %i faces", async (name, vertices, faces) => {
  const mesh = await readMesh(shared(name));
  expect([mesh.surface, vertexCount(mesh), faceCount(mesh)]).toEqual(["sphere", vertices, faces]);
});

test.each([
  ["curvilinear-no-bounds/bend.nc", [Number.NaN, 90]],
  ["rotated-pole-only/rot.nc", [1, Number.NaN]],
  ["wrf-times-as-points/wrf.nc", [290]],
])("%s has the right values at its sites", async (name, expected) => {
  const sites = await readMesh(shared(`faults/${name.replace(/[^/]+$/, "sites.csv")}`));
  const { values } = remap(await openField(shared(`faults/${name}`)), sites).fields.at(-1);
  expect([...values].map((value) => Number(value.toFixed(6)))).toEqual(expected);
});

test.each(["360_day", "noleap"])("a month is chosen in the calendar %s", async (name) => {
  const { values } = await openField(shared(`faults/model-calendars/${name}.nc`), "t", { select: { time: "2000-02" } });
  expect(values[0]).toBe(2);
});

test("CORDEX's rotated grid is where CDO puts it", async () => {
  cdo("selindexbox,1,60,380,412", shared("data/cordex/tas_rotated_grid_EUR11.nc"), path("cordex.nc"));
  expect(await gapToCdo(path("cordex.nc"))).toBeLessThan(1e-6);
});

test.each(["r8x4", "r6x5", "F4"])("%s is CDO's grid", async (name) => {
  cdo("-f", "nc", `const,1,${name}`, path("named.nc"));
  expect(await gapToCdo(path("named.nc"), name)).toBeLessThan(1e-6);
});

const ELLIPSOID = "+a=6378137 +rf=298.257223563";
const ORIGIN = { latitude_of_projection_origin: 52, longitude_of_projection_origin: 10 };
const CONE = { standard_parallel: [35, 65], latitude_of_projection_origin: 52, longitude_of_central_meridian: 10 };

test.each([
  ["albers_conical_equal_area", CONE, "aea +lat_1=35 +lat_2=65 +lat_0=52"],
  ["lambert_conformal_conic", CONE, "lcc +lat_1=35 +lat_2=65 +lat_0=52"],
  ["azimuthal_equidistant", ORIGIN, "aeqd +lat_0=52"],
  ["lambert_azimuthal_equal_area", ORIGIN, "laea +lat_0=52"],
  ["stereographic", { ...ORIGIN, scale_factor_at_projection_origin: 0.99 }, "stere +lat_0=52 +k_0=0.99"],
  [
    "polar_stereographic",
    { latitude_of_projection_origin: -90, straight_vertical_longitude_from_pole: 10, standard_parallel: -71 },
    "stere +lat_0=-90 +lat_ts=-71",
  ],
  [
    "polar_stereographic",
    {
      latitude_of_projection_origin: 90,
      straight_vertical_longitude_from_pole: 10,
      scale_factor_at_projection_origin: 0.97,
    },
    "stere +lat_0=90 +k_0=0.97",
  ],
  ["mercator", { longitude_of_projection_origin: 10, standard_parallel: 20 }, "merc +lat_ts=20"],
  [
    "lambert_cylindrical_equal_area",
    { longitude_of_central_meridian: 10, scale_factor_at_projection_origin: 0.9 },
    "cea +k_0=0.9",
  ],
  [
    "transverse_mercator",
    { ...CONE, standard_parallel: undefined, scale_factor_at_central_meridian: 0.9996 },
    "tmerc +lat_0=52 +k_0=0.9996",
  ],
  ["sinusoidal", { longitude_of_projection_origin: 10 }, "sinu"],
  ["orthographic", ORIGIN, "ortho +lat_0=52"],
  [
    "geostationary",
    { longitude_of_projection_origin: 10, perspective_point_height: 35786023, sweep_angle_axis: "x" },
    "geos +h=35786023 +sweep=x",
  ],
  [
    "rotated_latitude_longitude",
    { grid_north_pole_latitude: 40, grid_north_pole_longitude: -170, north_pole_grid_longitude: 25 },
    "ob_tran +o_proj=longlat +o_lat_p=40 +o_lon_p=25",
  ],
])("%s agrees with PROJ, through CDO", async (name, parameters, proj) => {
  const isRotated = name.startsWith("rotated");
  const [units, first, step] = isRotated ? ["radians", -0.1, 0.07] : ["m", -6e5, 5e5];
  const attributes = { semi_major_axis: 6378137, inverse_flattening: 298.257223563, ...parameters };
  const listed = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [`crs:${key} = ${typeof value === "string" ? `"${value}"` : value};`],
  );
  const axis = [0, 1, 2].map((k) => first + k * step);
  const write = (file, mapping, unit) => {
    writeFileSync(
      path("mapped.cdl"),
      `netcdf m { dimensions: x = 3; y = 3; variables: int crs; ${mapping}
       double x(x); x:units = "${unit}"; x:standard_name = "projection_x_coordinate";
       double y(y); y:units = "${unit}"; y:standard_name = "projection_y_coordinate";
       double t(y, x); t:grid_mapping = "crs"; data: x = ${axis}; y = ${axis}; t = 1, 1, 1, 1, 1, 1, 1, 1, 1; }`,
    );
    tool("ncgen", "-o", path(file), path("mapped.cdl"));
    return path(file);
  };
  const ours = write("ours.nc", `crs:grid_mapping_name = "${name}"; ${listed.join(" ")}`, units);
  const theirs = write(
    "theirs.nc",
    `crs:grid_mapping_name = "other"; crs:proj_params = "+proj=${proj} +lon_0=10 ${ELLIPSOID}";`,
    "m",
  );
  expect(await gapToCdo(theirs, ours)).toBeLessThan(1e-6);
});

test("ORCA2's cells hold all of its sea once, and its halos equal what they repeat", async () => {
  const file = await openData(shared("data/ocean/ctorca.nc"));
  const [grid, values] = [file.variables[0].grid(), file.variables[0].read([0])];
  file.close();
  expect(values.map((_, entry) => values[grid.entryOf[grid.cellOf[entry]]])).toEqual(values);
  const sea = faceAreas(grid.cells.mesh).filter((_, face) => !Number.isNaN(values[grid.entryOf[face]]));
  // The oceans cover 71% of the Earth.
  expect(sea.reduce((a, b) => a + b) / (4 * Math.PI)).toBeCloseTo(0.71, 1);
});

test("WRF's cells have the size that its projection gives them", async () => {
  const grid = await openGrid(shared("data/wrf/geo_em_d01_polarstereo.nc"));
  const sine = (degrees) => Math.sin((degrees * Math.PI) / 180);
  const exact = grid.centres()[1].map((lat) => ((30 / 6370) * ((1 + sine(lat)) / (1 + sine(76)))) ** 2);
  const ratios = faceAreas(grid.cells.mesh).map((area, face) => area / exact[face]);
  expect(
    maxDifference(
      ratios,
      ratios.map(() => 1),
    ),
  ).toBeLessThan(0.005);
});

test.each([
  ["fvcom/tri_grid_example-FVCOM.nc", "u", { time: "#2", siglay: "#7" }, "2, 7"],
  ["fesom/temp.fesom.1985.nc", "temp", { nz1: "#3" }, "0, 3", "fesom/nod2d.out"],
])("a slice of %s is netCDF4's", async (name, variable, select, indices, mesh) => {
  const script = `import sys, json, netCDF4; print(json.dumps(netCDF4.Dataset(sys.argv[1])["${variable}"][${indices}].tolist()))`;
  const { field } = await openField(shared(`data/${name}`), variable, { select, grid: mesh && shared(`data/${mesh}`) });
  expect(Array.from(field.values, (value) => (Number.isNaN(value) ? null : value))).toEqual(
    python(script, shared(`data/${name}`)),
  );
});

test("groups, unwritten chunks and a raster of GEBCO's size are read", async () => {
  python(
    `
import sys, numpy, netCDF4
def raster(group, n, name):
    for axis, count, first, units in (("lat", n, -90, "degrees_north"), ("lon", 2 * n, -180, "degrees_east")):
        group.createDimension(axis, count)
        values = group.createVariable(axis, "f8", axis)
        values.units = units
        values[:] = first + (numpy.arange(count) + 0.5) * 180 / n
    return group.createVariable(name, "i2", ("lat", "lon"), chunksizes=(min(n, 256),) * 2, zlib=True, fill_value=-1)
with netCDF4.Dataset(sys.argv[1], "w") as file:
    raster(file.createGroup("coarse"), 4, "t")[:] = 1
    raster(file.createGroup("fine"), 8, "t")[:] = 2
    raster(file.createGroup("blank"), 4200, "z")[0, 0] = 3
with netCDF4.Dataset(sys.argv[2], "w") as file:
    z = raster(file, 43200, "z")
    z[21500:21700, :100] = 5
    z[21500:21700, -100:] = 7
print(0)`,
    path("groups.nc"),
    path("gebco.nc"),
  );
  const fine = await openField(path("groups.nc"), "fine/t");
  expect([fine.shape, fine.values[0]]).toEqual([[16, 8], 2]);
  expect([...(await openField(path("groups.nc"), "z")).values.subarray(0, 2)]).toEqual([3, Number.NaN]);
  writeFileSync(path("sites.csv"), "lon,lat\n179.9,0.1\n-179.9,-0.1\n179,0\n");
  succeeds("remap", path("gebco.nc"), "--onto", path("sites.csv"), "--method", "nearest", "-o", path("sites.nc"));
  expect([...(await readMesh(path("sites.nc"))).fields.at(-1).values]).toEqual([7, 5, Number.NaN]);
});

test("an ESRI raster is a source, in its own order", async () => {
  const name = shared("data/fields/japan-1min.asc");
  const [source, raster] = [await openField(name), await readAnyRaster(name)];
  expect([source.latitudes, source.shape]).toEqual([raster.latitudes, raster.shape]);
  expect(maxDifference(source.values, raster.values)).toBe(0);
});

test("a step of an Exodus file is chosen", async () => {
  succeeds("grid", "C1", "-o", path("steps.g"));
  python(
    `
import sys, netCDF4
with netCDF4.Dataset(sys.argv[1], "a") as file:
    for name, size in (("time_step", None), ("num_nod_var", 1), ("one", 1)):
        if name not in file.dimensions: file.createDimension(name, size)
    file.createVariable("name_nod_var", "S1", ("num_nod_var", "one"))[0, 0] = b"t"
    file.createVariable("vals_nod_var1", "f8", ("time_step", "num_nodes"))[:2] = [[1] * 8, [2] * 8]
print(0)`,
    path("steps.g"),
  );
  const first = await openField(path("steps.g"), "t", { select: { time: "first" } });
  expect([first.field.values[0], (await openField(path("steps.g"))).field.values[0]]).toEqual([1, 2]);
});

test("CDO remaps a field on the faces of a native cubed sphere", () => {
  succeeds("remap", shared("faults/halo-columns/halo.nc"), "--onto", "C8", "-o", path("c8.nc"));
  for (const method of ["remapnn", "remapcon"]) {
    const values = rows(cdo("outputtab,value", `-${method},r8x4`, "-selname,one", path("c8.nc"))).flat();
    expect(maxDifference(values, new Array(32).fill(1))).toBeLessThan(1e-12);
  }
});

test("plot and view take --select", () => {
  const words = [shared("faults/select-on-mesh/ocean.nc"), "--select", "lev=5,time=first"];
  succeeds("plot", ...words, "--field", "temp", "-o", path("temp.svg"));
  succeeds("view", ...words, "-o", path("temp.html"));
  expect(tool("grep", "-c", "temp", path("temp.html"))).not.toBe("0\n");
});
