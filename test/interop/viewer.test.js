import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { interpolateViridis } from "d3-scale-chromatic";
import { describe, expect, test } from "vitest";
import { windowOf } from "../../src/figures/framing.ts";
import { readMesh } from "../../src/formats/read.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { createMesh } from "../../src/mesh/mesh.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { cross, dot, fromLonLat, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { serveView } from "../../src/viewer/server.ts";
import { serve, settled } from "../support/browser.js";
import { json, succeeds } from "../support/cli.js";
import { picked, picture, press, viewerPages, watch } from "../support/viewer.js";

const { visit, view, blank, path } = viewerPages();
const DEGREE = Math.PI / 180;

const viridis = (tone) => [...Buffer.from(interpolateViridis(tone).slice(1), "hex")];
const gap = (a, b) => Math.max(...a.map((level, k) => Math.abs(level - b[k])));
const faceOf = ({ faceOffsets, faceVertices }, face) => [
  ...faceVertices.subarray(faceOffsets[face], faceOffsets[face + 1]),
];

function fieldOn(points, location, value, name = "f") {
  const values = Float64Array.from({ length: points.length / 3 }, (_, i) => value(pointAt(points, i)));
  return { name, location, values, units: "m s-1" };
}

/** The opening views, written out afresh: the point at a pixel, or nothing off the globe or the map. */
const VIEWS = {
  globe({ width, height }, x, y, [lon, lat]) {
    const radius = Math.min(0.47 * width, 0.45 * height);
    const [right, up] = [(x - width / 2) / radius, (height / 2 - y) / radius];
    const out = Math.sqrt(1 - right ** 2 - up ** 2);
    const [a, b, c] = [fromLonLat(lon + 90, 0), fromLonLat(lon, lat + 90), fromLonLat(lon, lat)];
    return out > 0.2 ? a.map((_, k) => right * a[k] + up * b[k] + out * c[k]) : undefined;
  },
  map({ width, height }, x, y) {
    const [lon, lat] = [x - width / 2, height / 2 - y].map((pixels) => (180 * pixels) / (0.47 * width));
    return Math.abs(lon) < 179.5 && Math.abs(lat) < 89.5 ? fromLonLat(lon, lat) : undefined;
  },
};

/** The greatest difference, over a lattice of pixels, from the colour of the tone that is expected there. */
function worstColour(shown, toneAt) {
  const gaps = [];
  for (let y = 0; y < shown.height; y += 3) {
    for (let x = 0; x < shown.width; x += 3) {
      const tone = toneAt(x + 0.5, y + 0.5);
      if (tone !== undefined) gaps.push(gap(shown.at(x, y), viridis(tone)));
    }
  }
  expect(gaps.length).toBeGreaterThan(3000);
  return Math.max(...gaps);
}

/** Checks the bare colours on the globe, then on the map. */
async function expectColours(page, mesh, toneAt, tolerance) {
  await page.locator(".surface").pressSequentially("ec");
  const { about } = windowOf(mesh, {}, "orthographic");
  for (const [name, pointOf] of Object.entries(VIEWS)) {
    if (name === "map") await press(page, "m");
    const shown = await picture(page);
    const worst = worstColour(shown, (x, y) => {
      const point = pointOf(shown, x, y, about);
      return point && toneAt(point);
    });
    expect(worst, name).toBeLessThanOrEqual(tolerance);
  }
}

describe("what is drawn", () => {
  test.each([
    ["platonic", { solid: "tetrahedron" }],
    ["icosahedral", { n: 3, dual: true, stretch: 4, focus: "10,40" }],
    ["latlon", { nlon: 90, nlat: 5 }],
  ])("each pixel has the colour of the cell whose great circles hold it: %s", async (family, options) => {
    const mesh = await makeGrid(family, options);
    const values = Float64Array.from(mesh.faceOffsets.subarray(1), (_, face) => ((face * 3) % 4) / 3);
    const normals = Array.from(values, (_, face) => {
      const corners = faceOf(mesh, face).map((vertex) => pointAt(mesh.vertices, vertex));
      return corners.map((corner, k) => cross(corner, corners[(k + 1) % corners.length]));
    });
    const page = await view({ ...mesh, fields: [{ name: "f", location: "face", values }] });
    const holder = (point) => normals.findIndex((sides) => sides.every((normal) => dot(normal, point) > 1e-4));
    await expectColours(page, mesh, (point) => values[holder(point)], 3);
  });

  test.each([
    ["cubed-sphere", { n: 1, order: 16 }],
    ["icosahedral", { n: 1, order: 10, stretch: 1.5 }],
  ])("a high-order field varies inside its elements: %s", async (family, options) => {
    const mesh = await makeGrid(family, options);
    const wave = ([x, y, z]) => 0.5 + 0.5 * Math.sin(3 * x + 2 * y * z);
    const page = await view({ ...mesh, fields: [fieldOn(mesh.nodes.positions, "node", wave)] });
    await expectColours(page, mesh, wave, 8);
    expect(await page.locator(".legend").textContent()).toContain("m s⁻¹");
  });

  test("a planar mesh far from the origin, with a cell that is not convex", async () => {
    const corners = [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
      [2, 2],
    ];
    const vertices = Float64Array.from(corners.flatMap(([x, y]) => [5e6 + x, 4e6 + y, 0]));
    const faces = { faceOffsets: Int32Array.of(0, 6, 9), faceVertices: Int32Array.of(0, 1, 2, 3, 4, 5, 3, 2, 6) };
    const fields = [fieldOn(vertices, "vertex", ([x, y]) => x - 5e6 + y - 4e6)];
    const mesh = createMesh({ surface: "plane", vertices, ...faces, fields });
    const page = await view(mesh);
    await press(page, "e");
    const changed = await watch(page);
    await press(page, "b");
    expect(await changed()).toBe(true);
    const shown = await picture(page);
    const pixels = (0.45 * shown.height) / windowOf(mesh, {}).reach[1];
    const worst = worstColour(shown, (column, row) => {
      const [x, y] = [1 + (column - shown.width / 2) / pixels, 1 + (shown.height / 2 - row) / pixels];
      return Math.min(x, y, 2 - x, 2 - y, Math.max(1 - x, x - y)) > 0.01 ? (x + y) / 4 : undefined;
    });
    expect(worst).toBeLessThanOrEqual(4);
    expect(shown.at(shown.width / 2 + 20, 60)).toEqual(shown.at(2, 2));
  });

  test("each layer, the theme and each way of moving changes the picture", async () => {
    const server = await serve("ne3np3");
    try {
      const page = await visit(server.url);
      const changed = await watch(page);
      expect(await changed()).toBe(false);
      for (const key of ["n", "d", "c", "g", "e", "t", "+", "ArrowLeft", "0"]) {
        await press(page, key);
        expect(await changed(), key).toBe(true);
      }
      await page.mouse.move(550, 250);
      await page.mouse.wheel(0, -200);
      await page.locator('.stage[aria-busy="true"]').waitFor();
      expect(await changed()).toBe(true);
      await page.mouse.down();
      await page.mouse.move(600, 260);
      await page.mouse.up();
      expect(await changed()).toBe(true);
      expect(await page.locator(".picked").isVisible()).toBe(false);
    } finally {
      await server.stop();
    }
  });
});

describe("picking", () => {
  test("a click tells of the cell or the node, with the field's value there", async () => {
    const mesh = await makeGrid("ne2np9");
    const page = await view({ ...mesh, fields: [fieldOn(mesh.nodes.positions, "node", ([, , z]) => z)] });
    const changed = await watch(page);
    await press(page, "Enter");
    expect(await changed()).toBe(true);
    const cell = await picked(page);
    expect(cell.position).toBe("lon 20, lat 25");
    expect(Number.parseFloat(cell.f)).toBeCloseTo(Math.sin(25 * DEGREE), 5);
    expect(cell.vertices).toBe(faceOf(mesh, Number(cell.title.replace("Cell ", ""))).join(", "));

    await press(page, "Escape", "n", "m");
    await page.locator(".surface").click();
    const node = await picked(page);
    expect(toLonLat(pointAt(mesh.nodes.positions, Number(node.title.replace("Node ", ""))))).toEqual([0, 0]);
  });

  test("the buttons fly to the worst cell, and to each fault that info reports", async () => {
    const whole = await makeGrid("icosahedral", { n: 6 });
    const faceVertices = whole.faceVertices.slice(3);
    faceVertices.subarray(3 * 400, 3 * 401).reverse();
    const vertices = whole.vertices.slice();
    const [moved, towards] = faceVertices.subarray(3 * 200);
    const [lon, lat] = toLonLat(pointAt(vertices, moved).map((x, k) => x + 9 * vertices[3 * towards + k]));
    vertices.set(fromLonLat(lon, lat), 3 * moved);
    await writeMesh(
      path("faulty.nc"),
      createMesh({ vertices, faceVertices, faceOffsets: whole.faceOffsets.slice(0, -1) }),
    );
    succeeds("view", path("faulty.nc"), "-o", path("faulty.html"));
    const page = await visit(path("faulty.html"));

    await page.getByLabel("Colour by").selectOption("edge-ratio");
    await page.getByRole("button", { name: "Worst cell" }).click();
    const worst = await picked(page);
    expect(worst.vertices.split(", ").map(Number)).toEqual(expect.arrayContaining([moved, towards]));
    await press(page, "Escape", "Enter");
    expect((await picked(page)).title).toBe(worst.title);

    const { faults } = json("info", path("faulty.nc"));
    expect(faults.map(({ kind }) => kind)).toContain("hole");
    for (const { message } of faults) {
      await press(page, "f");
      expect(await page.locator(".picked").textContent()).toContain(message);
    }
  });
});

test("a run's slider, playback and wind change the picture, served or offline", async () => {
  const mesh = await makeGrid("ne2np5");
  const formulas = {
    h:
      (level) =>
      ([x]) =>
        1000 + 100 * level * x,
    u:
      () =>
      ([, , z]) =>
        20 * (1 - z * z),
    v: () => () => 0,
  };
  const run = {
    mesh,
    case: "tilt",
    scheme: "exact",
    times: Float64Array.of(0, 43200, 86400),
    fieldNames: Object.keys(formulas),
    series: ["error_h_l2", "drift_mass"].map((name) => ({
      name,
      longName: name,
      values: Float64Array.of(0, 0.25, 0.5),
    })),
    field: (name, level) => fieldOn(mesh.nodes.positions, "node", formulas[name](level), name),
  };
  const server = await serveView({ title: "run.nc", source: run });
  try {
    const served = await visit(server.url);
    await press(served, "Enter", ".", ".");
    expect(Number.parseFloat((await picked(served)).h)).toBeCloseTo(1000 + 200 * fromLonLat(20, 25)[0], 0);
  } finally {
    await server.close();
  }

  const page = await view(run);
  const changed = await watch(page);
  await page.getByRole("slider", { name: "Time" }).fill("1");
  expect(await changed()).toBe(true);
  expect(await page.locator(".clock").textContent()).toBe("12 h");
  expect(await page.locator(".curves li").allTextContents()).toEqual(["l20.25", "mass0.25"]);
  await press(page, "a");
  expect(await changed()).toBe(true);

  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForSelector(".clock:text-is('0 s')");
  await page.getByRole("button", { name: "Pause" }).click();
  const level = Number(await page.getByRole("slider", { name: "Time" }).inputValue());
  await press(page, "Enter");
  expect(Number.parseFloat((await picked(page)).h)).toBeCloseTo(1000 + 100 * level * fromLonLat(20, 25)[0], 0);
});

test("a run from solve opens at its first time, with its curves", async () => {
  succeeds("solve", "ne2np4", "--case", "williamson2", "--until", "2h", "--every", "1h", "-o", path("run.nc"));
  succeeds("view", path("run.nc"), "-o", path("run.html"));
  const page = await visit(path("run.html"));
  expect(await page.locator(".curves h3").allTextContents()).toEqual(["Error of h", "Relative drift"]);
  await press(page, "Enter");
  // The wind of case 2 goes round the Earth in 12 days.
  const equatorial = (2 * Math.PI * 6.37122e6) / (12 * 86400);
  expect(Number.parseFloat((await picked(page)).u)).toBeCloseTo(equatorial * Math.cos(25 * DEGREE), 0);
});

describe("the workbench", () => {
  test("sliders rebuild the mesh, and the download is what the command line makes", async () => {
    const page = await view(undefined);
    const changed = await watch(page);
    for (const name of ["n", "order", "stretch", "focus latitude"]) {
      await page.getByRole("slider", { name, exact: true }).press(name === "stretch" ? "PageUp" : "ArrowLeft");
      expect(await changed(), name).toBe(true);
    }
    await page.getByLabel("nodes", { exact: true }).selectOption("equispaced");
    expect(await changed()).toBe(true);
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download mesh").click()]);
    await download.saveAs(path("downloaded.nc"));
    const command = await page.getByLabel("Command line").textContent();
    expect(command).toMatch(
      /^orbmesh grid icosahedral -n 4 --stretch [\d.]+ --focus 0,89 --order 3 --nodes equispaced -o/,
    );
    succeeds(...command.split(" ").slice(1, -1), path("made.nc"));
    const [got, made] = await Promise.all(["downloaded.nc", "made.nc"].map((name) => readMesh(path(name))));
    expect(got.history).toEqual([command]);
    expect(got.nodes.faceNodes).toEqual(made.nodes.faceNodes);
    expect(gap([...got.nodes.positions], made.nodes.positions)).toBeLessThan(1e-14);

    await page.getByLabel("n value").fill("0");
    await page.keyboard.press("Enter");
    await settled(page);
    expect(await page.locator(".remarks").textContent()).toMatch(/-n must be a whole number/);
    expect(await page.getByText("Download mesh").isDisabled()).toBe(true);
  });

  test("every family builds from its first settings, and the element tab shows Lebesgue constants", async () => {
    const page = await view(undefined);
    const menu = page.getByLabel("Family");
    const families = await menu.locator("option").allTextContents();
    expect(families).toEqual(expect.arrayContaining(["cubed-sphere", "latlon", "reduced", "healpix"]));
    for (const family of families) {
      await menu.selectOption(family);
      await settled(page);
      expect(await page.locator(".failure, .toast").allTextContents(), family).toEqual([""]);
    }

    await page.getByRole("radio", { name: "Reference element" }).check();
    await page.getByLabel("Element order").fill("2");
    await page.locator('.gallery[aria-busy="false"]').waitFor();
    const card = page.locator(".gallery figure", { hasText: "equispaced" });
    // The quadratic triangle's constant is 5/3.
    expect(await card.textContent()).toContain("Λ = 1.667");
    expect(await card.locator(".nodes circle").count()).toBe(6);
    expect(await card.locator(".cubature").isVisible()).toBe(true);
    await page.getByLabel("Cubature points").uncheck();
    expect(await card.locator(".cubature").isVisible()).toBe(false);
  });
});

test("a file, field, unit or boundary named </script><b> stays text", async () => {
  const name = "</script><b>";
  const mesh = await makeGrid("ne2");
  const field = { ...fieldOn(mesh.vertices, "vertex", ([x]) => x, name), units: name };
  const boundaries = [{ name, edges: mesh.faceVertices.slice(0, 2) }];
  const page = await view({ ...mesh, fields: [field], boundaries }, name);
  expect(readFileSync(path("page.html"), "utf8")).not.toContain(name);
  await press(page, "Enter");
  expect(await page.title()).toContain(name);
  for (const place of ["h1", ".legend", ".picked", ".key", "optgroup >> nth=0"])
    expect(await page.locator(place).textContent(), place).toContain(name);
  expect(await page.locator("b").count()).toBe(0);
});

test("a browser without WebGL gets a plain message", async () => {
  succeeds("view", "ne2", "-o", path("plain.html"));
  const page = await blank();
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.goto(pathToFileURL(path("plain.html")).href);
  expect(await page.getByRole("alert").textContent()).toMatch(/needs WebGL 2.*orbmesh plot/);
  await page.close();
});
