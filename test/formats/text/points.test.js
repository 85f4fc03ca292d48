import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readPoints } from "../../../src/formats/points/read.ts";
import { writeCsv } from "../../../src/formats/text/csv.ts";
import { fromLonLat } from "../../../src/sphere/vector.ts";
import { maxDifference } from "../../support/valid.js";
import { ENCODINGS, fieldOf, files, refusal } from "./samples.js";

const { parse, path, save } = files();
const points = (text, options) => readPoints(save(text), options);
const columnsOf = ({ coordinates }) => Object.fromEntries(coordinates.map(({ name, values }) => [name, [...values]]));
const PLACES = [
  [-170.5, 10.25],
  [20, -45.5],
  [20, -45.5],
  [360, 90],
];
const rows = (row) => PLACES.map(([lon, lat]) => `${row(lon, lat)}\n`).join("");
const CLEAN = `lon,lat\n${rows((lon, lat) => `${lon},${lat}`)}`;
const commas = (text) => text.replaceAll(".", ",");

test.each([
  ...Object.entries(ENCODINGS).map(([name, change]) => [name, change(CLEAN)]),
  ["semicolons and decimal commas", commas(CLEAN.replaceAll(",", ";"))],
  ["Excel's line of separators", `sep=;\n${CLEAN.replaceAll(",", ";")};\n`],
  ["tabs", CLEAN.replaceAll(",", "\t")],
  ["aligned tabs", `lon\t\tlat\n${rows((lon, lat) => `${lon}\t${lat}`)}`],
  ["blanks and decimal commas", commas(CLEAN.replaceAll(",", "   "))],
  ["quoted decimal commas", `"lon", "lat"\n${rows((lon, lat) => `"${commas(`${lon}`)}","${commas(`${lat}`)}"`)}`],
  ["lat before lon, in capitals", `LATITUDE,Longitude\n${rows((lon, lat) => `${lat},${lon}`)}`],
  ["units in the header", CLEAN.replace("lon,lat", "Lon (°E),lat_deg")],
  ["units below the header", CLEAN.replace("lon,lat", "lon,lat\ndegrees_east,degrees_north")],
  ["a title that names the columns", `Longitude, latitude\n\n${CLEAN}`],
  ["NumPy's header", `# lon lat\n${rows((lon, lat) => `${lon.toExponential(18)} ${lat.toExponential(18)}`)}`],
  ["empty cells and comments", CLEAN.replaceAll("\n", ",,\n,,,\n# a remark\n")],
  [
    "labels, in Windows-1252",
    Buffer.from(`site,lon,lat\n${rows((lon, lat) => `"Tromsø, ""a""\nb",${lon},${lat}`)}`, "latin1"),
  ],
  ["labels that look like comments", `site,lon,lat\n${rows((lon, lat) => `#1,${lon},${lat}`)}`],
  ["compass letters", `lon,lat\n170°30'W,10°15′0″N\n20E,45.5 S\n20°,\u221245.5\n360,N90\n`],
])("a list with %s gives the same points", async (_, text) => {
  const list = await points(text);
  expect(columnsOf(list)).toEqual({ lon: PLACES.map(([lon]) => lon), lat: PLACES.map(([, lat]) => lat) });
  expect([...list.points]).toEqual(PLACES.flatMap(([lon, lat]) => fromLonLat(lon, lat)));
  expect(await parse(text)).toMatchObject({ vertices: list.points, faceOffsets: Int32Array.of(0) });
});

test("xyz of any radius, radians and named columns give the same points", async () => {
  const expected = (await points(CLEAN)).points;
  const xyz = rows((lon, lat) =>
    fromLonLat(lon, lat)
      .map((x) => 6371 * x)
      .join(" "),
  );
  const radians = rows((lon, lat) => `${(lon * Math.PI) / 180},${(lat * Math.PI) / 180}`);
  for (const [text, options] of [
    [`X Y Z\n${xyz}`],
    [xyz],
    [`lon (rad),lat (rad)\n${radians}`],
    [`lon,lat\n${radians}`, { coordinates: "radians" }],
    [rows((lon, lat) => `A ${lat} ${lon}`), { columns: "site,lat,lon" }],
    [CLEAN.replace("lon,lat", "Länge,Breite"), { columns: "lon,lat" }],
    [CLEAN.replace("lon,lat", "X,Y"), { surface: "sphere" }],
  ]) {
    expect(maxDifference((await points(text, options)).points, expected)).toBeLessThan(1e-15);
  }
});

test("a plane's points are in metres", async () => {
  expect(columnsOf(await points("x,y\n1,2\n", { surface: "plane" }))).toEqual({ x: [1], y: [2] });
  expect(await points("y [km],x [km]\n1,2\n")).toMatchObject({
    surface: "plane",
    points: Float64Array.of(2000, 1000, 0),
  });
  expect(await refusal(points(CLEAN, { surface: "plane" }))).toMatch(/Give the columns x,y/);
});

test("a column z beside lon and lat is a field", async () => {
  expect(fieldOf(await parse("lon,lat,z\n10,20,-5\n"), "z").values).toEqual(Float64Array.of(-5));
});

test("columns of numbers become fields, and one with text is named", async () => {
  const mesh = await parse("lon,lat,depth (m),site\n10,20,5,a\n30,40,NA,b\n");
  expect(mesh.fields).toHaveLength(1);
  expect(fieldOf(mesh, "depth")).toMatchObject({ units: "m", values: Float64Array.of(5, Number.NaN) });
  expect(mesh.notes).toMatch(/"site" has text on line 2/);
});

test.each([
  ["10,20\n30,40\n", /line 1: no header.*--columns/],
  ["10,20,1\n30,40,2\n", /no header.*--columns/],
  ["lon,lat\n3.14159,0.7854\n1.0472,-1.309\n", /degrees or radians.*--coordinates/],
  ["x,y\n10,20\n30,40\n", /--coordinates degrees or --coordinates planar/],
  ["x,y,z\n-72,40,1\n-71,41,2\n", /--coordinates planar or degrees/],
  ["lon,lat\n10,20\n\n20,120\n", /line 4: there is no place.*swapped/],
  ["lon,lat\n10,20\nNaN,5\n", /line 3: lon must be a number/],
  ["lon,lat\nabc,5\n10,20\n", /line 2: lon must be a number/],
  ["lon,lat\n10,20\n30,\n", /line 3: lat must be a number/],
  ["lon,lat\n10,20\n10,5,20,5\n", /line 3: the row has 4 cells/],
  ["lon,lat,h\n10,20,1\n10,30,1\n10,4", /line 4: the last row lacks cells/],
  ['lon,lat,site\n10,20,a\n10,30,"b\n', /line 3: a quotation mark/],
  ["x\ty\n1,234\t5000\n", /line 2: the mark in "1,234"/],
  ["x;y\n2,5;7000\n5.000;3\n", /line 3: the mark in "5.000"/],
  ["lon,lat\n10,20\n#DIV/0!,30\n", /line 3: lon must be a number/],
  ["site,lon,lat\na,10,20\nb,20,30\nTotal,30,50\n", /line 4: the row "Total" is not a point/],
  ["lon,lat,longitude\n10,20,30\n", /two columns give lon/],
  ["lon,lat\n", /no points/],
])("%j is refused", async (text, message) => expect(await refusal(parse(text))).toMatch(message));

test("every number survives a CSV file", async () => {
  const rowsOf = fc.array(fc.tuple(fc.double({ min: -360, max: 360, noNaN: true }), fc.double()), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rowsOf, async (given) => {
      const [lon, h] = [0, 1].map((k) => Float64Array.from(given, (row) => row[k] + 0));
      const lat = lon.map((value) => value / 4 + 0);
      await writeCsv(
        path("out.csv"),
        Object.entries({ lon, lat, h }).map(([name, values]) => ({ name, values })),
      );
      const list = await readPoints(path("out.csv"), { coordinates: "degrees" });
      expect([...list.coordinates, ...list.fields].map(({ values }) => values)).toEqual([lon, lat, h]);
    }),
  );
});

test("users' text stays text in a CSV file", async () => {
  await writeCsv(path("out.csv"), [{ name: "=a", values: ["@SUM(1)", 'say "x", y', "-5", "+cmd"] }]);
  expect(readFileSync(path("out.csv"), "utf8")).toBe(`'=a\n'@SUM(1)\n"say ""x"", y"\n-5\n'+cmd\n`);
});
