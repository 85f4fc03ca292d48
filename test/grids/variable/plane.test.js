import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box } from "../../../src/grids/box.ts";
import { basin, graded } from "../../../src/grids/graded.ts";
import { icosahedral } from "../../../src/grids/icosahedral.ts";
import { cornerMeans, faceAreas } from "../../../src/mesh/geometry.ts";
import { faceCount, withField } from "../../../src/mesh/mesh.ts";
import { withNodes } from "../../../src/mesh/nodes.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { pointAt } from "../../../src/sphere/vector.ts";
import { anglesOf, circle, expectTagged, namesOf, rectangle, shareAtSpacing } from "./measures.js";

const SQUARE = [[rectangle(0, 1, 0, 1)]];

describe("box", () => {
  test.each([
    ["triangle", 384],
    ["quad", 192],
  ])("of %s faces covers its extent and tags each side", async (cells, faces) => {
    const mesh = await makeGrid("box", { nx: 24, ny: 8, extent: "-24km,24km,-8,8", cells });
    expect(expectTagged(mesh)).toMatchObject({ vertices: 225, faces, euler: 1, area: 48000 * 16 });
    const along = ({ edges }, axis) => [...new Set(Array.from(edges, (vertex) => mesh.vertices[3 * vertex + axis]))];
    expect(mesh.boundaries.map((side, k) => [side.name, ...along(side, 1 - (k % 2))])).toEqual([
      ["south", -8],
      ["east", 24000],
      ["north", 8],
      ["west", -24000],
    ]);
  });

  test("refuses what it cannot make", () => {
    expect(() => box(2, 2, { extent: [0, 1, 1, 0] })).toThrow(/Y0 below Y1/);
    expect(() => box(2, 2, { extent: [0, 1, 0] })).toThrow(/X0,X1,Y0,Y1/);
    expect(() => box(9, 2, { extent: [1e16, 1e16 + 2, 0, 1] })).toThrow(/too few digits/);
    expect(() => box(1e6)).toThrow(/of memory/);
  });
});

describe("basin", () => {
  test("keeps the corners of an outline and its hole, however they are turned, scaled and moved", () => {
    const outer = [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
    ];
    const shape = fc.record({
      degrees: fc.integer({ min: 0, max: 359 }),
      size: fc.constantFrom(1e-3, 1, 1e6),
      parts: fc.integer({ min: 2, max: 9 }),
    });
    fc.assert(
      fc.property(shape, ({ degrees, size, parts }) => {
        const [cos, sin] = [Math.cos, Math.sin].map((part) => size * part((degrees * Math.PI) / 180));
        const place = ([x, y]) => [500 * size + cos * x - sin * y, sin * x + cos * y];
        const rings = [outer, rectangle(0.3, 0.7, 0.3, 0.6)].map((ring) => ring.map(place));
        const mesh = basin([rings], { spacing: size / parts });
        const { area, euler } = expectTagged(mesh);
        expect(area / size ** 2).toBeCloseTo(2.88, 9);
        expect([euler, ...namesOf(mesh)]).toEqual([0, "coast", "island-1"]);
        expect(anglesOf(mesh).least).toBeGreaterThan(26);
      }),
      { numRuns: 8 },
    );
  });

  test("puts even steps on a smooth outline, and refines a disc", () => {
    const mesh = basin([[circle(0, 0, 1, 2000)]], {
      spacing: 0.15,
      refine: [{ centre: [1, 0], radius: 0.2, spacing: 0.04 }],
    });
    expectTagged(mesh);
    for (const vertex of mesh.boundaries[0].edges)
      expect(Math.hypot(...pointAt(mesh.vertices, vertex))).toBeCloseTo(1, 5);
    const spacingAt = ([x, y]) => Math.min(0.15, 0.04 + 0.2 * Math.max(0, Math.hypot(x - 1, y) - 0.2));
    expect(shareAtSpacing(mesh, spacingAt)).toBeGreaterThan(0.97);
    expect(anglesOf(mesh).least).toBeGreaterThan(36);
  });

  test("asks a function only about the outline's box", () => {
    const spacing = (x, y) => (Math.min(x, y, 1 - x, 1 - y) < 0 ? Number.NaN : 0.03 + 0.1 * x);
    expect(shareAtSpacing(basin(SQUARE, { spacing }), ([x, y]) => spacing(x, y))).toBeGreaterThan(0.97);
  });

  test("keeps a channel and a tip that are finer than the spacing", () => {
    const channel = basin([...SQUARE, [rectangle(1, 2, 0.5, 0.51)]], { spacing: 0.2 });
    expect(expectTagged(channel).area).toBeCloseTo(1.01, 12);
    expect(anglesOf(channel).least).toBeGreaterThan(26);
    const wedge = basin(
      [
        [
          [
            [0, 0],
            [1, 0],
            [1, 0.1],
          ],
        ],
      ],
      { spacing: 0.05 },
    );
    expect(expectTagged(wedge).area).toBeCloseTo(0.05, 12);
    expect(anglesOf(wedge).least).toBeCloseTo((Math.atan(0.1) * 180) / Math.PI, 9);
  });

  test("parts the lobes of an outline that crosses itself", () => {
    const mesh = basin(
      [
        [
          [
            [0, 0],
            [1, 1],
            [1, 0],
            [0, 1],
          ],
        ],
      ],
      { spacing: 0.1 },
    );
    const { area, euler } = expectTagged(mesh);
    expect(area).toBeCloseTo(0.5, 3);
    expect(euler).toBe(2);
  });

  test("refuses a spacing that cannot be met", () => {
    expect(() => basin(SQUARE, { spacing: 1e4 })).toThrow(/finer spacing, and check that the outline is in metres/);
    expect(() => basin(SQUARE, { spacing: 1e-6 })).toThrow(/of memory/);
  });
});

describe("adapting to a field", () => {
  /** The stream function of Stommel (1948), with a western boundary layer of 3% of the basin. */
  const [grow, decay] = [1, -1].map((sign) => (sign * Math.hypot(1 / 0.03, 2 * Math.PI) - 1 / 0.03) / 2);
  const share = (1 - Math.exp(decay)) / (Math.exp(grow) - Math.exp(decay));
  const stommel = ([x, y]) =>
    (1 - share * Math.exp(grow * x) - (1 - share) * Math.exp(decay * x)) * Math.sin(Math.PI * y);

  function sampled(mesh, location, value) {
    const points = { node: mesh.nodes?.positions, vertex: mesh.vertices, face: cornerMeans(mesh) }[location];
    const values = Float64Array.from({ length: points.length / 3 }, (_, k) => value(pointAt(points, k)));
    return { mesh: withField(mesh, { name: "h", location, values }), field: "h" };
  }

  /** The l2 error of linear interpolation, by the middles of the sides. */
  function errorOn(mesh) {
    const areas = faceAreas(mesh);
    const squares = Array.from(mesh.faceVertices, (vertex, side) => {
      const [a, b] = [vertex, mesh.faceVertices[side % 3 === 2 ? side - 2 : side + 1]].map((k) =>
        pointAt(mesh.vertices, k),
      );
      const miss = stommel([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]) - (stommel(a) + stommel(b)) / 2;
      return (areas[Math.floor(side / 3)] * miss ** 2) / 3;
    });
    return Math.sqrt(squares.reduce((a, b) => a + b));
  }

  test.each([
    ["node", withNodes(box(10), { order: 1 })],
    ["vertex", box(16, 16, { cells: "quad" })],
    ["face", box(24)],
  ])("a %s field resolves Stommel's boundary layer", (location, coarse) => {
    const mesh = basin(SQUARE, { elements: 3000, adapt: sampled(coarse, location, stommel) });
    expect(Math.abs(faceCount(mesh) / 3000 - 1)).toBeLessThan(0.03);
    expect(expectTagged(mesh).area).toBeCloseTo(1, 12);
    expect(errorOn(box(10)) / errorOn(mesh)).toBeGreaterThan(30);
    expect(errorOn(box(39)) / errorOn(mesh)).toBeGreaterThan(3);
  });

  test("the spacing follows the documented rule on the sphere", () => {
    // The derivative of z is the cosine of latitude, whose mean is π/4.
    const adapt = sampled(withNodes(icosahedral(3), { order: 3 }), "node", ([, , z]) => z);
    const spacingAt = ([x, y]) => 1.6e6 / (1 + Math.hypot(x, y) / (Math.PI / 4));
    expect(shareAtSpacing(graded({ spacing: 1.6e6, adapt, gradient: 0.5 }), spacingAt)).toBeGreaterThan(0.98);
  });

  test("refuses a field that gives no spacing", () => {
    const flat = sampled(box(3), "vertex", () => 1000.1);
    expect(() => basin(SQUARE, { spacing: 0.1, adapt: flat })).toThrow(/no gradient to follow/);
    expect(() => basin(SQUARE, { spacing: 0.1, adapt: { ...flat, field: "u" } })).toThrow(/Choose --field from: h/);
    expect(() => graded({ spacing: 1e6, adapt: flat })).toThrow(/lies on a plane/);
  });
});
