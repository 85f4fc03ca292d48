// Writers in several processes, permissions, and the standard streams.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { beforeAll, expect, test, vi } from "vitest";
import { readRun } from "../../src/index.ts";
import { BIN, orbmesh, python, refused, scratch, succeeds, tool } from "../support/cli.js";
import { written } from "../support/templates.js";

const path = scratch();
const SOLVE = ["solve", "T10", "--case", "williamson2", "--threads", "1"];
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 20 });
const hidden = (folder = "") => fs.readdirSync(path(folder)).filter((name) => /\.(lock|tmp)$/.test(name));
const shell = (script, ...words) =>
  spawnSync("bash", ["-o", "pipefail", "-c", script, "bash", process.execPath, BIN, ...words], { encoding: "utf8" });

beforeAll(() => succeeds(...SOLVE, "--days", 2, "-o", path("r.nc")));

test("a second writer of a run is refused, and one that was killed blocks nobody", async () => {
  const file = path("two.nc");
  fs.copyFileSync(path("r.nc"), file);
  const first = spawn(process.execPath, [BIN, "solve", "--resume", file, "--days", "1e7", "--threads", "1"]);
  try {
    await once(first.stderr, "data");
    for (const words of [
      ["solve", "--resume", file],
      [...SOLVE, "-o", file],
      ["grid", "C2", "-o", file],
    ])
      expect(refused(...words)).toContain(`is being written by process ${first.pid}`);
  } finally {
    first.kill("SIGKILL");
  }
  // Until this process turns its event loop, the first is a zombie.
  const { status, stderr } = orbmesh(...SOLVE, "--days", 0, "-o", file);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain(`--resume ${path("two.unfinished.nc")}`);
  expect(hidden()).toEqual([]);
  const { times } = await readRun(path("two.unfinished.nc"));
  succeeds("solve", "--resume", path("two.unfinished.nc"), "--until", times.at(-1) + 86400);
});

test("processes that replace one file at once all succeed, and leave a whole one", async () => {
  const all = [20, 21, 22, 23].map((n) => spawn(process.execPath, [BIN, "grid", `C${n}`, "-o", path("race.nc")]));
  expect(await Promise.all(all.map(async (child) => (await once(child, "close"))[0]))).toEqual([0, 0, 0, 0]);
  expect(succeeds("info", path("race.nc"))).toContain("no faults");
  expect(hidden()).toEqual([]);
});

test("a write-protected file stays whole, and a run in a read-only folder resumes", () => {
  // Root may write anything, so the command gives that up once it is loaded.
  const drop = `data:text/javascript,import fs from "node:fs"; const { statSync } = fs;
    fs.statSync = (file, ...rest) => { if (process.getuid() === 0 && String(file).endsWith(".nc")) process.setuid(65534);
    return statSync(file, ...rest); };`;
  const asUser = (...words) => spawnSync(process.execPath, ["--import", drop, BIN, ...words], { encoding: "utf8" });
  fs.chmodSync(path(), 0o755);
  fs.mkdirSync(path("user"));
  fs.chmodSync(path("user"), 0o777);
  const file = path("user/r.nc");
  fs.copyFileSync(path("r.nc"), file);
  fs.chmodSync(file, 0o444);
  for (const words of [
    [...SOLVE, "-o", file],
    ["grid", "C2", "-o", file],
    ["solve", "--resume", file, "--days", "3"],
  ])
    expect(asUser(...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(/write-protected/) });
  expect(fs.readFileSync(file).equals(fs.readFileSync(path("r.nc")))).toBe(true);

  fs.chmodSync(file, 0o666);
  fs.chmodSync(path("user"), 0o555);
  const [resumed, replaced] = [asUser("solve", "--resume", file, "--days", "3"), asUser("grid", "C2", "-o", file)];
  fs.chmodSync(path("user"), 0o755);
  expect(resumed.status, resumed.stderr).toBe(0);
  expect(replaced).toMatchObject({ status: 2, stderr: expect.stringMatching(/permission is denied/) });
});

test("the step of a template that is killed stops, and the same command goes on", async () => {
  const steps = { long: { solve: "T10", with: { case: "williamson2", days: 1e6, every: "1000d", threads: 1 } } };
  const words = ["run", written(path("long.yaml"), { steps }), "-o", path("long")];
  for (const expected of [/orbmesh solve T10/, /going on where it stopped/]) {
    const parent = spawn(process.execPath, [BIN, ...words]);
    try {
      expect(String((await once(parent.stderr, "data"))[0])).toMatch(expected);
      await until(() => fs.existsSync(path("long/long.nc")) && hidden("long").includes(".long.nc.lock"));
      expect(refused(...words)).toMatch(/results.csv is being written/);
    } finally {
      parent.kill("SIGKILL");
    }
    await until(() => !hidden("long").includes(".long.nc.lock"));
  }
});

test("a template runs a step again when a file that it read has changed", () => {
  const nodes = "4\n1 0 0 1\n2 1 0 1\n3 1 1 1\n4 0 1 1\n";
  fs.writeFileSync(path("nod2d.out"), nodes);
  fs.writeFileSync(path("elem2d.out"), "1\n1 2 3\n");
  succeeds(...SOLVE, "--days", 0.1, "-o", path("outer.nc"));
  const steps = {
    sea: { info: "nod2d.out" },
    region: { grid: "stereographic", with: { centre: "0,45", spacing: "200km", nx: 24 } },
    inner: {
      solve: "$region",
      with: { case: "williamson2", scheme: "sl-split", until: "1h", set: { boundary: "outer.nc" } },
    },
  };
  const kept = () => {
    const { status, stderr } = orbmesh("run", written(path("inputs.yaml"), { steps }), "-o", path("inputs"));
    expect(status, stderr).toBe(0);
    return [...stderr.matchAll(/(\w+): kept from/g)].map(([, step]) => step);
  };
  expect([kept(), kept()]).toEqual([[], ["sea", "region", "inner"]]);
  fs.writeFileSync(path("elem2d.out"), "2\n1 2 3\n1 3 4\n");
  succeeds(...SOLVE, "--days", 0.1, "--alpha", 0.01, "-o", path("outer.nc"));
  expect(kept()).toEqual(["region"]);
});

test("a sweep of 10,000 with dependent steps is checked", () => {
  const steps = {
    a: { grid: "icosahedral", with: { n: "$n" }, sweep: { n: Array.from({ length: 1e4 }, (_, k) => k + 1) } },
    b: { info: "$a" },
    c: { info: `\${a[n=$n]}`, with: { speed: `\${b.faces / max(b.faces) + n}` }, sweep: { n: [1, 2] } },
  };
  expect(succeeds("run", written(path("sweep.yaml"), { steps }), "--check")).toContain("20002 jobs");
});

test("a closed or full standard output hides no failure", () => {
  const expectations = [{ what: "faces", value: "a.faces", equals: 1 }];
  const failing = written(path("failing.yaml"), { steps: { a: { info: "C2" } }, expect: expectations });
  const failure = (message) => ({ status: 1, stderr: expect.stringMatching(message) });
  expect(shell('"$@" | true', "run", failing, "-o", path("failing"))).toMatchObject(failure(/did not pass/));
  expect(shell('"$@" >/dev/full', "info", "C4")).toMatchObject(
    failure(/^orbmesh: .*standard output.*no room[^\n]*\n$/),
  );
  expect(shell('"$@" | true', "info", "C4")).toMatchObject({ status: 0, stderr: "" });
  expect(shell('"$@" | cat', "convert", "C1", "/dev/stdout", "--to", "obj").stdout.match(/^v /gm)).toHaveLength(8);
});

test("the NetCDF library reads a compressed run as the original, and its own compressed copy resumes", async () => {
  const [plain, ours, theirs] = ["r.nc", "ours.nc", "theirs.nc"].map((name) => path(name));
  succeeds("convert", plain, ours, "--whole-run", "--compress");
  const script = `import sys, json, xarray
a, b = (xarray.open_dataset(name) for name in sys.argv[1:])
print(json.dumps([a.identical(b), b.h.encoding["zlib"], list(b.encoding["unlimited_dims"])]))`;
  expect(python(script, plain, ours)).toEqual([true, true, ["time"]]);
  succeeds("plot", ours, "--time", "1d", "-o", path("day1.svg"));
  tool("nccopy", "-d4", plain, theirs);
  for (const file of [ours, theirs]) succeeds("solve", "--resume", file, "--days", 3);
  expect((await readRun(theirs)).field("h", 3)).toEqual((await readRun(ours)).field("h", 3));
});
