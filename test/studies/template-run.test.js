import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { readCheckpoint } from "../../src/formats/run-file.ts";
import { cubedSphere, solve, withNodes } from "../../src/index.ts";
import { difference } from "../../src/studies/measures/difference.ts";
import { peak } from "../../src/studies/measures/peak.ts";
import { BIN, json, orbmesh, ROOT, scratch, succeeds } from "../support/cli.js";
import { written } from "../support/templates.js";

const path = scratch();

test("a template of format 1 runs", () => {
  const study = json("run", join(ROOT, "test/fixtures/template-v1.yaml"), "--threads", 1, "-o", path("v1"));
  expect(study.passed).toBe(true);
  expect(study.expectations.map(({ what, verdict }) => `${what}: ${verdict}`)).toEqual([
    "Order: pass",
    "Error: pass",
    "Error: pass",
    "Error: not run",
    "Mass: pass",
    "A long step fails: pass",
    "Peak: miss",
    "Steps: reported",
  ]);
  expect(readFileSync(path("v1/convergence.svg"), "utf8")).toContain("A stored study");
  expect(readFileSync(path("v1/results.csv"), "utf8")).toMatch(/^steady,n=4,errors\.h\.l2,[\d.e-]+$/m);
});

test("a job is done again only if its options, its input or its output have changed", () => {
  const done = (n, most, status = 0) => {
    const steps = {
      mesh: { grid: "cubed-sphere", with: { n } },
      size: { info: "$mesh" },
      other: { info: "ne1" },
    };
    const file = written(path("kept.yaml"), {
      steps,
      expect: [{ what: "Faces", value: "size.faces", "at-most": most }],
    });
    const result = orbmesh("run", file, "-o", path("kept"));
    expect(result.status, result.stderr).toBe(status);
    expect(result.stdout).toContain(status ? "FAIL" : "pass");
    return [...result.stderr.matchAll(/(\w+): orbmesh /g)].map(([, step]) => step);
  };
  expect(done(1, 6)).toEqual(["mesh", "size", "other"]);
  expect(done(1, 5, 1)).toEqual([]);
  expect(done(2, 24)).toEqual(["mesh", "size"]);
  rmSync(path("kept/mesh.nc"));
  expect(done(2, 24)).toContain("mesh");
});

test("a run that blows up fails the study, but does not stop the others", () => {
  const steps = {
    run: { solve: "ne2np4", sweep: { dt: ["6h", 900] }, with: { case: "williamson2", dt: "$dt", days: 1 } },
    top: { peak: "$run" },
  };
  const { status, stdout } = orbmesh("run", written(path("up.yaml"), { steps }), "--json", "-o", path("up"));
  expect(status).toBe(1);
  expect(JSON.parse(stdout).jobs).toMatchObject([
    { results: { completed: 0 }, failure: expect.stringContaining("blew up") },
    { results: { completed: 1 } },
    { failure: "run[dt=6h] failed" },
    { results: { largest: expect.closeTo(2998, -1) } },
  ]);
});

test.skipIf(process.platform === "win32")("an interrupted sweep goes on to the bits of an unbroken one", async () => {
  const steps = {
    run: { solve: "ne2np4", sweep: { days: [1, 10] }, with: { case: "williamson2", dt: 60, days: "$days" } },
  };
  const words = ["run", written(path("sweep.yaml"), { steps }), "--threads", "1", "-o", path("sweep")];
  const [first, second] = [path("sweep/run-days=1.nc"), path("sweep/run-days=10.nc")];
  const child = spawn(process.execPath, [BIN, ...words], { stdio: "ignore" });
  const closed = once(child, "close");
  const stepOf = () =>
    readCheckpoint(second).then(
      ({ step }) => step,
      () => 0,
    );
  while (child.exitCode === null && (await stepOf()) === 0) await setTimeout(5);
  child.kill("SIGINT");
  expect((await closed)[0]).toBe(130);
  expect(await stepOf()).toBeLessThan(10 * 1440);

  const { mtimeMs } = statSync(first);
  const { status, stderr } = orbmesh(...words);
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/days=1\]: kept from an earlier run\n.*days=10\]: going on where it stopped/);
  expect(statSync(first).mtimeMs).toBe(mtimeMs);
  succeeds(
    "solve",
    "ne2np4",
    "--case",
    "williamson2",
    "--dt",
    60,
    "--days",
    10,
    "--threads",
    1,
    "-o",
    path("whole.nc"),
  );
  expect((await readCheckpoint(second)).state).toEqual((await readCheckpoint(path("whole.nc"))).state);
});

test("a peak is found between the nodes, and a difference has the size of the exact one", async () => {
  const bell = async (name, days) => {
    await solve(withNodes(cubedSphere(5), { order: 7 }), { case: "williamson1", days, threads: 1, output: path(name) });
    return path(name);
  };
  const [early, late] = [await bell("early.nc", 0.25), await bell("late.nc", 2)];
  const { max } = await peak.take(early, { field: "h" });
  expect(max).toEqual({ value: expect.closeTo(1000, -1), lon: expect.closeTo(277.5, 0), lat: expect.closeTo(0, 0) });
  expect((await peak.take(early, { field: "h", disc: "90,0,2000km" })).largest).toBeLessThan(1);

  // The two bells do not overlap.
  expect(await difference.take(late, { from: early })).toMatchObject({ l2: expect.closeTo(Math.SQRT2, 1) });
  expect((await difference.take(late, { from: "exact" })).l2).toBeLessThan(0.03);
});
