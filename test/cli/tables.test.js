import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { triangleCubature } from "../../src/element/cubature.ts";
import { elementTable } from "../../src/element/describe.ts";
import { triangleNodes } from "../../src/element/triangle-nodes.ts";
import { json, refused, scratch, succeeds } from "../support/cli.js";

const path = scratch();

test("element prints every digit of the nodes, and writes the same object to a file", () => {
  const table = json("element", "triangle", "--order", 6, "--nodes", "fekete", "-o", path("nodes.json"));
  expect(table.nodes.flat()).toEqual([...triangleNodes(6, "fekete")]);
  expect(table.lebesgue).toBeCloseTo(4.17, 2);
  expect(JSON.parse(readFileSync(path("nodes.json"), "utf8"))).toEqual(table);
});

test("element prints a line as a table", () => {
  const [title, ...rows] = succeeds("element", "line", "--order", 2).trim().split("\n");
  expect(title).toBe("line of order 2: 3 lobatto nodes, Lebesgue constant 1.25");
  expect(rows.map((row) => row.split(/ +/)[0])).toEqual(["r", "-1", "0", "1"]);
});

test("a square has the product of the line's nodes, and a triangle's family stands for its sides", () => {
  expect(elementTable("quad", 1)).toMatchObject({
    nodes: [
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 1],
    ],
    weights: [1, 1, 1, 1],
    lebesgue: 1,
  });
  expect(elementTable("quad", 4, "fekete")).toEqual(elementTable("quad", 4, "lobatto"));
});

test("cubature prints a rule and exports it as CSV", () => {
  const { points, weights } = json("cubature", "--degree", 20, "-o", path("rule.CSV"));
  expect(points.flat()).toEqual([...triangleCubature(20).points]);
  const [header, ...rows] = readFileSync(path("rule.CSV"), "utf8").trim().split("\n");
  expect(header).toBe("r,s,weight");
  expect(rows.map((row) => row.split(",").map(Number))).toEqual(points.map((point, k) => [...point, weights[k]]));
});

test("both commands draw", () => {
  succeeds("element", "triangle", "--order", 3, "-o", path("nodes.png"));
  expect(readFileSync(path("nodes.png"), "latin1").slice(1, 4)).toBe("PNG");
  succeeds("cubature", "--degree", 5, "-o", path("rule.svg"));
  expect(readFileSync(path("rule.svg"), "utf8")).toContain("7 points");
});

test.each([
  ["element triangel --order 3", /did you mean "triangle"/],
  ["element triangle --order 19", /from 1 to 18, not 19/],
  ["element triangle --order 4 --nodes gauss", /Choose from: lebesgue/],
  ["cubature --degree 3 -o rule.txt", /\.csv, \.json, \.png, \.svg/],
])("%s is refused", (words, message) => {
  expect(refused(...words.split(" "))).toMatch(message);
});
