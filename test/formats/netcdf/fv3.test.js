import { existsSync, mkdirSync, readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withDataset } from "../../../src/formats/netcdf/file.ts";
import { textRows } from "../../../src/formats/netcdf/values.ts";
import { fromLonLat, makeGrid, readMesh, writeMesh } from "../../../src/index.ts";
import { cornerMeans } from "../../../src/mesh/geometry.ts";
import { arc } from "../../../src/sphere/vector.ts";
import { scratch } from "../../support/cli.js";

const path = scratch();
const RADIAN = Math.PI / 180;
const RADIUS = 6371000;
const SIX = [1, 2, 3, 4, 5, 6];
const total = (values) => values.reduce((a, b) => a + b, 0);

const write = async (stem, grid, options, note) =>
  writeMesh(path(`${stem}_mosaic.nc`), await makeGrid(grid, options, { note }), { format: "fv3", note });

/** A file's variables, and for a supergrid the xyz of its points. */
const open = (name) =>
  withDataset(path(name), ({ variables, dimensions, attributes }) => {
    const all = Object.fromEntries(
      [...variables].map(([key, one]) => [key, one.type === "char" ? textRows(one) : one.read()]),
    );
    const [nx, ny] = ["nx", "ny"].map((key) => dimensions.get(key));
    return {
      ...all,
      ...attributes,
      nx,
      ny,
      at: (i, j) => fromLonLat(all.x[j * (nx + 1) + i], all.y[j * (nx + 1) + i]),
    };
  });
const tiles = (stem, numbers = SIX) => Promise.all(numbers.map((k) => open(`${stem}_grid.tile${k}.nc`)));

test("the tiles start and run as FV3's do, and meet where the mosaic says", async () => {
  await write("plain", "C3");
  const cube = await tiles("plain");
  const a = Math.asin(3 ** -0.5) / RADIAN;
  const firstRows = [
    [305, -a, 35, -a],
    [35, -a, 125, -a],
    [35, a, 125, a],
    [125, a, 125, -a],
    [215, a, 215, -a],
    [215, -a, 125, -a],
  ];
  cube.forEach(({ x, y }, k) => {
    expect([x[0], y[0], x[6], y[6]]).toEqual(firstRows[k].map((value) => expect.closeTo(value, 11)));
  });
  const { contacts, contact_index: indices, gridfiles } = await open("plain_mosaic.nc");
  expect(gridfiles[5]).toBe("plain_grid.tile6.nc");
  expect(new Set(contacts).size).toBe(12);
  contacts.forEach((contact, k) => {
    const [first, second] = indices[k].split("::").map((range, side) => {
      const [i0, i1, j0, j1] = range.split(/[:,]/).map(Number);
      const start = (from, to) => (from === to ? (from === 1 ? 0 : 6) : from === 1 ? 1 : 5);
      return cube[contact.split("::")[side].at(-1) - 1].at(start(i0, i1), start(j0, j1));
    });
    expect(arc(first, second)).toBeLessThan(1e-14);
  });
});

test("lengths, areas and angles are those of the sphere", async () => {
  await write("metric", "C4");
  const cube = await tiles("metric");
  expect(total(cube.map(({ area }) => total(area))) / (4 * Math.PI * RADIUS ** 2)).toBeCloseTo(1, 13);
  const [{ dx, dy, angle_dx: first, angle_dy: second }, , , fourth] = cube;
  expect(total(dx.subarray(4 * 8, 5 * 8)) / RADIUS).toBeCloseTo(Math.PI / 2, 13);
  for (let j = 0; j < 8; j++) expect(dy[9 * j] / RADIUS).toBeCloseTo(Math.asin(3 ** -0.5) / 4, 13);
  // At a corner of the cube, its sides meet at 120°.
  const angles = [first[40], second[40], fourth.angle_dx[40], second[0] - first[0]];
  expect(angles).toEqual([0, 90, -90, 120].map((value) => expect.closeTo(value, 10)));
});

test("a stretched cube has the corners of FV3's Schmidt transform", async () => {
  await write("base", "C2");
  const base = await tiles("base");
  const target = [
    fc.constantFrom(1, 0.5, 1.5, 3),
    fc.integer({ min: -180, max: 359 }),
    fc.integer({ min: -89, max: 89 }),
  ];
  await fc.assert(
    fc.asyncProperty(...target, async (c, lon, lat) => {
      await write("schmidt", "C2", { stretch: c, focus: `${lon},${lat}` });
      const [sinP, cosP] = [Math.sin(lat * RADIAN), Math.cos(lat * RADIAN)];
      (await tiles("schmidt")).forEach((tile, k) => {
        for (const [i, j] of [
          [0, 0],
          [2, 0],
          [2, 2],
          [4, 2],
        ]) {
          const [x, sine] = [(base[k].x[5 * j + i] + 10) * RADIAN, Math.sin(base[k].y[5 * j + i] * RADIAN)];
          const y = Math.asin((1 - c * c + (1 + c * c) * sine) / (1 + c * c + (1 - c * c) * sine));
          const turn = Math.atan2(-Math.cos(y) * Math.sin(x), Math.cos(y) * sinP * Math.cos(x) - Math.sin(y) * cosP);
          const latitude = Math.asin(-(sinP * Math.sin(y) + cosP * Math.cos(y) * Math.cos(x)));
          expect(arc(tile.at(i, j), fromLonLat(lon + turn / RADIAN, latitude / RADIAN))).toBeLessThan(1e-7);
        }
      });
    }),
    { seed: 3, numRuns: 12 },
  );
});

test("a rotation of the user's own keeps the points", async () => {
  const options = { stretch: 2, focus: "30,40", rotate: "10,20,30" };
  await write("own", "C2", options);
  const [given, read] = [await makeGrid("C2", options), await readMesh(path("own_mosaic.nc"))];
  const heights = ({ vertices }) => [...vertices.filter((_, k) => k % 3 === 2).sort()];
  expect(heights(read)).toEqual(heights(given).map((z) => expect.closeTo(z, 12)));
});

test("nests cover their regions, lie where their notes say, and outlast the native file", async () => {
  const options = { stretch: 2, focus: "262,35", nest: ["260,36,900km,3", "260,36,100km,2"] };
  const notes = [];
  await writeMesh(path("cube.nc"), await makeGrid("C24", options, { note: (text) => notes.push(text) }));
  expect(notes).toHaveLength(2);
  await writeMesh(path("nested_mosaic.nc"), await readMesh(path("cube.nc")), { format: "fv3" });
  await write("bare", "C24", { ...options, nest: undefined });
  const family = await tiles("nested", [6, 7, 8]);
  expect(arc(family[0].at(3, 8), (await tiles("bare", [6]))[0].at(3, 8))).toBeLessThan(1e-14);
  for (const k of [0, 1]) {
    const [parent, nest] = family.slice(k);
    expect(nest.comment).toBe(notes[k]);
    const [, tile, ratio, i, j, npx, npy] = notes[k].match(/\d+/g).map(Number);
    expect([tile, ratio, 2 * npx - 2, 2 * npy - 2]).toEqual([6 + k, 3 - k, nest.nx, nest.ny]);
    expect(
      arc(nest.at(nest.nx, nest.ny), parent.at(2 * i - 2 + nest.nx / ratio, 2 * j - 2 + nest.ny / ratio)),
    ).toBeLessThan(1e-14);
    const side = arc(parent.at(2 * i - 2, 2 * j - 2), parent.at(2 * i, 2 * j - 2));
    expect(arc(nest.at(0, 0), nest.at(2, 0)) * ratio).toBeCloseTo(side, 13);
    const rim = [...Array(nest.nx).keys()].flatMap((at) => [nest.at(at, 0), nest.at(at, nest.ny)]);
    const clearance = 6371 * Math.min(...rim.map((point) => arc(point, fromLonLat(260, 36))));
    expect(clearance - [900, 100][k]).toSatisfy((spare) => spare >= 0 && spare < 300);
  }
  expect((await open("nested_mosaic.nc")).gridtiles).toHaveLength(8);
  expect((await open("nested_coarse_mosaic.nc")).gridtiles).toHaveLength(6);
  expect((await open("nested_nested03_mosaic.nc")).gridfiles).toEqual(["nested_grid.tile8.nc"]);
  expect((await readMesh(path("nested_mosaic.nc"))).faceOffsets).toHaveLength(6 * 24 * 24 + 1);
});

test("the fields of a mosaic go to its tiles, cell for cell", async () => {
  await write("first", "C3");
  const mesh = await readMesh(path("first_mosaic.nc"));
  const values = cornerMeans(mesh).filter((_, k) => k % 3 === 0);
  await writeMesh(path("second.nc"), { ...mesh, fields: [{ name: "q", location: "face", values }] }, { format: "fv3" });
  for (const k of SIX) {
    const { geolon, geolat, q } = await open(`second_data.tile${k}.nc`);
    expect([...q]).toEqual(Array.from(geolon, (lon, cell) => expect.closeTo(fromLonLat(lon, geolat[cell])[0], 12)));
  }
});

test.each([
  ["R2B0", {}, /only a whole cubed sphere/],
  ["ne4", { reorder: true }, /only a whole cubed sphere/],
  ["ne600", { refine: "-180,180,-60,60,1km" }, /of about 4.\de\+8 faces needs.*Ask for a coarser one/],
  ["ne2pg2", {}, /only a whole cubed sphere/],
  ["C12", { nest: "35,0,500km,3" }, /within one tile, and meets tiles 1, 2.*focus/],
  ["C12", { nest: "20,0,100km,3" }, /needs 3 rows of tile 1/],
  ["C24", { nest: ["350,0,500km,3", "355,0,500km,3"] }, /tiles 7 and 8 overlap/],
  ["C24", { nest: "350,0,500km,100000" }, /Ask for a coarser one/],
  ["C24", { nest: "350,0,500km,50km" }, /whole number of 2 or more/],
])("%s with %j is refused", async (grid, options, message) => {
  await expect(write("refused", grid, options)).rejects.toThrow(message);
  expect(existsSync(path("refused_mosaic.nc"))).toBe(false);
});

test("fields are not moved with the cube, and a tile that fails leaves no file", async () => {
  const mesh = await makeGrid("C1");
  const fields = [{ name: "q", location: "face", values: new Float64Array(6) }];
  await expect(writeMesh(path("moved.nc"), { ...mesh, fields }, { format: "fv3" })).rejects.toThrow(
    /misplace the field "q"/,
  );
  mkdirSync(path("failed/a_grid.tile4.nc"), { recursive: true });
  await expect(writeMesh(path("failed/a.nc"), mesh, { format: "fv3" })).rejects.toThrow(/tile4/);
  expect(readdirSync(path("failed"))).toEqual(["a_grid.tile4.nc"]);
});
