import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMesh } from "../../../src/formats/read.ts";
import { faceAreas } from "../../../src/mesh/geometry.ts";
import { faceCount, vertexCount } from "../../../src/mesh/mesh.ts";
import { scratch } from "../../support/cli.js";

const path = scratch();
const read = (text) => {
  writeFileSync(path("mesh"), text.replaceAll("|", "\n"));
  return readMesh(path("mesh"));
};

const JIGSAW =
  "# an octahedron|MSHID=3;EUCLIDEAN-MESH|NDIMS=3|POINT=6|6371;0;0;0|0;6371;0;0|-6371;0;0;0|0;-6371;0;0|0;0;6371;0|" +
  "0;0;-6371;0|EDGE2=1|0;1;0|TRIA3=8|0;1;4;0|1;2;4;0|2;3;4;0|3;0;4;0|1;0;5;0|2;1;5;0|3;2;5;0|0;3;5;7|";
const SMS =
  "MESH2D|E4Q 1 1 2 3 4 1|E3T 2 2 9 3 2|ND 1 -70 40 -5|ND 2 -69 40 -5|ND 3 -69 41 -5|ND 4 -70 41 -5|ND 9 -68 40.5 3|" +
  "NS 2 9|NS -3 1 open|BEGPARAMDEF|";

test("a JIGSAW mesh is read", async () => {
  const mesh = await read(JIGSAW);
  expect([vertexCount(mesh), faceCount(mesh), mesh.fields[0].values[7]]).toEqual([6, 8, 7]);
  expect(faceAreas(mesh).reduce((a, b) => a + b)).toBeCloseTo(4 * Math.PI, 13);
});

test("a 2dm mesh is read, with its depths, materials and strings", async () => {
  const mesh = await read(SMS);
  expect([mesh.surface, vertexCount(mesh), [...mesh.faceVertices]]).toEqual(["sphere", 5, [0, 1, 2, 3, 1, 4, 2]]);
  expect(mesh.fields.map(({ name, values }) => [name, ...values])).toEqual([
    ["depth", 5, 5, 5, 5, -3],
    ["material", 1, 2],
  ]);
  expect(mesh.boundaries.map(({ name, edges }) => [name, ...edges])).toEqual([["open", 1, 4, 4, 2]]);
});

test.each([
  [JIGSAW.replace("POINT=6", "POINT=5"), /line 10: .* is not the start of a section/],
  [JIGSAW.slice(0, -16), /cut short/],
  [JIGSAW.replace("EUCLIDEAN-MESH", "ELLIPSOID-GRID"), /grid of values/],
  [SMS.replace("ND 9", "ND 8"), /no ND card has the node 9/],
  [SMS.replace("|NS -3 1 open", ""), /negative node that ends a string/],
])("a faulty file is told its fault: %#", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
