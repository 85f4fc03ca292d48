import { statSync } from "node:fs";
import { fastest, measure, measureOrbmesh } from "../measure.js";

/** Reading, checking and writing the native file, against the NetCDF library's plain copy of it. */
export function benchmark(path) {
  const [small, large] = [400, 800].map((n) => {
    measureOrbmesh("grid", "icosahedral", "-n", n, "-o", path("native.nc"));
    const ours = fastest(2, (_, k) => measureOrbmesh("convert", path("native.nc"), path(`ours-${n}-${k}.nc`)));
    return { ...ours, size: statSync(path("native.nc")).size };
  });
  const copy = fastest(2, () => measure("nccopy", path("native.nc"), path("copy.nc")));
  const from = `${large.seconds.toFixed(2)} s and ${copy.seconds.toFixed(2)} s for ${Math.round(large.size / 1e6)} MB`;
  return [
    { figure: "convert of a native file / nccopy", value: large.seconds / copy.seconds, from },
    {
      figure: "convert: time for each byte, at 4 times the size",
      value: large.seconds / large.size / (small.seconds / small.size),
      atMost: 1.3,
      from: `${small.seconds.toFixed(2)} s and ${large.seconds.toFixed(2)} s`,
    },
  ];
}
