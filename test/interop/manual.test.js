// Runs the examples of each page in order, in a folder with stand-ins for the reader's own files.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { BIN, ROOT, scratch, shared } from "../support/cli.js";
import { codeBlocks, commandsOf } from "../support/examples.js";
import { LOCAL_MPI } from "../support/mpi.js";

const path = scratch();
const pages = ["README.md", ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => [name, examplesOf(readFileSync(join(ROOT, name), "utf8"))])
  .filter(([, examples]) => examples.length > 0);

/** Files are copied and never linked, since an example may write over one. */
const STAND_INS = `
orbmesh grid cubed-sphere -n 3 --order 4 -o mesh.nc
orbmesh solve mesh.nc --case williamson5 --days 5 -o run.nc
orbmesh grid icosahedral -n 16 --to mpas -o mpas.nc
orbmesh grid C12 --to scrip -o theirs.nc
cdo -s -f nc -merge -setname,z -topo,r360x180 -setname,elevation -topo,r360x180 etopo.nc
printf 'name,lon,lat\\nHonolulu,-158.5,21\\n' > gauges.csv
printf 'Oslo 59.9 10.7\\nLima -12.0 -77.0\\n' > stations.txt
printf 'x,y\\n0,0\\n1e6,0\\n1e6,1e6\\n0,1e6\\n' > square.csv
cat ${shared("data/fields/eraint_uvz.nc")} > era.nc
cat ${shared("data/adcirc/shinnecock.fort.14")} > fort.14
cat ${join(ROOT, "meshes/points.csv")} > stations.csv`;

/** What takes the place of an example that would not end, or not on two cores. Other tests start the viewer's server. */
function affordable(command) {
  if (/^orbmesh view/.test(command) && !/ -o /.test(command))
    return `${command.replace(/ --port \d+/, "")} -o served.html`;
  if (/^orbmesh run (spectral|.*--full)/.test(command)) return `${command} --check`;
  return command
    .replace(/-np \d+/, "-np 2")
    .replace(/--threads \d+/, "--threads 1")
    .replace("solve ne30np4", "solve ne4np4");
}

function examplesOf(page) {
  const isExample = (command) => /^(orbmesh|mpirun|cdo|printf|echo) /.test(command) && !/\[-*[a-z]|"\$@"/.test(command);
  return codeBlocks(page).flatMap(({ language, text }) => {
    if (language === "sh")
      return commandsOf(text)
        .filter(isExample)
        .map((command) => ["bash", "-c", affordable(command)]);
    if (language === "python") return [["/usr/bin/python3", "-c", text]];
    return ["js", "ts"].includes(language) ? [[process.execPath, "--input-type=module", "-e", text]] : [];
  });
}

function run(cwd, [command, ...words]) {
  const env = { ...process.env, ...LOCAL_MPI, PATH: `${path("bin")}:${process.env.PATH}` };
  const { status, stderr } = spawnSync(command, words, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(status, `${words.at(-1)}\n${stderr}`).toBe(0);
}

beforeAll(() => {
  for (const folder of ["bin", "node_modules", "files"]) mkdirSync(path(folder));
  symlinkSync(BIN, path("bin/orbmesh"));
  symlinkSync(
    existsSync("/usr/bin/mpirun.openmpi") ? "/usr/bin/mpirun.openmpi" : "/usr/bin/mpirun",
    path("bin/mpirun"),
  );
  symlinkSync(ROOT, path("node_modules/orbmesh"));
  writeFileSync(path("package.json"), '{"type": "module"}');
  cpSync(join(ROOT, "examples"), path("files/examples"), { recursive: true });
  run(path("files"), ["bash", "-ec", STAND_INS]);
});

test("the examples are found", () => {
  expect(pages.flatMap(([, examples]) => examples).length).toBeGreaterThan(100);
});

test.each(pages)(
  "%s",
  (name, examples) => {
    const folder = path(name.replaceAll("/", "-"));
    cpSync(path("files"), folder, { recursive: true });
    for (const example of examples) run(folder, example);
  },
  400_000,
);
