import fc from "fast-check";
import { expect, test } from "vitest";
import { readMesh } from "../../../src/formats/read.ts";
import { faceCorners, faceCount, vertexCount } from "../../../src/mesh/mesh.ts";
import { fromLonLat, pointAt, toLonLat } from "../../../src/sphere/vector.ts";
import { scratch } from "../../support/cli.js";
import { expectManifold, expectSphere } from "../../support/valid.js";
import { expectClose, expectSameFaces, house, readNoting, writeFile } from "./support.js";

const path = scratch();
const file = (...parts) => writeFile(path("in.nc"), ...parts);
const [EAST, NORTH] = [{ units: "degrees_east" }, { units: "degrees_north" }];
const plane = house();
const [xs, ys] = [0, 1].map((k) => [...plane.vertices.filter((_, i) => i % 3 === k)]);
const rows = [0, 1, 2].map((face) => [...faceCorners(plane, face)]);
const padded = (base, fill) => rows.map((row) => [0, 1, 2, 3, 4].map((k) => (k < row.length ? row[k] + base : fill)));
const transpose = (table) => table[0].map((_, k) => table.map((row) => row[k]));
const radians = (list) => [list].flat(2).map((degrees) => (degrees * Math.PI) / 180);

function ugrid({ topology = {}, ...variables }, options) {
  const named = { cf_role: "mesh_topology", node_coordinates: "x y", face_node_connectivity: "faces", ...topology };
  const defaults = { x: ["double node", xs], y: ["double node", ys], faces: ["int face most", padded(0, -1)] };
  return file(
    { node: 8, face: 3, most: 5, time: 2 },
    { grid: ["int", 0, named], ...defaults, ...variables },
    {},
    options,
  );
}

test("UGRID is the same mesh transposed, from 1, in any type and with any fill value", async () => {
  const anyLayout = fc.record({
    base: fc.nat(1),
    fill: fc.constantFrom(-1, -999, 9999, Number.NaN),
    type: fc.constantFrom("short", "int", "double"),
    transposed: fc.boolean(),
    declared: fc.boolean(),
    compress: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(anyLayout, async ({ base, fill, type, transposed, declared, compress }) => {
      fc.pre(!Number.isNaN(fill) || type === "double");
      const attributes = { start_index: base, _FillValue: declared || fill > 0 ? fill : undefined };
      const table = padded(base, fill);
      const faces = transposed
        ? [`${type} most face`, transpose(table), attributes]
        : [`${type} face most`, table, attributes];
      expectSameFaces(
        await readMesh(await ugrid({ topology: { face_dimension: "face" }, faces }, { compress })),
        plane,
        0,
      );
    }),
  );
});

test("UGRID that counts from 1 without saying so is read with a note", async () => {
  const { mesh, notes } = await readNoting(await ugrid({ faces: ["int face most", padded(1, -1)] }));
  expectSameFaces(mesh, plane, 0);
  expect(notes).toMatch(/no start_index/);
});

test("UGRID fields are unpacked at the last time, and those with levels are named", async () => {
  const packing = { scale_factor: -0.5, add_offset: 10, _FillValue: Int16Array.of(-9), units: "m" };
  const { mesh, notes } = await readNoting(
    await ugrid({ zeta: ["short time face", [0, 0, 0, 2, -9, 4], packing], salt: ["int face most", padded(0, 0)] }),
  );
  expect(mesh.fields).toEqual([
    { name: "zeta", location: "face", units: "m", values: Float64Array.of(9, Number.NaN, 8) },
  ]);
  expect(notes).toMatch(/left out: salt/);
});

test("UGRID positions are told by their units, in any order, and asked about if unclear", async () => {
  const [x, y] = [xs, ys].map((values) => values.map((metres) => metres / 1e3));
  const both = (first, second, topology) =>
    ugrid({ topology, x: ["double node", x, first], y: ["double node", y, second] });
  const sphere = await readMesh(await both(EAST, NORTH, { node_coordinates: "y x" }));
  expect(pointAt(sphere.vertices, 6)).toEqual(fromLonLat(3, 0.5));
  expectSameFaces(await readMesh(await both({ units: "km" }, { units: "km" })), plane, 0);
  await expect(readMesh(await both())).rejects.toThrow(/--coordinates degrees or --coordinates planar/);
  expect((await readMesh(path("in.nc"), { coordinates: "degrees" })).vertices).toEqual(sphere.vertices);
  await expect(readMesh(await ugrid({ x: ["double node", xs, EAST], y: ["double node", ys, NORTH] }))).rejects.toThrow(
    /cannot be degrees/,
  );
});

test("one of several UGRID meshes is chosen by name", async () => {
  const other = ["int", 0, { cf_role: "mesh_topology", node_coordinates: "x y", face_node_connectivity: "top" }];
  const { mesh, notes } = await readNoting(await ugrid({ other, top: ["int time most", padded(0, -1).slice(0, 2)] }));
  expect([faceCount(mesh), notes]).toEqual([3, expect.stringMatching(/--mesh-name from: grid, other/)]);
  expect(faceCount(await readMesh(path("in.nc"), { meshName: "other" }))).toBe(2);
  await expect(readMesh(path("in.nc"), { meshName: "third" })).rejects.toThrow(/Choose from: grid, other/);
});

test("ESMF may list its elements one after another, from 0", async () => {
  const nodeCoords = ["double nodeCount coordDim", transpose([xs, ys]), { units: "m" }];
  const tables = {
    elementConn: ["int connectionCount", rows, { start_index: 0 }],
    numElementConn: ["byte elementCount", [4, 3, 5]],
  };
  const dimensions = { nodeCount: 8, coordDim: 2, connectionCount: 12, elementCount: 3 };
  expectSameFaces(await readMesh(await file(dimensions, { nodeCoords, ...tables })), plane, 0);
});

test("Exodus blocks of lines are left out, of higher order are read by their corners, and of solids refused", async () => {
  const exodus = (type, title = "") =>
    file(
      { num_dim: 2, num_nodes: 8, num_el_blk: 2, one: 1, two: 2, eight: 8 },
      {
        coord: ["float num_dim num_nodes", [xs, ys]],
        connect1: ["int one two", [1, 2], { elem_type: "BAR2" }],
        connect2: ["int one eight", [1, 2, 6, 7, 8, 3, 5, 4], { elem_type: type }],
      },
      { title },
    );
  const { mesh, notes } = await readNoting(await exodus("quad8"));
  expect(mesh.faceOffsets).toEqual(Int32Array.of(0, 4));
  expect(notes).toMatch(/BAR2 .* not faces.*\n.*QUAD8 .* corners alone/);
  expect((await readMesh(await exodus("SHELL8", "tempest(x.g)"))).faceOffsets).toEqual(Int32Array.of(0, 8));
  await expect(readMesh(await exodus("HEX8"))).rejects.toThrow(/are solids/);
});

const octants = [0, 90, 180, 270].flatMap((lon) => [
  { lons: [lon, lon + 90, 0], lats: [0, 0, 90], centre: [lon + 45, 35] },
  { lons: [lon + 90, lon, 0], lats: [0, 0, -90], centre: [lon + 45, -35] },
]);

test("ICON output in single-precision radians is read by its cell bounds", async () => {
  const centre = (k, bounds) => [
    "float ncells",
    radians(octants.map((cell) => cell.centre[k])),
    { units: "radian", bounds },
  ];
  const mesh = await readMesh(
    await file(
      { ncells: 8, vertices: 3, time: 1 },
      {
        clon: centre(0, "clon_bnds"),
        clat: centre(1, "clat_bnds"),
        clon_bnds: ["float ncells vertices", radians(octants.map(({ lons }) => lons))],
        clat_bnds: ["float ncells vertices", radians(octants.map(({ lats }) => lats))],
        ps: ["float time ncells", [1, 2, 3, 4, 5, 6, 7, 8]],
      },
    ),
  );
  expect(expectSphere(mesh)).toMatchObject({ vertices: 6, faces: 8 });
  expect(mesh.fields).toMatchObject([{ name: "ps", location: "face" }]);
  expectClose(pointAt(mesh.centres, 2), fromLonLat(135, 35), 1e-6);
});

test("an ICON grid file is read by its table, without its bookkeeping", async () => {
  const table = [1, 2, 3, 4].flatMap((v) => [
    [v, (v % 4) + 1, 5],
    [(v % 4) + 1, v, 6],
  ]);
  const variables = {
    vlon: ["double vertex", radians([0, 90, 180, 270, 0, 0])],
    vlat: ["double vertex", radians([0, 0, 0, 0, 90, -90])],
    vertex_of_cell: ["int nv cell", transpose(table)],
    cell_area: ["double cell", Array(8).fill(1)],
  };
  const mesh = await readMesh(await file({ vertex: 6, cell: 8, nv: 3 }, variables));
  expect([expectSphere(mesh).faces, mesh.fields]).toEqual([8, []]);
});

test("a curvilinear grid is read by its bounds, not its rotated axes, and without its empty cells", async () => {
  const fill = { _FillValue: 1e20 };
  const variables = {
    rlon: ["double rlon", [-1, 0, 1], { units: "degrees", standard_name: "grid_longitude" }],
    rlat: ["double rlat", [0], { units: "degrees", standard_name: "grid_latitude" }],
    lon: ["double rlat rlon", [175, -175, 0], { ...EAST, bounds: "a" }],
    lat: ["double rlat rlon", [45, 45, 0], { ...NORTH, bounds: "b" }],
    a: ["double rlat rlon four", [170, 180, 180, 170, -180, -170, -170, -180, Array(4).fill(1e20)], fill],
    b: ["double rlat rlon four", [40, 40, 50, 50, 40, 40, 50, 50, Array(4).fill(1e20)], fill],
    sst: ["double rlat rlon", [1, 2, 3]],
  };
  const { mesh, notes } = await readNoting(await file({ rlon: 3, rlat: 1, four: 4 }, variables));
  expect(expectManifold(mesh)).toMatchObject({ vertices: 6, faces: 2 });
  expect(mesh.fields[0].values).toEqual(Float64Array.of(1, 2));
  expect(notes).toMatch(/1 faces .* were left out/);
});

test.each(["lat lon", "lon lat"])("a lat-lon file (%s) keeps each value on its own box", async (order) => {
  const [lons, lats] = [
    [-180, -90, 0, 90, 180],
    [60, 0, -60],
  ];
  const table = lats.map((lat) => lons.map((lon) => fromLonLat(lon, lat).reduce((a, b) => 3 * a + b)));
  const variables = {
    lon: ["float lon", lons, EAST],
    lat: ["float lat", lats, NORTH],
    f: [`double ${order}`, order === "lat lon" ? table : transpose(table)],
  };
  const mesh = await readMesh(await file({ lon: 5, lat: 3 }, variables));
  expect(expectSphere(mesh).faces).toBe(12);
  const { values } = mesh.fields[0];
  expectClose(
    values,
    values.map((_, face) => pointAt(mesh.centres, face).reduce((a, b) => 3 * a + b)),
    1e-14,
  );
});

test("a list of points is a mesh with no faces, and keeps repeated points", async () => {
  const points = (lons) =>
    file({ n: 3 }, { lat: ["double n", [1, 0, 0]], lon: ["double n", lons], t: ["float n", [5, 6, 7]] });
  const mesh = await readMesh(await points([100, 20, 20]));
  expect([vertexCount(mesh), faceCount(mesh), mesh.fields[0].location]).toEqual([3, 0, "vertex"]);
  await expect(readMesh(await points([1, 2, 3]))).rejects.toThrow(/"lon" has no units.*--coordinates radians/);
});

/** The [lon, lat] of an n by n array of points on each panel of a cube. */
const panels = (n) =>
  [0, 1, 2, 3, 4, 5].map((panel) =>
    Array.from({ length: n * n }, (_, i) => {
      const sign = panel < 3 ? 1 : -1;
      const point = [sign, sign * ((2 * (i % n)) / (n - 1) - 1), (2 * Math.floor(i / n)) / (n - 1) - 1];
      return toLonLat(point.map((_, k) => point[(k + panel) % 3]));
    }),
  );

test("GEOS panels that miss each other by 1e-7 are merged", async () => {
  const angle = (k) => [
    "double nf YCdim XCdim",
    panels(3).map((panel, p) => panel.map((point) => point[k] * (1 - 1e-8 * p))),
  ];
  const mesh = await readMesh(
    await file({ nf: 6, YCdim: 3, XCdim: 3 }, { corner_lons: angle(0), corner_lats: angle(1) }),
  );
  expect(expectSphere(mesh)).toMatchObject({ vertices: 26, faces: 24 });
});

test("an FV3 mosaic joins the supergrids beside it", async () => {
  for (const [k, panel] of panels(5).entries()) {
    const [x, y] = transpose(panel).map((values) => ["double nyp nxp", values]);
    await writeFile(path(`tile${k}.nc`), { nyp: 5, nxp: 5 }, { x, y });
  }
  expect(expectManifold(await readMesh(path("tile0.nc")))).toMatchObject({
    faces: 4,
    area: expect.closeTo((2 * Math.PI) / 3, 12),
  });
  const gridfiles = ["char ntiles string", [0, 1, 2, 3, 4, 5].map((k) => `tile${k}.nc\0\0`).join("")];
  const mesh = await readMesh(await file({ ntiles: 6, string: 10 }, { gridfiles }));
  expect([expectSphere(mesh).faces, mesh.centres.length]).toEqual([24, 72]);
});

test("NetCDF that holds no mesh is refused with the list of formats", async () => {
  await expect(readMesh(await file({ n: 1 }, { v: ["int n", [1]] }))).rejects.toThrow(/holds no mesh .*ugrid, scrip/);
});
