import { expect, test } from "vitest";
import { readRaster } from "../../src/formats/gridded.ts";
import { selectOption } from "../../src/formats/select.ts";
import { nearestStencils, rasterInterpolant, windInterpolant } from "../../src/mesh/raster.ts";
import { arc, cross, dot, eastNorth, fromLonLat, norm, subtract } from "../../src/sphere/vector.ts";
import { spiral } from "../mesh/specimens.js";
import { scratch } from "../support/cli.js";
import { steps, writeGridded } from "./gridded-files.js";

const file = scratch()("grid.nc");
const smooth = ([x, y, z]) => x + 2 * y * z + z;
const sampled = ({ lon, lat }) => smooth(fromLonLat(lon, lat));
const read = async (axes, value = sampled, layout = {}, options = {}) =>
  readRaster(await writeGridded(file, axes, value, layout), "f", options);
const points = [...spiral(400), [0, 0, 1], [0, 0, -1], fromLonLat(359.9, 3), fromLonLat(123, 89)];
const [lon, lat] = [steps(0, 10, 36), steps(-85, 10, 18)];

test("interpolation is second order, across the seam and up to the poles", async () => {
  const errors = [];
  for (const n of [18, 36]) {
    const value = rasterInterpolant(await read({ lat: steps(90 / n - 90, 180 / n, n), lon: steps(7, 180 / n, 2 * n) }));
    errors.push(Math.max(...points.map((point) => Math.abs(value(point) - smooth(point)))));
  }
  expect(errors[0] / errors[1]).toBeGreaterThan(3.5);
});

test.each([
  ["north to south", { lat: lat.toReversed(), lon }],
  ["east to west", { lat, lon: lon.toReversed() }],
  ["from -180", { lat, lon: steps(-180, 10, 36) }],
  ["past 360", { lat, lon: steps(20, 10, 36) }],
  ["with a jump at the seam", { lat, lon: [...steps(180, 10, 18), ...steps(0, 10, 18)] }],
  ["with a repeated column", { lat, lon: steps(-180, 10, 37) }],
  ["longitude first", { lon, lat }],
])("a grid stored %s gives the same values", async (_, axes) => {
  const [plain, other] = [await read({ lat, lon }), await read(axes)].map(rasterInterpolant);
  for (const point of points) expect(other(point)).toBeCloseTo(plain(point), 12);
});

test("a regional grid ends at its cells' edges, which bounds may give", async () => {
  const axes = { lat: [10, 20], lon: [-5, 5] };
  const value = rasterInterpolant(await read(axes, (at) => at.lon));
  expect([2, 9, 11, -11].map((x) => value(fromLonLat(x, 15)))).toEqual([
    expect.closeTo(2, 12),
    5,
    Number.NaN,
    Number.NaN,
  ]);
  const bounded = await read(axes, sampled, {
    bounds: {
      lon: [
        [352, 1],
        [1, 20],
      ],
      lat: [
        [12, 0],
        [30, 12],
      ],
    },
  });
  expect([...bounded.longitudes.edges, ...bounded.latitudes.edges]).toEqual([-8, 1, 20, 0, 12, 30]);
});

test("packed and missing values are undone", async () => {
  const attributes = {
    scale_factor: Float64Array.of(-0.5),
    add_offset: Float64Array.of(10),
    missing_value: Int16Array.of(3),
  };
  const { values } = await read({ lat: [0, 2], lon: [0, 1] }, (at) => at.lat + at.lon, { type: "short", attributes });
  expect([...values]).toEqual([10, 9.5, 9, Number.NaN]);
});

test("other dimensions are chosen by value, date or index, wherever they stand", async () => {
  const axes = { time: [0, 6, 24], lat: [0, 1], level: [200, 500], lon: [0, 1], member: [7] };
  const choose = async (text) => {
    const options = { select: selectOption.read(text, "--select") };
    return (
      await read(axes, (at) => at.level + at.time + at.lon, { units: { time: "hours since 2001-2-28 00:00" } }, options)
    ).values[3];
  };
  expect(await choose("level=500,time=6")).toBe(507);
  expect(await choose(["LEVEL = last", "time=2001-03-01"])).toBe(525);
  expect(await choose("level=#0,time=2001-02-28T06:00,member=7")).toBe(207);
  await expect(choose("time=0")).rejects.toThrow(
    "level (200, 500). Give one, such as --select time=2001-02-28T00:00,level=200",
  );
  await expect(choose("level=850,time=0")).rejects.toThrow("no level=850. Give --select one of: 200, 500");
  await expect(choose("level=500,time=2001-02")).rejects.toThrow("has 2 of time=2001-02");
  await expect(choose("levle=500")).rejects.toThrow('did you mean "level"');
  await expect(choose("level")).rejects.toThrow("not a choice");
});

test("a variable is found by its standard name, and bad axes are refused", async () => {
  await writeGridded(file, { lat, lon }, sampled, { attributes: { standard_name: "eastward_wind" } });
  expect((await readRaster(file, "eastward_wind")).name).toBe("f");
  await expect(readRaster(file, "g")).rejects.toThrow("Name one of: f");
  await expect(read({ lat: [0, 2, 1], lon })).rejects.toThrow("out of order at index 2");
  await expect(read({ lat: [0, 100], lon })).rejects.toThrow("latitude 100");
  await expect(read({ lat: [0, 1], lon: [0, 3] }, sampled, { units: { lon: undefined } })).rejects.toThrow(
    "--coordinates",
  );
});

test("wind keeps its direction over the poles", async () => {
  const wind = (point) => cross([1, 0.5, 0], point);
  const part = (k) => (at) => dot(wind(fromLonLat(at.lon, at.lat)), eastNorth(fromLonLat(at.lon, at.lat))[k]);
  const value = windInterpolant(await read({ lat, lon }, part(0)), await read({ lat, lon }, part(1)));
  for (const point of points) expect(norm(subtract(value(point), wind(point)))).toBeLessThan(0.01);
});

test("the nearest point is nearest on the sphere", async () => {
  const nearest = nearestStencils(await read({ lat, lon: steps(0, 60, 6) }));
  const all = lat.flatMap((y) => steps(0, 60, 6).map((x) => fromLonLat(x, y)));
  for (const point of points) {
    expect(arc(point, all[nearest(point).indices[0]])).toBeCloseTo(
      Math.min(...all.map((other) => arc(point, other))),
      12,
    );
  }
});
