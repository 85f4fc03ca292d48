import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { makeGrid, solve, writeMesh } from "../../src/index.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { compare } from "../../src/studies/compare/compare.ts";
import { parseMethod } from "../../src/studies/compare/method.ts";
import { onUsualGrids } from "../../src/studies/compare/planned-runs.ts";
import { bestOf, ranked } from "../../src/studies/compare/rows.ts";
import { json, orbmesh, refused, scratch } from "../support/cli.js";

const path = scratch();
const plain = { meshes: [], schemes: [], set: {}, threads: 1 };

test("the observed order of dg is N + 1, and its error agrees with the solver's own", async () => {
  const given = { case: "williamson2", alpha: 0.7, until: 21600 };
  const { rows, reference } = await compare({ ...plain, ...given, schemes: ["dg"], meshes: ["ne8np4", "ne4np4"] });
  expect(reference).toBe("the exact solution");
  expect(rows.map(({ unknowns }) => unknowns)).toEqual([6 * 64 * 16, 6 * 16 * 16]);
  expect(Math.abs(rows[0].order - 4)).toBeLessThan(0.5);
  expect(rows[1].order).toBeUndefined();
  const { errors } = await solve(await makeGrid("ne4np4"), given);
  expect(Math.abs(Math.log(rows[1].errors.l2 / errors.h.l2))).toBeLessThan(Math.log(2));
});

test("a scheme that refuses or blows up is a row that says why, in the table, the CSV and the report", async () => {
  const mesh = path("=<b>&.nc");
  await writeMesh(mesh, await makeGrid("ne2np4"));
  const words = ["compare", mesh, "--case", "williamson2", "--days", 1, "--scheme", "spectral,dg:dt=6h,se"];
  const { status, stdout } = orbmesh(...words, "--accuracy", 0.1, "-o", path("both"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/spectral .* refused: spectral needs a Gaussian grid/);
  expect(stdout).toMatch(/The fastest run with l2 at most 1.00e-1 is se on/);
  const { data } = Papa.parse(readFileSync(path("both/results.csv"), "utf8").trim(), { header: true });
  expect(data.map((row) => [row.status, row.mesh, row.l2 === ""])).toEqual([
    ["refused", mesh, true],
    ["failed", mesh, true],
    ["ok", mesh, false],
  ]);
  expect(data[1].reason).toMatch(/blew up/);
  const page = readFileSync(path("both/report.html"), "utf8");
  expect(page).toContain("=&lt;b&gt;&amp;.nc");
  expect(page).not.toMatch(/<b>|<script/);
  for (const title of ["Error against time", "Error against unknowns", "Drift of energy", "error of surface"])
    expect(page).toContain(title);
});

test("a stored reference gives the same errors as the one that is made, and must be of the same problem", async () => {
  const given = { case: "williamson5", alpha: 0.3, until: 7200 };
  await solve(await makeGrid("T42"), { ...given, set: { stepper: "rk4" }, output: path("fine.nc") });
  const asked = { ...plain, ...given, schemes: ["se"], meshes: ["ne3np4"] };
  const made = await compare(asked);
  const stored = await compare({ ...asked, until: undefined, reference: path("fine.nc") });
  expect(made.reference).toMatch(/T42/);
  expect(stored.time).toBe(7200);
  expect(made.rows[0].errors.l2).toBeLessThan(2e-3);
  expect(stored.rows[0].errors.l2 / made.rows[0].errors.l2).toBeCloseTo(1, 9);
  const withStored = (change) => compare({ ...asked, reference: path("fine.nc"), ...change });
  await expect(withStored({ until: 3600 })).rejects.toThrow(/ends at 2 h/);
  await expect(withStored({ alpha: 0 })).rejects.toThrow(/alpha = 0.3/);
  await expect(withStored({ case: "williamson6" })).rejects.toThrow(/is a run of williamson5/);
});

test("a case within walls is refined from its own grid", () => {
  const words = ["--case", "standing-wave", "--scheme", "dg", "--sizes", "16,32", "-o", path("wave.csv")];
  const { rows, files } = json("compare", ...words);
  expect(rows.map(({ mesh }) => mesh)).toEqual(["box --nx 2 --order 4", "box --nx 4 --order 4"]);
  expect(rows[1].order).toBeGreaterThan(4);
  expect(files).toEqual([path("wave.csv")]);
});

test.each(schemes.map(({ name }) => name))("%s takes its default grids", async (name) => {
  const method = parseMethod(name);
  const chosen = method.scheme.equations.includes("shallow-water") ? "williamson2" : "williamson1";
  for (const { grid } of await onUsualGrids([method], [16]))
    expect((await solve(grid.mesh, { case: chosen, scheme: name, days: 0 })).errors.h.l2).toBeLessThan(0.7);
});

test("no run beats the best, and the best is on the frontier", () => {
  const size = fc.integer({ min: 1, max: 20 });
  fc.assert(
    fc.property(fc.array(fc.tuple(size, size), { minLength: 1 }), size, (pairs, accuracy) => {
      const rows = ranked(pairs.map(([seconds, l2], k) => ({ scheme: `${k}`, unknowns: 1, seconds, errors: { l2 } })));
      const best = bestOf(rows, { accuracy });
      const fit = pairs.filter(([, l2]) => l2 <= accuracy);
      expect(best?.seconds ?? Number.POSITIVE_INFINITY).toBe(Math.min(...fit.map(([seconds]) => seconds)));
      expect(best?.frontier ?? true).toBe(true);
      expect(bestOf(rows, {}).frontier).toBe(true);
    }),
  );
});

test.each([
  [["--scheme", "spectrl"], /did you mean "spectral"/],
  [["--scheme", "dg:from=weak"], /did you mean "form"/],
  [["--scheme", "dg", "--set", "asselin=0"], /neither williamson2 nor any of the schemes takes --set asselin/],
  [["ne2np4", "--scheme", "spectral"], /nothing can run.*Gaussian/],
  [["ne2np4", "--sizes", "8"], /not both/],
  [["--days", 0], /after time 0/],
  [["-o", path("report.pdf")], /\.html or \.csv/],
  [["-o", path("no/such/report.html")], /cannot write/],
])("%j is refused before any run", (words, message) => {
  expect(refused("compare", "--case", "williamson2", "-o", path("none"), ...words)).toMatch(message);
  expect(existsSync(path("none"))).toBe(false);
});
