import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { asRaster } from "../../src/formats/maps/as-raster.ts";
import { readMap } from "../../src/formats/maps/read.ts";
import { withDataset } from "../../src/formats/netcdf/file.ts";
import { dataValues } from "../../src/formats/netcdf/values.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { openData, openGrid } from "../../src/pipeline/open-data.ts";
import { makeMap, sitesOf } from "../../src/pipeline/regrid/make-map.ts";
import { regrid } from "../../src/pipeline/regrid/regrid.ts";
import { writeWeights } from "../../src/pipeline/regrid/weights.ts";
import { applyMatrix } from "../../src/regrid/sparse.ts";
import { errorsOf, exactly, FIELDS } from "../regrid/fields.js";
import { orbmesh, python, refused, scratch, shared, succeeds, tool } from "../support/cli.js";
import { condaVariables, inConda } from "../support/conda.js";

const path = scratch();
const [data, fault] = ["data", "faults"].map((folder) => (name) => shared(`${folder}/${name}`));
const cdo = (...words) => tool("cdo", "-s", "-b", "F64", "-f", "nc", ...words);
const read = (file, name) => withDataset(file, ({ variables }) => dataValues(variables.get(name)));

/** Runs a program in the scratch folder, which must succeed with no warning. */
function quietly(program, ...words) {
  const command = program === "cdo" ? program : inConda("tools", `bin/${program}`);
  const { status, stdout, stderr } = spawnSync(command, words, {
    cwd: path(),
    encoding: "utf8",
    env: condaVariables("tools"),
  });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout + stderr).not.toMatch(/warning|exception/i);
}

/** The greatest difference over the greatest value. Both must be missing at the same places. */
async function difference(name, first, second) {
  const [a, b] = [await read(first, name), await read(second, name)];
  expect([a.length, a.filter((value, k) => Number.isNaN(value) !== Number.isNaN(b[k])).length]).toEqual([b.length, 0]);
  const most = (values) => values.reduce((worst, value) => Math.max(worst, Math.abs(value) || 0), 0);
  return most(a.map((value, k) => value - b[k])) / most(b);
}

beforeAll(async () => {
  for (const [name, ...recipe] of [
    ["cube", "ne8"],
    ["fine", "ne20"],
    ["hexagons", "icosahedral", { n: 16, dual: true }],
    ["boxes", "5deg"],
  ])
    await writeMesh(path(`${name}.nc`), await makeGrid(...recipe), { format: "scrip" });
  await writeMesh(path("cube.g"), await makeGrid("ne8"));
  copyFileSync(data("scrip/outCSne8.nc"), path("tempest-cube.nc"));
  cdo("topo,r72x36", path("topo.nc"));
  await regrid(path("topo.nc"), path("data.nc"), { onto: "ne8" });
});

describe("maps", () => {
  test.each(["conservative", "conservative2", "linear", "nearest"])(
    "NCO, TempestRemap and CDO apply ours by %s, to our own result",
    async (method) => {
      await writeWeights("ne8", "5deg", path("map.nc"), { method });
      await regrid(path("data.nc"), path("ours.nc"), { grid: "ne8", onto: "5deg", method });
      if (method === "conservative") quietly("ncremap", "-m", "map.nc", "data.nc", "nco.nc");
      else quietly("ncks", "-O", "--map", "map.nc", "data.nc", "nco.nc");
      quietly(
        "ApplyOfflineMap",
        ..."--map map.nc --in_data data.nc --var topo --out_data tempest.nc --out_double".split(" "),
      );
      quietly("cdo", "remap,ours.nc,map.nc", "data.nc", "cdo.nc");
      for (const name of ["nco", "tempest", "cdo"])
        expect(await difference("topo", path(`${name}.nc`), path("ours.nc")), name).toBeLessThan(1e-14);
      for (const name of ["nco", "ours"])
        expect(cdo("griddes", "-selname,topo", path(`${name}.nc`))).toMatch(/gridtype += lonlat/);
      expect([...(await read(path("nco.nc"), "lon_bnds")).slice(0, 2)]).toEqual([0, 5]);
    },
  );

  test("NCO knows the kind of the map that remap writes", async () => {
    succeeds("remap", path("data.nc"), "--onto", "5deg", "--weights", path("map.nc"), "-o", path("ours.nc"));
    quietly("ncks", "-O", "--map", "map.nc", "data.nc", "nco.nc");
    expect(await difference("topo", path("nco.nc"), path("ours.nc"))).toBeLessThan(1e-14);
    expect(cdo("griddes", "-selname,topo", path("nco.nc"))).toMatch(/gridtype += lonlat/);
  });

  test.each([
    ["ESMF", "ESMF_RegridWeightGen -s cube.nc -d boxes.nc -m conserve -w theirs.nc --no_log"],
    ["ESMF, bilinear", "ESMF_RegridWeightGen -s cube.nc -d boxes.nc -m bilinear -w theirs.nc --no_log"],
    ["NCO", "ncks -O --grd_src=tempest-cube.nc --grd_dst=boxes.nc --map=theirs.nc data.nc unused.nc"],
    [
      "TempestRemap",
      "GenerateRLLMesh --lon 72 --lat 36 --file boxes.g",
      "GenerateOverlapMesh --a cube.g --b boxes.g --out overlap.g",
      "GenerateOfflineMap --in_mesh cube.g --out_mesh boxes.g --ov_mesh overlap.g --in_np 2 --out_map theirs.nc",
    ],
    ["CDO", "cdo gencon,r72x36 data.nc theirs.nc"],
  ])("we apply those of %s as their tools do, onto longitudes and latitudes", async (maker, ...commands) => {
    for (const command of commands) {
      const [program, ...words] = command.split(" ");
      const options = { cwd: path(), encoding: "utf8", env: condaVariables("tools") };
      const { status, stderr } = spawnSync(
        maker === "CDO" ? program : inConda("tools", `bin/${program}`),
        words,
        options,
      );
      expect(status, stderr).toBe(0);
    }
    if (maker === "CDO") quietly("cdo", "remap,r72x36,theirs.nc", "data.nc", "applied.nc");
    else tool(inConda("tools", "bin/ncks"), "-O", "--map", path("theirs.nc"), path("data.nc"), path("applied.nc"));
    await regrid(path("data.nc"), path("ours.nc"), { map: path("theirs.nc") });
    expect(await difference("topo", path("ours.nc"), path("applied.nc"))).toBeLessThan(1e-13);
    expect(cdo("griddes", path("ours.nc"))).toMatch(/gridtype += lonlat/);
  });

  test.each([
    ["fine", "hexagons"],
    ["hexagons", "boxes"],
    ["boxes", "fine"],
  ])("conservative2 from %s to %s errs no more than ESMF's conserve2nd", async (...names) => {
    quietly(
      "ESMF_RegridWeightGen",
      "-s",
      `${names[0]}.nc`,
      "-d",
      `${names[1]}.nc`,
      ..."-m conserve2nd -w esmf.nc --no_log".split(" "),
    );
    const grids = await Promise.all(names.map((name) => openGrid(path(`${name}.nc`))));
    // Each is judged on its own cells: ESMF's boxes have great circles for sides, and ours parallels.
    const runs = [
      [await makeMap(...grids, { method: "conservative2" }, 1), grids.map(asRaster)],
      [await withDataset(path("esmf.nc"), readMap), grids],
    ];
    for (const [field, f] of Object.entries(FIELDS)) {
      const [ours, theirs] = runs.map(([{ matrix, source, target }, cells]) => {
        const [given, exact] = cells.map((grid) => exactly(sitesOf(grid).sites, f));
        const values = applyMatrix(matrix, given);
        const integrals = [
          sum(values.map((v, k) => v * target.areas[k])),
          sum(given.map((v, k) => v * source.areas[k])),
        ];
        return { errors: errorsOf(values, exact, target.areas), drift: Math.abs(integrals[0] / integrals[1] - 1) };
      });
      const ratios = ours.errors.map((error, k) => error / theirs.errors[k]);
      expect(Math.max(ratios[0], ratios[1]), field).toBeLessThan(1);
      // These grids have two cells to a turn of the vortex's core, where neither method resolves it.
      expect(ratios[2], field).toBeLessThan(field === "vortex" ? 1.01 : 1);
      expect(ours.drift).toBeLessThan(1e-13);
    }
  });
});

describe("real files", () => {
  test.each([
    ["fields/eraint_uvz.nc", "z", "ne8", 1e-4],
    ["fields/etopo60.cdf", "ROSE", "ne8", 1e-7],
    ["fields/etopo20.cdf", "ROSE", "r36x18", 1e-4, "-selindexbox,1,1080,1,540"],
    ["cordex/tas_rotated_grid_EUR11.nc", "tas", "r72x36", 1e-5],
    ["icon/lfff00010000_lon_0.152-0.154_lat_0.8745-0.8755_cell.nc", "t", "r72x36", 1e-6],
  ])("%s agrees with cdo remapcon", async (file, name, onto, bound, ...first) => {
    await regrid(data(file), path("ours.nc"), { onto, field: [name] });
    // CDO takes a fourth dimension only as a time, and no coordinates but the grid's.
    const copy = file.startsWith("icon") || file.includes("era") ? path("copy.nc") : data(file);
    if (file.includes("era")) {
      quietly("ncatted", "-O", "-a", "_FillValue,,d,,", data(file), copy);
      quietly("ncks", "-O", "--mk_rec_dmn", "month", copy, copy);
    }
    if (file.startsWith("icon"))
      quietly(
        "ncatted",
        "-O",
        "-a",
        "coordinates,t,o,c,clat clon",
        "-a",
        "axis,generalVerticalLayer,o,c,Z",
        data(file),
        copy,
      );
    const general = onto === "ne8" ? ["-setgridtype,curvilinear"] : [];
    cdo(
      `remapcon,${onto === "ne8" ? path("cube.nc") : onto}`,
      ...general,
      ...first,
      `-selname,${name}`,
      copy,
      path("theirs.nc"),
    );
    expect(await difference(name, path("ours.nc"), path("theirs.nc"))).toBeLessThan(bound);
  });

  // NumPy averages the file's values by the file's own positions, in boxes that hold many of them.
  const BY_POSITION = `import sys, json, numpy as np, xarray as xr
file, out, name, places, lon, lat, unit = sys.argv[1:]
source, ours = (xr.open_dataset(f, decode_times=False, drop_variables=["siglay", "siglev", "anchor", "contacts"]) for f in (file, out))
if places.endswith(".out"): x, y = np.loadtxt(places, skiprows=1)[:, 1:3].T
else: x, y = (source[k].values.ravel() * float(unit) for k in (lon, lat))
values = np.moveaxis(source[name].values, -1, 0).reshape(source[name].shape[-1], -1).T if source[name].shape[-1] == x.size else source[name].values.reshape(-1, x.size)
values, result = values[-1 if len(values) < 40 else 0], ours[name].values.reshape(-1, ours.lat.size, ours.lon.size)[-1 if len(values) < 40 else 0]
west, south, dx, dy = ours.lon_bnds.values[0, 0], ours.lat_bnds.values[0, 0], *(float(np.diff(ours[k].values[0])) for k in ("lon_bnds", "lat_bnds"))
i, j = ((x - west) % 360 // dx).astype(int), ((y - south) // dy).astype(int)
kept = np.isfinite(values) & (i < ours.lon.size) & (j >= 0) & (j < ours.lat.size)
count, total = (np.bincount(j[kept] * ours.lon.size + i[kept], w, result.size) for w in (None, values[kept].astype(float)))
full = count >= 4
error = result.ravel()[full] - total[full] / count[full]
print(json.dumps([int(full.sum()), float(np.sqrt(np.mean(error ** 2)) / np.std(values[kept]))]))`;

  test.each([
    ["wrf/geo_em_d01_polarstereo.nc", "HGT_M", "3deg", ["XLONG_M", "XLAT_M", 1]],
    ["ocean/ctorca.nc", "sosstsst", "10deg", ["nav_lon", "nav_lat", 1]],
    ["geos-cs/test-c12.native.nc4", "PHIS", "30deg", ["lons", "lats", 1]],
    ["fesom/temp.fesom.1985.nc", "temp", "15deg", ["", "", 1], "fesom/nod2d.out"],
  ])("%s agrees with its own positions", async (file, name, onto, positions, grid) => {
    await regrid(data(file), path("ours.nc"), { onto, grid: grid && data(grid) });
    const [boxes, error] = python(BY_POSITION, data(file), path("ours.nc"), name, data(grid ?? file), ...positions);
    expect(boxes).toBeGreaterThan(20);
    expect(error).toBeLessThan(0.2);
  });

  test("fields/japan-1min.asc agrees with its own positions", async () => {
    await regrid(data("fields/japan-1min.asc"), path("ours.nc"), { onto: "1deg" });
    const error = python(
      `import sys, numpy as np, xarray as xr
z = np.loadtxt(sys.argv[1], skiprows=6)[::-1]
ours, w = xr.open_dataset(sys.argv[2]), np.r_[0.5, np.ones(59), 0.5]
field = next(ours[name] for name in ours.data_vars if "bnds" not in name)
mean = lambda i, j: np.average(z[60 * j:60 * j + 61, 60 * i:60 * i + 61], weights=np.outer(w * np.cos(np.radians(34 + j + np.arange(61) / 60)), w))
print(max(abs(float(field.sel(lon=139.5 + i, lat=34.5 + j)) - mean(i, j)) for i in range(8) for j in range(7)))`,
      data("fields/japan-1min.asc"),
      path("ours.nc"),
    );
    expect(error).toBeLessThan(0.6);
  });

  test("a raster of GEBCO's size is read by the window that the target needs", async () => {
    python(
      `import sys, numpy as np, netCDF4
with netCDF4.Dataset(sys.argv[1], "w") as file:
    for name, count, start, units in ("lat", 43200, -90, "degrees_north"), ("lon", 86400, -180, "degrees_east"):
        file.createDimension(name, count)
        axis = file.createVariable(name, "f8", name)
        axis[:], axis.units = start + (np.arange(count) + 0.5) / 240, units
    file.createVariable("z", "i2", ("lat", "lon"), chunksizes=(240, 240))[31200:31680, 45600:46080] = np.tile(np.arange(480) * 2, (480, 1))
print(0)`,
      path("gebco.nc"),
    );
    cdo("sellonlatbox,10,12,40,42", "-const,0,global_1", path("window.nc"));
    await regrid(path("gebco.nc"), path("ours.nc"), { onto: path("window.nc") });
    expect([...(await read(path("ours.nc"), "z"))]).toEqual([239, 719, 239, 719]);
  });

  test.each([
    "adcirc/shinnecock.fort.14",
    "adcirc/rivers.fort.14",
    "fesom/nod2d.out",
    "fvcom/tri_grid_example-FVCOM.nc",
    "icon/icon_grid_R02B02.nc",
    "mpas/mesh.QU.1920km.151026.nc",
    "mpas/x1.2562.grid.nc",
    "mpas/zoomin.grid.nc",
    "ugrid/21_triangle_example.nc",
    "ugrid/BT42_ugrid.nc",
    "ugrid/fesom.mesh.diag.nc",
  ])("%s is unchanged on its own cells, at its own positions", async (file) => {
    const source = await openData(data(file));
    const variable = source.variables.findLast((one) => !one.isOnEdges && !/^(gradient|nod_in)/.test(one.name));
    const [grid, last] = [variable.grid(), variable.shape.map((length) => length - 1)];
    const [values, centres] = [variable.read(last), grid.centres()];
    source.close();
    await regrid(data(file), path("ours.nc"), {
      onto: data(file),
      at: grid.cells.location,
      field: [variable.name],
      method: file.includes("BT42") ? "nearest" : undefined,
    });
    const [result, lat] = [
      (await read(path("ours.nc"), variable.name)).slice(-values.length),
      await read(path("ours.nc"), "lat"),
    ];
    expect(result.map(Number.isNaN)).toEqual(values.map(Number.isNaN));
    const gap = result.reduce(
      (worst, value, k) => Math.max(worst, Math.abs(value - values[k]) / (1 + Math.abs(value)) || 0),
      0,
    );
    expect(gap).toBeLessThan(1e-6);
    expect(lat).toEqual(centres[1]);
    expect(cdo("griddes", path("ours.nc"))).toMatch(/gridtype += unstructured[^#]*xbounds/);
  });

  test.each(["dflowfm/basinsquares_net.nc", "ugrid/elevation_nl.nc", "schism/hgrid.gr3", "adcirc/weirs.fort.14"])(
    "%s is told that it is on a plane",
    (file) =>
      expect(regrid(data(file), path("ours.nc"), { onto: "5deg" })).rejects.toThrow(/is on a plane.*orbmesh remap/),
  );

  test("xarray selects a latitude of a run, and of an analysis with its packing and levels", () => {
    succeeds("solve", "T21", "--case", "williamson2", "--until", "1h", "-o", path("run.nc"));
    succeeds("convert", path("run.nc"), path("own.nc"), "--to", "cf");
    succeeds("regrid", path("run.nc"), path("plain.nc"), "--onto", "2deg", "--method", "linear");
    succeeds("regrid", data("fields/eraint_uvz.nc"), path("era.nc"), "--onto", "2deg", "--compress");
    expect(cdo("griddes", "-selname,h", path("own.nc"))).toMatch(/gridtype += gaussian/);
    const [u, z] = python(
      `import sys, json, xarray as xr
run, era = (xr.open_dataset(file) for file in sys.argv[1:3])
theirs = xr.open_dataset(sys.argv[3]).z.sel(level=500, month=1, latitude=slice(46, 44)).mean()
print(json.dumps([float(run.u.sel(lat=45).isel(time=-1).mean()), float(era.z.sel(lat=45, level=500, month=1).mean() / theirs)]))`,
      ...[path("plain.nc"), path("era.nc"), data("fields/eraint_uvz.nc")],
    );
    expect(u).toBeCloseTo(38.61 * Math.SQRT1_2, 0);
    expect(z).toBeCloseTo(1, 4);
  });
});

describe.each([
  ["weights", (source, target) => succeeds("weights", source, target, "-o", path("map.nc"))],
  [
    "remap",
    (source, target) => succeeds("remap", source, "--onto", target, "--weights", path("map.nc"), "-o", path("ours.nc")),
  ],
])("%s keeps a file's order, shape and mask", (command, run) => {
  const map = (name) => read(path("map.nc"), name);

  test("with collapsed cells", async () => {
    const file = fault("map-indices-after-dropped-cells/elim.nc");
    run(file, "C8");
    const source = await openData(file);
    const [{ name, read: slice }] = source.variables;
    const values = slice([]);
    source.close();
    if (command === "weights") await regrid(file, path("ours.nc"), { onto: "C8" });
    expect([values.length, sum(await map("mask_a"))]).toEqual([16, 12]);
    const { matrix } = await withDataset(path("map.nc"), readMap);
    const ours = await read(path("ours.nc"), name);
    applyMatrix(matrix, values).forEach((value, k) => void expect(value || 0).toBeCloseTo(ours[k] || 0, 5));
  });

  test("with a SCRIP file's mask", async () => {
    const [source, ocean] = ["src", "ocean"].map((name) => fault(`map-ignores-scrip-mask/${name}.nc`));
    const mask = await read(ocean, "grid_imask");
    run(source, ocean);
    expect([await map("mask_b"), [...(await map("dst_grid_dims"))]]).toEqual([mask, [12, 6]]);
    expect([...new Set(await map("row"))]).toEqual([...mask.keys()].filter((k) => mask[k]).map((k) => k + 1));
    if (command === "remap") return;
    run(ocean, source);
    expect([await map("mask_a"), (await map("col")).every((column) => mask[column - 1])]).toEqual([mask, true]);
  });

  test.each([
    ["halo-columns/halo.nc", 4 * Math.PI, 10],
    ["bounds-in-z-order/zorder.nc", 0.262, 2],
  ])("with %s", async (file, area, digits) => {
    run(fault(file), "C8");
    const [areas, fractions] = [await map("area_b"), await map("frac_b")];
    expect(sum(areas.map((one, k) => one * fractions[k]))).toBeCloseTo(area, digits);
  });

  test("with parallels for sides in a target too", async () => {
    run(fault("latlon-onto-itself/band.nc"), fault("latlon-onto-itself/band.nc"));
    expect([await map("row"), new Set(await map("S"))]).toEqual([await map("col"), new Set([1])]);
  });
});

describe("awkward files", () => {
  const valuesOf = async (file, options) => {
    await regrid(fault(file), path("ours.nc"), options);
    const out = await openData(path("ours.nc"));
    const { name } = out.variables[0];
    out.close();
    return read(path("ours.nc"), name);
  };

  test.each([
    ["valid-range/valid_min.nc", 10],
    ["valid-range/valid_range.nc", 10],
    ["valid-range/unsigned.nc", 200],
  ])("%s is %d wherever it is not missing", async (file, value) => {
    const values = (await valuesOf(file, { onto: "C8" })).filter(Number.isFinite);
    expect(values.length).toBeGreaterThan(0);
    for (const one of values) expect(one).toBeCloseTo(value, 6);
  });

  test("data apart from their mesh take --grid in remap too, and a wrong size is refused", async () => {
    const file = fault("data-apart-from-mesh/history.nc");
    expect(await valuesOf("data-apart-from-mesh/history.nc", { grid: "ne2", onto: "ne2" })).toHaveLength(24);
    succeeds("remap", file, "--grid", "ne2", "--onto", "ne2", "-o", path("mesh.nc"));
    expect(refused("regrid", file, path("no.nc"), "--grid", "ne3", "--onto", "1deg")).toMatch(/= 24.* 54 faces/);
  });

  test("linear results go to the centres of a SCRIP file's cells, and remap says where its own go", async () => {
    await regrid(path("topo.nc"), path("ours.nc"), { onto: path("cube.nc"), method: "linear" });
    expect(await read(path("ours.nc"), "lat")).toEqual(await read(path("cube.nc"), "grid_center_lat"));
    const words = [path("topo.nc"), "--onto", path("cube.nc"), "--method", "linear", "-o", path("mesh.nc")];
    expect(orbmesh("remap", ...words).stderr).toMatch(/--at face/);
  });

  test("each time of a moving nest has its own positions", async () => {
    python(
      `import sys, shutil, netCDF4
with netCDF4.Dataset(shutil.copyfile(*sys.argv[1:]), "a") as file: file["XLONG"][1] += 20
print(0)`,
      fault("wrf-times-as-points/wrf.nc"),
      path("nest.nc"),
    );
    await regrid(path("nest.nc"), path("ours.nc"), { onto: "2deg" });
    const values = await read(path("ours.nc"), "T2");
    const at = (time, lon) => values[(90 * time + 66) * 180 + (lon - 1) / 2];
    expect([at(0, 13), at(0, 33), at(1, 13), at(1, 33)].map(Math.round)).toEqual([280, Number.NaN, Number.NaN, 290]);
  });

  test("CDO and ESMF's bilinear method take a native file of a cubed sphere", async () => {
    succeeds("remap", path("topo.nc"), "--onto", "ne8", "-o", path("native.nc"));
    for (const method of ["remapnn", "remapcon"])
      cdo(`${method},r36x18`, "-selname,topo", path("native.nc"), path("theirs.nc"));
    await regrid(path("native.nc"), path("ours.nc"), { onto: "r36x18" });
    expect(await difference("topo", path("ours.nc"), path("theirs.nc"))).toBeLessThan(1e-6);
    succeeds("grid", "ne8", "-o", path("native.nc"));
    quietly(
      "ESMF_RegridWeightGen",
      ..."-s native.nc --src_loc center --dst_loc center -d boxes.nc -m bilinear -w esmf.nc --no_log".split(" "),
    );
    expect(new Set(await read(path("esmf.nc"), "row")).size).toBe(2592);
  });

  test("the note on a reduced grid's boxes names a way to bilinear weights", async () => {
    expect(orbmesh("grid", "O16", "--to", "scrip", "-o", path("O16.nc")).stderr).toMatch(
      /orbmesh weights .* --method linear/,
    );
    await writeWeights("O16", "10deg", path("map.nc"), { method: "linear" });
    expect(new Set(await read(path("map.nc"), "row")).size).toBe(648);
  });
});
