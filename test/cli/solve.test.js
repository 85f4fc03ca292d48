import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readRun } from "../../src/index.ts";
import { BIN, json, orbmesh, refused, scratch, succeeds } from "../support/cli.js";

const path = scratch();

test("a mesh file is solved and sampled", () => {
  succeeds("grid", "icosahedral", "-n", 2, "--order", 6, "-o", path("mesh.nc"));
  const result = json(
    "solve",
    path("mesh.nc"),
    "--case",
    "williamson2",
    "--alpha",
    "pi/2-0.05",
    "--until",
    "2h",
    "--dt",
    240,
    "-o",
    path("run.nc"),
  );
  expect(result).toMatchObject({ steps: 30, dt: 240, evaluations: 120, time: 7200 });
  expect(Object.keys(result.drift)).toEqual(["mass", "energy", "enstrophy"]);
  expect(result.errors.h.l1).toBeLessThan(result.errors.h.linf);
  expect(result.errors.h.linf).toBeLessThan(1e-4);

  writeFileSync(path("points.csv"), "lat;lon\r\n0;-90\r\n");
  succeeds("sample", path("run.nc"), "--points", path("points.csv"), "-o", path("values.csv"));
  const [header, row] = readFileSync(path("values.csv"), "utf8").trim().split("\n");
  expect(header).toBe("lon,lat,h,hs,u,v,vorticity");
  const [lon, lat, h] = row.split(",").map(Number);
  expect([lon, lat]).toEqual([-90, 0]);
  expect(h).toBeCloseTo(2.94e4 / 9.80616, 1);
});

test.each([
  [["ne2np4"], /either --case/],
  [["ne2np4", "--case", "wiliamson2"], /did you mean "williamson2"/],
  [["ne2np4", "--case", "williamson2", "--set", "from=weak"], /does not take from \(did you mean "form"/],
  [["ne2np4", "--case", "williamson2", "--dt", "0"], /--dt must be a number above 0/],
  [["ne2np4", "--case", "williamson2", "--days", "-1"], /--days must be 0 or more/],
  [["ne2np4", "--case", "williamson2", "--dayz", "1"], /unknown option '--dayz'/],
  [["ne2np4", "--case", "williamson2", "-o", "no/such/run.nc"], /cannot write no\/such\/run.nc/],
  [["ne2", "--case", "williamson2"], /needs high-order nodes/],
  [["absent.nc", "--case", "williamson2"], /cannot read absent.nc/],
  [["--resume", "run.nc", "--dt", "5"], /Leave out --dt/],
])("solve %j is bad input", (words, message) => {
  expect(refused("solve", ...words)).toMatch(message);
});

test("a run that blows up exits with 1", () => {
  const { status, stdout, stderr } = orbmesh("solve", "ne2np4", "--case", "williamson6", "--dt", 7200, "--json");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/blew up .* try --dt \d+/);
});

test.each([
  ["SIGINT", 130],
  ["SIGKILL", null],
])("after %s a run resumes to the bits of an unbroken one", async (signal, code) => {
  const words = ["solve", "ne2np4", "--case", "williamson2", "--every", "5d"];
  const child = spawn(process.execPath, [BIN, ...words, "--days", "100000", "-o", path(`${signal}.nc`)]);
  await once(child.stderr, "data");
  child.kill(signal);
  expect((await once(child, "close"))[0]).toBe(code);
  const days = 5 * Math.ceil((await readRun(path(`${signal}.nc`))).times.at(-1) / 86400 / 5) + 5;
  succeeds("solve", "--resume", path(`${signal}.nc`), "--days", days);
  succeeds(...words, "--days", days, "-o", path("whole.nc"));
  const [resumed, whole] = [await readRun(path(`${signal}.nc`)), await readRun(path("whole.nc"))];
  expect(resumed.times).toEqual(whole.times);
  expect(resumed.field("u", days / 5)).toEqual(whole.field("u", days / 5));
});

test("the kernels without fused multiply-add give the same answer to round-off", () => {
  const words = ["solve", "ne2np5", "--case", "williamson2", "--days", "0.5"];
  const { stdout } = spawnSync(process.execPath, [BIN, ...words, "--json"], {
    env: { ...process.env, ORBMESH_FMA: "0" },
  });
  expect(JSON.parse(stdout).errors.h.l2).toBeCloseTo(json(...words).errors.h.l2, 13);
});

test("list names the cases and schemes with their options", () => {
  expect(json("list", "cases").cases.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["williamson5", "cross-polar"]),
  );
  expect(succeeds("list", "schemes")).toContain("--set form=strong|weak");
  expect(refused("list", "scheme")).toContain('did you mean "schemes"');
});
