import fc from "fast-check";
import { expect, test } from "vitest";
import { toEntries } from "../../src/formats/data/data.ts";
import { plainAxis } from "../../src/formats/data/grids.ts";
import { reducedRaster } from "../../src/formats/data/large-raster.ts";
import { readRaster } from "../../src/formats/gridded.ts";
import { dateWriter } from "../../src/formats/netcdf/calendar.ts";
import { withDataset } from "../../src/formats/netcdf/file.ts";
import { slicer } from "../../src/formats/netcdf/slices.ts";
import { readMesh } from "../../src/formats/read.ts";
import * as library from "../../src/index.ts";
import { interpolant } from "../../src/mesh/evaluate.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { faceCount, vertexCount } from "../../src/mesh/mesh.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { openData, openGrid } from "../../src/pipeline/open-data.ts";
import { openField } from "../../src/pipeline/open-field.ts";
import { fromLonLat, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";
import { steps, writeGridded } from "./gridded-files.js";
import { expectClose, readNoting, writeFile } from "./netcdf/support.js";

const path = scratch();
const [EAST, NORTH] = [{ units: "degrees_east" }, { units: "degrees_north" }];
const area = (mesh) => faceAreas(mesh).reduce((a, b) => a + b);
const table = (rows, columns, at) => steps(0, 1, rows).flatMap((j) => steps(0, 1, columns).map((i) => at(i, j)));
const valueAt = ({ mesh, field }, lon, lat) => interpolant(mesh, field)(fromLonLat(lon, lat));
const isClosed = (mesh) => vertexCount(mesh) - edgesOf(mesh).count + faceCount(mesh) === 2;

/** A file of the centres `at(i, j)`, with `t` as each one's index. */
function curvilinear(name, rows, columns, at, more = {}, dimensions = {}) {
  const places = table(rows, columns, at);
  const bounds = (axis) => (more[`${axis}_b`] ? { bounds: `${axis}_b` } : {});
  return writeFile(
    path(name),
    { j: rows, i: columns, ...dimensions },
    {
      lon: ["double j i", places.map(([lon]) => lon), { ...EAST, ...bounds("lon"), _FillValue: 1e20 }],
      lat: ["double j i", places.map(([, lat]) => lat), { ...NORTH, ...bounds("lat"), _FillValue: 1e20 }],
      t: ["double j i", [...places.keys()], { coordinates: "lon lat" }],
      ...more,
    },
  );
}

/** Boxes of `size` degrees, whose corners are listed in `order`, each a step east and a step north. */
function boxes(name, rows, columns, size, [west, south], order, more, dimensions) {
  const lon = table(rows, columns, (i) => order.map((k) => west + size * (i + (k & 1))));
  const lat = table(rows, columns, (_, j) => order.map((k) => south + size * (j + (k >> 1))));
  const bounds = { lon_b: ["double j i v", lon], lat_b: ["double j i v", lat], ...more };
  const centre = (i, j) => [west + size * (i + 0.5), south + size * (j + 0.5)];
  return curvilinear(name, rows, columns, centre, bounds, { v: 4, ...dimensions });
}

test.each([
  ["float", { valid_min: Float32Array.of(0) }, [-9999, 1], [Number.NaN, 1]],
  ["float", { valid_range: Float64Array.of(0, 0.1) }, [-9999, 0.1], [Number.NaN, Math.fround(0.1)]],
  ["float", { valid_min: Float32Array.of(1e20), valid_max: Float32Array.of(-1e20) }, [5, 6], [5, 6]],
  ["byte", { _Unsigned: "True", _FillValue: Int8Array.of(-1) }, [-1, -56], [Number.NaN, 200]],
  ["byte", { _Unsigned: "true", valid_range: Int8Array.of(0, -6) }, [-2, -56], [Number.NaN, 200]],
  ["short", { scale_factor: Float32Array.of(-2), valid_max: Int16Array.of(10) }, [11, 10], [Number.NaN, -20]],
  ["short", { scale_factor: Float32Array.of(2), valid_range: Float32Array.of(0, 10) }, [6, 5], [Number.NaN, 10]],
])("a %s with %o is read as CF says", async (type, attributes, stored, expected) => {
  const axes = { lat: [0, 10], lon: [10, 20] };
  await writeGridded(path("range.nc"), axes, (_, k) => stored[k % 2], { type, attributes });
  expect([...(await openField(path("range.nc"))).values.slice(0, 2)]).toEqual(expected);
  expect([...(await readMesh(path("range.nc"))).fields[0].values.slice(0, 2)]).toEqual(expected);
});

test("a slice is the same in any order of the dimensions", async () => {
  const lengths = { time: 2, lev: 3, j: 2, i: 4 };
  const weights = { time: 1000, lev: 100, j: 10, i: 1 };
  const orders = fc.shuffledSubarray(Object.keys(lengths), { minLength: 4 });
  await fc.assert(
    fc.asyncProperty(orders, async (order) => {
      const values = order.reduce((list, d) => list.flatMap((sum) => steps(sum, weights[d], lengths[d])), [0]);
      await writeFile(path("order.nc"), lengths, { f: [`double ${order.join(" ")}`, values] });
      await withDataset(path("order.nc"), ({ variables }) => {
        const read = slicer(variables.get("f"), ["j", "i"]);
        for (const at of table(2, 3, (lev, time) => ({ time, lev }))) {
          const slice = read(order.filter((d) => d in at).map((d) => at[d]));
          expect([...slice]).toEqual(table(2, 4, (i, j) => 1000 * at.time + 100 * at.lev + 10 * j + i));
        }
      });
    }),
    { numRuns: 15 },
  );
});

test("each time of a moving nest has its own cells", async () => {
  const along = (at) => [0, 1, 2].map((time) => table(6, 6, (i, j) => at(i, j, time)));
  const dims = "double Time south_north west_east";
  const file = await writeFile(
    path("wrf.nc"),
    { Time: 3, south_north: 6, west_east: 6, n: 19 },
    {
      Times: ["char Time n", [0, 1, 2].map((hour) => `2020-01-01_0${hour}:00:00`).join("")],
      XLONG: [dims, along((i, _, time) => i + (time < 2 ? 10 : 30)), { units: "degree_east" }],
      XLAT: [dims, along((_, j) => 40 + j), { units: "degree_north" }],
      T2: [dims, along((_, __, time) => 280 + 5 * time), { coordinates: "XLONG XLAT" }],
    },
  );
  const notes = [];
  const last = await openField(file, "T2", { note: (text) => notes.push(text) });
  expect([faceCount(last.mesh), valueAt(last, 32.5, 42.5), valueAt(last, 12.5, 42.5)]).toEqual([36, 290, Number.NaN]);
  expect(notes.join()).toMatch(/Time=2020-01-01T02:00 is taken/);
  const select = { time: "2020-01-01_01:00:00" };
  expect(valueAt(await openField(file, "T2", { select }), 12.5, 42.5)).toBe(285);
  const mesh = await readMesh(file, { select });
  expect(valueAt({ mesh, field: mesh.fields[0] }, 12.5, 42.5)).toBe(285);
  const data = await openData(file);
  const grids = [0, 1, 2].map((time) => data.variables[0].grid([time]));
  data.close();
  expect([grids[0] === grids[1], grids[1] === grids[2]]).toEqual([true, false]);
});

test("the cells of a bent grid end midway between its points", async () => {
  const at = (i, j) => [Math.cos, Math.sin].map((f) => (10 + i) * f((j * Math.PI) / 36));
  const source = await openField(await curvilinear("bend.nc", 37, 5, at));
  expect([4, 9.4, 9.6, 12.4, 12.6, 14.6].map((lat) => valueAt(source, 0, lat))).toEqual([
    Number.NaN,
    Number.NaN,
    90,
    92,
    93,
    Number.NaN,
  ]);
});

test.each([0, 1, 2])("a global grid without bounds closes, with %i halo columns", async (halo) => {
  const file = await curvilinear("globe.nc", 6, 12 + halo, (i, j) => [30 * i - 15, 30 * j - 75]);
  const { cells, cellOf, shape } = await openGrid(file);
  expect([faceCount(cells.mesh), isClosed(cells.mesh), shape]).toEqual([72, true, [6, 12 + halo]]);
  expect(area(cells.mesh)).toBeCloseTo(4 * Math.PI, 12);
  if (halo) expect(cellOf[12]).toBe(cellOf[0]);
});

test.each([
  ["no halo", 0.5, 0, 0],
  ["a halo, about corners", 0.5, 1, 2],
  ["no halo, about centres", 0, 0, 0],
  ["a halo, about centres", 0, 1, 2],
])("a tripolar fold with %s is counted once", async (_, shift, haloRows, haloColumns) => {
  // Confocal ellipses round the fold, from the pole in a stereographic plane.
  const at = (i, j) => {
    const [mu, nu] = [0.2 * (7 - j + shift), (2 * Math.PI * (i + 0.5)) / 24];
    const [x, y] = [0.3 * Math.cosh(mu) * Math.cos(nu), 0.3 * Math.sinh(mu) * Math.sin(nu)];
    return toLonLat([2 * x, 2 * y, 1 - x * x - y * y]);
  };
  const { cells, cellOf, size } = await openGrid(await curvilinear("fold.nc", 8 + haloRows, 24 + haloColumns, at));
  const { mesh } = cells;
  expect(faceCount(mesh)).toBe(shift ? 192 : 180);
  expect(cellOf?.filter((cell) => cell >= 0).length ?? size).toBe(size);
  // Only the southern edge is open.
  expect(edgesOf(mesh).faces.filter((face) => face < 0).length).toBe(24);
});

test("halo columns with bounds are counted once, and filled again", async () => {
  const file = await boxes("halo.nc", 6, 14, 30, [-30, -90], [0, 1, 3, 2]);
  const [grid, { mesh, field }] = [await openGrid(file), await openField(file)];
  expect(area(mesh)).toBeCloseTo(4 * Math.PI, 12);
  expect([...toEntries(grid, field.values).slice(0, 14)]).toEqual([12, ...steps(1, 1, 12), 1]);
  expect(grid.centres()[0][13]).toBe(375);
});

test.each([[[0, 1, 2, 3]], [[0, 2, 1, 3]], [[0, 3, 1, 2]]])("corners listed as %j are put in order", async (order) => {
  const { mesh, notes } = await readNoting(await boxes("z.nc", 6, 3, 30, [0, -90], order));
  expect(area(mesh)).toBeCloseTo(Math.PI, 12);
  expect(notes).toMatch(/cells were not listed round them/);
});

test.each([1e20, -1])("a block of land at %d is left out, and keeps its entries", async (blank) => {
  const file = await curvilinear("holes.nc", 5, 5, (i, j) => (i < 2 && j < 2 ? [blank, blank] : [10 * i, 10 * j]));
  const { mesh, notes } = await readNoting(file);
  expect(notes).toMatch(/4 (of 25 places have no position|cells are in blank blocks)/);
  expect([5, 14, 16].map((lon) => valueAt({ mesh, field: mesh.fields[0] }, lon, 10))).toEqual([
    Number.NaN,
    Number.NaN,
    7,
  ]);
  expect([...(await openGrid(file)).cellOf.slice(0, 8)]).toEqual([-1, -1, 0, 1, 2, -1, -1, 3]);
});

test("a station with no position is left out", async () => {
  const file = await writeFile(
    path("stations.nc"),
    { n: 4 },
    {
      lon: ["double n", [10, 1e20, 20, 30], { ...EAST, _FillValue: 1e20 }],
      lat: ["double n", [50, 1e20, 55, 45], { ...NORTH, _FillValue: 1e20 }],
      t: ["double n", [1, 2, 3, 4]],
    },
  );
  expect([...(await openField(file)).field.values]).toEqual([1, 3, 4]);
  expect((await readNoting(file)).notes).toMatch(/1 of 4 places have no position/);
});

test("--select chooses on a mesh", async () => {
  const more = {
    lev: ["double lev", [5, 50], { positive: "down" }],
    time: ["double time", [0, 31], { units: "days since 2000-01-01" }],
    temp: ["double time j i lev", [10, 30].map((t) => table(3, 3, () => [t, t + 1]))],
  };
  const file = await boxes("ocean.nc", 3, 3, 10, [0, 0], [0, 1, 3, 2], more, { time: 2, lev: 2 });
  const select = { lev: 5, time: "first" };
  expect((await openField(file, "temp", { select })).field.values[8]).toBe(10);
  expect((await library.readMesh(file, { select: { lev: 50 } })).fields.at(-1).values[8]).toBe(31);
  await expect(openField(file, "temp")).rejects.toThrow(/needs a choice of lev \(5, 50\)/);
  await expect(readMesh(file, { select: { depth: 5 } })).rejects.toThrow(/cannot choose "depth"/);
});

test("data apart from their mesh take it from --grid, if it fits", async () => {
  const variables = { t: ["double ncol lev", table(24, 24, (lev, column) => column + 100 * lev)] };
  const file = await writeFile(path("history.nc"), { ncol: 24, lev: 24 }, variables);
  const { mesh, field } = await library.openField(file, "t", { grid: "ne2", select: { lev: 1 } });
  expect([faceCount(mesh), field.location, [...field.values]]).toEqual([24, "face", steps(100, 1, 24)]);
  await expect(openField(file, "t", { grid: "ne3" })).rejects.toThrow(/ncol = 24.* 54 faces/);
  await expect(openField(file)).rejects.toThrow(/is CAM or E3SM output without its grid.*--grid/);
});

test("a grid of the right size in another order is noted", async () => {
  const [lon, lat] = (await openGrid("ne2")).centres();
  const notesOf = async (order) => {
    const variables = {
      lon: ["double n", order([...lon]), EAST],
      lat: ["double n", order([...lat]), NORTH],
      t: ["double n", steps(0, 1, 24)],
    };
    const notes = [];
    await openField(await writeFile(path("own.nc"), { n: 24 }, variables), "t", {
      grid: "ne2",
      note: (text) => notes.push(text),
    });
    return notes.join();
  };
  expect(await notesOf((list) => list)).toBe("");
  expect(await notesOf((list) => list.reverse())).toMatch(/from the places of ne2/);
});

test("each variable of a staggered file has its own grid", async () => {
  const file = await curvilinear("pop.nc", 3, 3, (i, j) => [10 * i, 10 * j], {
    ULONG: ["double j i", table(3, 3, (i) => 10 * i + 5), EAST],
    ULAT: ["double j i", table(3, 3, (_, j) => 10 * j + 5), NORTH],
    u: ["double j i", steps(0, 1, 9), { coordinates: "ULONG ULAT" }],
  });
  expect([valueAt(await openField(file, "t"), 8, 8), valueAt(await openField(file, "u"), 8, 8)]).toEqual([4, 0]);
  expect((await readNoting(file)).notes).toMatch(/other coordinates than "lon" were left out: u/);
});

test.each([
  ["days since 1850-01-01", "360_day", 54059.25, "2000-02-30T06:00"],
  ["Days Since 1850-1-1 0:0:0", "NOLEAP", 54809, "2000-03-01T00:00"],
  ["days since 0001-01-01", "all_leap", 59, "0001-02-29T00:00"],
  ["days since 1582-10-04", "standard", 1, "1582-10-15T00:00"],
  ["hours since 1-1-1 00:00:0.0", undefined, 17067072, "1948-01-01T00:00"],
  ["days since 1900-02-28", "julian", 1, "1900-02-29T00:00"],
  ["seconds since 1992-10-8 15:15:42 -6:00", "gregorian", 0, "1992-10-08T21:15:42"],
  ["months since 1960-01-01", "360_day", 13.5, "1961-02-16T00:00"],
])("%s in the calendar %s", (units, calendar, value, date) => {
  expect(dateWriter(units, calendar)(value)).toBe(date);
});

test("proleptic Gregorian dates are JavaScript's", () => {
  const write = dateWriter("minutes since 1970-01-01T00:00:00Z", "proleptic_gregorian");
  fc.assert(
    fc.property(fc.integer({ min: -1e9, max: 2e9 }), (minutes) => {
      expect(write(minutes)).toBe(new Date(6e4 * minutes).toISOString().slice(0, 16));
    }),
  );
});

test.each([[[0, 10, 20, 340, 350]], [[350, 340, 20, 10, 0]]])("the longitudes %j are one region", async (lon) => {
  const file = await writeGridded(path("europe.nc"), { lat: [40, 50], lon }, (at) => at.lon);
  const { longitudes, values } = await openField(file);
  expect([...longitudes.edges].map((edge) => ((edge + 180) % 360) - 180)).toEqual(steps(-25, 10, 6));
  expect(Array.from(longitudes.offsets, (offset) => values[offset])).toEqual([340, 350, 0, 10, 20]);
});

function mapped(mapping, x, y, units, names = ["x", "y"]) {
  return writeFile(
    path("mapped.nc"),
    { [names[0]]: x.length, [names[1]]: y.length },
    {
      [names[0]]: [`double ${names[0]}`, x, { units: units[0] }],
      [names[1]]: [`double ${names[1]}`, y, { units: units.at(-1) }],
      crs: ["int", 0, mapping],
      t: [`double ${names[1]} ${names[0]}`, steps(0, 1, x.length * y.length), { grid_mapping: "crs" }],
    },
  );
}

test("a rotated pole is obeyed, whatever the axes' names and units", async () => {
  const pole = {
    grid_mapping_name: "rotated_latitude_longitude",
    grid_north_pole_latitude: 39.25,
    grid_north_pole_longitude: -162,
  };
  const axis = steps(-10, 5, 5);
  const source = await openField(await mapped(pole, axis, axis, [EAST.units, NORTH.units], ["lon", "lat"]));
  expect(
    [
      [18, 50.75],
      [26, 50.5],
      [18, 56],
      [0, 0],
    ].map((at) => valueAt(source, ...at)),
  ).toEqual([12, 13, 17, Number.NaN]);
  await expect(
    readMesh(await mapped({ grid_mapping_name: pole.grid_mapping_name }, axis, axis, ["degrees"])),
  ).rejects.toThrow(/lacks grid_north_pole_longitude/);
});

// The worked examples of Snyder (1987), on a sphere of radius 1, here 1000 km.
test.each([
  ["mercator", { longitude_of_projection_origin: -180, standard_parallel: 0 }, [1.8325957, 0.6528366], [-75, 35]],
  [
    "lambert_conformal_conic",
    {
      standard_parallel: Float64Array.of(33, 45),
      latitude_of_projection_origin: 23,
      longitude_of_central_meridian: -96,
    },
    [0.2966785, 0.2462112],
    [-75, 35],
  ],
  [
    "polar_stereographic",
    { latitude_of_projection_origin: -90, straight_vertical_longitude_from_pole: 30, standard_parallel: -60 },
    [0, (1 + Math.sin(Math.PI / 3)) * Math.tan(Math.PI / 18)],
    [30, -70],
  ],
])("%s puts a centre where its formula does", async (name, parameters, xy, expected) => {
  const mapping = { grid_mapping_name: name, earth_radius: 1e6, false_easting: 500, ...parameters };
  const mesh = await readMesh(await mapped(mapping, steps(1e3 * xy[0] + 500, 1, 3), steps(1e3 * xy[1], -1, 3), ["km"]));
  expect([mesh.surface, faceCount(mesh)]).toEqual(["sphere", 9]);
  expectClose(pointAt(mesh.centres, 0), fromLonLat(...expected), 2e-7);
});

test("a projection that is unknown is named", async () => {
  await expect(readMesh(await mapped({ grid_mapping_name: "peirce" }, [0, 1], [0, 1], ["m"]))).rejects.toThrow(
    /is on the map projection "peirce".*Add crs_wkt/,
  );
});

test("HEALPix is read whole, or by its listed pixels", async () => {
  const { centres } = await makeGrid("healpix", { nside: 2, ordering: "nested" });
  const whole = await writeFile(
    path("healpix.nc"),
    { cells: 48 },
    {
      crs: ["int", 0, { grid_mapping_name: "healpix", healpix_nside: 2, healpix_order: "nested" }],
      t: ["double cells", steps(0, 1, 48), { grid_mapping: "crs" }],
    },
  );
  expect(valueAt(await openField(whole), ...toLonLat(pointAt(centres, 29)))).toBe(29);
  const part = await writeFile(
    path("part.nc"),
    { cells: 2 },
    {
      crs: ["int", 0, { grid_mapping_name: "healpix", refinement_level: 1, indexing_scheme: "nested" }],
      index: ["int cells", [29, 3], { standard_name: "healpix_index" }],
      t: ["double cells", [7, 8], { grid_mapping: "crs" }],
    },
  );
  expect(valueAt(await openField(part), ...toLonLat(pointAt(centres, 3)))).toBe(8);
});

const X = [-70, -69, -68, -70, -69, -68];
const Y = [40, 40, 40, 41, 41, 41];
const CORNERS = [
  [0, 10, 10, 0],
  [0, 0, 10, 10],
].map((own, axis) => table(2, 3, (...at) => own.map((k) => k + 10 * at[axis])));
const bySlowest = (cells) => [0, 1, 2, 3].map((k) => cells.map((corners) => corners[k]));

test.each([
  [
    "FVCOM",
    { n: 6, nele: 4, three: 3 },
    [6, 4, ["t"]],
    {
      lon: ["double n", X],
      lat: ["double n", Y],
      t: ["double n", Y],
      nv: ["int three nele", [5, 4, 6, 5, 2, 5, 3, 6, 1, 1, 2, 2]],
    },
  ],
  [
    "D-Flow FM",
    { n: 6, e: 4, three: 3 },
    [6, 4, []],
    {
      NetNode_x: ["double n", X, EAST],
      NetNode_y: ["double n", Y, NORTH],
      NetElemNode: ["int e three", [1, 2, 5, 1, 5, 4, 2, 3, 6, 2, 6, 5]],
    },
  ],
  [
    "OASIS",
    { c: 4, y: 2, x: 3 },
    [12, 6, []],
    {
      "ocn.clo": ["double c y x", bySlowest(CORNERS[0])],
      "ocn.cla": ["double c y x", bySlowest(CORNERS[1])],
    },
  ],
  [
    "OASIS, cell by cell",
    { n: 6, c: 4 },
    [12, 6, []],
    {
      "ocn.clo": ["double n c", CORNERS[0]],
      "ocn.cla": ["double n c", CORNERS[1]],
    },
  ],
  [
    "MPAS output",
    { n: 4 },
    [4, 0, ["t"]],
    {
      lonCell: ["double n", [0, 2.1, 4.2, 0]],
      latCell: ["double n", [-0.3, -0.3, -0.3, 1.5]],
      t: ["double n", [1, 2, 3, 4]],
    },
  ],
  [
    "UGRID with no faces",
    { n: 6 },
    [6, 0, ["t"]],
    {
      mesh: ["int", 0, { cf_role: "mesh_topology", topology_dimension: 2, node_coordinates: "x y" }],
      x: ["double n", X, EAST],
      y: ["double n", Y, NORTH],
      t: ["double n", Y],
    },
  ],
])("%s is read", async (_, dimensions, expected, variables) => {
  const mesh = await readMesh(await writeFile(path("model.nc"), dimensions, variables));
  expect([vertexCount(mesh), faceCount(mesh), mesh.fields.map(({ name }) => name)]).toEqual(expected);
  expect(mesh.surface).toBe("sphere");
});

test("a SCRIP grid keeps its shape and its mask", async () => {
  const degrees = { units: "degrees" };
  const file = await writeFile(
    path("scrip.nc"),
    { n: 6, c: 4, rank: 2 },
    {
      grid_dims: ["int rank", [3, 2]],
      grid_imask: ["int n", [0, 1, 1, 1, 1, 0]],
      grid_corner_lon: ["double n c", CORNERS[0], degrees],
      grid_corner_lat: ["double n c", CORNERS[1], degrees],
    },
  );
  const { shape, mask } = await openGrid(file);
  expect([shape, [...mask]]).toEqual([
    [2, 3],
    [0, 1, 1, 1, 1, 0],
  ]);
  expect([...(await openField(file)).field.values]).toEqual([...mask]);
});

test.each([
  ["30deg", [6, 12], [15, -75]],
  ["0.25deg", [720, 1440], [0.125, -89.875]],
  ["r8x4", [4, 8], [0, -67.5]],
  ["r4x3", [3, 4], [0, -90]],
])("%s names boxes", async (name, shape, first) => {
  const grid = await openGrid(name);
  expect([grid.shape, [grid.axes.lon.points[0], grid.axes.lat.points[0]]]).toEqual([shape, first]);
  if (grid.size > 100) return;
  const mesh = await makeGrid(name);
  expect([faceCount(mesh), isClosed(mesh)]).toEqual([grid.size, true]);
  expect(area(mesh)).toBeCloseTo(4 * Math.PI, 12);
  expectClose(pointAt(mesh.centres, 0), fromLonLat(...first), 1e-15);
});

test("a step that does not divide 180 is refused", async () => {
  await expect(openGrid("7deg")).rejects.toThrow(/must divide 180/);
});

test("a raster is read by a window across its seam, or by block means", async () => {
  const axes = { lon: steps(2.5, 5, 72), lat: steps(87.5, -5, 36) };
  const file = await writeGridded(path("large.nc"), axes, ({ lon, lat }) => 1000 * lon + lat);
  const {
    longitudes: x,
    latitudes: y,
    values,
  } = await readRaster(file, "f", { window: { west: -9, east: 9, south: 1, north: 4 } });
  expect([[...x.points], [...y.points]]).toEqual([steps(-27.5, 5, 12), steps(-17.5, 5, 9)]);
  expect([...values]).toEqual(table(9, 12, (i, j) => 1000 * ((x.points[i] + 360) % 360) + y.points[j]));

  const lon = plainAxis("lon", Float64Array.from(axes.lon), Float64Array.from(steps(0, 5, 73)));
  const lat = plainAxis("lat", Float64Array.from(axes.lat).reverse(), Float64Array.from(steps(-90, 5, 37)), true);
  const { grid, read } = reducedRaster(file, lon, lat, { west: 0, east: 360, south: -90, north: 90 }, undefined, 648);
  const means = await withDataset(file, ({ variables }) => read(variables.get("f"), []));
  const [outer, inner] = [1 - Math.cos(Math.PI / 36), Math.cos(Math.PI / 36) - Math.cos(Math.PI / 18)];
  expect(grid.shape).toEqual([18, 36]);
  expect(means[0]).toBeCloseTo(5000 - (87.5 * outer + 82.5 * inner) / (outer + inner), 9);
});
