import fc from "fast-check";
import { expect, test } from "vitest";
import { fittedStep, nextOutput, roundStep, stepsTo, timeAt } from "../../src/simulation/schedule.ts";

const DAY = 86400;
const limits = fc.integer({ min: 1, max: 1e6 }).map((k) => k / 97);

test("a default step is within its limit, lands on the end, and wastes little", () => {
  fc.assert(
    fc.property(
      limits,
      fc.constantFrom(40, 1234.5, 0.3 * DAY, 5 * DAY),
      fc.constantFrom(100, 3600, DAY),
      (limit, end, every) => {
        const dt = roundStep(limit, end, every);
        expect(dt).toBeLessThanOrEqual(limit * (1 + 1e-9));
        expect(dt).toBeGreaterThanOrEqual(Math.min(limit, end) / 2);
        expect(timeAt(stepsTo(end, dt), dt)).toBe(end);
      },
    ),
    { numRuns: 300 },
  );
});

test("runs of any number of days have the same default step", () => {
  fc.assert(
    fc.property(
      limits,
      fc.integer({ min: 2, max: 400 }),
      (limit, days) => roundStep(limit, days * DAY, DAY) === roundStep(limit, DAY, DAY),
    ),
  );
});

test("a given step is kept if it lands on the end, and otherwise shortened with a note", () => {
  const notes = [];
  expect(fittedStep(0.1, 0.3, (text) => notes.push(text))).toBe(0.1);
  expect(fittedStep(70, 200, (text) => notes.push(text))).toBe(200 / 3);
  expect(notes).toEqual([expect.stringContaining("shortened from 70 s")]);
});

test("outputs fall on the steps nearest to each multiple", () => {
  const steps = [0];
  while (steps.length < 5) steps.push(nextOutput(steps.at(-1), 30, 100));
  expect(steps).toEqual([0, 3, 7, 10, 13]);
  expect(nextOutput(4, 30, 1)).toBe(5);
});
