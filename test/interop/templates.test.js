import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { json, python, scratch, shared } from "../support/cli.js";

const path = scratch();
const ETOPO = shared("data/fields/etopo60.cdf");
const run = (name, ...settings) => json("run", name, "-o", path(name), ...settings.flatMap((one) => ["--set", one]));
const range = (file, variable) =>
  python(
    `import json, sys, xarray
values = xarray.open_dataset(sys.argv[1], decode_timedelta=False)[sys.argv[2]]
print(json.dumps([float(values.min()), float(values.max())]))`,
    path(file),
    variable,
  );

test("mpas-mesh takes real topography", () => {
  run("mpas-mesh", `topography=${ETOPO}`, "region=88,33,500km,240km");
  const [lowest, highest] = range("mpas-mesh/grid.nc", "ROSE");
  expect(lowest).toBeLessThan(-5000);
  expect(highest).toBeGreaterThan(4500);
});

test("mpas-limited-area takes real topography, and has a land mask and rings", () => {
  const size = ["region=70,110,20,45", "spacing=300km", "outer-spacing=600km", "until=1h"];
  run("mpas-limited-area", `topography=${ETOPO}`, ...size);
  const rangeOf = (name) => range("mpas-limited-area/grid.nc", name);
  expect(rangeOf("ter")[0]).toBe(0);
  expect(rangeOf("ter")[1]).toBeGreaterThan(4500);
  expect([rangeOf("landmask"), rangeOf("bdyMaskCell")]).toEqual([
    [0, 1],
    [0, 7],
  ]);
});

test("cubed-sphere takes one level of a reanalysis", () => {
  run("cubed-sphere", "n=8", `data=${shared("data/fields/eraint_uvz.nc")}`, "variable=z", "select=level=500,month=1");
  for (const geopotential of range("cubed-sphere/remapped.nc", "z")) expect(geopotential / 54000).toBeCloseTo(1, 0);
});

test("tsunami takes real coasts, depths and gauges", () => {
  writeFileSync(path("gauges.csv"), "lon,lat\n150,35\n");
  const files = [
    `topography=${ETOPO}`,
    `land=${shared("data/geojson/ne_110m_land.json")}`,
    `gauges=${path("gauges.csv")}`,
  ];
  run("tsunami", ...files, "variable=ROSE", "spacing=1200km", "coast-spacing=800km", "radius=800km", "until=1h");
  expect(range("tsunami/real.nc", "hs")[0]).toBeLessThan(-5000);
  expect(range("tsunami/real.nc", "gauge_surface")[1]).toBeGreaterThan(0.5);
});
