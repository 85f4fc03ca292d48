import { leastInTurns, libsharpCost, measure, measureOrbmesh } from "../measure.js";

/** Nanoseconds for each element node and right-hand side, in a run of the Galewsky jet. */
function cost(mesh, nodes, hours, threads) {
  const { stdout } = measureOrbmesh(
    "solve",
    mesh,
    "--case",
    "galewsky",
    "--until",
    `${hours}h`,
    "--threads",
    threads,
    "--json",
  );
  const { seconds, evaluations } = JSON.parse(stdout);
  return (1e9 * seconds) / (evaluations * nodes);
}

export function benchmark(path) {
  const grid = (name, ...words) => {
    measureOrbmesh("grid", ...words, "-o", path(name));
    return path(name);
  };
  const mesh = grid("dg.nc", "cubed-sphere", "-n", 12, "--order", 7);
  const quads = grid("quads.nc", "cubed-sphere", "-n", 18, "--order", 4);
  const triangles = grid("triangles.nc", "icosahedral", "-n", 13, "--order", 4);
  const [theirs, one, two, quad, triangle] = leastInTurns(5, () => [
    libsharpCost(),
    cost(mesh, 864 * 64, 6, 1),
    cost(mesh, 864 * 64, 6, 2),
    cost(quads, 1944 * 25, 6, 1),
    cost(triangles, 3380 * 15, 3, 1),
  ]);

  const large = grid("million.nc", "cubed-sphere", "-n", 59, "--order", 7);
  const nodes = 6 * (59 * 7) ** 2 + 2;
  const own = measure(process.execPath, "-e", "0").bytes;
  const { bytes } = measureOrbmesh("solve", large, "--case", "williamson5", "--until", "60s", "-o", path("run.nc"));
  const ns = (value) => `${value.toFixed(1)} ns`;
  return [
    {
      figure: "dg: cost of a node / libsharp's of a point",
      value: one / theirs,
      atMost: 0.3,
      from: `${ns(one)}, ${ns(theirs)}`,
    },
    { figure: "dg: speed of two threads / one", value: one / two, atLeast: 1.6, from: `${ns(one)}, ${ns(two)}` },
    {
      figure: "dg: cost of a triangle's node / a quad's",
      value: triangle / quad,
      atMost: 3,
      from: `${ns(triangle)}, ${ns(quad)}`,
    },
    {
      figure: "dg: bytes a node, beyond Node's own",
      value: (bytes - own) / nodes,
      atMost: 600,
      from: `${nodes} nodes, run file written`,
    },
  ];
}
