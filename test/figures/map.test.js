import { geoDelaunay } from "d3-geo-voronoi";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drawFigure } from "../../src/figures/plot.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { arc, dot, fromLonLat, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import {
  frameOf,
  INVERSES,
  inBox,
  linesOf,
  marksNamed,
  oneFace,
  pictureOf,
  pixelsOf,
  runOf,
  textsOf,
  withFunction,
} from "./pixels.js";

const SMALL = { width: 200, hide: ["coastlines", "graticule"] };
const wave = ([x, y, z]) => 0.5 * x * y + 0.4 * z * z * z + 0.3 * x;
const rgbOf = (text) =>
  text[0] === "#" ? text.match(/\w\w/g).map((pair) => Number.parseInt(pair, 16)) : text.match(/\d+/g).map(Number);
const steps = (ramp) => Array.from({ length: 256 }, (_, k) => rgbOf(ramp((k + 0.5) / 256)));
const VIRIDIS = steps(interpolateViridis);
const BLUE_RED = steps((fraction) => interpolateRdBu(1 - fraction));

/** The greatest gap, in levels of 255, between a map and the colours of `fractionAt`. A clear pixel counts as 255. */
function worstColour(drawing, view, centre, fractionAt, table = VIRIDIS, zoom = 1) {
  let worst = 0;
  for (const { x, y, rgba } of pixelsOf(pictureOf(drawing))) {
    const place = INVERSES[view](x / zoom, y / zoom, centre);
    if (!place) continue;
    const wanted = table[Math.min(255, Math.floor(256 * fractionAt(fromLonLat(...place))))];
    worst = Math.max(worst, 255 - rgba[3], ...wanted.map((level, k) => Math.abs(level - rgba[k])));
  }
  return worst;
}

/** The area that is painted on a Mollweide map, which keeps areas. */
function paintedArea(mesh, centre) {
  const { pixels, columns, rows } = pictureOf(
    drawFigure(mesh, { ...SMALL, width: 400, field: "f", view: "mollweide", centre }),
  );
  let count = 0;
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] === 255) count++;
  return (16 * count) / (columns * rows);
}

describe("the colour at every pixel is that of the analytic field", () => {
  const options = { ...SMALL, field: "f", range: [-1, 1], colours: "viridis" };
  const fraction = (point) => (wave(point) + 1) / 2;

  test.each(Object.keys(INVERSES))("inside large elements, in the %s view", async (view) => {
    for (const [family, n, centre] of [
      ["cubed-sphere", 1, [130, 40]],
      ["icosahedral", 1, [-75, -20]],
    ]) {
      const mesh = withFunction(await makeGrid(family, { n, order: 9 }), wave);
      expect(worstColour(drawFigure(mesh, { ...options, view, centre }), view, centre, fraction)).toBeLessThan(5);
    }
  });

  test.each([
    ["latlon", { nlon: 72, nlat: 37 }],
    ["icosahedral", { n: 12, dual: true }],
    ["cubed-sphere", { n: 3, order: 8, stretch: 2.5, focus: "40,50" }],
  ])("on %s %o", async (family, given) => {
    const drawing = drawFigure(withFunction(await makeGrid(family, given), wave), {
      ...options,
      view: "plate-carree",
      centre: [0, 0],
    });
    expect(worstColour(drawing, "plate-carree", [0, 0], fraction)).toBeLessThan(6);
  });

  test("when zoomed in", async () => {
    const mesh = withFunction(await makeGrid("ne2np8"), wave);
    const drawing = drawFigure(mesh, { ...options, view: "orthographic", centre: [45, 35], zoom: 7 });
    expect(worstColour(drawing, "orthographic", [45, 35], fraction, VIRIDIS, 7)).toBeLessThan(5);
  });

  test("at the chosen time of a run, and for the fields derived from it", async () => {
    const mesh = withFunction(await makeGrid("ne2np8"), ([x]) => 0.3 * x, "hs");
    const run = runOf(mesh, [0, 1, 2], { h: (p, day) => day * (wave(p) - 0.3 * p[0]) });
    const drawing = drawFigure(run, { ...options, field: "surface", time: 86400 });
    expect(worstColour(drawing, "mollweide", [0, 0], fraction)).toBeLessThan(5);
    expect(drawing.title).toBe("Height of the free surface after 1 day");
  });

  test("for a difference of 1e-6 of the field, on one mesh or on two", async () => {
    const [quads, triangles] = await Promise.all([makeGrid("ne2np12"), makeGrid("icosahedral", { n: 2, order: 9 })]);
    const first = runOf(quads, [0, 1], { h: (p) => p[0] + 1e-6 * wave(p) });
    for (const mesh of [quads, triangles]) {
      const minus = runOf(mesh, [0, 1, 2], { h: (p, day) => day * p[0] });
      const drawing = drawFigure(first, { ...SMALL, minus, range: [-1e-6, 1e-6] });
      expect(worstColour(drawing, "mollweide", [0, 0], fraction, BLUE_RED)).toBeLessThan(12);
    }
  });
});

describe("cells", () => {
  test("leave no seam, from any side", async () => {
    const grids = await Promise.all([
      makeGrid("platonic", { solid: "tetrahedron" }),
      makeGrid("cubed-sphere", { n: 2, stretch: 8, focus: "10,20" }),
      makeGrid("icosahedral", { n: 3, dual: true, stretch: 3, focus: "200,-50" }),
      makeGrid("latlon", { nlon: 12, nlat: 6, latitudes: "offset" }),
      makeGrid("icosahedral", { n: 2, order: 3, stretch: 5, focus: "0,90" }),
    ]);
    const centres = fc
      .tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -2, max: 2 }))
      .map((pair) => pair.map((k) => 45 * k));
    const property = fc.property(
      fc.constantFrom(...grids),
      fc.constantFrom(...Object.keys(INVERSES)),
      centres,
      (mesh, view, centre) => {
        const pixels = [...pixelsOf(pictureOf(drawFigure(mesh, { ...SMALL, field: "area", view, centre })))];
        return pixels.every(({ x, y, rgba }) => (rgba[3] === 255) === (INVERSES[view](x, y, centre) !== undefined));
      },
    );
    fc.assert(property, { numRuns: 12 });
  });

  test("of an octahedron take their own octants, also when another mesh's are subtracted", async () => {
    const octant = ([x, y, z]) => (x > 0) + 2 * (y > 0) + 4 * (z > 0);
    const [coarse, fine] = await Promise.all(
      [1, 3].map(async (n) => {
        const mesh = await makeGrid("platonic", { solid: "octahedron", n });
        const values = Float64Array.from({ length: 8 * n * n }, (_, face) => {
          const corners = [0, 1, 2].map((k) => pointAt(mesh.vertices, mesh.faceVertices[3 * face + k]));
          return n * octant([0, 1, 2].map((axis) => corners[0][axis] + corners[1][axis] + corners[2][axis]));
        });
        return { ...mesh, fields: [{ name: "f", location: "face", values }] };
      }),
    );
    const options = { ...SMALL, field: "f", view: "orthographic", centre: [33, 21] };
    const fraction = (point) => octant(point) / 7;
    expect(worstColour(drawFigure(coarse, options), "orthographic", [33, 21], fraction)).toBe(0);
    expect(
      worstColour(drawFigure(fine, { ...options, minus: coarse, range: [0, 14] }), "orthographic", [33, 21], fraction),
    ).toBe(0);
  });

  test.each([
    [
      "a hemisphere",
      [
        [0, 0],
        [120, 0],
        [240, 0],
      ].flatMap(([lon]) => [
        [lon, 0],
        [lon + 60, 0],
      ]),
      2 * Math.PI,
    ],
    [
      "a lune across the antimeridian",
      [
        [0, 90],
        [150, 0],
        [0, -90],
        [210, 0],
      ],
      (2 * Math.PI) / 3,
    ],
    [
      "three octants round a pole",
      [
        [0, 90],
        [0, 0],
        [90, 0],
        [180, 0],
        [270, 0],
      ],
      1.5 * Math.PI,
    ],
  ])("as large as %s have their true area", (_, corners, area) => {
    for (const lon of [0, 100]) expect(paintedArea(oneFace(corners), [lon, 0]) / area).toBeCloseTo(1, 1);
  });

  test("that are not convex leave their notch clear, on the plane and on the sphere", () => {
    const u = [
      [0, 0],
      [3, 0],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
    ];
    for (const mesh of [oneFace(u, "plane"), oneFace(u.map(([x, y]) => [178.5 + x, y - 1.5]))]) {
      for (const { x, y, rgba } of pixelsOf(pictureOf(drawFigure(mesh, { ...SMALL, field: "f" })))) {
        const [across, up] = [Math.abs(1.04 * x), 1.04 * y];
        if (across < 0.31 && up > -0.31) expect(rgba[3]).toBe(0);
        else if (across > 0.36 && Math.max(across, Math.abs(up)) < 0.97 && rgba[3] !== 255)
          expect.fail(`${x}, ${y} is clear`);
      }
    }
  });

  test("with a missing value are grey, and have a key", async () => {
    const mesh = withFunction(await makeGrid("C8"), ([, , z]) => (z > 0.01 ? Number.NaN : z));
    const drawing = drawFigure(mesh, { ...SMALL, field: "f", view: "plate-carree" });
    const wrong = [...pixelsOf(pictureOf(drawing))].filter(
      ({ y, rgba }) => (rgba.join() === "176,172,164,255") !== y > 0 && Math.abs(y) > 0.02,
    );
    expect(wrong).toEqual([]);
    expect(textsOf(drawing)).toContain("missing");
  });
});

describe("lines and points", () => {
  const placesOf = (drawing, name, view, centre) => {
    const box = frameOf(drawing);
    const lines = marksNamed(drawing, name).flatMap(linesOf);
    return lines.map((line) => line.map((point) => INVERSES[view](...inBox(box, point), centre)).filter(Boolean));
  };

  test("edges are great circles, cut at the antimeridian", async () => {
    const drawing = drawFigure(await makeGrid("C1"), { ...SMALL, view: "plate-carree" });
    const lines = placesOf(drawing, "edges", "plate-carree", [0, 0]);
    expect(lines.flat().length).toBeGreaterThan(100);
    for (const line of lines) {
      for (let k = 1; k < line.length; k++) {
        const middle = fromLonLat((line[k][0] + line[k - 1][0]) / 2, (line[k][1] + line[k - 1][1]) / 2);
        const [, second, largest] = middle.map(Math.abs).sort();
        expect(largest - second).toBeLessThan(0.003);
      }
    }
  });

  test.each([{}, { order: 10 }])("stretching bends the equator to a circle of latitude, with %o", async (more) => {
    const mesh = await makeGrid("platonic", { solid: "octahedron", stretch: 2, focus: "0,90", ...more });
    const places = placesOf(
      drawFigure(mesh, { ...SMALL, view: "plate-carree", centre: [0, 0] }),
      "edges",
      "plate-carree",
      [0, 0],
    );
    const between = places.flat().filter(([lon, lat]) => Math.abs(Math.abs(lon % 90) - 45) < 44 && Math.abs(lat) < 89);
    expect(between.length).toBeGreaterThan(40);
    for (const [, lat] of between) expect(lat).toBeCloseTo((Math.asin(3 / 5) * 180) / Math.PI, 1);
  });

  test("every node on the near side has its dot", async () => {
    const mesh = await makeGrid("ne2np4");
    const drawing = drawFigure(mesh, { ...SMALL, centre: [17, 29] });
    const nodes = Array.from({ length: mesh.nodes.positions.length / 3 }, (_, k) => pointAt(mesh.nodes.positions, k));
    const near = nodes.filter((node) => dot(node, fromLonLat(17, 29)) > 0);
    const [{ centres }] = marksNamed(drawing, "nodes");
    expect(centres.length).toBe(2 * near.length);
    near.forEach((node, k) => {
      const [x, y] = inBox(frameOf(drawing), centres.slice(2 * k, 2 * k + 2));
      expect(y).toBeCloseTo(dot(node, fromLonLat(17, 119)), 3);
      expect(x).toBeCloseTo(dot(node, fromLonLat(107, 0)), 3);
    });
  });

  test("Voronoi cells take the value of the nearest node, and have the corners that d3-geo-voronoi finds", async () => {
    const mesh = withFunction(await makeGrid("icosahedral", { n: 1, order: 3, focus: "13,47" }), wave);
    const nodes = Array.from({ length: 92 }, (_, k) => pointAt(mesh.nodes.positions, k));
    const options = { ...SMALL, voronoi: true, view: "plate-carree", centre: [7, 0] };
    const drawing = drawFigure(mesh, { ...options, field: "f", range: [-1, 1], colours: "viridis" });
    const nearest = (point) => nodes.reduce((best, node) => (dot(node, point) > dot(best, point) ? node : best));
    expect(worstColour(drawing, "plate-carree", [7, 0], (point) => (wave(nearest(point)) + 1) / 2)).toBeLessThan(4);
    const drawn = placesOf(drawing, "voronoi", "plate-carree", [7, 0])
      .flat()
      .map((place) => fromLonLat(...place));
    for (const corner of geoDelaunay(nodes.map(toLonLat)).centers)
      expect(Math.min(...drawn.map((point) => arc(point, fromLonLat(...corner))))).toBeLessThan(3e-4);
  });

  test("contours of sin(latitude) lie on their parallels, dashed below zero and with none at zero", async () => {
    const mesh = withFunction(await makeGrid("ne3np6"), ([, , z]) => z);
    const drawing = drawFigure(mesh, { field: "f", interval: 0.4, width: 400, hide: ["fill", "coastlines"] });
    const lines = placesOf(drawing, "contour", "mollweide", [0, 0]);
    expect(lines.length).toBe(4);
    [-0.8, -0.4, 0.4, 0.8].forEach((level, k) => {
      for (const place of lines[k]) expect(fromLonLat(...place)[2]).toBeCloseTo(level, 2.7);
    });
    expect(marksNamed(drawing, "contour").map(({ dash }) => dash !== undefined)).toEqual([true, true, false, false]);
    expect(textsOf(drawing)).toEqual(expect.arrayContaining(["−0.8", "0.4", "f, contours every 0.4"]));
  });

  test("arrows of a flow over the pole follow it, with lengths in proportion to its speed", async () => {
    // Solid rotation about the y axis, whose velocity is (z, 0, -x).
    const u = (p) => -p[2] * Math.sin((toLonLat(p)[0] * Math.PI) / 180);
    const v = (p) => -Math.cos((toLonLat(p)[0] * Math.PI) / 180);
    const run = runOf(await makeGrid("ne2np7"), [0], { u, v });
    const drawing = drawFigure(run, { ...SMALL, wind: true, view: "orthographic", centre: [0, 90] });
    const arrows = linesOf(marksNamed(drawing, "wind")[0]);
    expect(arrows.length).toBeGreaterThan(500);
    const ratios = arrows.map((outline) => {
      const [tail, tip] = [[0, 1].map((k) => (outline[0][k] + outline[6][k]) / 2), outline[3]];
      // From above the pole, x points down the page.
      expect(Math.abs(tip[0] - tail[0])).toBeLessThan(0.05);
      return (tip[1] - tail[1]) / Math.sqrt(1 - inBox(frameOf(drawing), tip)[0] ** 2);
    });
    expect(Math.min(...ratios) / Math.max(...ratios)).toBeGreaterThan(0.99);
    expect(ratios[0]).toBeGreaterThan(0);
  });

  test("graticule labels stand at their longitudes and latitudes", async () => {
    const drawing = drawFigure(await makeGrid("C2"), {
      view: "plate-carree",
      centre: [180, 40],
      zoom: 6,
      hide: ["coastlines"],
    });
    const at = (wanted) => drawing.marks.find(({ text }) => text === wanted);
    const place = ({ x, y }) => inBox(frameOf(drawing), [x, y]);
    expect(180 + 30 * place(at("170°W"))[0]).toBeCloseTo(190, 2);
    expect(40 + 15 * place(at("50°N"))[1]).toBeCloseTo(50, 2);
  });
});
