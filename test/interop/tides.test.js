/** Tides, run-up and a real tsunami, against exact solutions and records. */
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { subfaultsOf, upliftAt } from "../../src/cases/okada.ts";
import { readCellTable } from "../../src/formats/points/cell-table.ts";
import { box, readGauges, readRun, solve, withNodes } from "../../src/index.ts";
import { fromLonLat } from "../../src/sphere/vector.ts";
import { json, python, scratch, shared, succeeds } from "../support/cli.js";

const path = scratch();
const FAULT = shared("data/tsunami/tohoku-fault.csv");
const ETOPO = shared("data/fields/etopo20.cdf");
const set = (...settings) => settings.flatMap((one) => ["--set", one]);
const rowsOf = (file) =>
  readFileSync(shared(file), "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
const greatest = (values) => values.filter(Number.isFinite).reduce((a, b) => Math.max(a, b));

test("the linear tide in the quarter annulus is that of Lynch and Gray (1978), within 1% and 1°", () => {
  succeeds("convert", shared("data/adcirc/quarter-annulus.fort.14"), path("annulus.nc"), "--order", 3);
  const places = [61.5, 80, 100, 125, 150].flatMap((r) =>
    [0.2, Math.PI / 4].map((a) => [r * Math.cos(a), r * Math.sin(a)]),
  );
  writeFileSync(path("radii.csv"), ["x (km),y (km)", ...places].join("\n"));
  const tide = set("equations=linear", "amplitude=0.3048", "period=44712", "friction=1e-4");
  const output = ["--gauges", path("radii.csv"), "-o", path("tide.nc"), "--threads", 1];
  succeeds("solve", path("annulus.nc"), "--case", "tide", ...tide, "--days", 3, ...output);
  const [amplitude, phase] = python(
    `import json, sys, netCDF4, numpy as np
run = netCDF4.Dataset(sys.argv[1])
t = run["gauge_time"][:].filled(np.nan).ravel()
last = t > 3 * 86400 - 44712
w, r = 2 * np.pi / 44712, np.hypot(run["gauge_x"][:].data, run["gauge_y"][:].data) / 60960
waves = np.c_[np.cos(w * t[last]), -np.sin(w * t[last])]
a, b = np.linalg.lstsq(waves, run["gauge_surface"][:].data.reshape(len(t), -1)[last], rcond=None)[0]
s, z = -1 + np.array([1, -1]) * np.sqrt(1 - (w * w - 1e-4j * w) * 60960**2 / (9.81 * 3.048))
shape = lambda r: z * r**s - s * r**z
ratio = (a + 1j * b) / (0.3048 * shape(r) / shape(2.5))
print(json.dumps([abs(abs(ratio) - 1).max(), abs(np.angle(ratio, deg=True)).max()]))`,
    path("tide.nc"),
  );
  expect(amplitude).toBeLessThan(0.01);
  expect(phase).toBeLessThan(1);
});

test.each(["planar", "radial"])("Thacker's %s lake converges at order 1.3 or better", async (shape) => {
  const errorOn = async (n) => {
    const mesh = withNodes(box(n, n, { extent: [-2, 2, -2, 2] }), { order: 1 });
    const { errors, drift } = await solve(mesh, { case: "thacker", set: { shape }, threads: 1 });
    expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
    return errors.h.l2;
  };
  expect(Math.log2((await errorOn(20)) / (await errorOn(40)))).toBeGreaterThan(1.3);
});

test("the solitary wave has the run-up and the profile of the benchmark", async () => {
  const rows = rowsOf("data/tsunami/beach-profiles.txt").filter((row) => row.length === 9 && Number.isFinite(row[0]));
  const runUp = greatest(rows.flatMap((row) => row.slice(1)));
  const mesh = withNodes(box(600, 1, { extent: [-3, 57, 0, 1] }), { order: 1 });
  const result = await solve(mesh, { case: "beach", until: 60, threads: 1 });
  expect(Math.abs(greatest(result.field("max_surface").values) / runUp - 1)).toBeLessThan(0.05);
  const wet = rows.filter((row) => Number.isFinite(row[6]));
  const { h, hs } = result.sample(
    wet.map(([x]) => x),
    wet.map(() => 0.5),
  );
  expect(greatest(wet.map((row, k) => Math.abs(h[k] + hs[k] - row[6])))).toBeLessThan(0.02 * runUp);
});

test("the Tohoku fault lifts the floor by 15.8 m and lowers it by 6.2 m", () => {
  const fault = subfaultsOf(readCellTable(FAULT));
  const lifts = Array.from({ length: 60 * 15 }, (_, k) =>
    upliftAt(fault, fromLonLat(142 + (k % 60) / 20, 37.6 + Math.floor(k / 60) / 10)),
  );
  expect(Math.abs(Math.max(...lifts) - 15.8)).toBeLessThan(0.2);
  expect(Math.abs(Math.min(...lifts) + 6.2)).toBeLessThan(0.2);
});

test("the starter's first peaks at both buoys are within 25% and 6 minutes of the record", async () => {
  writeFileSync(path("buoys.csv"), "station,lon,lat\n21418,148.694,38.711\n21413,152.1167,30.5153\n");
  const files = set(`fault=${FAULT}`, `bathymetry=${ETOPO}`, `gauges=${path("buoys.csv")}`, "until=90min");
  succeeds("run", "tohoku-tsunami", ...files, "--threads", 1, "-o", path("tohoku"));
  const { gauge, time, surface } = await readGauges(path("tohoku/real.nc"));
  const { times, field } = await readRun(path("tohoku/real.nc"));
  for (const [k, name] of ["21418", "21413"].entries()) {
    // The first minutes of a record hold the shaking of the sea floor.
    const record = rowsOf(`data/tsunami/dart-${name}.txt`).filter(([seconds]) => seconds > 1200 && seconds < 5400);
    const ours = Array.from(time, (seconds, row) => [seconds, surface[row]]).filter((_, row) => gauge[row] === k + 1);
    const [[when, height], [ourWhen, ourHeight]] = [record, ours].map((rows) =>
      rows.reduce((a, b) => (b[1] > a[1] ? b : a)),
    );
    expect(Math.abs(ourHeight / height - 1), name).toBeLessThan(0.25);
    expect(Math.abs(ourWhen - when), name).toBeLessThan(360);
  }
  expect(greatest(field("arrival_time", times.length - 1).values)).toBeGreaterThan(5000);
  expect(readFileSync(path("tohoku/series.csv"), "utf8")).toMatch(/^gauge,.*,name\n1,.*,21418\n/);
});

test("the North Sea starter makes a tide over real depths", () => {
  const coarse = set(`bathymetry=${ETOPO}`, "spacing=90km", "coast-spacing=50km", "until=24h");
  const { passed, expectations } = json("run", "north-sea-tide", ...coarse, "--threads", 1, "-o", path("north-sea"));
  expect(passed).toBe(true);
  expect(expectations[1].value).toBeGreaterThan(1);
  expect(expectations[1].value).toBeLessThan(5);
});

test("a sea within coasts starts from a file whose land is masked", async () => {
  const region = ["--within", "138,150,32,42", "--bathymetry", ETOPO, "--min-depth", 20, "--keep", "largest"];
  succeeds("grid", "ocean", "--land", "earth", ...region, "--spacing", "120km", "--order", 1, "-o", path("sea.nc"));
  python(
    `import sys, numpy as np, xarray
floor = xarray.open_dataset(sys.argv[1]).ROSE
lon = floor[floor.dims[1]]
xarray.Dataset({"zos": (0 * floor + (lon - 138) / 12).where(floor < 0).assign_attrs(units="m")}).to_netcdf(sys.argv[2])
print(0)`,
    ETOPO,
    path("zos.nc"),
  );
  const start = ["--initial", path("zos.nc"), "--depth", "depth", ...set("drag=0.003")];
  succeeds("solve", path("sea.nc"), ...start, "--until", "10min", "-o", path("sea-run.nc"));
  const { drift } = json("solve", "--resume", path("sea-run.nc"), "--until", "3h");
  expect(drift.mass).toBeLessThan(-5e-5);
  expect(greatest((await readRun(path("sea-run.nc"))).field("max_surface", 0).values)).toBeCloseTo(1, 3);
});

test("a tide enters the mesh of Shinnecock Inlet, whose dry land keeps its own height", async () => {
  succeeds("convert", shared("data/adcirc/shinnecock.fort.14"), path("inlet.nc"), "--order", 1);
  succeeds(
    "solve",
    path("inlet.nc"),
    "--case",
    "tide",
    ...set("amplitude=0.5", "ramp=0"),
    "--until",
    "2min",
    "--threads",
    1,
    "-o",
    path("inlet-run.nc"),
  );
  const { mesh, field } = await readRun(path("inlet-run.nc"));
  const hs = mesh.fields.find(({ name }) => name === "hs").values;
  expect(greatest(hs)).toBeGreaterThan(2);
  expect(Math.min(...field("h", 1).values)).toBeGreaterThanOrEqual(0);
  expect(greatest(field("max_surface", 1).values)).toBeCloseTo(0.6, 0);
});

test.each([
  ["north-sea-tide", "spacing=150km", "coast-spacing=80km", "until=12h"],
  ["tohoku-tsunami", "spacing=300km", "source-spacing=150km", "until=30min"],
])("%s runs without a file", (name, ...settings) => {
  const { expectations } = json("run", name, ...set(...settings), "--threads", 1, "-o", path(name));
  expect(expectations[1].value).toBeGreaterThan(0.5);
});
