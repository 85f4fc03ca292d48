import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cubatureTable, elementTable } from "../../src/element/describe.ts";
import { plotCubature, plotElement } from "../../src/figures/element.ts";
import { plot } from "../../src/figures/plot.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { BIN, refused, scratch, succeeds } from "../support/cli.js";
import { decoded, oneFace, pixelsOf, runOf, withFunction } from "./pixels.js";

const path = scratch();
const read = (name) => readFileSync(path(name), "utf8");
const embedded = (svg) => decoded(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
const circles = (svg, name) =>
  [...svg.matchAll(new RegExp(`<g class="${name}".*?</g>`, "gs"))].flatMap(([group]) =>
    [...group.matchAll(/cx="(.*?)" cy="(.*?)" r="(.*?)"/g)].map((match) => match.slice(1).map(Number)),
  );

test("the PNG and the SVG hold the same colours, with no background inside the map", async () => {
  const mesh = withFunction(await makeGrid("ne2np5"), ([x, y]) => 2 + x * y);
  const options = { field: "f", width: 800, hide: ["coastlines", "graticule"] };
  await Promise.all(["a.png", "a.svg"].map((name) => plot(path(name), mesh, options)));
  const [png, inner] = await Promise.all([decoded(readFileSync(path("a.png"))), embedded(read("a.svg"))]);
  const [left, top] = /<image x="(.*?)" y="(.*?)"/.exec(read("a.svg")).slice(1).map(Number);
  expect(png.columns).toBe(800);
  let [worst, k] = [0, 0];
  for (const { x, y, rgba } of pixelsOf(inner)) {
    const at = 4 * ((top + Math.floor(k / inner.columns)) * 800 + left + (k++ % inner.columns));
    if (x * x + y * y < 0.98)
      for (let i = 0; i < 4; i++) worst = Math.max(worst, Math.abs(png.pixels[at + i] - rgba[i]));
  }
  expect(worst).toBeLessThan(2);
});

test("text is drawn on a machine with no fonts, just as it is elsewhere", async () => {
  const words = ["plot", "C1", "--histogram", "--title", "Δh ×10⁻⁵", "--width", "400", "-o", path("bare.png")];
  execFileSync(process.execPath, [BIN, ...words], { env: { ...process.env, DISABLE_SYSTEM_FONTS_LOAD: "1" } });
  await plot(path("usual.png"), await makeGrid("C1"), { histogram: true, title: "Δh ×10⁻⁵", name: "C1", width: 400 });
  const [bare, usual] = await Promise.all(["bare.png", "usual.png"].map((name) => decoded(readFileSync(path(name)))));
  const titleRows = ({ pixels }) => Buffer.from(pixels.subarray(0, 4 * 400 * 17));
  expect(titleRows(bare).filter((level) => level < 128).length).toBeGreaterThan(60);
  expect(titleRows(bare).equals(titleRows(usual))).toBe(true);
});

test("names from files stay text in the SVG", async () => {
  const name = '</script><b>"&\u0007';
  const mesh = withFunction(await makeGrid("C2"), ([x]) => x, name, name);
  for (const more of [{ contours: true }, { histogram: true }]) {
    await plot(path("b.svg"), mesh, { field: name, name, width: 200, ...more });
    expect(read("b.svg")).toContain("&lt;/script&gt;&lt;b&gt;&quot;&amp;\uFFFD");
    const tags = new Set(read("b.svg").match(/(?<=<\/?)\w+/g));
    expect([...tags].filter((tag) => !["svg", "title", "rect", "text", "image", "g", "path"].includes(tag))).toEqual(
      [],
    );
    expect(read("b.svg")).not.toContain("\u0007");
  }
});

test("an element's figure has a dot at each node, where the Lebesgue function is 1", async () => {
  for (const [shape, count] of [
    ["triangle", 15],
    ["quad", 25],
  ]) {
    await plotElement(path("e.svg"), elementTable(shape, 4));
    const svg = read("e.svg");
    const [left, top] = /<image x="(.*?)" y="(.*?)"/.exec(svg).slice(1).map(Number);
    const { pixels, columns } = await embedded(svg);
    const dots = circles(svg, "nodes");
    expect(dots.length).toBe(count);
    const [x, y] = dots[12];
    const at = 4 * (Math.round(2 * (y - top)) * columns + Math.round(2 * (x - left)));
    for (const [k, level] of [68, 1, 84].entries()) expect(Math.abs(pixels[at + k] - level)).toBeLessThan(12);
  }
  await plotElement(path("e.svg"), elementTable("line", 2));
  expect(read("e.svg")).toContain("Lebesgue constant 1.25");
});

test("cubature points have areas in proportion to their weights", async () => {
  const table = cubatureTable(5);
  await plotCubature(path("c.svg"), table);
  const ratios = circles(read("c.svg"), "points").map(([, , radius], k) => radius ** 2 / table.weights[k]);
  expect(ratios.length).toBe(table.weights.length);
  expect(Math.min(...ratios) / Math.max(...ratios)).toBeGreaterThan(0.99);
});

test("what cannot be drawn is refused with the reason", async () => {
  const mesh = withFunction(await makeGrid("C2"), () => -1);
  const run = runOf(mesh, [0, 1], { h: ([x]) => x });
  const flat = oneFace(
    [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    "plane",
  );
  for (const [source, options, message] of [
    [{}, {}, /takes a mesh or a run/],
    [mesh, { feild: "f" }, /did you mean "field"/],
    [mesh, { field: "areas" }, /did you mean "area"/],
    [mesh, { contours: true }, /needs --field, one of: f, area/],
    [mesh, { field: "f", log: true }, /"f" has none/],
    [mesh, { field: "f", range: [2, 1] }, /lower number to a higher/],
    [mesh, { centre: [0, 120] }, /longitude first/],
    [mesh, { zoom: 0 }, /zoom must be/],
    [mesh, { wind: true }, /named u and v/],
    [mesh, { time: 0 }, /needs a run/],
    [mesh, { histogram: true, view: "polar" }, /--view does not go with --histogram/],
    [mesh, { field: "f", minus: flat }, /on the plane/],
    [flat, { view: "polar" }, /planar/],
    [run, { time: 3e5 }, /from 0 s to 1 day/],
    [run, { interval: 1e-6, width: 200 }, /give a larger one/],
    [run, { curves: "errors" }, /need an exact solution/],
    [run, { minus: runOf(mesh, [0, 2], { h: () => 0 }) }, /no output at 1 day/],
  ]) {
    await expect(plot(path("no.png"), source, options)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  }
  expect(existsSync(path("no.png"))).toBe(false);
});

test("the command draws a grid by its name and a run from its file", () => {
  succeeds("plot", "ne2np3", "-o", path("mesh.svg"));
  expect(read("mesh.svg")).toContain("24 elements of order 2, 98 nodes");
  succeeds(
    "solve",
    "ne2np4",
    "--case",
    "williamson2",
    "--until",
    "2h",
    "--every",
    "1h",
    "--threads",
    1,
    "-o",
    path("run.nc"),
  );
  succeeds("plot", path("run.nc"), "--time", "1h", "--minus", path("run.nc"), "--width", 200, "-o", path("run.svg"));
  expect(read("run.svg")).toMatch(/after 1 h.*everywhere 0 m/s);
  expect(refused("plot", "C2", "-o", path("mesh.pdf"))).toMatch(/\.png or \.svg/);
});
