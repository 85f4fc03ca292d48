import fc from "fast-check";
import { expect, test } from "vitest";
import { drawCurves } from "../../src/figures/chart.ts";
import { coastlines } from "../../src/figures/coastlines.ts";
import { chooseScale, colourTable } from "../../src/figures/colours.ts";
import { drawFigure } from "../../src/figures/plot.ts";
import { formatRange, formatUnits, formatValue, ticksOf } from "../../src/figures/ticks.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { arc, fromLonLat, pointAt } from "../../src/sphere/vector.ts";
import { boxRound, linesOf, marksNamed, runOf, textsOf, withFunction } from "./pixels.js";

test("a tick's label, with its power and base, is its value", () => {
  const number = fc.integer({ min: -1e6, max: 1e6 });
  const property = fc.property(
    number,
    fc.integer({ min: 1, max: 1e4 }),
    fc.integer({ min: -9, max: 3 }),
    fc.integer({ min: -30, max: 30 }),
    (start, length, narrow, exponent) => {
      const low = start * 10 ** exponent;
      const span = Math.max(length * 10 ** (narrow + exponent), 1e-12 * Math.abs(low));
      const { values, labels, power, base } = ticksOf(low, low + span);
      expect(new Set(labels).size).toBe(values.length);
      expect(values.length).toBeGreaterThanOrEqual(3);
      values.forEach((value, k) => {
        expect(labels[k].length).toBeLessThan(10);
        expect(Math.abs(base + Number(labels[k].replace("−", "-")) * 10 ** power - value)).toBeLessThan(span / 100);
      });
    },
  );
  fc.assert(property, { numRuns: 300 });
});

test("numbers and units are set as in print", () => {
  expect(ticksOf(1e-9, 1e-5, 6, true).labels).toEqual(["10⁻⁹", "10⁻⁸", "10⁻⁷", "10⁻⁶", "10⁻⁵"]);
  expect([-0.25, 1.23456e-5, 123456.7, 0].map((value) => formatValue(value))).toEqual([
    "−0.25",
    "1.235×10⁻⁵",
    "123457",
    "0",
  ]);
  expect(formatRange(1.0000001, 1.0000003)).toBe("from 1.0000001 to 1.0000003");
  expect(["m s-1", "m**2 s**-2", "km2", "1", "days since 2000-01-01"].map(formatUnits)).toEqual([
    "m s⁻¹",
    "m² s⁻²",
    "km²",
    "",
    "days since 2000-01-01",
  ]);
});

test("signed fields get a diverging scale about zero, and others an even one", () => {
  expect(chooseScale([-1, 3, Number.NaN])).toEqual({ map: "blue-red", low: -3, high: 3, log: false });
  expect(chooseScale([-1, 1000, Number.POSITIVE_INFINITY])).toEqual({
    map: "viridis",
    low: -1,
    high: 1000,
    log: false,
  });
  expect(chooseScale([0, 2, 50], { log: true })).toMatchObject({ low: 2, high: 50 });
  for (const values of [[], [0], [7, 7], [-7]]) expect(chooseScale(values).low).toBeLessThan(chooseScale(values).high);
});

test.each(["viridis", "magma", "inferno", "plasma", "cividis"])("the lightness of %s rises evenly", (map) => {
  const table = colourTable(map);
  const lightness = (step) => {
    const [r, g, b] = [0, 1, 2].map((k) => ((table[3 * step + k] / 255 + 0.055) / 1.055) ** 2.4);
    return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
  };
  const rises = [32, 64, 96, 128, 160, 192].map((step) => lightness(step + 32) - lightness(step));
  expect(Math.min(...rises) / Math.max(...rises)).toBeGreaterThan(0.7);
});

test("coastlines pass the Cape of Good Hope, and do not follow the antimeridian over land", () => {
  const { points, offsets } = coastlines();
  const [cape, inland] = [fromLonLat(18.5, -34.3), fromLonLat(180, 67)];
  let [toCape, toInland] = [1, 1];
  for (let k = 1; k < points.length / 3; k++) {
    if (offsets.includes(k)) continue;
    const [a, b] = [pointAt(points, k - 1), pointAt(points, k)];
    toCape = Math.min(toCape, arc(b, cape));
    toInland = Math.min(toInland, arc(a, inland) + arc(inland, b) - arc(a, b));
  }
  expect(toCape).toBeLessThan(0.005);
  expect(toInland).toBeGreaterThan(0.005);
});

test("a histogram's bars are in proportion to the counts", async () => {
  const mesh = withFunction(await makeGrid("platonic", { solid: "octahedron" }), ([x, , z]) =>
    x > 0.5 ? Number.NaN : z,
  );
  const drawing = drawFigure(mesh, { histogram: true, field: "f" });
  const [low, middle, high] = linesOf(marksNamed(drawing, "bars")[0]).map(boxRound);
  expect([middle.height / low.height, high.height / low.height]).toEqual([expect.closeTo(3, 2), expect.closeTo(1, 2)]);
  expect(textsOf(drawing).join("|")).toMatch(/from −1 to 1 · 1 missing/);
});

test("error curves pass through their values on a logarithmic axis", async () => {
  const series = [
    ["error_h_l2", [1e-17, 1e-9, 1e-8, 1e-6]],
    ["drift_mass", [0, 0, 0, 0]],
  ];
  const run = runOf(await makeGrid("C1"), [0, 1, 2, 3], { h: () => 1 }, series);
  const drawing = drawFigure(run, { curves: "errors" });
  const at = (wanted) => drawing.marks.find(({ text }) => text === wanted);
  const wanted = [
    ["1.0", "10⁻⁹"],
    ["2.0", "10⁻⁸"],
    ["3.0", "10⁻⁶"],
  ].map(([x, y]) => [expect.closeTo(at(x).x, 1), expect.closeTo(at(y).y, 1)]);
  expect(linesOf(marksNamed(drawing, "curve")[0])).toEqual([wanted]);
  expect(textsOf(drawFigure(run, { curves: "drift" }))).toContain("mass (zero throughout)");
});

test("a power law is straight on logarithmic axes, and a missing value breaks a curve", () => {
  const x = [1, 2, 4, 8, 16, 32];
  const curves = [
    { name: "a", x, y: x.map((n) => n ** -4) },
    { name: "b", x, y: [1, 0.5, Number.NaN, 0.1, 0.2, 0.3] },
  ];
  const drawing = drawCurves(curves, { title: "n", log: true }, { title: "error", log: true }, { title: "" });
  const [[line], broken] = marksNamed(drawing, "curve").map(linesOf);
  for (let k = 2; k < 6; k++)
    for (const axis of [0, 1]) expect(line[k][axis] - 2 * line[k - 1][axis] + line[k - 2][axis]).toBeCloseTo(0, 1);
  expect(broken.map(({ length }) => length)).toEqual([2, 3]);
});
