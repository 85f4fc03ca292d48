// The command is a bundle, and these modules import another copy of the package.
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { beforeAll, expect, test } from "vitest";
import { readRun } from "../../src/index.ts";
import { BIN, json, orbmesh, python, ROOT, refused, scratch, succeeds } from "../support/cli.js";
import { LOCAL_MPI } from "../support/mpi.js";

const path = scratch();
const [CASE, SCHEME] = [path("case.js"), path("scheme.js")];
const own = ["--case", CASE, "--scheme", SCHEME];
const table = (file) => Papa.parse(readFileSync(file, "utf8").trim(), { header: true, dynamicTyping: true }).data;
const moduleOf = (name, text) => {
  writeFileSync(path(name), text);
  return path(name);
};

beforeAll(() => {
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/orbmesh"));
  writeFileSync(path("package.json"), '{"type": "module"}');
  cpSync(`${ROOT}/examples`, path(), { recursive: true });
  writeFileSync(path("points.csv"), "lon,lat\n10,30\n");
  succeeds("grid", "icosahedral", "-n", 8, "--dual", "-o", path("cells.nc"));
  succeeds("solve", path("cells.nc"), ...own, "--until", "3h", "--dt", 1200, "--threads", 2, "-o", path("run.nc"));
});

test("a stored run asks for its modules where it needs them, and loads none by itself", () => {
  const sample = ["sample", path("run.nc"), "--points", path("points.csv"), "-o", path("values.csv")];
  expect(refused(...sample)).toContain(`Give it again with --case. It came from ${CASE}`);
  expect(refused("solve", "--resume", path("run.nc"), "--case", CASE)).toContain("--scheme");
  const other = moduleOf("other.js", readFileSync(CASE, "utf8").replace("SPEED = 60", "SPEED = 61"));
  expect(refused(...sample, "--case", other, "--scheme", SCHEME)).toContain('"initial" differs');
  succeeds(...sample, ...own, "--field", "potential_vorticity", "--field", "error");
  const [{ h, vorticity, potential_vorticity, error }] = table(path("values.csv"));
  expect((potential_vorticity * h) / (vorticity + 7.088e-5)).toBeCloseTo(1, 12);
  expect(h - error).toBeCloseTo(11000 - ((3.3895e6 * 7.088e-5 * 60) / 32 + 3600 / 384) / 3.71, 8);

  succeeds("plot", path("run.nc"), "--field", "potential_vorticity", "--width", 300, "-o", path("a.png"));
  succeeds("plot", path("run.nc"), "--curves", "spectrum", "--time", 0, "-o", path("a.svg"));
  expect(refused("plot", path("run.nc"), "--field", "error", "-o", path("a.png"))).toContain("--case");
  succeeds("plot", path("run.nc"), "--field", "error", "--case", CASE, "--width", 300, "-o", path("a.png"));
});

test("a run resumes to the same bits, with a note if its scheme's module has changed", () => {
  cpSync(path("run.nc"), path("longer.nc"));
  appendFileSync(SCHEME, "// A remark.\n");
  const { stdout, stderr } = orbmesh("solve", "--resume", path("longer.nc"), ...own, "--until", "6h", "--json");
  expect(stderr).toContain("scheme.js has changed");
  const unbroken = json("solve", path("cells.nc"), ...own, "--until", "6h", "--dt", 1200, "--threads", 1);
  expect(JSON.parse(stdout).errors).toEqual(unbroken.errors);
});

test("compare takes both, with settings and a stored reference", () => {
  const words = ["--scheme", `${SCHEME}:dt=1200,trisk`, "--reference", path("run.nc"), "-o", path("rows.csv")];
  const { rows } = json("compare", path("cells.nc"), "--case", CASE, ...words);
  expect(rows.map(({ scheme }) => scheme)).toEqual(["a-grid:dt=1200", "trisk"]);
  expect(rows[0].errors.l2).toBe(0);
  expect(rows[1].errors.l2).toBeGreaterThan(0);
});

test("netCDF4 reads the stored spectrum, which is what sample gives", () => {
  const run = path("spectrum.nc");
  succeeds("solve", "T21", "--case", "williamson2", "--days", 1, "--derive", "spectrum,divergence", "-o", run);
  succeeds("sample", run, "--spectrum", "-o", path("spectrum.csv"));
  const stored = python(
    "import netCDF4, json, sys; print(json.dumps(netCDF4.Dataset(sys.argv[1])['spectrum_total'][:].tolist()))",
    run,
  );
  expect(table(path("spectrum.csv")).map(({ total }) => total)).toEqual(stored.flat());
  expect(stored[1][1]).toBeCloseTo(((2 * Math.PI * 6.37122e6) / (12 * 86400)) ** 2 / 3, 8);
  // As a mesh, the run must not hand its own divergence on to the next.
  succeeds("solve", run, "--case", "williamson6", "--until", "1h", "-o", path("next.nc"));
  return expect(readRun(path("next.nc")).then(({ derivedNames }) => derivedNames)).resolves.toContain("divergence");
});

test("a faulty module is the user's error, from either copy", () => {
  const solving = (...words) => refused("solve", "T5", ...words);
  expect(solving("--case", SCHEME)).toContain("gives a scheme, and not a case");
  expect(solving("--case", path("none.js"))).toContain("none.js");
  expect(solving("--case", moduleOf("plain.js", "export default {};"))).toContain("export default shallowWaterCase");
  expect(solving("--case", moduleOf("broken.js", "export default {"))).toContain("cannot be loaded");
  expect(solving("--case", moduleOf("throws.js", "\nthrow new Error('no');"))).toMatch(
    /threw Error: no \(at .*throws.js:2\)/,
  );
  expect(solving("--case", moduleOf("nan.js", readFileSync(CASE, "utf8").replace("11000", "NaN")))).toContain(
    "gave h = NaN",
  );
  expect(solving(...own)).toContain("a-grid needs Voronoi cells");
  expect(solving("--case", CASE, "-o", CASE)).toContain("case.js");
});

test.each([
  ["solve: T5, with: {case: MODULE}"],
  ["solve: T5, with: {case: williamson2, scheme: MODULE}"],
  ["plot: run.nc, with: {case: MODULE}"],
  ["sample: run.nc, with: {points: points.csv, scheme: MODULE}"],
])("a template loads no code: %s", (step) => {
  const marker = moduleOf(
    "marker.js",
    `(await import("node:fs")).writeFileSync(${JSON.stringify(path("loaded"))}, "");`,
  );
  const template = moduleOf("study.yaml", `format: 1\ntitle: A\nsteps:\n  one: {${step.replace("MODULE", marker)}}\n`);
  expect(refused("run", template, "-o", path("study"))).toContain("a template never loads code");
  expect(existsSync(path("loaded"))).toBe(false);
});

test("each MPI rank loads the case, and a user's scheme is refused", () => {
  const launcher = existsSync("/usr/bin/mpirun.openmpi") ? "mpirun.openmpi" : "mpirun";
  const onRanks = (...words) =>
    spawnSync(launcher, ["-np", "2", process.execPath, BIN, "solve", ...words], {
      env: { ...process.env, ...LOCAL_MPI },
      encoding: "utf8",
    });
  const words = ["ne2np4", "--case", CASE, "--until", "2h"];
  const { stdout, stderr } = onRanks(...words, "--json");
  expect(stdout, stderr).toContain('"ranks":2');
  expect(JSON.parse(stdout).errors.h.l2 / json("solve", ...words).errors.h.l2).toBeCloseTo(1, 10);
  expect(onRanks(path("cells.nc"), ...own).stderr).toContain("a-grid cannot be divided among ranks");
});
