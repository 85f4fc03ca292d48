import { makeGrid, solve } from "../../dist/index.js";
import { samplerOf } from "../../dist/simulation/solve.js";
import { gaussianGrid } from "../../dist/spaces/rings/grid.js";
import { pointAt, toLonLat } from "../../dist/sphere/vector.js";
import { leastInTurns, measure, measureOrbmesh, PYTHON, peer } from "../measure.js";

const OURS = ["solve", "T85", "--scheme", "spectral", "--case", "galewsky", "--viscosity", 1e5, "--days", 6];

function peerSeconds(dt) {
  const words = ["galewsky", "-T", 85, "--dt", dt, "--days", 6, "--scheme", "si", "--nu", 1e5];
  return measure(PYTHON, peer("spectral.py"), ...words).seconds;
}

/** The relative l2 error of a run's vorticity. docs/schemes/spectral.md compares this reference with the peer's own. */
async function errorOf(run) {
  const mesh = await makeGrid("T170");
  const reference = await solve(mesh, { case: "galewsky", viscosity: 1e5, days: 6, set: { stepper: "rk4" } });
  const exact = reference.toMesh().fields.find(({ name }) => name === "vorticity").values;
  const places = Array.from(exact, (_, i) => toLonLat(pointAt(mesh.vertices, i)));
  const { vorticity } = (await samplerOf(run)).sample(...[0, 1].map((axis) => places.map((place) => place[axis])));
  const { weights } = gaussianGrid(mesh, "the benchmark").patch({});
  const squares = (of) => weights.reduce((sum, weight, i) => sum + weight * of(i) ** 2, 0);
  return Math.sqrt(squares((i) => vorticity[i] - exact[i]) / squares((i) => exact[i]));
}

export async function benchmark(path) {
  const { dt } = JSON.parse(measureOrbmesh(...OURS, "--json", "-o", path("jet.nc")).stdout);
  const [ours, theirs, atOurStep] = leastInTurns(3, () => [
    measureOrbmesh(...OURS).seconds,
    peerSeconds(600),
    peerSeconds(dt),
  ]);
  const { bytes } = measureOrbmesh("solve", "T341", "--case", "galewsky", "--until", "1h", "-o", path("T341.nc"));
  const s = (seconds) => `${seconds.toFixed(2)} s`;
  return [
    {
      figure: "spectral: time of the jet at T85 / libsharp's",
      value: ours / theirs,
      atMost: 0.4,
      from: `${s(ours)}, ${s(theirs)} with steps of 600 s (${s(atOurStep)} with ours of ${dt} s)`,
    },
    {
      figure: "spectral: l2 error of its vorticity",
      value: await errorOf(path("jet.nc")),
      atMost: 0.055,
      from: "T170 with RK4",
    },
    { figure: "spectral: GB at T341", value: bytes / 1e9, atMost: 1, from: "with a run file" },
  ];
}
