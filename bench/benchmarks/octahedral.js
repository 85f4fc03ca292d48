// The octahedral grid O1280 as triangles, with the file written, beside Atlas writing nothing.
import { rmSync } from "node:fs";
import { fastest, measure, measureOrbmesh } from "../measure.js";

export function benchmark(path) {
  const write = (name) => {
    const run = measureOrbmesh("grid", name, "--triangulate", "-o", path("octahedral.nc"));
    rmSync(path("octahedral.nc"));
    return run;
  };
  const atlas = fastest(2, () => measure("atlas-meshgen", "O1280", "--3d", "--angle=-1", "--gmsh=false"));
  // O496 and O1576 have 1.00e6 and 9.99e6 points.
  const [ours, small, large] = ["O1280", "O496", "O1576"].map((name) => fastest(2, () => write(name)));
  return [
    ...ratios("O1280 --triangulate, % / Atlas's", ours, atlas, 0.5),
    ...ratios("octahedral grid, % at 1e7 / 1e6 points", large, small, 10),
  ];
}

function ratios(figure, a, b, atMost) {
  const [seconds, bytes] = [(run) => `${run.seconds.toFixed(2)} s`, (run) => `${Math.round(run.bytes / 1e6)} MB`];
  return [
    {
      figure: figure.replace("%", "time"),
      value: a.seconds / b.seconds,
      atMost,
      from: `${seconds(a)} against ${seconds(b)}`,
    },
    {
      figure: figure.replace("%", "memory"),
      value: a.bytes / b.bytes,
      atMost,
      from: `${bytes(a)} against ${bytes(b)}`,
    },
  ];
}
