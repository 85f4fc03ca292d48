// Reading and writing text meshes, as whole commands, against meshio and Gmsh on the same files.
import { fastest, measure, measureOrbmesh, PYTHON } from "../measure.js";

const MESHIO = "import meshio, sys; meshio.write(sys.argv[2], meshio.read(sys.argv[1]))";

export function benchmark(path) {
  for (const n of [160, 320]) measureOrbmesh("grid", "icosahedral", "-n", n, "-o", path(`${n}.msh`));
  const convert = (from, to) => fastest(2, () => measureOrbmesh("convert", path(from), path(to)));
  const [small, large] = [160, 320].map((n) => convert(`${n}.msh`, "out.msh"));
  const gmsh = fastest(2, () => measure("gmsh", path("320.msh"), "-save", "-v", 0, "-o", path("gmsh.msh")));
  const ours = convert("320.msh", "out.obj");
  const meshio = fastest(2, () => measure(PYTHON, "-c", MESHIO, path("320.msh"), path("meshio.obj")));
  const from = (a, b) => `${a.seconds.toFixed(1)} s and ${b.seconds.toFixed(1)} s`;
  return [
    {
      figure: "MSH to MSH, 2 million triangles: time / Gmsh's",
      value: large.seconds / gmsh.seconds,
      atMost: 1.5,
      from: from(large, gmsh),
    },
    { figure: "MSH to MSH: memory / Gmsh's", value: large.bytes / gmsh.bytes, atMost: 1 },
    {
      figure: "MSH to OBJ: time / meshio's",
      value: ours.seconds / meshio.seconds,
      atMost: 1,
      from: from(ours, meshio),
    },
    {
      figure: "MSH to MSH: time for four times the size",
      value: large.seconds / small.seconds,
      atMost: 4.4,
      from: from(large, small),
    },
  ];
}
