import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const PYTHON = "/usr/bin/python3";
export const peer = (file) => fileURLToPath(new URL(`peers/${file}`, import.meta.url));

/** Runs a program under GNU time: its wall `seconds`, its `cpu` seconds, its peak `bytes` and its `stdout`. */
export function measure(command, ...words) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(
    "/usr/bin/time",
    ["--quiet", "-f", "\n%U %S %M", command, ...words.map(String)],
    { encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  const seconds = (performance.now() - start) / 1000;
  const lines = (stderr ?? "").trim().split("\n");
  const [user, system, kilobytes] = lines.pop().split(" ").map(Number);
  if (status !== 0) {
    const cause = error?.message ?? lines.join("\n").trim();
    throw new Error(`${cause} (docs/benchmarks.md lists the packages that the benchmarks need)`);
  }
  return { seconds, cpu: user + system, bytes: 1024 * kilobytes, stdout };
}

export function measureOrbmesh(...words) {
  return measure(process.execPath, fileURLToPath(new URL("../dist/orbmesh.cjs", import.meta.url)), ...words);
}

/** The fastest of `count` runs of `run`, by the `seconds` of its result: other work on the machine only adds time. */
export function fastest(count, run) {
  return Array.from({ length: count }, run).reduce((best, next) => (next.seconds < best.seconds ? next : best));
}

/**
 * The least of each result of `round`, over `count` rounds. So the runs take turns, and a slow spell of the machine falls
 * on all of them.
 */
export function leastInTurns(count, round, timeOf = (result) => result) {
  const rounds = Array.from({ length: count }, (_, k) => round(k));
  return rounds.reduce((best, next) => best.map((held, k) => (timeOf(next[k]) < timeOf(held) ? next[k] : held)));
}

/** Nanoseconds for each point and right-hand side of the libsharp peer, which takes four in each of 192 steps. */
export function libsharpCost() {
  const { stdout } = measure(PYTHON, peer("spectral.py"), "galewsky", "-T", 85, "--dt", 450, "--days", 1);
  return (1e9 * JSON.parse(stdout).cpu_s) / (768 * 32768);
}

/** Of three pairs of our result and the peer's, the one whose ratio of costs is the median. */
export function medianPair(pair, costOf = (seconds) => seconds) {
  const ratio = ([ours, theirs]) => costOf(ours) / costOf(theirs);
  return Array.from({ length: 3 }, pair).sort((a, b) => ratio(a) - ratio(b))[1];
}
