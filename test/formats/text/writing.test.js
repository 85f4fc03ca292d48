import { readFileSync } from "node:fs";
import { geoArea } from "d3-geo";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mapRings } from "../../../src/formats/geojson/cut.ts";
import { faceAreas } from "../../../src/mesh/geometry.ts";
import { createMesh, evenOffsets, faceCount, nodeCount, vertexCount } from "../../../src/mesh/mesh.ts";
import { withNodes } from "../../../src/mesh/nodes.ts";
import { sum } from "../../../src/numerics/sum.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { fromLonLat } from "../../../src/sphere/vector.ts";
import { expectSphere, maxDifference } from "../../support/valid.js";
import { boundariesOf, fieldOf, files, refusal, SAMPLES } from "./samples.js";

const { parse, roundTrip, write } = files();
const written = async (mesh, format) => readFileSync((await write(mesh, format)).file, "utf8");
const degrees = (limit) =>
  fc.oneof(fc.constantFrom(0, 45, 90, -90), fc.double({ min: -limit, max: limit, noNaN: true }));
const spheres = fc
  .tuple(
    fc.constantFrom(
      ["cubed-sphere", { n: 1 }],
      ["cubed-sphere", { n: 2 }],
      ["icosahedral", { n: 2 }],
      ["icosahedral", { n: 2, dual: true }],
      ["platonic", { solid: "tetrahedron" }],
      ["latlon", { nlon: 6, nlat: 5 }],
    ),
    fc.tuple(degrees(180), degrees(90), degrees(180)),
  )
  .map(([[family, options], turn]) => [family, { ...options, rotate: turn.join(",") }]);
const cornersOf = (mesh) =>
  Float64Array.from([...mesh.faceVertices].flatMap((v) => [...mesh.vertices.subarray(3 * v, 3 * v + 3)]));
const field = (name, location, length, value) => ({
  name,
  location,
  values: Float64Array.from({ length }, (_, i) => value(i)),
});

/** Three by three unit squares of a plane, without the middle one. */
function frame() {
  const squares = [0, 1, 2, 4, 6, 8, 9, 10].flatMap((v) => [v, v + 1, v + 5, v + 4]);
  const vertices = Float64Array.from({ length: 48 }, (_, i) => [(i / 3) % 4, Math.floor(i / 12), 0][i % 3]);
  const boundaries = [{ name: "open", edges: Int32Array.of(0, 1, 1, 2, 2, 3) }];
  return createMesh({
    surface: "plane",
    vertices,
    faceOffsets: evenOffsets(8, 4),
    faceVertices: Int32Array.from(squares),
    boundaries,
  });
}

describe.each([
  ["gmsh", 4, 0],
  ["vtu", 6, 0],
  ["obj", 6, 0],
  ["fort14", 3, 2e-15],
  ["geojson", 6, 2e-15],
])("%s", (format, mostCorners, tolerance) => {
  test("gives back any sphere", async () => {
    await fc.assert(
      fc.asyncProperty(spheres, async (recipe) => {
        const mesh = await makeGrid(...recipe);
        const back = await roundTrip(mesh, format);
        expect(expectSphere(back).vertices).toBe(vertexCount(mesh));
        if (mesh.faceOffsets.every((end, f) => f === 0 || end - mesh.faceOffsets[f - 1] <= mostCorners)) {
          expect(maxDifference(cornersOf(back), cornersOf(mesh))).toBeLessThanOrEqual(tolerance);
        }
      }),
      { numRuns: 20 },
    );
  });
  test("gives back a plane as a plane", async () => {
    const back = await roundTrip(frame(), format);
    expect([back.surface, vertexCount(back), sum(faceAreas(back))]).toEqual(["plane", 16, 8]);
  });
  test.skipIf(format === "fort14")("gives back a set of points", async () => {
    const mesh = await parse("lon,lat\n10,20\n10,20\n200,-5\n");
    const back = await roundTrip(mesh, format);
    expect(faceCount(back)).toBe(0);
    expect(maxDifference(back.vertices, mesh.vertices)).toBeLessThan(1e-15);
  });
});

describe.each(["gmsh", "vtu"])("curved cells in %s", (format) => {
  test.each([1, 2, 3, 5, 10])("keep a polynomial shape and field of order %i", async (order) => {
    const corners = Int32Array.of(0, 1, 4, 3, 1, 2, 4, 4, 5, 6, 3);
    const vertices = Float64Array.of(0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0);
    const flat = withNodes(
      createMesh({ surface: "plane", vertices, faceOffsets: Int32Array.of(0, 4, 7, 11), faceVertices: corners }),
      { order },
    );
    const bend = (points) => points.map((x, i) => (i % 3 === 0 ? x + 0.1 * (points[i + 1] / 2) ** order : x));
    const positions = bend(flat.nodes.positions);
    const fields = [
      field('a <"&> b', "node", nodeCount(flat), (i) => (flat.nodes.positions[3 * i] / 2) ** order),
      field("mask", "face", 3, (i) => [1, Number.NaN, -0.1][i]),
    ];
    const back = await roundTrip(
      { ...flat, vertices: bend(vertices), nodes: { ...flat.nodes, positions }, fields },
      format,
    );
    expect(back.faceVertices).toEqual(corners);
    expect(maxDifference(back.nodes?.positions ?? back.vertices, positions)).toBeLessThan(1e-13);
    expect(maxDifference(back.fields[0].values, fields[0].values)).toBeLessThan(1e-13);
    expect(back.fields[0].name).toBe(format === "gmsh" ? "a <'&> b" : fields[0].name);
    expect(fieldOf(back, "mask").values).toEqual(fields[1].values);
  });
  test("come back on the sphere, within the error of their polynomials", async () => {
    const mesh = await makeGrid("cubed-sphere", { n: 3, order: 8 });
    expect(maxDifference((await roundTrip(mesh, format)).nodes.positions, mesh.nodes.positions)).toBeLessThan(1e-8);
  });
});

test("Gmsh keeps boundaries at any order, and says when the order is too high for it", async () => {
  const mesh = withNodes(frame(), { order: 12 });
  expect((await write(mesh, "gmsh")).notes).toMatch(/order 12 were written as cells of order 10/);
  expect(boundariesOf(await roundTrip(mesh, "gmsh"))).toEqual(boundariesOf(mesh));
});

test("each writer names what it leaves out", async () => {
  const mesh = { ...withNodes(frame(), { order: 2 }), fields: [field("ice", "vertex", 16, () => 1)] };
  for (const format of ["obj", "geojson", "fort14"])
    expect((await write(mesh, format)).notes).toMatch(/nodes of order 2.*"ice"/);
  for (const format of ["obj", "vtu", "csv"]) expect((await write(mesh, format)).notes).toMatch(/boundary "open"/);
});

describe("fort.14", () => {
  const listsOf = (text) =>
    text
      .slice(text.search(/^\d+ !/m))
      .replace(/ !.*/g, "")
      .trim()
      .split("\n")
      .join(",");

  test("lists the open boundary, then the mainland, then each island clockwise", async () => {
    expect(listsOf(await written(frame(), "fort14"))).toMatch(
      /^1,4,4 0,1,2,3,4,2,14,10 0,4,8,12,16,15,14,13,9,5,1,4 1,(6,10,11,7|10,11,7,6|11,7,6,10|7,6,10,11)$/,
    );
  });
  test("keeps depths, types, and the order in which open nodes get their tides", async () => {
    const mesh = await parse(SAMPLES.fort14);
    expect(listsOf(await written(mesh, "fort14"))).toBe("1,3,3 0,3,2,1,1,3,3 20,3,4,1");
    expect((await roundTrip(mesh, "fort14")).fields).toEqual(mesh.fields);
  });
  test("takes depths from faces, and refuses a set of points", async () => {
    const back = await roundTrip({ ...frame(), fields: [field("depth", "face", 8, (f) => f)] }, "fort14");
    expect([...back.fields[0].values.subarray(0, 4)]).toEqual([0, 0.5, 1.5, 2]);
    expect(await refusal(write(await parse("lon,lat\n10,20\n"), "fort14"))).toMatch(/needs triangles/);
  });
});

describe("GeoJSON", () => {
  const mapArea = (ring) => sum(ring.slice(1).map(([x, y], k) => ((ring[k][0] - x) * (ring[k][1] + y)) / 2));

  test("tiles the map once, and each feature has its face's area on the globe", async () => {
    await fc.assert(
      fc.asyncProperty(spheres, async (recipe) => {
        const mesh = await makeGrid(...recipe);
        const { features } = JSON.parse(await written(mesh, "geojson"));
        const rings = features.map(({ geometry: { type, coordinates } }) =>
          type === "Polygon" ? coordinates : coordinates.flat(),
        );
        expect(rings.flat(2).every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90)).toBe(true);
        expect(rings.flat().every((ring) => mapArea(ring) > -1e-9 && String(ring[0]) === String(ring.at(-1)))).toBe(
          true,
        );
        expect(sum(rings.flat().map(mapArea))).toBeCloseTo(360 * 180, 6);
        // d3 winds its polygons the other way.
        const areas = rings.map((parts) =>
          sum(
            parts
              .filter((ring) => mapArea(ring) > 1e-9)
              .map((ring) => geoArea({ type: "Polygon", coordinates: [ring.toReversed()] })),
          ),
        );
        expect(maxDifference(areas, faceAreas(mesh))).toBeLessThan(1e-7);
      }),
    );
  });
  test("cuts a face that crosses the antimeridian four times into three", () => {
    const fork = [
      [179.9, 0],
      [180.1, 0],
      [180.1, 0.1],
      [179.95, 0.1],
      [179.95, 0.2],
      [180.1, 0.2],
      [180.1, 0.3],
      [179.9, 0.3],
    ];
    const areas = mapRings(fork.map(([lon, lat]) => fromLonLat(lon, lat))).map(mapArea);
    expect(maxDifference(areas.sort(), [0.01, 0.01, 0.025])).toBeLessThan(1e-6);
  });
});

describe("CSV", () => {
  const integral = async (recipe, f) => {
    const [header, ...rows] = (await written(await makeGrid(...recipe), "csv")).trim().split("\n");
    expect(header).toBe("lon,lat,weight");
    return sum(
      rows.map((row) => row.split(",").map(Number)).map(([lon, lat, weight]) => weight * f(...fromLonLat(lon, lat))),
    );
  };

  test.each([
    [["icosahedral", { n: 3, dual: true }], 0.01],
    [["cubed-sphere", { n: 1, order: 1 }], 3],
    [["cubed-sphere", { n: 4, order: 8 }], 1e-9],
    [["F4"], 1e-14],
    [["O8"], 1e-14],
    [["F24", { stretch: 2, focus: "30,40" }], 1e-13],
  ])("the weights of %j sum to the area, and integrate x⁴", async (recipe, tolerance) => {
    expect(Math.abs((await integral(recipe, () => 1)) - 4 * Math.PI)).toBeLessThan(1e-13);
    expect(Math.abs((await integral(recipe, (x) => x ** 4)) - (4 * Math.PI) / 5)).toBeLessThan(tolerance);
  });
  test("a plane has x and y", async () => {
    const back = await roundTrip(frame(), "csv");
    expect([back.surface, sum(fieldOf(back, "weight").values)]).toEqual(["plane", 8]);
  });
});
