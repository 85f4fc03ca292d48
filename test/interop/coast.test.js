import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readPolygons } from "../../src/formats/polygons.ts";
import { readAnyRaster } from "../../src/formats/raster/read.ts";
import { readMesh } from "../../src/formats/read.ts";
import { rasterInterpolant } from "../../src/mesh/raster.ts";
import { fromLonLat, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { anglesOf, expectTagged } from "../grids/variable/measures.js";
import { refused, scratch, shared, succeeds, tool } from "../support/cli.js";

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
