import { expect, test } from "vitest";
import { makeGrid, readRun, resume, solve } from "../../src/index.ts";
import { scratch } from "../support/cli.js";
import { EXACT, expectExactDerived, mixed } from "../support/derived.js";
import { gridOf } from "../support/schemes.js";

const path = scratch();

// One for each way to take a divergence, but that on nodes, which the plane has below.
test.each(["spectral", "sl-gridpoint", "trisk"])("%s gives the exact derived fields and spectrum", expectExactDerived);

test("the divergence is right on a stretched and turned grid of rings", async () => {
  const mesh = await makeGrid("T21", { stretch: 1.5, focus: [40, 20] });
  const { values } = (await solve(mesh, { case: mixed, scheme: "spectral-sl", until: 0 })).field("divergence");
  expect(
    Math.max(...values.map((value, k) => Math.abs(value / EXACT.divergence[1] + mesh.vertices[3 * k]))),
  ).toBeLessThan(1e-4);
});

test("in the vorticity equation, the wind has no divergence and the error is that of the vorticity", async () => {
  const options = { case: "rossby-haurwitz", scheme: "fourier-fem", until: 3600, threads: 1 };
  const { field, errors, spectrum } = await solve(await gridOf("fourier-fem", 32), options);
  const largest = (name) => Math.max(...field(name).values.map(Math.abs));
  expect(largest("divergence")).toBe(0);
  expect(largest("error") / largest("vorticity") / errors.vorticity.linf).toBeCloseTo(1, 0);
  const sum = (values) => values.reduce((a, b) => a + b);
  expect(sum(spectrum().divergent) / sum(spectrum().rotational)).toBeLessThan(1e-4);
});

test("on the plane, the divergence of a standing wave is -∂h/∂t", async () => {
  const { sampleField } = await solve(await makeGrid("box", { nx: 3, order: 5 }), {
    case: "standing-wave",
    until: 0.3,
  });
  const frequency = Math.SQRT2 * Math.PI;
  const expected = frequency * Math.sin(0.3 * frequency) * Math.cos(0.2 * Math.PI) * Math.cos(0.1 * Math.PI);
  expect([...sampleField("divergence", [0.2, 2], [0.1, 2])]).toEqual([expect.closeTo(expected, 2), Number.NaN]);
});

test.each(["trisk", "dg"])("a file of %s gives what the run gave, whether or not it holds it", async (scheme) => {
  const mesh = await gridOf(scheme, 8);
  const options = { case: mixed, scheme, dt: 600, every: 600, alpha: 0.5, threads: 1 };
  const live = await solve(mesh, { ...options, until: 1200, output: path("plain.nc") });
  await solve(mesh, { ...options, until: 600, derive: [...Object.keys(EXACT), "spectrum"], output: path("full.nc") });
  await resume(path("full.nc"), { case: mixed, until: 1200 });
  const [plain, full] = [await readRun(path("plain.nc"), { case: mixed }), await readRun(path("full.nc"))];
  expect(full.fieldNames).toEqual([...plain.fieldNames, ...Object.keys(EXACT)]);
  for (const name of Object.keys(EXACT)) {
    for (const run of [plain, full]) expect(run.field(name, 2).values).toEqual(live.field(name).values);
  }
  expect(plain.spectrum(2)).toEqual(live.spectrum());
  const bare = await readRun(path("plain.nc"));
  expect(bare.field("potential_vorticity", 2)).toEqual(live.field("potential_vorticity"));
  expect(() => bare.field("error", 2)).toThrow(/your own case mixed/);
});

test("what a run does not have is refused before it begins", async () => {
  const mesh = await makeGrid("T5");
  const storing = (name, derive) => expect(solve(mesh, { case: name, derive, output: path("no.nc") })).rejects;
  await storing("williamson5", ["error"]).toThrow(/no exact solution/);
  await storing("williamson1", ["potential_vorticity"]).toThrow(/advection/);
  await storing("williamson2", ["divergense"]).toThrow(/did you mean "divergence"/);
});

test("each layer of an atmosphere has its own, and a zonal jet has no divergence", async () => {
  const options = { case: "baroclinic-jet", scheme: "sl-multigrid", set: { layers: 3 }, until: 0, threads: 1 };
  const live = await solve(await gridOf("sl-multigrid", 8), {
    ...options,
    derive: ["divergence", "spectrum"],
    output: path("air.nc"),
  });
  const run = await readRun(path("air.nc"));
  expect(run.field("divergence", 0, 2).values).toEqual(live.field("divergence", 3).values);
  expect(run.spectrum(0, 2)).toEqual(live.spectrum(3));
  expect(live.spectrum(3).rotational[1]).toBeGreaterThan(
    Math.max(live.spectrum(1).rotational[1], 100 * live.spectrum(3).divergent[1]),
  );
});
