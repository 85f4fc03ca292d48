import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { plot } from "../../src/figures/plot.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { decoded, runOf, withFunction } from "../figures/pixels.js";
import { launchBrowser } from "../support/browser.js";
import { python, scratch, shared, succeeds } from "../support/cli.js";

const path = scratch();
const TEXTS = `
import json, sys, xml.etree.ElementTree as tree
print(json.dumps([node.text for node in tree.parse(sys.argv[1]).iter("{http://www.w3.org/2000/svg}text")]))`;

test("Chromium draws the SVG as we draw the PNG", async () => {
  const run = runOf(await makeGrid("ne2np5"), [0], { h: ([x, y]) => x * y, u: ([, , z]) => 1 - z * z, v: () => 0 });
  const options = { field: "h", contours: true, wind: true, edges: true, nodes: true, coastlines: true, width: 800 };
  for (const name of ["map.svg", "map.png"]) await plot(path(name), run, options);
  const ours = await decoded(readFileSync(path("map.png")));
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: ours.columns, height: ours.rows } });
  await page.setContent(`<body style="margin: 0">${readFileSync(path("map.svg"), "utf8")}`);
  const theirs = await decoded(await page.screenshot());
  const gaps = Array.from(ours.pixels, (level, k) => Math.abs(level - theirs.pixels[k]));
  expect(gaps.filter((gap) => gap > 64).length / gaps.length).toBeLessThan(0.01);
});

test("an XML parser finds a hostile name as text", async () => {
  const name = "</script><b>&amp;]]>";
  await plot(
    path("name.svg"),
    withFunction(await makeGrid("C2"), ([x]) => x, name),
    { field: name, width: 200 },
  );
  expect(python(TEXTS, path("name.svg")).filter((text) => text === name).length).toBe(2);
});

test("a coastal mesh is framed where it lies, and its sea is not taken for land", async () => {
  const mesh = shared("data/adcirc/shinnecock.fort.14");
  succeeds("plot", mesh, "--hide", "graticule", "--width", 400, "-o", path("inlet.png"));
  const { pixels, columns, rows } = await decoded(readFileSync(path("inlet.png")));
  const colourAt = (x, y) =>
    pixels
      .subarray(4 * (Math.round(y * rows) * columns + Math.round(x * columns)))
      .subarray(0, 3)
      .join();
  expect([colourAt(0.12, 0.27), colourAt(0.12, 0.92)]).toEqual(["233,230,223", "255,255,255"]);
  succeeds("plot", mesh, "--field", "depth", "--hide", "coastlines", "--width", 200, "-o", path("inlet.svg"));
  expect(python(TEXTS, path("inlet.svg"))).toEqual(expect.arrayContaining(["72.5°W", "40.8°N", "depth (m)"]));
});
