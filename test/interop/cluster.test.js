/** The limits and the launchers of a batch system. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, json, ROOT, scratch } from "../support/cli.js";
import { condaVariables, inConda } from "../support/conda.js";
import { LOCAL_MPI, LOCAL_MPI_5 } from "../support/mpi.js";

const path = scratch();
const ORBMESH = [process.execPath, BIN];
const STEADY = ["solve", "ne2np4", "--case", "williamson2", "--days", "0.05"];
const EIGHT_GB = ["prlimit", "--as=8000000000"];

const start = ([program, ...words], env = process.env) =>
  spawnSync(program, words, { env, encoding: "utf8", timeout: 60_000 });

function solved(words, env) {
  const { status, stdout, stderr } = start([...words, "--json"], env);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each([8e9, 12e9, 3e9])("solve and --compress run in %d bytes of addresses", (bytes) => {
  const limited = ["prlimit", `--as=${bytes}`, ...ORBMESH];
  const { errors, threads } = solved([...limited, ...STEADY, "--threads", "4", "-o", path("run.nc")]);
  expect([errors, threads]).toEqual([json(...STEADY).errors, 4]);
  if (bytes < 8e9) return;
  expect(start([...limited, "grid", "ne2np4", "--compress", "-o", path("small.nc")])).toMatchObject({ status: 0 });
  expect(solved([...limited, ...STEADY.with(1, path("small.nc"))]).errors).toEqual(errors);
});

test("a run takes as many threads as its ulimit has room for, and says so", () => {
  const { status, stderr } = start(["prlimit", "--as=3000000000", ...ORBMESH, ...STEADY, "--threads", "64"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/room for \d+ of the 64 threads/)]);
});

test("a program under ulimit -v is told the flag, and runs with it", () => {
  const program = `import { makeGrid, solve, writeMesh } from ${JSON.stringify(join(ROOT, "dist/index.js"))};
    const mesh = await makeGrid("T10");
    const report = (error) => console.log(error.name, error.message);
    await solve(mesh, { case: "williamson2", days: 0.1 }).catch(report);
    await writeMesh(${JSON.stringify(path("library.nc"))}, mesh, { compress: true }).catch(report);`;
  const words = [...EIGHT_GB, process.execPath, "--input-type=module", "-e", program];
  const [, flag] = /^RunError the model .*NODE_OPTIONS=(\S+)\nRunError the NetCDF-4 .*\n$/.exec(start(words).stdout);
  expect(start(words, { ...process.env, NODE_OPTIONS: flag })).toMatchObject({ status: 0, stdout: "" });
  expect(existsSync(path("library.nc"))).toBe(true);
});

test.each([
  ["--data=1000000000", ["grid", "C1500", "--dual", "-o", "big.nc"], /left under ulimit -d/],
  ["--as=1500000000", ["grid", "C1500", "--dual", "-o", "big.nc"], /left under ulimit -v/],
  ["--data=400000000", ["solve", "ne30np8", "--case", "williamson2", "--set", "integration=exact"], /under ulimit -d/],
  // The mesh alone would be refused in other words.
  ["--data=900000000", ["solve", "ne250np8", "--case", "williamson2"], /the model needs .* under ulimit -d/],
])("work beyond prlimit %s is refused", (limit, words, message) => {
  const { status, stderr } = start([
    "prlimit",
    limit,
    ...ORBMESH,
    ...words.map((word) => (word === "big.nc" ? path(word) : word)),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

const openMpi5 = () => ({ ...condaVariables("openmpi"), ...LOCAL_MPI_5, TMPDIR: path() });
const mpich = (more) => ({ ...process.env, ...LOCAL_MPI, ...more });
const TWO = ["-np", "2"];

test.each([
  ["Open MPI 5", () => [["mpirun", ...TWO], openMpi5()]],
  ["Open MPI 5 under ulimit -v", () => [["mpirun", ...TWO, ...EIGHT_GB], openMpi5()]],
  ["MPICH under ulimit -v", () => [["mpiexec.mpich", ...TWO, ...EIGHT_GB], mpich()]],
  [
    "PMIX_RANK alone",
    () => [["mpirun", ...TWO, "env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMPI_COMM_WORLD_RANK"], openMpi5()],
  ],
  ["PMI_ID alone", () => [["mpiexec.mpich", "-pmi-port", ...TWO], mpich()]],
  [
    "the standard ABI of MPI 5",
    () => [[inConda("mpich", "bin/mpiexec"), ...TWO], mpich({ ORBMESH_MPI: inConda("mpich", "lib/libmpi_abi.so") })],
  ],
  ["the own ABI of MPICH 5", () => [["mpiexec", ...TWO], { ...condaVariables("mpich"), ...LOCAL_MPI }]],
])("two ranks share one run and exit 0: %s", (_, launch) => {
  const [launcher, env] = launch();
  const { ranks, errors } = solved([...launcher, ...ORBMESH, ...STEADY], env);
  expect(ranks).toBe(2);
  expect(errors.h.linf).toBe(json(...STEADY).errors.h.linf);
});

test.each(["PALS_RANKID", "PMI_RANK"])(
  "a rank that only %s tells of, and that MPI does not know, writes nothing",
  (name) => {
    const output = path(`${name}.nc`);
    const { status, stderr } = start([...ORBMESH, ...STEADY, "-o", output], mpich({ [name]: "1" }));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/at least 2 ranks, and .* finds 1/)]);
    expect(start([...ORBMESH, "grid", "C2", "-o", output], mpich({ [name]: "1" })).status).toBe(2);
    expect(existsSync(output)).toBe(false);
    expect(solved([...ORBMESH, ...STEADY.with(1, "T5")], mpich({ [name]: "0" })).ranks).toBe(1);
  },
);
