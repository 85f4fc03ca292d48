import { readFileSync, writeFileSync } from "node:fs";
import { geoArea } from "d3-geo";
import { expect, test } from "vitest";
import { earthLand, readLines, readPolygons } from "../../src/formats/polygons.ts";
import { readAnyRaster } from "../../src/formats/raster/read.ts";
import { readMesh } from "../../src/formats/read.ts";
import { ocean } from "../../src/grids/graded.ts";
import { locator } from "../../src/mesh/locate.ts";
import { graphOf } from "../../src/mesh/partition.ts";
import { rasterInterpolant } from "../../src/mesh/raster.ts";
import { arc, fromLonLat, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { anglesOf, expectTagged } from "../grids/variable/measures.js";
import { json, python, refused, scratch, shared, succeeds, tool } from "../support/cli.js";

const path = scratch();
const ETOPO = shared("data/fields/etopo20.cdf");
const JAPAN = shared("data/fields/japan-1min.asc");
const HEADER = "ncols 481\nnrows 421\nxllcenter 139\nyllcenter 34\ncellsize 0.01666667\n";
const ESRI = HEADER + readFileSync(JAPAN, "utf8").split("\n").slice(6).join("\n");
const OCEAN = shared("data/shapefile/ne_50m_ocean.shp");

test("the North Sea goes to fort.14 in one command, open to the north, the Channel and the Skagerrak", async () => {
  const options =
    "--within -5,10,50,61 --min-depth 2 --spacing 40km --coast-spacing 5km --per-wavelength 60 --keep largest";
  succeeds("grid", "ocean", "--land", "earth", "--bathymetry", ETOPO, ...options.split(" "), "-o", path("fort.14"));
  const mesh = await readMesh(path("fort.14"));
  expectTagged(mesh);
  expect(anglesOf(mesh).least).toBeGreaterThan(25);
  expect(readFileSync(path("fort.14"), "utf8")).toMatch(/^3\b.*number of open boundaries/im);
  for (const vertex of mesh.boundaries.flatMap(({ name, edges }) => (name.startsWith("open") ? [...edges] : []))) {
    const [lon, lat] = toLonLat(pointAt(mesh.vertices, vertex));
    expect(Math.min(...[lon - 355, lon - 10, lat - 50, lat - 61].map(Math.abs))).toBeLessThan(1e-5);
  }
  const { values } = mesh.fields.find(({ name }) => name === "depth");
  expect(Math.min(...values)).toBe(2);
  expect(Math.max(...values)).toBeGreaterThan(900);
});

test.each([
  ["tiled and compressed", "-co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=2"],
  ["as big-endian floats at points", "-ot Float32 -co ENDIANNESS=BIG -co COMPRESS=LZW -mo AREA_OR_POINT=Point"],
  ["scaled, as BigTIFF", "-co BIGTIFF=YES -ot Int32 -scale 0 1 10 12 -a_scale 0.5 -a_offset -5"],
])("GDAL's GeoTIFF, %s, has the values of the ASCII grid", async (_, flags) => {
  writeFileSync(path("japan.asc"), ESRI);
  tool("gdal_translate", "-q", "-a_srs", "EPSG:4326", ...flags.split(" "), path("japan.asc"), path("japan.tif"));
  const part = await readAnyRaster(path("japan.tif"), undefined, {
    window: { west: 142, east: 144, south: 37, north: 38 },
  });
  expect(part.values.length).toBeLessThan(1e4);
  const whole = rasterInterpolant(await readAnyRaster(JAPAN));
  for (const point of [fromLonLat(142, 37), fromLonLat(143.123, 37.456), fromLonLat(144, 38)])
    expect(rasterInterpolant(part)(point)).toBeCloseTo(whole(point), 4);
});

test("a shapefile has the rings that GDAL finds, and a projected one comes back in degrees", async () => {
  tool("ogr2ogr", "-f", "GeoJSON", path("ocean.json"), OCEAN);
  const sizes = async (file) =>
    (await readPolygons(file))
      .flat()
      .map((ring) => ring.length)
      .sort();
  expect(await sizes(OCEAN)).toEqual(await sizes(path("ocean.json")));
  const ring = [
    [7, 54],
    [7, 55],
    [9, 55],
    [7, 54],
  ];
  writeFileSync(path("bight.json"), JSON.stringify({ type: "Polygon", coordinates: [ring] }));
  tool("ogr2ogr", "-t_srs", "EPSG:32632", path("bight.shp"), path("bight.json"));
  expect((await readPolygons(path("bight.shp"))).flat(3)).toEqual(ring.flat().map((value) => expect.closeTo(value, 7)));
});

test("a region on land, and depths that end inside it, are refused with the cause", () => {
  const words = ["grid", "ocean", "--water", OCEAN, "--spacing", "50km", "-o", path("none.nc"), "--within"];
  writeFileSync(path("japan.asc"), ESRI);
  tool("gdal_translate", "-q", path("japan.asc"), path("japan.tif"));
  expect(refused(...words, "10,20,20,25")).toMatch(/has no water/);
  expect(refused(...words, "140,150,35,40", "--bathymetry", path("japan.tif"))).toMatch(/does not cover the water at/);
});

/** Whether cells join two places without leaving the circle of `degrees` round the first. */
function areJoined(cells, from, to, degrees) {
  const [{ offsets, neighbours }, locate] = [graphOf(cells), locator(cells)];
  const [start, end] = [from, to].map((place) => locate(fromLonLat(...place)).face);
  const reached = new Set([start]);
  for (const cell of reached) {
    for (const other of neighbours.subarray(offsets[cell], offsets[cell + 1]))
      if (arc(pointAt(cells.centres, other), fromLonLat(...from)) < (degrees * Math.PI) / 180) reached.add(other);
  }
  return reached.has(end);
}

test("the world ocean at 200 km is one piece of whole MPAS cells, with its seas and without canals", async () => {
  const options = [
    "--land",
    "earth",
    "--spacing",
    "200km",
    "--keep",
    "largest",
    "--bathymetry",
    ETOPO,
    "--min-depth",
    "10",
  ];
  succeeds("grid", "ocean", ...options, "--to", "mpas", "-o", path("world.nc"));
  const { pieces, area, faults } = json("info", path("world.nc"));
  expect([pieces, faults]).toEqual([1, []]);
  const exact = 4 * Math.PI - geoArea({ type: "MultiPolygon", coordinates: await earthLand() });
  expect(Math.abs(area / exact - 1)).toBeLessThan(0.01);
  const cells = await readMesh(path("world.nc"));
  expect(areJoined(cells, [-12, 36], [18, 35], 30), "Mediterranean").toBe(true);
  expect(areJoined(cells, [50, 13], [36, 25], 22), "Red Sea").toBe(true);
  expect(areJoined(cells, [3, 56], [19.5, 57], 14), "Baltic").toBe(true);
  expect(areJoined(cells, [-58, 60], [-86, 60], 20), "Hudson Bay").toBe(true);
  expect(areJoined(cells, [-76, 14], [-85, 4], 40), "Panama").toBe(false);
  expect(areJoined(cells, [30, 33.5], [38, 20.5], 30), "Suez").toBe(false);
  const script = `import netCDF4, sys
f = netCDF4.Dataset(sys.argv[1])
assert (f["dvEdge"][:] / f["dcEdge"][:]).min() > 0.2
assert f["bottomDepth"].dimensions == ("nCells",) and f["bottomDepth"][:].min() == 10
assert 3600 < f["bottomDepth"][:].mean() < 3800
print(1)`;
  python(script, path("world.nc"));
});

test("--dual culls as the MPAS writer does", () => {
  const words = ["grid", "ocean", "--land", shared("data/geojson/ne_110m_land.json"), "--spacing", "1000km"];
  succeeds(...words, "--dual", "-o", path("dual.nc"));
  succeeds(...words, "--to", "mpas", "-o", path("cells.nc"));
  const [dual, cells] = ["dual.nc", "cells.nc"].map((file) => json("info", path(file)));
  expect(dual.facesByCorners).toEqual(cells.facesByCorners);
  expect(dual.boundaries[0].name).toBe("coast");
});

test.each([
  ["passages", true],
  ["blockages", false],
])("every point of MPAS-Ocean's %s is on its side of the coast at 200 km", async (name, isWet) => {
  const lines = await readLines(shared(`data/straits/${name}.json`));
  const land = await readPolygons(shared("data/geojson/ne_110m_land.json"));
  const locate = locator(ocean({ land, spacing: 200e3, [name]: lines }));
  expect(lines.flat().filter((place) => Boolean(locate(fromLonLat(...place))) !== isWet)).toEqual([]);
});
