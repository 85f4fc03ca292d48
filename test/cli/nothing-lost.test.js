import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { readCheckpoint } from "../../src/formats/run-file.ts";
import { icosahedral, readRun, resume, solve, withNodes, writeMesh } from "../../src/index.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { BIN, orbmesh, scratch } from "../support/cli.js";
import { smallGridOf } from "../support/schemes.js";

const path = scratch();
const mesh = withNodes(icosahedral(1), { order: 3 });
const endless = (file, name = "williamson2") => ["solve", file, "--case", name, "--days", "100000"];
const ENDLESS = endless(path("mesh.nc"));
beforeAll(() => writeMesh(path("mesh.nc"), mesh));

/** Resumes a run for a day or two, and compares it with one that never stopped. */
async function expectResumes(output, on = mesh, options = {}) {
  const days = Math.ceil((await readCheckpoint(output)).time / 86400) + 1;
  await resume(output, { days });
  await solve(on, { case: "williamson2", ...options, days, output: path("whole.nc") });
  const [resumed, whole] = [await readRun(output), await readRun(path("whole.nc"))];
  expect(resumed.times).toEqual(whole.times);
  expect(resumed.series).toEqual(whole.series);
  expect(resumed.field("vorticity", days)).toEqual(whole.field("vorticity", days));
  expect((await readCheckpoint(output)).state).toEqual((await readCheckpoint(path("whole.nc"))).state);
}

test.each(schemes)(
  "after Ctrl-C, $name resumes to the bits of an unbroken run",
  async ({ name: scheme, equations }) => {
    const own = await smallGridOf(scheme);
    const name = equations.includes("shallow-water") ? "williamson2" : "rossby-haurwitz";
    await writeMesh(path("own.nc"), own);
    // With steps this short, the signal comes between two outputs.
    const words = [...endless(path("own.nc"), name), "--scheme", scheme, "--dt", "120", "-o", path("run.nc")];
    const child = spawn(process.execPath, [BIN, ...words]);
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect((await once(child, "close"))[0]).toBe(130);
    expect((await readCheckpoint(path("run.nc"))).step).toBeGreaterThan(0);
    await expectResumes(path("run.nc"), own, { case: name, scheme, dt: 120 });
  },
);

/** Runs with a limit on the size of a file, in blocks of 512 bytes, which acts as a full disk does. */
function withRoom(blocks, ...words) {
  const all = ["-c", `ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath, BIN, ...words];
  return spawnSync("sh", all, { encoding: "utf8", timeout: 60_000 });
}

test.skipIf(process.platform === "win32")(
  "a full disk ends a run with a message, and leaves a valid file",
  async () => {
    await solve(mesh, { case: "williamson2", days: 2, output: path("full.nc") });
    const blocks = Math.ceil(statSync(path("full.nc")).size / 512) + 2;
    const { status, stderr } = withRoom(blocks, ...ENDLESS, "-o", path("full.nc"));
    expect(status).toBe(1);
    expect(stderr).toMatch(/orbmesh: cannot write .*full.nc: there is no room.* up to 2 days.*--resume/);
    expect([...(await readRun(path("full.nc"))).times]).toEqual([0, 86400, 172800]);
    await expectResumes(path("full.nc"));

    const before = readdirSync(path());
    expect(withRoom(4, ...ENDLESS, "-o", path("new.nc"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no room/),
    });
    expect(readdirSync(path())).toEqual(before);
  },
);

test("a worker that dies ends a run with a message, and the run can be resumed", async () => {
  const ender = "process.on('worker', (worker) => setTimeout(() => worker.terminate(), 300))";
  const all = ["--import", `data:text/javascript,${ender}`, BIN, ...ENDLESS, "--threads", "2", "-o", path("died.nc")];
  const { status, stderr } = spawnSync(process.execPath, all, { encoding: "utf8", timeout: 60_000 });
  expect(status).toBe(1);
  expect(stderr).toMatch(/orbmesh: a worker thread died.*--resume/);
  await expectResumes(path("died.nc"));
});

test("a flag that takes one value, and is given two, says which it drops", () => {
  const { status, stderr } = orbmesh("grid", "C2", "--cut", "0,0,4000km", "--cut", "90,0,4000km", "-o", path("cut.nc"));
  expect([status, stderr]).toEqual([0, expect.stringContaining("so 90,0,4000km replaces 0,0,4000km")]);
});
