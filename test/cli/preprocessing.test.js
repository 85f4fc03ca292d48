import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMesh } from "../../src/formats/read.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { steps, writeGridded } from "../formats/gridded-files.js";
import { facesOf, meshOf } from "../mesh/specimens.js";
import { json, refused, scratch, succeeds } from "../support/cli.js";

const path = scratch();

test("info reports a hole and where it is", async () => {
  const cube = cubedSphere(1);
  const sides = facesOf(cube).filter((face) => face.some((vertex) => cube.vertices[3 * vertex] < 0));
  await writeMesh(path("holed.nc"), meshOf(cube.vertices, sides));
  expect(succeeds("info", path("holed.nc"))).toMatch(/1 fault\nhole .* at lon (0|360), lat 0\n/);
  expect(json("info", path("holed.nc"))).toMatchObject({
    vertices: 8,
    edges: 12,
    faces: 5,
    boundaryEdges: 4,
    euler: 1,
  });
});

test("remap writes the field under its own name, which remaps again", async () => {
  const axes = { level: [1, 2], lat: steps(-60, 60, 3), lon: steps(0, 90, 5) };
  await writeGridded(path("in.nc"), axes, ({ level }) => level, { attributes: { units: "K" } });
  expect(refused("remap", path("in.nc"), "--field", "f", "--onto", "ne2", "-o", path("a.nc"))).toContain(
    "level (1, 2)",
  );
  succeeds("remap", path("in.nc"), "--field", "f", "--select", "level=2", "--onto", "ne2", "-o", path("a.nc"));
  succeeds("remap", path("a.nc"), "--field", "f", "--onto", "ne1np3", "--method", "linear", "-o", path("b.nc"));
  const { fields, history } = await readMesh(path("b.nc"));
  expect(fields).toMatchObject([{ name: "f", units: "K", location: "node" }]);
  expect([...fields[0].values]).toEqual(Array(26).fill(expect.closeTo(2, 13)));
  expect(history.at(-1)).toContain("orbmesh remap");
  expect(refused("remap", path("a.nc"), "--field", "g", "--onto", "ne1", "-o", path("c.nc"))).toContain("one of: f");
});

test("partition writes the parts as a field and for MPAS", async () => {
  const report = json("partition", "ne2", "--parts", 6, "-o", path("parts.nc"), "--graph", path("graph.info"));
  expect(report).toMatchObject({ parts: 6, edgeCut: 24, imbalance: 1 });
  const numbers = (name) =>
    readFileSync(path(name), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
  const [[header, ...lists], owners] = [numbers("graph.info"), numbers("graph.info.part.6").flat()];
  expect(header).toEqual([24, 48]);
  expect(lists.flatMap((list, cell) => list.filter((other) => owners[other - 1] !== owners[cell]))).toHaveLength(48);
  expect([...(await readMesh(path("parts.nc"))).fields[0].values]).toEqual(owners);
  expect(refused("partition", "ne2", "--parts", 3, "-o", path("graph.info.part.4"))).toContain("names 4 parts");
});

test("the stable step falls with the wave speed, and a run is remapped at any stored time", async () => {
  // A cube's face has the area 2π/3 and four sides of acos(1/3).
  const step = (6.37122e6 * Math.PI) / (3 * Math.acos(1 / 3) * 100);
  expect(json("info", "ne1", "--speed", 100).stableStep).toBeCloseTo(step, 8);
  succeeds("solve", "ne2np4", "--case", "williamson5", "--until", "2h", "--every", "1h", "-o", path("run.nc"));
  const wind = ["remap", path("run.nc"), "--field", "v", "--onto", "ne1", "-o", path("v.csv"), "--time"];
  succeeds(...wind, "0h");
  const { values } = (await readMesh(path("v.csv"))).fields[0];
  expect([...values]).toEqual(Array(6).fill(expect.closeTo(0, 12)));
  expect(refused(...wind, "90min")).toContain("1 h or 2 h");
});
