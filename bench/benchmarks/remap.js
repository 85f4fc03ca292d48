// Conservative remapping from a 1° grid onto 100,000 cells, against cdo remapcon, and the report on a million faces.
import { withDataset } from "../../dist/formats/netcdf/file.js";
import { fastest, measure, measureOrbmesh } from "../measure.js";

const topography = (path) => withDataset(path, ({ variables }) => variables.get("topo").read());

export async function benchmark(path) {
  const [source, grid, ours, theirs] = ["source", "grid", "ours", "theirs"].map((name) => path(`remap-${name}.nc`));
  const cdo = (...words) => measure("cdo", "-s", "-b", "F64", "-f", "nc", ...words);
  cdo("topo,global_1", source);
  const rows = [];
  for (const [cells, recipe] of [
    ["99,846 quadrilaterals", ["ne129"]],
    ["100,002 Voronoi cells", ["icosahedral", "-n", 100, "--dual"]],
  ]) {
    measureOrbmesh("grid", ...recipe, "--to", "scrip", "-o", grid);
    const peer = fastest(3, () => cdo(`remapcon,${grid}`, source, theirs));
    const own = fastest(3, () => measureOrbmesh("remap", source, "--field", "topo", "--onto", grid, "-o", ours));
    const [a, b] = [await topography(ours), await topography(theirs)];
    rows.push(
      {
        figure: `remap 1° onto ${cells}: time / cdo remapcon`,
        value: own.seconds / peer.seconds,
        atMost: 1,
        from: `${own.seconds.toFixed(2)} s and ${peer.seconds.toFixed(2)} s (CPU ${own.cpu.toFixed(2)} and ${peer.cpu.toFixed(2)}), one SCRIP file`,
      },
      {
        figure: `remap 1° onto ${cells}: largest difference from cdo, m`,
        value: a.reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i])), 0),
        atMost: 1e-6,
      },
    );
  }
  measureOrbmesh("grid", "icosahedral", "-n", 224, "-o", grid);
  return [...rows, { figure: "info on 1,003,520 triangles: seconds", value: measureOrbmesh("info", grid).seconds }];
}
