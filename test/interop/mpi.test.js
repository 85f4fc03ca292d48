import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCheckpoint } from "../../src/formats/run-file.ts";
import {
  box,
  cubedSphere,
  icosahedral,
  partition,
  readRun,
  resume,
  solve,
  stretch,
  withNodes,
  writeMesh,
} from "../../src/index.ts";
import { withField } from "../../src/mesh/mesh.ts";
import { readGauges } from "../../src/simulation/gauges.ts";
import { BIN, orbmesh, scratch, shared, succeeds } from "../support/cli.js";
import { mixedSphere, refaced } from "../support/meshes.js";
import { LOCAL_MPI } from "../support/mpi.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
// Jobs that share a session folder may remove it from under each other.
const env = { ...process.env, ...LOCAL_MPI, OMPI_MCA_orte_tmpdir_base: path() };
const mixed = withNodes(mixedSphere(3), { order: 3 });
const triangles = withNodes(icosahedral(2), { order: 3 });

function mpirun(ranks, words, { launcher = "mpirun", ...more } = {}) {
  const all = ["-np", ranks, process.execPath, BIN, ...words].map(String);
  return spawnSync(launcher, all, { env: { ...env, ...more }, encoding: "utf8", timeout: 100_000 });
}

function solveOn(ranks, words, settings) {
  const { status, stdout, stderr } = mpirun(ranks, ["solve", ...words, "--json"], settings);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

/** The one message of a job that failed with this code. */
function messageOf({ status, stdout, stderr }, code) {
  expect(status, stderr).toBe(code);
  expect(stdout).toBe("");
  const messages = stderr.match(/orbmesh: .*/g);
  expect(messages, stderr).toHaveLength(1);
  return messages[0];
}

async function saved(mesh) {
  await writeMesh(path("mesh.nc"), mesh);
  return path("mesh.nc");
}

/** Two runs have the same levels and last state, within a share of each one's largest value. */
async function expectSameRuns(first, second, tolerance = 0) {
  const [a, b] = [await readRun(first), await readRun(second)];
  // An envelope has no value where no wave has come.
  const close = (x, y, name) =>
    tolerance === 0
      ? expect(y, name).toEqual(x)
      : expect(maxDifference(x, y), name).toBeLessThanOrEqual(
          tolerance * x.reduce((m, v) => Math.max(m, Math.abs(v)), 0),
        );
  expect(b.times).toEqual(a.times);
  expect(b.mesh.fields).toEqual(a.mesh.fields);
  for (const name of a.fieldNames) {
    for (const level of a.times.keys()) close(a.field(name, level).values, b.field(name, level).values, name);
  }
  close((await readCheckpoint(first)).state, (await readCheckpoint(second)).state, "state");
}

/** Runs alone and on ranks, and compares the files and the reports. */
async function compare(ranks, mesh, words, tolerance, settings) {
  const all = [await saved(mesh), ...words];
  const alone = JSON.parse(succeeds("solve", ...all, "-o", path("alone.nc"), "--json"));
  const divided = solveOn(ranks, [...all, "-o", path("divided.nc")], settings);
  await expectSameRuns(path("alone.nc"), path("divided.nc"), tolerance);
  expect(divided).toMatchObject({ ranks, steps: alone.steps, dt: alone.dt, evaluations: alone.evaluations });
  for (const key of Object.keys(alone.drift)) expect(divided.drift[key]).toBeCloseTo(alone.drift[key], 11);
  for (const key of Object.keys(alone.errors?.h ?? {}))
    expect(divided.errors.h[key]).toBeCloseTo(alone.errors.h[key], 11);
  return divided;
}

/** The gauges are given at a vertex, on a side and within a face. */
function gauges(rows) {
  writeFileSync(path("gauges.csv"), rows.join("\n"));
  return ["--gauges", path("gauges.csv")];
}
const onSphere = () => gauges(["lon,lat", "0,90", "0,0", "45,0", "143,37", "200,-50"]);
const expectSameGauges = async () =>
  expect(await readGauges(path("divided.nc"))).toEqual(await readGauges(path("alone.nc")));

test.each([2, 3])("dg on %i ranks of two threads has the bits of a lone run", async (ranks) => {
  const words = ["--case", "williamson5", "--until", "4h", "--every", "2h", "--viscosity", 1e6, "--threads", 2];
  expect(await compare(ranks, mixed, [...words, "--set", "filter-every=3"])).toMatchObject({ threads: 2 });
});

test("the limiter and gauges of dg have the same bits, under MPICH", async () => {
  const mesh = withNodes(box(12, 12, { extent: [-20, 20, -20, 20], cells: "triangle" }), { order: 2 });
  const words = ["--case", "dam-break", "--until", "0.5s", ...gauges(["x,y", "0,0", "5,0", "1.1,-3.7"])];
  await compare(3, mesh, words, 0, { launcher: "mpirun.mpich" });
  await expectSameGauges();
});

test("a tsunami over a rough floor, on the mesh's own scattered parts, has the same bits", async () => {
  const sea = withNodes(
    refaced(cubedSphere(4), (corners, face) => (face === 70 ? [] : [corners])),
    { order: 2 },
  );
  const field = (name, count, value) => ({
    name,
    location: "face",
    values: Float64Array.from({ length: count }, value),
  });
  const fields = [field("deep", 95, (_, k) => 3000 + 900 * Math.sin(k)), field("part", 95, (_, k) => k % 3)];
  const words = ["--case", "tsunami", "--until", "3h", "--set", "radius=3000km", "--depth", "deep", ...onSphere()];
  const { stderr } = await compare(3, fields.reduce(withField, sea), words);
  expect(stderr).not.toMatch(/"part"/);
  await expectSameGauges();
});

test("a tide that floods a shore has the same bits", async () => {
  const flats = withNodes(box(9, 5, { extent: [0, 900, 0, 500] }), { order: 1 });
  const values = flats.vertices.filter((_, k) => k % 3 === 0).map((x, k) => x / 150 - 2 + 0.3 * Math.sin(k));
  const set = ["open=east,north", "period=10min", "ramp=1min", "manning=0.02"].flatMap((one) => ["--set", one]);
  await compare(3, withField(flats, { name: "depth", location: "vertex", values }), [
    "--case",
    "tide",
    "--until",
    "5min",
    ...set,
  ]);
});

test("dg-covariant has the same bits, and parts for another number of ranks are noted once", async () => {
  const words = ["--case", "williamson1", "--scheme", "dg-covariant", "--until", "12h", ...onSphere()];
  const { stderr } = await compare(3, partition(triangles, 5).mesh, words);
  expect(stderr.match(/does not hold 3 parts/g)).toHaveLength(1);
  await expectSameGauges();
});

test("se has the same bits on quadrilaterals, from real data", async () => {
  const initial = ["--initial", shared("data/fields/eraint_uvz.nc"), "--select", "level=500,month=1"];
  await compare(2, withNodes(cubedSphere(3), { order: 4 }), [...initial, "--scheme", "se", "--until", "3h"]);
});

test("se with a full mass matrix differs by round-off", async () => {
  await compare(3, mixed, ["--case", "williamson2", "--scheme", "se", "--until", "2h"], 1e-11);
});

test.each([
  ["dg", mixed],
  ["se", withNodes(cubedSphere(2), { order: 4 })],
])("a run of %s resumes on any number of ranks", async (scheme, mesh) => {
  const options = { case: "williamson5", scheme, dt: 300, every: 3600 };
  await solve(mesh, { ...options, until: 4 * 3600, output: path("whole.nc") });
  await solve(mesh, { ...options, until: 3600, output: path("pieces.nc") });
  solveOn(3, ["--resume", path("pieces.nc"), "--until", "2h"]);
  solveOn(2, ["--resume", path("pieces.nc"), "--until", "3h"]);
  await resume(path("pieces.nc"), { until: 4 * 3600 });
  await expectSameRuns(path("whole.nc"), path("pieces.nc"));
});

/** A mesh of which rank 1 alone holds the faces within about 100° of (270, 0). */
function westOnRankOne(mesh) {
  const { vertices, faceVertices, faceOffsets } = mesh;
  const values = Float64Array.from(faceOffsets.subarray(1), (end) =>
    Number(vertices[3 * faceVertices[end - 1] + 1] < 0.3),
  );
  return withField(mesh, { name: "part", location: "face", values });
}

test("bad input that only another rank meets ends the job with one message", async () => {
  const mesh = westOnRankOne(withNodes(cubedSphere(6), { order: 2 }));
  const values = new Float64Array(mesh.vertices.length / 3).map((_, k) =>
    mesh.vertices[3 * k + 1] < -0.99 ? 9000 : 0,
  );
  const file = await saved(withField(mesh, { name: "peak", location: "vertex", values }));
  const job = mpirun(2, ["solve", file, "--case", "williamson5", "--orography", "peak"]);
  expect(messageOf(job, 2)).toMatch(/the depth starts at -/);
});

test("a blow-up ends the job with one message, and keeps the output", async () => {
  const words = ["--case", "williamson5", "--scheme", "se", "--dt", 3600, "-o", path("blown.nc")];
  const job = mpirun(3, ["solve", await saved(mixed), ...words]);
  expect(messageOf(job, 1)).toMatch(/blew up in step \d+.* try --dt/);
  expect([...(await readRun(path("blown.nc"))).times]).toEqual([0]);
});

test("a blow-up on another rank alone gives the message of a lone run", async () => {
  const fine = stretch(withNodes(cubedSphere(4), { order: 3 }), { factor: 3, focus: [270, 0] });
  const words = ["solve", await saved(westOnRankOne(fine)), "--case", "williamson2", "--dt", 900];
  expect(messageOf(mpirun(2, words), 1)).toBe(messageOf(orbmesh(...words), 1));
});

test("rank 0 forgets the whole mesh once the run has begun", () => {
  const [n, nodes] = [6, 6 * (6 * 3) ** 2 + 2];
  // Counts the arrays with a row for each node of the whole mesh that are alive when the last step is reported.
  writeFileSync(
    path("spy.cjs"),
    `const made = [];
    globalThis.Float64Array = new Proxy(Float64Array, {
      construct(Type, values) {
        const array = new Type(...values);
        if (array.length > 0 && array.length % ${nodes} === 0) made.push(new WeakRef(array));
        return array;
      },
    });
    const write = process.stderr.write.bind(process.stderr);
    process.stderr.write = (text, ...more) => {
      if (/100%/.test(text)) write("made " + made.length + ", kept " + (gc(), made.filter((one) => one.deref()).length) + ".");
      return write(text, ...more);
    };`,
  );
  writeFileSync(path("gauge.csv"), "lon,lat\n10,20\n");
  const settings = { NODE_OPTIONS: `--expose-gc --require ${path("spy.cjs")}` };
  const words = [`ne${n}np4`, "--case", "williamson5", "--until", "2h", "--every", "1h", "--gauges", path("gauge.csv")];
  expect(solveOn(2, [...words, "-o", path("spied.nc")], settings).stderr).toMatch(/made [1-9]\d*, kept 0\./);
  expect(solveOn(2, ["--resume", path("spied.nc"), "--until", "4h"], settings).stderr).toMatch(
    /made [1-9]\d*, kept 0\./,
  );
});

test("what cannot be divided, or has no MPI, says so once", () => {
  expect(messageOf(mpirun(2, ["grid", "ne2np4", "-o", path("never.nc")]), 2)).toMatch(/grid runs as one process/);
  expect(existsSync(path("never.nc"))).toBe(false);
  const words = ["solve", "ne2np4", "--case", "williamson2"];
  expect(messageOf(mpirun(2, words, { ORBMESH_MPI: path("none.so") }), 2)).toMatch(/none.so, which is not an MPI/);
});

/** Starts an endless run on two ranks, signals rank 1 once it is under way, and waits for the job to end. */
async function signalled(signal, output) {
  const script = `echo $$ > "${path("pid")}$OMPI_COMM_WORLD_RANK"; exec "$@"`;
  const words = ["solve", await saved(mixed), "--case", "williamson2", "--days", "9000", "--every", "1d", "-o", output];
  const job = spawn("mpirun", ["-np", "2", "sh", "-c", script, "sh", process.execPath, BIN, ...words], {
    env,
    timeout: 60_000,
  });
  const text = { stdout: "", stderr: "" };
  for (const name of Object.keys(text)) job[name].on("data", (data) => (text[name] += data));
  const closed = once(job, "close");
  await Promise.race([once(job.stderr, "data"), closed]);
  const ids = [0, 1].map((rank) => Number(readFileSync(path(`pid${rank}`), "utf8")));
  // An id of 0 would signal our whole group, and that of an ended job may be another process's by now.
  expect(job.exitCode, text.stderr).toBeNull();
  expect(ids[1]).toBeGreaterThan(1);
  process.kill(ids[1], signal);
  const [status] = await closed;
  expect(job.killed, "the job hung").toBe(false);
  const isRunning = (id) => existsSync(`/proc/${id}`) && !/\) Z /.test(readFileSync(`/proc/${id}/stat`, "utf8"));
  await expect.poll(() => ids.filter(isRunning), { timeout: 10_000 }).toEqual([]);
  return { status, ...text };
}

async function expectResumes(output) {
  const days = Math.ceil((await readRun(output)).times.at(-1) / 86400) + 1;
  await resume(output, { days });
  await solve(mixed, { case: "williamson2", days, output: path("whole.nc") });
  await expectSameRuns(path("whole.nc"), output);
}

test("Ctrl-C on any rank writes a checkpoint", async () => {
  expect(messageOf(await signalled("SIGINT", path("stopped.nc")), 130)).toMatch(/stopped at .* --resume/);
  await expectResumes(path("stopped.nc"));
});

test("a killed rank ends the job, and the run file can be resumed", async () => {
  expect((await signalled("SIGKILL", path("killed.nc"))).status).toBe(137);
  await expectResumes(path("killed.nc"));
});
