import { writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { withDataset } from "../../../src/formats/netcdf/file.ts";
import { readMesh } from "../../../src/formats/read.ts";
import { writeMesh } from "../../../src/formats/write.ts";
import { basin, graded } from "../../../src/grids/graded.ts";
import { dual } from "../../../src/mesh/dual.ts";
import { faceCount, withField } from "../../../src/mesh/mesh.ts";
import { meshReport } from "../../../src/mesh/quality/report.ts";
import { relax } from "../../../src/mesh/relax/relax.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { arc, fromLonLat, pointAt } from "../../../src/sphere/vector.ts";
import { scratch } from "../../support/cli.js";
import { anglesOf, RADIUS, rectangle, shareAtSpacing } from "./measures.js";

const path = scratch();
const DISC = { centre: [270, 30], radius: 2e6, spacing: 24e4 };
const atDistance = (distance) => Math.min(96e4, 24e4 + 0.2 * Math.max(0, distance - 2e6));
const spacingAt = (point) => atDistance(RADIUS * arc(point, fromLonLat(270, 30)));
const mesh = graded({ spacing: 96e4, refine: [DISC] });

async function scalingOf(given) {
  await writeMesh(path("mpas.nc"), given, { format: "mpas" });
  return withDataset(path("mpas.nc"), ({ variables }) => {
    const [density, [nominal]] = ["meshDensity", "nominalMinDc"].map((name) => variables.get(name).read());
    return { least: Math.min(...density), most: Math.max(...density), metres: nominal * RADIUS };
  });
}

test("the dual is centroidal, nearly all hexagons, and has the cells that the spacing asks for", () => {
  const { faces, facesByCorners, quality, warnings, wellCentredFaces } = meshReport(dual(mesh));
  let asked = 0;
  for (let angle = 5e-4; angle < Math.PI; angle += 1e-3) {
    asked += (2e-3 * Math.PI * Math.sin(angle)) / (Math.sqrt(0.75) * (atDistance(RADIUS * angle) / RADIUS) ** 2);
  }
  expect(Math.abs(faces / asked - 1)).toBeLessThan(0.05);
  expect(Object.keys(facesByCorners)).toEqual(["5", "6", "7"]);
  expect(meshReport(mesh).dualCellsBySides).toEqual(facesByCorners);
  expect(facesByCorners[6] / faces).toBeGreaterThan(0.96);
  expect(quality["dual-ratio"].min).toBeGreaterThan(0.2);
  expect(quality["centroid-offset"].mean).toBeLessThan(0.002);
  expect(meshReport({ ...dual(mesh), fields: [] }).quality["centroid-offset"].mean).toBeGreaterThan(0.01);
  expect([warnings, wellCentredFaces, anglesOf(mesh).obtuse]).toEqual([[], faces, 0]);
  expect(mesh.fields[0].values.every((h, v) => Math.abs(h - spacingAt(pointAt(mesh.vertices, v))) < 1e-3)).toBe(true);
});

test.each([1, 10, 60])("%d of Lloyd's steps keep the grading and spoil nothing", (steps) => {
  const relaxed = relax(mesh, { steps });
  const [before, after] = [mesh, relaxed].map((one) => meshReport(one));
  expect(shareAtSpacing(relaxed, spacingAt)).toBeGreaterThan(0.99);
  expect(after.quality["dual-ratio"].min).toBeGreaterThan(before.quality["dual-ratio"].min - 1e-12);
  expect(after.wellCentredFaces).toBe(after.faces);
  expect(after.dualCellsBySides).toEqual(before.dualCellsBySides);
});

test("Lloyd's method makes a basin centroidal under its size function, which must be positive", () => {
  const plane = basin([[rectangle(0, 1, 0, 1)]], { spacing: (x) => 0.04 + 0.1 * x });
  const [before, after] = [plane, relax(plane, { steps: 60 })].map((one) => meshReport(one).quality);
  expect(after["centroid-offset"].mean).toBeLessThan(before["centroid-offset"].mean / 3);
  expect(after.area.max / after.area.min).toBeGreaterThan(6);
  const [field] = plane.fields;
  expect(() => relax(withField(plane, { ...field, values: field.values.with(3, 0) }))).toThrow(/must be positive/);
});

test("every MPAS file has meshDensity and nominalMinDc", async () => {
  const exact = { least: expect.closeTo(1 / 256, 12), most: 1, metres: expect.closeTo(24e4, 3) };
  expect(await scalingOf(mesh)).toEqual(exact);
  expect(await scalingOf(await readMesh(path("mpas.nc")))).toEqual(exact);
  const measured = await scalingOf({ ...mesh, fields: [] });
  expect(Math.abs(measured.metres / 24e4 - 1)).toBeLessThan(0.1);
  expect(Math.abs(measured.least ** -0.25 / 4 - 1)).toBeLessThan(0.15);
  // MPAS calls its mesh of 2562 cells 480 km.
  expect(await scalingOf(await makeGrid("R2B3"))).toEqual({ least: 1, most: 1, metres: expect.closeTo(48e4, -4) });
});

test("the report warns of cells that would trouble MPAS", () => {
  const kinds = (cells) => meshReport(cells).warnings.map(({ kind }) => kind);
  const cells = dual(mesh);
  const even = { name: "meshDensity", location: "face", values: new Float64Array(faceCount(cells)).fill(1) };
  expect(kinds(withField(cells, even))).toEqual(["mesh-density"]);
  const unguarded = dual(relax({ ...mesh, fields: [] }, { steps: 10 }));
  expect(kinds(unguarded)).toEqual(expect.arrayContaining(["obtuse", "dual-ratio"]));
});

test("a box and a file of polygons refine the same region across 180°", async () => {
  const halves = [[rectangle(160, 180, 50, 90)], [rectangle(-180, -140, 50, 90)]];
  writeFileSync(path("a,b.json"), JSON.stringify({ type: "MultiPolygon", coordinates: halves }));
  const [box, file] = await Promise.all(
    ["160,-140,50,90", path("a,b.json")].map((region) =>
      makeGrid("graded", { spacing: "1500km", refine: `${region},300km` }),
    ),
  );
  expect(Math.abs(faceCount(file) / faceCount(box) - 1)).toBeLessThan(0.03);
  const nearest = (lon, lat) => {
    const arcs = file.fields[0].values.map((_, v) => arc(pointAt(file.vertices, v), fromLonLat(lon, lat)));
    return file.fields[0].values[arcs.indexOf(Math.min(...arcs))];
  };
  expect([nearest(180, 60), nearest(0, -60)]).toEqual([expect.closeTo(3e5, 3), expect.closeTo(15e5, 3)]);
});

test("the mesh does not hang on the last bit of Math's functions", () => {
  const options = {
    spacing: 15e5,
    refine: [{ ...DISC, spacing: 6e5 }],
    bands: [{ south: -50, north: -40, spacing: 9e5 }],
  };
  const before = graded(options);
  for (const name of ["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "exp", "log", "hypot", "pow", "cbrt"]) {
    const exact = Math[name];
    vi.spyOn(Math, name).mockImplementation((...values) => exact(...values) * (1 + Number.EPSILON));
  }
  const after = graded(options);
  vi.restoreAllMocks();
  expect(Buffer.from(after.vertices.buffer).equals(Buffer.from(before.vertices.buffer))).toBe(true);
});
