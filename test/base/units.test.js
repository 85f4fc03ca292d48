import fc from "fast-check";
import { expect, test } from "vitest";
import { choice, integer, optional, readOptions, repeated, toggle } from "../../src/base/options.ts";
import { parseAngle, parseLength, parseNumber, parsePosition, parseTime } from "../../src/base/units.ts";

test.each([
  ["0.05", 0.05],
  ["1e-3", 0.001],
  ["pi/2-0.05", Math.PI / 2 - 0.05],
  ["-pi/4", -Math.PI / 4],
  ["3pi/4", 0.75 * Math.PI],
  ["2*pi/3 + 1e-2", (2 * Math.PI) / 3 + 0.01],
  ["45deg", Math.PI / 4],
])("the angle %s", (text, radians) => {
  expect(parseAngle(text)).toBeCloseTo(radians, 15);
});

test.each(["", "deg", "pi/0", "1,5", "45degs", "pi-", "0x10", "1 2"])("%j is no angle", (text) => {
  expect(() => parseAngle(text)).toThrow(/not an angle/);
});

test("times and lengths take units", () => {
  expect(["90", "90s", "30min", "6h", "2 hours", "1.5d", "2days"].map(parseTime)).toEqual([
    90, 90, 1800, 21600, 7200, 129600, 172800,
  ]);
  expect(["500m", "240km", "1e3 km"].map((text) => parseLength(text))).toEqual([500, 240e3, 1e6]);
  for (const text of ["5m", "5ms", "", "h", "1constructor"]) expect(() => parseTime(text)).toThrow(/not a time/);
  expect(() => parseLength("240")).toThrow(/with its unit/);
  expect(() => parsePosition("30,270")).toThrow(/longitude first/);
});

test("every finite number is read back as it was printed", () => {
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => parseNumber(String(x)) === x));
  for (const text of ["", "Infinity", "NaN", "1e999", "0b1"]) expect(() => parseNumber(text)).toThrow(/not a number/);
});

test("options have defaults, and a wrong one is named with a suggestion", () => {
  const options = {
    n: integer("parts", 1, 9, 2),
    cellShape: choice("shape", ["triangle", "quad"]),
    seed: optional(integer("seed", 0)),
    ring: repeated(integer("ring", 1)),
    dual: toggle("dual"),
  };
  const read = (given) => readOptions(options, given, "demo");
  expect(read({ cellShape: "quad", ring: ["3", 4] })).toEqual({ n: 2, cellShape: "quad", ring: [3, 4], dual: false });
  expect(() => read({})).toThrow("--cell-shape triangle|quad is required");
  expect(() => read({ cellShape: "quads" })).toThrow('did you mean "quad"');
  expect(() => read({ cellShape: "quad", n: "2.5" })).toThrow("-n must be a whole number from 1 to 9, not 2.5");
  expect(() => read({ cellShape: "quad", duel: true })).toThrow('demo does not take --duel (did you mean "--dual"?)');
});
