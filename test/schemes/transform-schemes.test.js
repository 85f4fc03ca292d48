/** What the schemes on transforms and on collocated splines share: changing winds, rotated poles and idle settings. */
import { expect, test } from "vitest";
import { cases } from "../../src/cases/cases.ts";
import { deformational } from "../../src/cases/deformational.ts";
import { makeGrid, resume, solve } from "../../src/index.ts";
import { dot, eastNorth, pointAt } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const skipped = ["reduced", { rule: "skipped", nlat: 17 }];
const GRIDS = {
  spectral: ["T10", {}],
  "spectral-sl": ["T10", {}],
  "dfs-eulerian": ["latlon", { latitudes: "offset", nlat: 16 }],
  "dfs-projected": ["latlon", { nlat: 17 }],
  "spline-cubic": skipped,
  "spline-linear": skipped,
};
const fieldOf = (run, name) => run.toMesh().fields.find((field) => field.name === name).values;

test.each(Object.keys(GRIDS))("%s reports a changing wind at the present time, and resumes in it", async (scheme) => {
  const mesh = await makeGrid(...GRIDS[scheme]);
  const options = { scheme, case: "deformational", set: { divergent: true }, dt: 1800, threads: 1 };
  const [start, whole] = [await solve(mesh, { ...options, until: 0 }), await solve(mesh, { ...options, days: 1 })];
  expect(maxDifference(fieldOf(whole, "u"), fieldOf(start, "u"))).toBeGreaterThan(3);
  await solve(mesh, { ...options, days: 0.5, output: path("half.nc") });
  const resumed = await resume(path("half.nc"), { days: 1, threads: 1 });
  for (const name of ["h", "u"]) expect(fieldOf(resumed, name)).toEqual(fieldOf(whole, name));
  const exact = deformational.pose({ divergent: true }).wind;
  const north = fieldOf(whole, "v").map((_, i) =>
    dot(exact(pointAt(mesh.vertices, i), 86400), eastNorth(pointAt(mesh.vertices, i))[1]),
  );
  expect(maxDifference(fieldOf(whole, "v"), north)).toBeLessThan(0.05);
});

test.each(["40,50,20", "10,-30,0", "200,5,70"])(
  "fourier-fem has the wind at the poles of a grid rotated by %s",
  async (rotate) => {
    const mesh = await makeGrid("latlon", { nlat: 25, rotate });
    const options = { scheme: "fourier-fem", case: "williamson1", alpha: 1, days: 0, threads: 1 };
    const [run, exact] = [await solve(mesh, options), await solve(mesh, { ...options, scheme: "dfs-projected" })];
    for (const name of ["u", "v"]) expect(maxDifference(fieldOf(run, name), fieldOf(exact, name))).toBeLessThan(1e-6);
    const wave = await solve(mesh, { ...options, case: "rossby-haurwitz" });
    const { initial } = cases.find(({ name }) => name === "rossby-haurwitz").pose({ alpha: 1 });
    for (const pole of [0, mesh.vertices.length / 3 - 1]) {
      const point = pointAt(mesh.vertices, pole);
      const errors = ["u", "v"].map(
        (name, k) => fieldOf(wave, name)[pole] - dot(initial(point).velocity, eastNorth(point)[k]),
      );
      expect(Math.hypot(...errors)).toBeLessThan(0.5);
    }
  },
);

test.each([
  ["spectral", "williamson2", { stepper: "rk4", asselin: 0.1 }, "asselin=0.1"],
  ["spectral", "williamson2", { stepper: "rk4", williams: 0.5 }, "williams=0.5"],
  ["spectral", "williamson2", { asselin: 0, williams: 0.5 }, "williams=0.5"],
  ["spectral", "williamson2", { williams: 0.5 }],
  ["spectral", "williamson2", { stepper: "rk4" }],
  ["spectral-sl", "williamson1", { asselin: 0.1 }, "asselin=0.1"],
  ["dfs-eulerian", "williamson2", { form: "flux" }, "form=flux"],
  ["dfs-eulerian", "williamson1", { form: "flux" }],
  ["dfs-projected", "williamson1", { continuity: "log" }, "continuity=log"],
  ["fourier-fem", "rossby-haurwitz", { stress: "navier-stokes" }, "stress=navier-stokes"],
  ["spline-cubic", "williamson2", { knots: "ring" }, "knots=ring"],
])("%s on %s with %j notes a setting only if it has no effect", async (scheme, name, set, idle) => {
  const mesh = await makeGrid(...GRIDS[scheme.replace(/fourier-fem|spline-cubic/, "dfs-projected")]);
  const notes = [];
  await solve(mesh, { scheme, case: name, set, days: 0, threads: 1, note: (text) => notes.push(text) });
  const idles = notes.filter((text) => text.includes(" has no effect")).map((text) => text.split(" ")[0]);
  expect(idles).toEqual(idle ? [idle] : []);
});
