import { existsSync, readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { withDataset, writeDataset } from "../../src/formats/netcdf/file.ts";
import { readRun } from "../../src/formats/run-file.ts";
import { latlon } from "../../src/grids/latlon.ts";
import { openGrid } from "../../src/pipeline/open-data.ts";
import { convertToCf, regrid } from "../../src/pipeline/regrid/regrid.ts";
import { writeWeights } from "../../src/pipeline/regrid/weights.ts";
import { solve } from "../../src/simulation/solve.ts";
import { scratch } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const RADIAN = Math.PI / 180;
const [FILL, LEVELS, CELLS] = [Math.fround(1e20), 11, 72];
const variable = (name, type, dimensions, data, attributes = {}) => ({ name, type, dimensions, data, attributes });
const table = (length, f) => Float64Array.from({ length }, (_, k) => f(k));

/** Each variable's type, dimensions, attributes and stored values. */
const contents = (name) =>
  withDataset(path(name), ({ variables, recordDimension, attributes }) => ({
    recordDimension,
    attributes,
    ...Object.fromEntries([...variables].map(([key, one]) => [key, { ...one, values: one.read() }])),
  }));

async function regridded(name, options) {
  await regrid(path(name), path("out.nc"), options);
  return contents("out.nc");
}

// On 30° cells. Slice s holds s + the column, but for its cell s, which is missing.
const held = (k) => (k % CELLS === Math.floor(k / CELLS) ? Number.NaN : Math.floor(k / CELLS) + (k % 12));
const size = 2 * LEVELS * CELLS;
const whole = ["time", "lev", "lat", "lon"];

beforeAll(() =>
  writeDataset(path("in.nc"), {
    dimensions: { time: 2, lev: LEVELS, lat: 6, lon: 12, bnds: 2 },
    recordDimension: "time",
    attributes: { source: "a model", history: "earlier" },
    variables: [
      variable(
        "lon",
        "double",
        ["lon"],
        table(12, (i) => 15 + 30 * i),
        { units: "degrees_east" },
      ),
      variable(
        "lat",
        "double",
        ["lat"],
        table(6, (j) => 30 * j - 75),
        { units: "degrees_north" },
      ),
      variable("time", "int64", ["time"], Float64Array.of(2 ** 40, 2 ** 41), {
        units: "seconds since 1-1-1",
        calendar: "noleap",
      }),
      variable("time_bnds", "double", ["time", "bnds"], Float64Array.of(0, 1, 2, 3)),
      variable(
        "lev",
        "int",
        ["lev"],
        table(LEVELS, (k) => 100 * k),
      ),
      variable(
        "t",
        "float",
        whole,
        table(size, (k) => (Number.isNaN(held(k)) ? FILL : held(k))),
        { _FillValue: Float32Array.of(FILL), units: "K" },
      ),
      variable("d", "double", whole, table(size, held)),
      variable(
        "p",
        "ushort",
        whole,
        table(size, (k) => (Number.isNaN(held(k)) ? 9999 : 4 * held(k) + 40)),
        {
          _FillValue: Uint16Array.of(9999),
          scale_factor: Float64Array.of(0.25),
          add_offset: Float64Array.of(-10),
        },
      ),
    ],
  }),
);

/** The mean over the cells that are there, of the two columns that a 60° by 30° cell covers. */
function pairMean(k) {
  const both = [held(2 * k), held(2 * k + 1)].filter(Number.isFinite);
  return both.reduce((a, b) => a + b) / both.length;
}

beforeAll(() =>
  writeDataset(path("pairs.nc"), {
    dimensions: { lat: 6, lon: 6 },
    attributes: {},
    variables: [
      variable(
        "lon",
        "double",
        ["lon"],
        table(6, (i) => 30 + 60 * i),
        { units: "degrees_east" },
      ),
      variable(
        "lat",
        "double",
        ["lat"],
        table(6, (j) => 30 * j - 75),
        { units: "degrees_north" },
      ),
    ],
  }),
);

test.each([
  ["--onto", async () => ({ onto: path("pairs.nc") })],
  ["--compress", async () => ({ onto: path("pairs.nc"), compress: true })],
  ["a stored map", () => writeWeights("30deg", path("pairs.nc"), path("map.nc")).then(() => ({ map: path("map.nc") }))],
])("by %s, variables keep their types and attributes, and each slice its own gaps", async (_, options) => {
  const calls = [];
  const out = await regridded("in.nc", { ...(await options()), progress: (...call) => calls.push(call) });
  const exact = table(size / 2, pairMean);
  expect(["t", "d", "p", "time"].map((name) => out[name].type)).toEqual(["float", "double", "ushort", "int64"]);
  expect(maxDifference(out.t.values, exact)).toBe(0);
  expect(maxDifference(out.d.values, exact)).toBeLessThan(1e-13);
  expect(
    maxDifference(
      out.p.values,
      exact.map((value) => 4 * value + 40),
    ),
  ).toBe(0);
  expect([out.t.dimensions, out.t.attributes.units, out.time.attributes.calendar]).toEqual([whole, "K", "noleap"]);
  expect([out.recordDimension, out.attributes.source, out.attributes.history]).toEqual(["time", "a model", "earlier"]);
  expect([...out.time.values, ...out.time_bnds.values]).toEqual([2 ** 40, 2 ** 41, 0, 1, 2, 3]);
  expect(calls.at(-1)).toEqual([66, 66]);
});

test("a choice keeps its dimension, and a cell with no data is missing", async () => {
  const out = await regridded("in.nc", { onto: "30deg", field: ["t", "p"], select: { lev: 300, time: "last" } });
  expect([out.d, [...out.lev.values], [...out.time_bnds.values]]).toEqual([undefined, [300], [2, 3]]);
  expect([...out.t.values.slice(13, 16), out.p.values[14]]).toEqual([15, FILL, 17, 9999]);
});

test.each([[{ method: "conservative" }], [{ method: "conservative2" }], [{ method: "conservative2", bounded: true }]])(
  "with %j, destarea keeps the integral of each slice",
  async (options) => {
    const { d } = await regridded("in.nc", { ...options, onto: "20deg", field: ["d"], normalisation: "destarea" });
    const integral = (values, step) =>
      values.reduce((total, value, k) => {
        const south = (Math.floor((k * step) / 360) * step - 90) * RADIAN;
        return total + (value || 0) * step * (Math.sin(south + step * RADIAN) - Math.sin(south));
      }, 0);
    for (const slice of [0, 17]) {
      const [before, after] = [
        table(CELLS, (k) => held(CELLS * slice + k)),
        d.values.slice(162 * slice, 162 * slice + 162),
      ];
      expect(Math.abs(integral(after, 20) / integral(before, 30) - 1)).toBeLessThan(1e-13);
    }
  },
);

test("a wind of 20 m/s across the poles is right there only as a vector", async () => {
  const wind = (lon, lat) => [20 * Math.sin(lat * RADIAN) * Math.cos(lon * RADIAN), -20 * Math.sin(lon * RADIAN)];
  const [lon, lat] = (await openGrid("ne16")).centres();
  const parts = (names, standard) =>
    names.map((name, k) =>
      variable(
        name,
        "double",
        ["ncol"],
        lon.map((x, i) => wind(x, lat[i])[k]),
        { standard_name: standard?.[k] },
      ),
    );
  const variables = [
    ...parts(["ua", "va"], ["eastward_wind", "northward_wind"]),
    ...parts(["U", "V"]),
    ...parts(["u2", "v2"]),
  ];
  await writeDataset(path("wind.nc"), { dimensions: { ncol: lon.length }, attributes: {}, variables });
  const notes = [];
  const options = {
    grid: "ne16",
    onto: "r24x90",
    method: "linear",
    vector: [["U", "V"]],
    note: (text) => notes.push(text),
  };
  const out = await regridded("wind.nc", options);
  const error = (name, part) =>
    maxDifference(
      out[name].values,
      table(24 * 90, (k) => wind(out.lon.values[k % 24], out.lat.values[Math.floor(k / 24)])[part]),
    );
  expect(Math.max(error("ua", 0), error("va", 1), error("U", 0), error("V", 1))).toBeLessThan(0.1);
  expect(error("u2", 0)).toBeGreaterThan(5);
  expect(notes.join()).toMatch(/give --vector u2,v2$/);
});

test("a run on a ring grid becomes CF with the same bits at every time", async () => {
  const output = path("run.nc");
  await solve(latlon(16, 8, { latitudes: "gaussian" }), {
    case: "williamson5",
    until: 1200,
    dt: 600,
    every: 600,
    threads: 1,
    output,
  });
  await convertToCf(output, path("cf.nc"), {});
  const [run, out] = [await readRun(output), await contents("cf.nc")];
  expect([out.h.dimensions, out.lon.values[2], out.attributes.orbmesh_format]).toEqual([
    ["time", "lat", "lon"],
    45,
    undefined,
  ]);
  for (const name of ["h", "u", "v"])
    expect([...out[name].values]).toEqual([0, 1, 2].flatMap((level) => [...run.field(name, level).values]));
});

test("what does not fit is refused, and a job that fails leaves no file", async () => {
  await writeWeights("ne2", "30deg", path("ne2.nc"));
  await writeWeights("r12x6", "30deg", path("shifted.nc"));
  const flipped = await withDataset(path("in.nc"), ({ variables }) => variables.get("lat").read().reverse());
  await writeDataset(path("flipped.nc"), {
    dimensions: { lat: 6, lon: 12 },
    attributes: {},
    variables: [
      variable("lat", "double", ["lat"], flipped, { units: "degrees_north" }),
      variable("f", "float", ["lat", "lon"]),
    ],
  });
  const fails = (options, input = "in.nc") => expect(regrid(path(input), path("never.nc"), options)).rejects;
  await fails({ map: path("ne2.nc") }).toThrow(/lat = 6, lon = 12.* has 24 faces. Give --map/);
  await fails({ onto: "30deg", grid: "ne2" }).toThrow(/lat = 6, lon = 12.* has 24 faces/);
  await fails({ map: path("shifted.nc") }, "flipped.nc").toThrow(/has lat = 75 where .* has -75/);
  await fails({ map: path("in.nc") }).toThrow(/is no map/);
  await fails({ map: path("ne2.nc"), method: "linear" }).toThrow(/Leave out --method/);
  await fails({ onto: "30deg", bounded: true }).toThrow(/--bounded is for/);
  await fails({ onto: "30deg", vector: [["t", "x"]] }).toThrow(/no variable "x"/);
  const progress = () => {
    throw new Error("stopped");
  };
  await fails({ onto: "30deg", progress }).toThrow("stopped");
  expect(readdirSync(path()).filter((name) => name.includes("never"))).toEqual([]);
  await expect(regrid(path("in.nc"), path("in.nc"), { onto: "30deg" })).rejects.toThrow(/also an input/);
  expect(existsSync(path("in.nc"))).toBe(true);
});
