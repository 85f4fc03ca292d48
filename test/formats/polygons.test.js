import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readOutline, readPolygons } from "../../src/formats/polygons.ts";
import { scratch } from "../support/cli.js";

const path = scratch();
const OUTER = [
  [0, 0],
  [40, 0],
  [40, 30],
  [0, 0],
];
const HOLE = [
  [20, 5],
  [30, 5],
  [30, 10],
  [20, 5],
];
const POLYGON = { type: "Polygon", coordinates: [OUTER, HOLE] };
const feature = (geometry) => ({ type: "Feature", properties: {}, geometry });

function saved(content) {
  writeFileSync(
    path("shape"),
    typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path("shape");
}

test.each([
  ["a geometry", POLYGON],
  ["a feature", feature({ type: "MultiPolygon", coordinates: [[OUTER, HOLE]] })],
  [
    "collections",
    {
      type: "FeatureCollection",
      features: [feature(null), feature({ type: "GeometryCollection", geometries: [POLYGON] })],
    },
  ],
  ["UTF-16", Buffer.from(`\ufeff${JSON.stringify(POLYGON)}`, "utf16le")],
  [
    "TopoJSON",
    {
      type: "Topology",
      transform: { scale: [10, 5], translate: [0, 0] },
      objects: { land: { type: "Polygon", arcs: [[0], [-2]] }, countries: { type: "Polygon", arcs: [[0]] } },
      arcs: [
        [
          [0, 0],
          [4, 0],
          [0, 6],
          [-4, -6],
        ],
        [
          [2, 1],
          [1, 1],
          [0, -1],
          [-1, 0],
        ],
      ],
    },
  ],
])("reads polygons from %s", async (_, content) => {
  expect(await readPolygons(saved(content))).toEqual([[OUTER, HOLE]]);
  expect(await readOutline(saved(content))).toEqual([[OUTER, HOLE]]);
});

test("says what it leaves out", async () => {
  const notes = [];
  const features = [POLYGON, { type: "LineString", coordinates: OUTER }].map(feature);
  await readPolygons(saved({ type: "FeatureCollection", features }), { note: (text) => notes.push(text) });
  expect(notes.join()).toMatch(/LineString features were left out/);
});

test.each([
  ["lon,lat\n1,2\n", /neither GeoJSON nor TopoJSON/],
  ['{"type": "Polygon",\n"coordinates": [[[0, 0', /line 2: the JSON is damaged or cut short/],
  [{ name: "coast" }, /is not a GeoJSON or TopoJSON object/],
  [{ type: "Point", coordinates: [0, 0] }, /has no polygons, only Point/],
  [{ type: "Polygon", coordinates: OUTER }, /ring 1, position 1: .*nesting/],
  [{ type: "Polygon", coordinates: [[[0, "1"]]] }, /two finite numbers/],
  [
    { type: "FeatureCollection", features: [feature({ type: "Polygon", coordinates: [[[5e5, 4e6]]] })] },
    /feature 1, ring 1.*Give degrees/,
  ],
  [{ type: "Topology", objects: { a: { type: "Polygon", arcs: [[3]] } }, arcs: [] }, /arcs that are missing/],
])("refuses %j", async (content, message) => {
  await expect(readPolygons(saved(content))).rejects.toThrow(message);
});

const rows = (ring, row = (x, y) => `${x},${y}`) => ring.map((point) => `${row(...point)}\n`).join("");
const OPEN = [OUTER, HOLE].map((ring) => ring.slice(0, 3));

test.each([
  ["closed rings", `x,y\n${rows(OUTER)}${rows(HOLE)}`, [OUTER, HOLE]],
  ["an empty line and no header", OPEN.map((ring) => rows(ring, (x, y) => `${x} ${y}`)).join("\n"), OPEN],
  ["a ring column", `ring;y;x\r\n${OPEN.map((ring, k) => rows(ring, (x, y) => `${k};${y};${x}`)).join("")}`, OPEN],
  ["kilometres", `x (km),y (km)\n${rows(OUTER, (x, y) => `${x / 1000},${y / 1000}`)}`, [OUTER]],
  ["double spacing", `x,y\n${rows(OUTER, (x, y) => `${x},${y}\n`)}`, [OUTER]],
])("reads an outline from a table with %s", async (_, text, rings) => {
  expect(await readOutline(saved(text))).toEqual([rings]);
});

test("refuses a table that is not a planar outline", async () => {
  await expect(readOutline(saved(`lon,lat\n${rows(OUTER)}`))).rejects.toThrow(/a basin is planar/);
  await expect(readOutline(saved("x,y,ring\n0,0,outer\n"))).rejects.toThrow(/line 2: "ring" must be a number/);
});
