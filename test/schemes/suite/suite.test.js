/** What holds for every scheme in the table. A new one needs only its row in bounds.js. */
import { afterAll, describe, expect, test } from "vitest";
import { cubedSphere } from "../../../src/index.ts";
import { ThreadPool } from "../../../src/runtime/thread-pool.ts";
import { schemes } from "../../../src/schemes/schemes.ts";
import { resume, solve } from "../../../src/simulation/solve.ts";
import { scratch } from "../../support/cli.js";
import { smallGridOf } from "../../support/schemes.js";
import { BOUNDS } from "./bounds.js";
import { advance, boundFor, checksOf, subjectOf } from "./checks.js";
import { ALPHA, tilted } from "./problems.js";

const path = scratch();
// Workers take longer to start than these runs to end, so only a pool that lasts is sure to share the work.
const pool = new ThreadPool(3);
afterAll(() => pool.close());

const casesOf = ({ equations, terms }) =>
  [
    equations.includes("shallow-water") && "williamson5",
    terms.includes("forcing") && "williamson4",
    equations.includes("advection") && "williamson1",
    equations.includes("vorticity") && "rossby-haurwitz",
  ].filter(Boolean);

const flowOf = (result) => Object.fromEntries(result.toMesh().fields.map(({ name, values }) => [name, values]));
const bytesOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);
const differing = (names, one, other) => names.filter((name) => !bytesOf(one[name]).equals(bytesOf(other[name])));

/** An unbroken run on three threads, against runs on one that stop and resume. */
async function expectSameBits(given, name, stops) {
  const { scheme, mesh } = given;
  const set = { ...given.set, ...("filter-every" in scheme.options && { "filter-every": 3 }) };
  const diffusion = Object.fromEntries(
    Object.entries({ viscosity: 1e5, hyperviscosity: 1e16 }).filter(([term]) => scheme.terms.includes(term)),
  );
  const [steps, dt] = [4, 300];
  const options = { scheme: scheme.name, case: name, alpha: ALPHA, set, dt, threads: 1, ...diffusion };
  const whole = (await advance({ scheme, mesh, set }, tilted(name), { steps, dt, pool, ...diffusion })).fields();
  for (const stop of stops) {
    const output = path(`${scheme.name}.nc`);
    await solve(mesh, { ...options, until: stop * dt, output });
    const resumed = flowOf(await resume(output, { until: steps * dt, threads: 1 }));
    expect(differing(["h", "vorticity"], resumed, whole), `after a stop at step ${stop}`).toEqual([]);
  }
}

test("every row of bounds is a scheme's", () => {
  expect(schemes.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(BOUNDS)));
});

describe.each(schemes)("$name", (scheme) => {
  const { remedy = "orbmesh ", bounds = {}, variants = [] } = BOUNDS[scheme.name] ?? {};
  const checks = checksOf(scheme);
  const [firstCase, ...otherCases] = casesOf(scheme);
  let made;
  const usual = () => (made ??= subjectOf(scheme, {}));

  async function expectWithin(subject, check, bound) {
    const error = await checks[check](subject);
    const advice = `${check} measures ${error}, so its bound in bounds.js would be ${boundFor(error)}`;
    expect(bound, advice).toBeDefined();
    expect(error, advice).toBeLessThanOrEqual(bound);
    expect(bound, advice).toBeLessThanOrEqual(2 * boundFor(error));
  }

  test.each(Object.keys({ ...checks, ...bounds }))("%s is close under its bound", async (check) => {
    await expectWithin(await usual(), check, bounds[check]);
  });

  test.each([firstCase, ...otherCases])("%s gives the same bits on any threads, and after a stop", async (name) => {
    await expectSameBits({ scheme, mesh: await smallGridOf(scheme.name) }, name, name === firstCase ? [0, 2] : [2]);
  });

  for (const { bounds: own, ...variant } of variants) {
    test(`so it is with ${JSON.stringify(variant)}`, async () => {
      const subject = await subjectOf(scheme, variant);
      for (const [check, bound] of Object.entries(own)) await expectWithin(subject, check, bound);
      await expectSameBits(subject, "vorticity" in own ? "rossby-haurwitz" : firstCase, [2]);
    });
  }

  test("a wrong grid is answered with the command for a right one", async () => {
    await expect(solve(cubedSphere(3), { scheme: scheme.name, case: firstCase })).rejects.toThrow(remedy);
  });
});
