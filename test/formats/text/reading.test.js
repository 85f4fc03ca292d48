import { describe, expect, test } from "vitest";
import { faceAreas } from "../../../src/mesh/geometry.ts";
import { boundariesOf, ELEM2D, ENCODINGS, expectBay, fieldOf, files, NOD2D, refusal, SAMPLES } from "./samples.js";

const { parse, read, save } = files();
const alone = files();
const DEGREES = { coordinates: "degrees" };
const inRows = (change) => (text) =>
  text.replace(/^[vf]? ?[-\d][-\d. ]*$/gm, (row) => (/ 0 8$/.test(row) ? row : change(row)));
const SPELLINGS = {
  ...ENCODINGS,
  tabs: inRows((row) => row.replaceAll(" ", "\t")),
  "decimal commas": inRows((row) => row.replaceAll(".", ",")),
  "semicolons with decimal commas": inRows((row) => row.replaceAll(".", ",").replaceAll(" ", ";")),
};

describe.each(Object.entries(SAMPLES))("%s", (name, text) => {
  test("is read", async () => expectBay(await parse(text, DEGREES)));
  test.each(Object.entries(SPELLINGS))("is the same with %s", async (_, change) => {
    expectBay(await parse(change(text), DEGREES));
  });
  test.skipIf(name === "vtu")("is the same in any letter case", async () => {
    for (const cased of [text.toUpperCase(), text.toLowerCase()]) expectBay(await parse(cased, DEGREES));
  });
});

describe("FESOM", () => {
  test.each(Object.entries(SPELLINGS))("is read from either file, with %s", async (_, change) => {
    for (const file of [save(change(NOD2D), "nod2d.out"), save(change(ELEM2D), "elem2d.out")].reverse()) {
      expectBay(await read(file));
    }
  });
  test("finds a partner with the same prefix, and names one that is missing", async () => {
    save(NOD2D, "pi_nod2d.txt");
    expectBay(await read(save("2\n1 2 3 1\n1 3 4 1\n", "pi_elem2d.txt")));
    expect(await refusal(alone.read(alone.save(NOD2D, "nod2d.out")))).toMatch(/half of a mesh. Put elem2d.out/);
  });
});

describe("fort.14", () => {
  test("gives depths and boundaries, and says that it took degrees", async () => {
    const mesh = await parse(SAMPLES.fort14);
    expect(fieldOf(mesh, "depth")).toMatchObject({
      location: "vertex",
      units: "m",
      values: Float64Array.of(1.5, 2.5, -3, 4),
    });
    expect(boundariesOf(mesh)).toEqual({ open: [1, 2, 0, 1], "land type 20": [2, 3, 3, 0] });
    expect(mesh.notes).toMatch(/read as degrees.*--coordinates planar/);
  });
  test("takes Fortran's commas and exponents, gaps in the numbers, and a quadrilateral", async () => {
    const mesh = await parse(
      "\n1,4\n10,0,0,1\n20,5.D3,0,1\n30, 5000, 2e3, 1\n45,0,2000,1\n1,4,10,20,30,45\n0\n0\n0\n0\n",
    );
    expect([mesh.surface, ...faceAreas(mesh)]).toEqual(["plane", 1e7]);
  });
  test("closes an island, and takes both sides of a weir", async () => {
    const head = SAMPLES.fort14.split("1 = ")[0];
    const mesh = await parse(`${head}0\n0\n2\n8\n4 1\n1\n2\n3\n4\n2 24\n1 4 1.5 1 1\n2 3 1.5 1 1\n`);
    expect(boundariesOf(mesh)).toEqual({ island: [0, 1, 1, 2, 2, 3, 3, 0], "barrier type 24": [0, 1, 2, 3] });
    expect(mesh.listing.segments[1]).toMatchObject({
      vertices: [0, 1],
      paired: [3, 2],
      values: [
        [1.5, 1, 1],
        [1.5, 1, 1],
      ],
    });
  });
  test("asks about a flume that could be in degrees", async () => {
    expect(await refusal(parse("flume\n1 3\n1 0 0 1\n2 50 0 1\n3 0 20 1\n1 3 1 2 3\n"))).toMatch(
      /--coordinates planar/,
    );
  });
});

describe("Gmsh", () => {
  const triangle = (...rows) =>
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n${rows.map((row, k) => `${k + 1} ${row}\n`).join("")}$EndNodes\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n`;

  test("matches nodes by tags that are out of order or have gaps", async () => {
    for (const tag of ["9000000000", "7"]) {
      const mesh = await parse(SAMPLES.gmsh4.replaceAll("9000000000", tag).replaceAll("70", "5"), DEGREES);
      expectBay(mesh);
      expect(boundariesOf(mesh)).toEqual({ "physical 7": [0, 1] });
    }
  });
  test("names boundaries, and turns them to have the mesh on the left", async () => {
    expect(boundariesOf(await parse(SAMPLES.gmsh2, DEGREES))).toEqual({ "open sea": [0, 1] });
  });
  test("keeps one copy of a face that is in two groups", async () => {
    expectBay(
      await parse(SAMPLES.gmsh2.replace("3\n1 1", "4\n1 1").replace("$EndEl", "4 2 2 8 1 1 3 4\n$EndEl"), DEGREES),
    );
  });
  test("tells xyz from a plane, and asks when it could be degrees or has heights", async () => {
    expect((await parse(triangle("6371e3 0 0", "0 6371e3 0", "0 0 6371e3"))).surface).toBe("sphere");
    expect((await parse(triangle("0 0 0", "5000 0 0", "0 5000 0"))).surface).toBe("plane");
    expect(await parse(triangle("0 0 0", "1 0 0", "0 1 0"))).toMatchObject({
      surface: "plane",
      notes: expect.stringMatching(/--coordinates/),
    });
    for (const text of [
      SAMPLES.gmsh2,
      triangle("-72 40 -1", "-71 40 -2", "-72 41 -3"),
      triangle("5e5 4e6 1", "500100 4e6 2", "5e5 4000100 3"),
    ]) {
      expect(await refusal(parse(text))).toMatch(/--coordinates/);
    }
  });
  test("keeps the curve of a clockwise quadratic triangle", async () => {
    const nodes = ["0 0", "0 1", "1 0", "0 0.5", "0.6 0.7", "0.5 -0.1"].map((xy, k) => `${k + 1} ${xy} 0\n`).join("");
    const mesh = await parse(
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n${nodes}$EndNodes\n$Elements\n1\n1 9 0 1 2 3 4 5 6\n$EndElements\n`,
    );
    const places = [...mesh.nodes.faceNodes].map((node) =>
      mesh.nodes.positions.subarray(3 * node, 3 * node + 2).join(" "),
    );
    expect(places).toEqual(["0 0", "1 0", "0 1", "0.5 -0.1", "0.6 0.7", "0 0.5"]);
    expect(mesh.notes).not.toMatch(/no face/);
  });
});

test("VTK gives fields, cuts strips and says that lines were left out", async () => {
  expect([...fieldOf(await parse(SAMPLES.vtk, DEGREES), "depth").values]).toEqual([1.5, 2.5, -3, 4]);
  expect((await parse(SAMPLES.vtk51, DEGREES)).notes).toMatch(/1 cells are lines/);
  const strip = SAMPLES.vtk.replace(
    /POLYGONS[^P]*/,
    "TRIANGLE_STRIPS 1 5\n4 1 2 0 3\nCELL_DATA 1\nVECTORS sea%20wind int\n7 8 9\n",
  );
  const mesh = await parse(strip, DEGREES);
  expect([...mesh.faceVertices]).toEqual([1, 2, 0, 0, 2, 3]);
  expect([...fieldOf(mesh, "sea wind_y").values]).toEqual([8, 8]);
});

test("GeoJSON gives its numeric properties, and outlines are sent to the ocean mesher", async () => {
  const mesh = await parse(SAMPLES.geojson);
  expect([...fieldOf(mesh, "depth").values]).toEqual([2, Number.NaN]);
  expect(mesh.notes).toMatch(/"name" are not numbers/);
  const withHole = SAMPLES.geojson.replace("]]]", "]], [[21, 40.5], [21.5, 41], [21.5, 40.5], [21, 40.5]]]");
  expect(await refusal(parse(withHole))).toMatch(/2 polygons, 12 points, 1 hole.*--land/);
});

test("the pieces of a VTU file are joined along their seams", async () => {
  const [piece] = /<Piece[\s\S]*<\/Piece>/.exec(SAMPLES.vtu);
  const half = (corners) =>
    piece
      .replace('Cells="2"', 'Cells="1"')
      .replace("0 1 2 0 2 3", corners)
      .replace(">3 6<", ">3<")
      .replace(">5 5<", ">5<");
  expectBay(await parse(SAMPLES.vtu.replace(piece, half("0 1 2") + half("0 2 3")), DEGREES));
});
