import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { LOCAL_MPI } from "../../test/support/mpi.js";
import { leastInTurns, measure, measureOrbmesh } from "../measure.js";

const BIN = new URL("../../dist/orbmesh.cjs", import.meta.url);

/** Runs the Galewsky jet on so many ranks of one thread. `wrapper` is a command that starts each. */
function solveOn(ranks, mesh, until, ...wrapper) {
  const settings = Object.entries(LOCAL_MPI).map((entry) => entry.join("="));
  const words = ["solve", mesh, "--case", "galewsky", "--until", until, "--threads", 1, "--json"];
  const command = ["mpirun", "-np", ranks, ...wrapper, process.execPath, fileURLToPath(BIN), ...words];
  return JSON.parse(measure("env", ...settings, ...command).stdout);
}

export function benchmark(path) {
  const grid = (n) => {
    measureOrbmesh("grid", "cubed-sphere", "-n", n, "--order", 7, "-o", path(`mpi${n}.nc`));
    return path(`mpi${n}.nc`);
  };
  const [tiny, mesh, large] = [1, 16, 40].map(grid);
  const [one, two] = leastInTurns(5, () => [1, 2].map((ranks) => solveOn(ranks, mesh, "6h").seconds));

  const lastPeak = (ranks, file) => {
    const timed = `exec /usr/bin/time -f %M -o "$0$OMPI_COMM_WORLD_RANK" "$@"`;
    solveOn(ranks, file, "10s", "sh", "-c", timed, path("peak"));
    return Number(readFileSync(path(`peak${ranks - 1}`), "utf8")) / 1024;
  };
  const [whole, third] = [1, 3].map((ranks) => lastPeak(ranks, large) - lastPeak(ranks, tiny));
  return [
    {
      figure: "mpi: speed of two ranks / one",
      value: one / two,
      atLeast: 1.6,
      from: `${one.toFixed(2)} s, ${two.toFixed(2)} s`,
    },
    {
      figure: "mpi: memory of the last of three ranks / one",
      value: third / whole,
      atMost: 0.6,
      from: `${third.toFixed(0)} MB, ${whole.toFixed(0)} MB beyond a tiny run's`,
    },
  ];
}
