import { makeGrid, writeMesh } from "../../dist/index.js";
import { measure, measureOrbmesh, medianPair, PYTHON, peer } from "../measure.js";

/** The peer always takes 5 days, which are 960 such steps. */
const DT = 450;

export async function benchmark(path) {
  const file = path("voronoi.nc");
  await writeMesh(file, await makeGrid("icosahedral", { n: 64, subdivision: "bisection", dual: true }), {
    format: "mpas",
  });
  const [ours, theirs] = medianPair(
    () => {
      const { seconds, steps, errors } = JSON.parse(
        measureOrbmesh("solve", file, "--case", "williamson2", "--dt", DT, "--threads", 1, "--json").stdout,
      );
      const { cpu_s, l2 } = JSON.parse(measure(PYTHON, peer("trisk.py"), file, DT).stdout);
      return [
        { step: seconds / steps, l2: errors.h.l2 },
        { step: cpu_s / steps, l2 },
      ];
    },
    ({ step }) => step,
  );
  const ms = ({ step }) => `${(1000 * step).toFixed(1)} ms`;
  return [
    {
      figure: "trisk: time of a step on 40,962 cells / SciPy's",
      value: ours.step / theirs.step,
      atMost: 0.5,
      from: `${ms(ours)}, ${ms(theirs)}`,
    },
    {
      figure: "trisk: l2 error of h in case 2 / SciPy's",
      value: ours.l2 / theirs.l2,
      atMost: 1.05,
      from: [ours, theirs].map(({ l2 }) => l2.toExponential(3)).join(", "),
    },
  ];
}
