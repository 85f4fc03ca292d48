/** In a changing wind h is a density. These are the schemes that compress it along their trajectories. */
import { expect, test } from "vitest";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { diagnose } from "../../src/simulation/diagnostics.ts";
import { resume, solve } from "../../src/simulation/solve.ts";
import { dot, scale, subtract } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";
import { gridOf } from "../support/schemes.js";
import { advance } from "./suite/checks.js";
import { RADIUS, tilted } from "./suite/problems.js";

const path = scratch();
const GLOBAL = ["dfs", "sl-gridpoint", "sl-compact", "sl-multigrid", "spline-galerkin"];
const [SINK, DURATION] = [[0.48, 0.64, 0.6], 20000];

/** A wind that grows, and blows towards one point. Its flow is a conformal map, whose Jacobian is the density. */
function convergence() {
  const wind = (point, t) => scale(subtract(SINK, scale(point, dot(SINK, point))), (0.6 * RADIUS * t) / DURATION ** 2);
  const exact = (point, t) => {
    const s = 0.3 * (t / DURATION) ** 2;
    return { h: (Math.cosh(s) - dot(SINK, point) * Math.sinh(s)) ** -2, velocity: wind(point, t) };
  };
  return { ...tilted("williamson1"), wind, exact, initial: (point) => exact(point, 0) };
}

test.each([...GLOBAL, "sl-split"])(
  "%s converges at second order in a divergent wind, and shows that wind",
  async (name) => {
    const [scheme, problem] = [schemes.find((one) => one.name === name), convergence()];
    const errors = [];
    for (const [size, steps] of [
      [16, 4],
      [32, 8],
    ]) {
      const region = { centre: "30,30", spacing: `${9600 / size}km`, nx: 1.25 * size };
      const mesh = await (scheme.regional ? makeGrid("stereographic", region) : gridOf(name, size));
      const subject = { scheme, mesh, set: scheme.regional ? { frame: (5 * size) / 16 } : {} };
      errors.push(diagnose(await advance(subject, problem, { steps, dt: DURATION / steps }), problem, DURATION).errors);
    }
    expect(errors[0].h.l2 / errors[1].h.l2).toBeGreaterThan(3.5);
    expect(errors[1].h.l2).toBeLessThan(1.5e-4);
    expect(errors[1].velocity.l2).toBeLessThan(1.2e-5);
  },
);

test.each(GLOBAL)("%s resumes a changing wind with the same bits", async (scheme) => {
  const [mesh, output] = [await gridOf(scheme, 8), path("stopped.nc")];
  const options = { scheme, case: "deformational", set: { divergent: true }, dt: 3600, threads: 1 };
  const whole = await solve(mesh, { ...options, until: 4 * 3600 });
  await solve(mesh, { ...options, until: 2 * 3600, output });
  const resumed = await resume(output, { until: 4 * 3600, threads: 1 });
  expect(resumed.toMesh().fields).toEqual(whole.toMesh().fields);
});

test("sl-split asks for boundary values where the case has none", async () => {
  const mesh = await makeGrid("stereographic", { centre: "150,0", spacing: "500km", nx: 15 });
  await expect(solve(mesh, { scheme: "sl-split", case: "deformational" })).rejects.toThrow("--set boundary=RUN");
});
