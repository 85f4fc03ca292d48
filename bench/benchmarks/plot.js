// Whole `orbmesh plot` commands on 100,000 cells, from the file to the figure.
import { fastest, measureOrbmesh } from "../measure.js";

export function benchmark(path) {
  const [quads, hexagons] = [path("quads.nc"), path("hexagons.nc")];
  measureOrbmesh("grid", "cubed-sphere", "-n", 130, "-o", quads);
  measureOrbmesh("grid", "icosahedral", "-n", 100, "--dual", "-o", hexagons);
  return [
    ["101,400 quadrilaterals, edges, PNG", quads, "mesh.png"],
    ["101,400 quadrilaterals, field, PNG", quads, "field.png", "--field", "area"],
    ["100,002 hexagons, edges, SVG", hexagons, "mesh.svg", "--view", "plate-carree"],
    ["100,002 hexagons, field and edges, PNG", hexagons, "both.png", "--field", "area", "--edges"],
  ].map(([name, mesh, output, ...options]) => {
    const { seconds, cpu, bytes } = fastest(3, () => measureOrbmesh("plot", mesh, ...options, "-o", path(output)));
    const from = `${cpu.toFixed(2)} s of CPU, ${Math.round(bytes / 1e6)} MB`;
    return { figure: `plot ${name}: seconds`, value: seconds, atMost: 3, from };
  });
}
