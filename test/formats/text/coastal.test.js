import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box, readMesh, reorder, rotate, writeMesh } from "../../../src/index.ts";
import { withField } from "../../../src/mesh/mesh.ts";
import { meshInfo } from "../../../src/pipeline/mesh-info.ts";
import { fromLonLat } from "../../../src/sphere/vector.ts";
import { ROOT } from "../../support/cli.js";
import {
  expectFesomReads,
  expectSchismReads,
  nodesOf,
  readAsAdcirc,
  readAsWavewatch,
} from "../../support/model-readers.js";
import { files, refusal } from "./samples.js";

const { path, save, read, parse, write } = files();
const HARBOUR = join(ROOT, "test/fixtures/harbour.14");
const asAdcirc = async (mesh) => readAsAdcirc((await write(mesh, "fort14")).file);

/** Triangles over 4 × 3 cells of `size` degrees, whose vertices count along the rows from 0. */
function patch(west, size, boundaries = {}) {
  const flat = box(4, 3, { extent: [0, 4, 0, 3], cells: "triangle" });
  const lonLat = Array.from({ length: 20 }, (_, v) => [west + size * flat.vertices[3 * v], flat.vertices[3 * v + 1]]);
  return {
    ...flat,
    surface: "sphere",
    vertices: Float64Array.from(lonLat.flatMap((point) => fromLonLat(...point))),
    boundaries: Object.entries(boundaries).map(([name, chains]) => ({
      name,
      edges: Int32Array.from(chains.flatMap((chain) => chain.slice(1).flatMap((to, k) => [chain[k], to]))),
    })),
  };
}

describe("a fort.14 keeps all that ADCIRC reads", () => {
  test("directly, and by way of a native file with a field added", async () => {
    const mesh = await read(HARBOUR);
    expect(await asAdcirc(mesh)).toEqual(readAsAdcirc(HARBOUR));
    const values = mesh.fields[0].values.map(() => 0.025);
    for (const compress of [false, true]) {
      await writeMesh(path("harbour.nc"), withField(mesh, { name: "manning", location: "vertex", values }), {
        compress,
      });
      expect(await asAdcirc(await readMesh(path("harbour.nc")))).toEqual(readAsAdcirc(HARBOUR));
    }
  });
  test("from a native file of version 2", async () => {
    expect(await asAdcirc(await read(join(ROOT, "test/fixtures/native-v2-listing.nc")))).toEqual(readAsAdcirc(HARBOUR));
  });
  test("with any digits, range of longitude and numbers of nodes", async () => {
    const degrees = (min, max) => fc.double({ min, max, noNaN: true });
    await fc.assert(
      fc.asyncProperty(degrees(-360, 360), degrees(-80, 80), fc.integer({ min: 1, max: 99 }), async (x, y, n) => {
        const rows = `${n} ${x} ${y} 1\n${2 * n} ${x + 1} ${y} 2\n${3 * n} ${x} ${y + 1} 3\n7 3 ${n} ${2 * n} ${3 * n}`;
        const file = save(`Bay, 1 of 2\n1 3\n${rows}\n1\n2\n2\n${2 * n}\n${n}\n0\n0\n`);
        await writeMesh(path("bay.nc"), await read(file, { coordinates: "degrees" }));
        expect(await asAdcirc(await read(path("bay.nc")))).toEqual(readAsAdcirc(file));
      }),
      { numRuns: 15 },
    );
  });
  test("with the same places in its segments after reordering", async () => {
    const placesOf = ({ nodes, land }) =>
      land.segments.map(({ rows }) => rows.map(([node, ...rest]) => [nodes[node - 1].slice(1), rest.slice(-2)]));
    const [ours, theirs] = [await asAdcirc(reorder(await read(HARBOUR))), readAsAdcirc(HARBOUR)];
    expect(ours.nodes).not.toEqual(theirs.nodes);
    expect(placesOf(ours)).toEqual(placesOf(theirs));
  });
  test("but not lists that no longer fit the mesh", async () => {
    const mesh = await read(HARBOUR);
    const { file, notes } = await write({ ...mesh, boundaries: mesh.boundaries.slice(1) }, "fort14");
    expect(readAsAdcirc(file).open.segments).toEqual([]);
    expect(notes).toMatch(/segments are new.*\n.*heights.*\n.*"barrier type 3", "barrier type 24"/);
  });
  test("and no other format loses its weirs in silence", async () => {
    const file = save(readFileSync(HARBOUR), "own.14");
    const mesh = await readMesh(file);
    expect((await write(mesh, "gmsh")).notes).toMatch(/leaves out the heights and coefficients/);
    expect(await refusal(writeMesh(file, mesh, { format: "gr3" }))).toMatch(/would lose the heights/);
  });
  test("and says where a native file's lists are damaged", async () => {
    await writeMesh(path("bad.nc"), await read(HARBOUR));
    writeFileSync(path("bad.nc"), readFileSync(path("bad.nc"), "latin1").replace('"west"', "'west'"), "latin1");
    expect(await refusal(read(path("bad.nc")))).toMatch(/damaged.*orbmesh_listing/);
  });
});

describe("a new mesh", () => {
  test("has its segments in order round the domain", async () => {
    const mesh = patch(20, 1, {
      coast: [
        [15, 10, 5, 0, 1],
        [4, 9, 14],
      ],
      "open south": [[1, 2, 3, 4]],
      "open north": [[14, 19, 18]],
    });
    const { open, land } = await asAdcirc(mesh);
    expect(open.segments.map(nodesOf)).toEqual([
      [2, 3, 4, 5],
      [15, 20, 19],
    ]);
    expect(land.segments.map(nodesOf)).toEqual([
      [5, 10, 15],
      [19, 18, 17, 16],
      [16, 11, 6, 1, 2],
    ]);
  });
  test("that is open all round has two open segments, which SCHISM takes", async () => {
    const loop = [0, 1, 2, 3, 4, 9, 14, 19, 18, 17, 16, 15, 10, 5, 0];
    const { open } = expectSchismReads((await write(patch(20, 1, { open: [loop] }), "gr3")).file);
    expect(open.segments.map(nodesOf)).toEqual([loop.slice(0, 8), loop.slice(7)].map((part) => part.map((v) => v + 1)));
  });
  test.each([
    [157, 18.75, 157],
    [350, 5, -10],
    [-70, 1, -70],
    [-10, 55, -10],
    [170, 55, -190],
  ])("from %d° in steps of %d° is cut in its gap", async (west, size, first) => {
    const { nodes } = await asAdcirc(patch(west, size));
    for (let k = 0; k < 5; k++) expect(nodes[k][1]).toBeCloseTo(first + k * size, 10);
  });
  test("that was turned across its file's cut gets another", async () => {
    const turned = rotate(await read(HARBOUR), { lon: 180 });
    expect(Math.max(...(await asAdcirc(turned)).nodes.map(([, lon]) => Math.abs(lon)))).toBeLessThan(10);
  });
});

test("gr3 keeps a quadrilateral, and makes land of weirs", async () => {
  const mixed = "mixed\n2 5\n1 -70 40 5\n2 -69 40 5\n3 -69 41 5\n4 -70 41 5\n5 -68 40.5 5\n1 4 1 2 3 4\n2 3 2 5 3\n";
  await writeMesh(path("hgrid.gr3"), await parse(mixed));
  expect(expectSchismReads(path("hgrid.gr3")).elements).toEqual([
    [1, 4, 1, 2, 3, 4],
    [2, 3, 2, 5, 3],
  ]);
  const { file, notes } = await write(await read(HARBOUR), "gr3");
  expect(expectSchismReads(file).land.segments).toHaveLength(readAsAdcirc(HARBOUR).land.segments.length + 1);
  expect(notes).toMatch(/2 barriers became land.*\n.*1 flux segments/);
});

test("FESOM's files have clockwise triangles, flags on the rim, and no depth above the sea", async () => {
  const values = Float64Array.from({ length: 20 }, (_, v) => v - 1);
  await writeMesh(path("nod2d.out"), withField(patch(178, 1), { name: "depth", location: "vertex", values }));
  const { nodes } = expectFesomReads(path("nod2d.out"), path("elem2d.out"));
  expect(nodes.filter((row) => row[3] === 0).map(([number]) => number)).toEqual([7, 8, 9, 12, 13, 14]);
  expect(readFileSync(path("depth@node.out"), "utf8")).toMatch(/^0\n0\n-1\n-2\n/);
  expect(await refusal(write(patch(0, 1), "fesom"))).toMatch(/Name nod2d.out, or a folder/);
});

test("MSH 2.2 gives WAVEWATCH III its nodes, triangles and open points, and is read back", async () => {
  const [mesh, theirs] = [await read(HARBOUR), readAsAdcirc(HARBOUR)];
  const { file } = await write(mesh, "msh2");
  const { nodes, triangles, open } = readAsWavewatch(file);
  expect(nodes).toEqual(theirs.nodes.map((row) => row.slice(1)));
  expect(triangles).toEqual(theirs.elements.map((row) => row.slice(2)));
  expect(new Set(open)).toEqual(new Set(theirs.open.segments.flatMap(nodesOf)));
  const back = await read(file);
  expect([back.vertices, back.boundaries, back.fields[0].values]).toEqual([
    mesh.vertices,
    mesh.boundaries,
    mesh.fields[0].values,
  ]);
});

test("2dm has the bed's elevation, materials, and strings of ten nodes to a row for all but land", async () => {
  const boundaries = { open: [[0, 1, 2, 3, 4, 9, 14, 19, 18, 17, 16]], weir: [[16, 15, 10]], coast: [[10, 5, 0]] };
  const fields = [
    { name: "depth", location: "vertex", values: Float64Array.from({ length: 20 }, (_, v) => v + 0.5) },
    { name: "material", location: "face", values: Float64Array.from({ length: 24 }, (_, face) => 2 + (face % 2)) },
  ];
  const mesh = { ...patch(179, 1, boundaries), fields };
  await writeMesh(path("sea.2dm"), mesh);
  const text = readFileSync(path("sea.2dm"), "utf8");
  expect(text).toMatch(/^MESH2D\n.*\nNUM_MATERIALS_PER_ELEM 1\nE3T 1 \d+ \d+ \d+ 2\n/);
  expect(text).toContain("\nND 5 183 0 -4.5\n");
  expect(text.slice(text.indexOf("NS "))).toBe("NS 1 2 3 4 5 10 15 20 19 18\nNS -17 1 open\nNS 17 16 -11 2 weir\n");
  const back = await read(path("sea.2dm"));
  expect([back.boundaries, back.fields]).toMatchObject([mesh.boundaries.slice(0, 2), fields]);
});

describe("info", () => {
  test("speaks in the file's range of longitude", async () => {
    const mesh = await parse("folded\n2 4\n1 -71 40 5\n2 -70 40 5\n3 -70 41 5\n4 -70.1 40.2 5\n1 3 1 2 3\n2 3 1 3 4\n");
    const { quality, faults } = meshInfo(mesh);
    expect(quality.area.worstPosition[0]).toBeCloseTo(-70.4, 0);
    expect(faults[0].message).toMatch(/lon -70\./);
  });
  test("takes each face's wave speed from its depth, unless one is given", async () => {
    // Right triangles whose inscribed circles have radii of 1 km and 2 km.
    const nodes = "1 0 0 1\n2 3000 0 -1\n3 0 4000 0.5\n4 10000 0 100\n5 16000 0 2\n6 10000 8000 2";
    const mesh = await parse(`t\n2 6\n${nodes}\n1 3 1 2 3\n2 3 4 5 6\n`);
    const { stableStep, depthFace } = meshInfo(mesh);
    expect([stableStep / (2000 / Math.sqrt(981)), depthFace]).toEqual([expect.closeTo(1, 10), 1]);
    expect(meshInfo(mesh, 10)).toMatchObject({ stableStep: expect.closeTo(100, 8), depthFace: null });
  });
});
