// The text meshes of the outside data, against the counts that were measured when they were collected.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeMesh } from "../../src/formats/write.ts";
import { faceCount, nodeCount } from "../../src/mesh/mesh.ts";
import { curvedArea, ENCODINGS, fieldOf, files, refusal } from "../formats/text/samples.js";
import { shared } from "../support/cli.js";
import { expectFesomReads, expectSchismReads, readAsAdcirc } from "../support/model-readers.js";
import { expectManifold, maxDifference } from "../support/valid.js";

const { parse, path, read, write } = files();
const data = (name) => shared(`data/${name}`);

test("Shinnecock Inlet has its counts, depths and boundaries, and is written back with the same lists", async () => {
  const file = data("adcirc/shinnecock.fort.14");
  const mesh = await read(file);
  expect(expectManifold(mesh)).toMatchObject({ vertices: 3070, faces: 5780, boundary: 358, euler: 1 });
  expect(mesh.boundaries.map(({ name, edges }) => [name, edges.length / 2])).toEqual([
    ["open", 74],
    ["land", 284],
  ]);
  expect(fieldOf(mesh, "depth").values.some((depth) => depth < 0)).toBe(true);
  const numbersOf = (path) =>
    readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => row.split(/[!=]/)[0].trim().split(/\s+/).map(Number));
  const [theirs, ours] = [numbersOf(file), numbersOf((await write(mesh, "fort14")).file)];
  expect(ours).toHaveLength(theirs.length);
  expect(
    maxDifference(
      ours.flatMap((row, k) => row.slice(0, theirs[k].length)),
      theirs.flat(),
    ),
  ).toBeLessThan(1e-13);
});

test.each(["nod2d.out", "elem2d.out"])("FESOM's %s gives the mesh of its NetCDF twin", async (name) => {
  const mesh = await read(data(`fesom/${name}`));
  const counts = expectManifold(mesh);
  expect(counts).toMatchObject({ vertices: 3140, faces: 5839, boundary: 455, euler: -7 });
  expect(counts.area / (4 * Math.PI)).toBeCloseTo(0.6667, 5);
  expect(mesh.notes).toMatch(/5839 of 5839 faces ran clockwise/);
});

test("Gmsh's insulated wire is a plane with 132 elements, two regions and a named boundary", async () => {
  const mesh = await read(data("gmsh/insulated-4.1.msh"));
  expect(mesh.surface).toBe("plane");
  expect(expectManifold(mesh)).toMatchObject({ vertices: 67, faces: 111, boundary: 21 });
  expect(mesh.boundaries.map(({ name, edges }) => [name, edges.length / 2])).toEqual([["convection", 21]]);
  expect(new Set(fieldOf(mesh, "region").values)).toEqual(new Set([1, 2]));
});

test("the cubic triangles of Gmsh's annulus have the area of the curved sector", async () => {
  const mesh = await read(data("gmsh/periodic-annulus-sector.msh"));
  expect([mesh.surface, nodeCount(mesh), faceCount(mesh), mesh.nodes.order]).toEqual(["plane", 136, 26, 3]);
  expect(mesh.boundaries.reduce((count, { edges }) => count + edges.length / 2, 0)).toBe(12);
  expect(Math.abs(curvedArea(mesh) - Math.PI / 2)).toBeLessThan(1e-5);
  expect(Math.abs(expectManifold(mesh).area - Math.PI / 2)).toBeGreaterThan(1e-3);
});

test("the red blood cell is no sphere, unless the user insists", async () => {
  expect(await refusal(read(data("vtk/rbc_001.vtk")))).toMatch(/is not a mesh of a sphere.*--coordinates xyz/);
  const mesh = await read(data("vtk/rbc_001.vtk"), { coordinates: "xyz" });
  expect([nodeCount(mesh), faceCount(mesh)]).toEqual([500, 996]);
});

test("Natural Earth's land is outlines, not a mesh", async () => {
  expect(await refusal(read(data("geojson/ne_110m_land.json")))).toMatch(/127 polygons, 5143 points, 1 hole/);
});

test.each(["adcirc/shinnecock.fort.14", "gmsh/insulated-4.1.msh"])(
  "%s is the same however it is saved",
  async (name) => {
    const text = readFileSync(data(name), "utf8").replaceAll("\r", "");
    const { vertices, faceVertices } = await parse(text);
    for (const change of Object.values(ENCODINGS)) {
      const mesh = await parse(change(text));
      expect(maxDifference(mesh.vertices, vertices) + maxDifference(mesh.faceVertices, faceVertices)).toBe(0);
    }
  },
);

test.each(["shinnecock", "rivers", "weirs", "quarter-annulus"])(
  "ADCIRC reads the same of %s after a native file",
  async (name) => {
    const file = data(`adcirc/${name}.fort.14`);
    const native = await read((await write(await read(file), "ugrid")).file);
    expect(readAsAdcirc((await write(native, "fort14")).file)).toEqual(readAsAdcirc(file));
    expectSchismReads((await write(native, "gr3")).file);
  },
);

test("SCHISM reads the same of its own triangles and quadrilaterals", async () => {
  const file = data("schism/hgrid.gr3");
  expect(expectSchismReads((await write(await read(file), "gr3")).file)).toEqual(expectSchismReads(file));
});

test("FESOM reads the same of its own mesh", async () => {
  await writeMesh(path("elem2d.out"), await read(data("fesom/nod2d.out")));
  const [ours, theirs] = [path, (name) => data(`fesom/${name}`)].map((at) =>
    expectFesomReads(at("nod2d.out"), at("elem2d.out")),
  );
  expect(ours).toEqual(theirs);
});

test("Gmsh reads MSH 2.2 in degrees, and keeps its depths and the names of its boundaries", async () => {
  const mesh = await read(data("adcirc/shinnecock.fort.14"));
  await writeMesh(path("inlet.msh"), mesh, { format: "msh2" });
  const said = execFileSync("gmsh", [path("inlet.msh"), "-save", "-format", "msh22", "-o", path("saved.msh")], {
    encoding: "utf8",
  });
  expect(said).not.toMatch(/error|warning/i);
  const saved = await read(path("saved.msh"), { coordinates: "degrees" });
  expect(saved.boundaries.map(({ name, edges }) => [name, edges.length / 2])).toEqual([
    ["open", 74],
    ["land", 284],
  ]);
  expect(expectManifold(saved)).toMatchObject({ vertices: 3070, faces: 5780 });
  expect(readFileSync(path("saved.msh"), "utf8")).toMatch(/ -72.0576782709 40.9902316949 4.2878041267\n/);
});

test("SMS's own 2dm is written with the same cards", async () => {
  const file = data("sms/hydraul_006.2dm");
  const cardsOf = (name) =>
    readFileSync(name, "utf8")
      .match(/^(ND|E3T|E4Q) .*/gm)
      .map((row) =>
        row
          .trim()
          .split(/\s+/)
          .map((word, k) => (k > 0 ? Number(word) : word)),
      );
  expect(cardsOf((await write(await read(file), "2dm")).file)).toEqual(cardsOf(file));
});
