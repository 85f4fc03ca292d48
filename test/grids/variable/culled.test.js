import { expect, test } from "vitest";
import { ocean } from "../../../src/grids/graded.ts";
import { dual } from "../../../src/mesh/dual.ts";
import { locator } from "../../../src/mesh/locate.ts";
import { vertexCount, withField } from "../../../src/mesh/mesh.ts";
import { meshReport } from "../../../src/mesh/quality/report.ts";
import { dualOrCulled } from "../../../src/mesher/cull/cells.ts";
import { fromLonLat } from "../../../src/sphere/vector.ts";
import { namesOf, rectangle } from "./measures.js";

const spacing = 800e3;
const wall = [rectangle(-180, 180, -0.5, 0.5)];

test("land far thinner than a cell parts the cells, and a strait far narrower joins them", () => {
  const parted = dualOrCulled(ocean({ land: [wall], spacing }));
  expect(meshReport(parted).pieces).toBe(2);
  const land = [[rectangle(-180, 0, -15, 15)], [rectangle(0.5, 180, -15, 15)]];
  const triangles = ocean({ land, spacing });
  const cells = dualOrCulled(triangles);
  const report = meshReport(cells);
  expect(report).toMatchObject({ pieces: 1, faults: [] });
  expect(report.area / meshReport(triangles).area).toBeCloseTo(1, 1.6);
  expect(report.quality["dual-ratio"].min).toBeGreaterThan(0.15);
  expect(Object.keys(report.facesByCorners)).toEqual(["5", "6", "7"]);
});

test("a long, narrow sea gets a row of cells", () => {
  const land = [[rectangle(-60, 0, -50, 50)], [rectangle(4, 60, -50, 50)], [rectangle(-5, 9, 30, 50)]];
  const locate = locator(dualOrCulled(ocean({ land, spacing })));
  expect([-3, 2, 7].some((lon) => locate(fromLonLat(lon, 15)))).toBe(true);
});

test("cells take the fields and the names of the boundaries", () => {
  const within = { west: 0, east: 40, south: 0, north: 40 };
  const triangles = ocean({ land: [[rectangle(-10, 10, -10, 50)]], within, spacing: 400e3 });
  const values = new Float64Array(vertexCount(triangles)).map((_, vertex) => triangles.vertices[3 * vertex + 2]);
  const cells = dualOrCulled(withField(triangles, { name: "z", location: "vertex", values }));
  expect(namesOf(cells)).toEqual(["open-1", "coast"]);
  const errors = cells.fields.at(-1).values.map((value, cell) => Math.abs(value - cells.centres[3 * cell + 2]));
  expect(Math.max(...errors)).toBeLessThan(1e-3);
  const other = { ...triangles, fields: [] };
  expect(dualOrCulled(other).vertices).toEqual(dual(other).vertices);
});
