// Conservative weights against cdo gencon, and a stored map applied against ncks, each as whole processes on two cores.
import { rmSync } from "node:fs";
import { withDataset, writeDataset } from "../../dist/formats/netcdf/file.js";
import { inConda } from "../../test/support/conda.js";
import { measure, measureOrbmesh } from "../measure.js";

const PAIRS = 5;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The medians over pairs, which take turns, of the first's time and peak memory over the second's. */
function ratios(name, [time, memory], first, second, count = PAIRS) {
  const pairs = Array.from({ length: count }, () => [first(), second()]);
  const row = (figure, key, atMost, show) => ({
    figure: `${name}: ${figure}`,
    value: median(pairs.map(([a, b]) => a[key] / b[key])),
    atMost,
    from: [0, 1].map((k) => show(median(pairs.map((pair) => pair[k][key])))).join(" and "),
  });
  return [
    row("time", "seconds", time, (seconds) => `${seconds.toFixed(2)} s`),
    row("memory", "bytes", memory, (bytes) => `${Math.round(bytes / 1e6)} MB`),
  ];
}

/** A file that replaces another is forced to the disk, which a peer would not wait for. */
const afresh = (output, run) => () => {
  rmSync(output, { force: true });
  return run();
};

function writeHistory(path, times) {
  const record = Float32Array.from({ length: 30 * 21600 }, (_, k) => 280 + 20 * Math.sin(k / 97));
  const variables = ["T", "Q", "Z3", "OMEGA"].map((name) => ({
    name,
    type: "float",
    dimensions: ["time", "lev", "ncol"],
    attributes: {},
    data: () => record,
  }));
  const dimensions = { time: times, lev: 30, ncol: 21600 };
  return writeDataset(path, { dimensions, recordDimension: "time", attributes: {}, variables });
}

export async function benchmark(path) {
  const [grid, field, map, history, long, ours, theirs] = "grid field map history long ours theirs"
    .split(" ")
    .map((name) => path(`regrid-${name}.nc`));
  const weights = (source, target) =>
    afresh(ours, () => measureOrbmesh("weights", source, target, "-o", ours, "--threads", 2));
  const apply = (input) => afresh(ours, () => measureOrbmesh("regrid", input, ours, "--map", map, "--threads", 2));

  measureOrbmesh("grid", "ne120", "--to", "scrip", "-o", grid);
  measure("cdo", "-s", "-f", "nc", `const,1,${grid}`, field);
  const gencon = afresh(theirs, () => measure("cdo", "-s", "-P", 2, "gencon,r1440x720", field, theirs));
  const rows = [
    ...ratios("weights, ne120 to 0.25°, over cdo -P 2 gencon", [0.4, 1], weights(field, "r1440x720"), gencon, 3),
    ...ratios("weights, ten times the cells", [11, 10], weights("ne120", "r1440x720"), weights("ne38", "r456x228"), 3),
  ];

  measureOrbmesh("weights", "ne30pg2", "1deg", "-o", map);
  await writeHistory(history, 12);
  const ncks = afresh(theirs, () =>
    measure(inConda("tools", "bin/ncks"), "-O", "-t", 2, "--map", map, history, theirs),
  );
  rows.push(...ratios("regrid 1440 slices, ne30pg2 to 1°, over ncks -t 2", [0.6, 0.5], apply(history), ncks));
  const [a, b] = await Promise.all(
    [ours, theirs].map((file) => withDataset(file, ({ variables }) => variables.get("OMEGA").read(11, 1))),
  );
  const difference = a.reduce((worst, value, i) => Math.max(worst, Math.abs(value / b[i] - 1)), 0);
  rows.push({ figure: "regrid: largest relative difference from ncks", value: difference, atMost: 2e-7 });

  await writeHistory(long, 144);
  rows.push(...ratios("regrid, twelve times the slices (4.5 GB)", [undefined, 1.3], apply(long), apply(history), 1));
  for (const file of [long, ours, theirs]) rmSync(file);
  return rows;
}
