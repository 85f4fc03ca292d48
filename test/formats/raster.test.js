import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readLines } from "../../src/formats/polygons.ts";
import { readAnyRaster } from "../../src/formats/raster/read.ts";
import { rasterInterpolant } from "../../src/mesh/raster.ts";
import { fromLonLat } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";

const path = scratch();
const HEADER = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.5\nNODATA_value -9999\n";
const ROWS = "1 2 3\n4 -9999 6\n";

function written(text, name = "grid.asc") {
  writeFileSync(path(name), text);
  return path(name);
}

test.each([
  ["ESRI's header", HEADER + ROWS],
  [
    "centres, capitals and CRLF",
    `NCOLS 3\r\nNROWS 2\r\nXLLCENTER 10.25\r\nYLLCENTER 50.25\r\nDX .5\r\nDY .5\r\nNODATA_VALUE -9999\r\n${ROWS}`,
  ],
  ["GeoClaw's header", `3 ncols\n2 nrows\n10.25 xll\n50.25 yll\n0.5 cellsize\n-9999 nodata_value\n${ROWS}`],
  ["decimal commas", `${HEADER.replace("0.5", "0,5")}1,0 2,0 3,0\n4,0 -9999 6,0\n`],
  ["wrapped rows", `${HEADER}1 2\n3 4\n-9999 6`],
])("an ASCII grid with %s has its first row in the north", async (_, text) => {
  const { longitudes, latitudes, values } = await readAnyRaster(written(text));
  expect([[...longitudes.points], [...latitudes.points]]).toEqual([
    [10.25, 10.75, 11.25],
    [50.25, 50.75],
  ]);
  const rows = [...latitudes.offsets].map((j) => [...longitudes.offsets].map((i) => values[i + j]));
  expect(rows).toEqual([
    [4, Number.NaN, 6],
    [1, 2, 3],
  ]);
});

test.each([
  [`${HEADER}1 2 3\n4 5\n`, /ends|cut short/],
  [`${HEADER}1 2 3\n4 5 6 7\n`, /line 8: a row must have 3 values/],
  [`${HEADER + ROWS}7 8 9\n`, /more values/],
  [HEADER.replace("yllcorner 50", "yllcorner 5500000") + ROWS, /not degrees.*gdalwarp/],
  [HEADER.replace("cellsize 0.5\n", "") + ROWS, /no cellsize/],
  ["II*\0junk", /cannot be read as GeoTIFF/],
])("a damaged or projected raster is refused: %#", async (text, message) => {
  await expect(readAnyRaster(written(text))).rejects.toThrow(message);
});

test("a window of a global grid, across its seam too, holds few values and the same ones", async () => {
  const rows = Array.from({ length: 36 }, (_, j) =>
    Array.from({ length: 72 }, (_, i) => (i * i + 7 * j) % 101).join(" "),
  );
  const file = written(`ncols 72\nnrows 36\nxllcorner -180\nyllcorner -90\ncellsize 5\n${rows.join("\n")}`);
  const whole = rasterInterpolant(await readAnyRaster(file));
  const places = [fc.integer({ min: -200, max: 350 }), fc.integer({ min: -80, max: 50 })];
  const property = fc.asyncProperty(...places, async (west, south) => {
    const part = await readAnyRaster(file, undefined, { window: { west, east: west + 40, south, north: south + 30 } });
    expect(part.values.length).toBeLessThan(400);
    for (const point of [0, 0.3, 0.6, 1].map((share) => fromLonLat(west + 40 * share, south + 30 * share)))
      expect(rasterInterpolant(part)(point)).toBeCloseTo(whole(point), 9);
  });
  await fc.assert(property, { seed: 16, numRuns: 40, examples: [[160, 0]] });
  const window = { west: 100, east: 110, south: 50, north: 51 };
  await expect(readAnyRaster(written(HEADER + ROWS), undefined, { window })).rejects.toThrow(
    /does not cover the region/,
  );
});

test("lines are read from GeoJSON, and a file without any is refused", async () => {
  const line = [
    [0, 0],
    [1, 2],
  ];
  const geometries = [
    { type: "LineString", coordinates: line },
    { type: "MultiLineString", coordinates: [line, line] },
  ];
  const file = (json) => written(JSON.stringify(json), "lines.json");
  expect(await readLines(file({ type: "GeometryCollection", geometries }))).toEqual([line, line, line]);
  await expect(readLines(file({ type: "Point", coordinates: [0, 0] }))).rejects.toThrow(/no lines, only Point/);
});
