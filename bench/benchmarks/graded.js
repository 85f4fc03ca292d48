// A centroidal mesh against JIGSAW, an even mesh against Gmsh's frontal Delaunay mesher, and how the cost grows.
import { condaVariables } from "../../test/support/conda.js";
import { measure, measureOrbmesh, medianPair, PYTHON, peer } from "../measure.js";

/** The spacing, then a disc's longitude, latitude, radius and spacing, then the gradient. Lengths are km. */
const [SMALL, LARGE] = [
  [480, 270, 30, 2000, 120, 0.1],
  [169, 270, 30, 2000, 42, 0.035],
];

function againstJigsaw(path) {
  const [raster, points, ours, theirs] = ["h.nc", "points.csv", "ours.nc", "theirs.nc"].map((name) => path(name));
  const own = ([spacing, lon, lat, radius, fine, gradient]) => {
    const size = ["--spacing", `${spacing}km`, "--refine", `${lon},${lat},${radius}km,${fine}km`];
    return measureOrbmesh("grid", "graded", ...size, "--gradient", gradient, "--to", "mpas", "-o", ours).seconds;
  };
  const jigsaw = (job) => {
    measure(PYTHON, peer("disc_raster.py"), raster, ...job);
    const command = [`PATH=${condaVariables("tools").PATH}`, PYTHON, peer("jigsaw_sphere.py"), raster, points];
    return JSON.parse(measure("env", ...command).stdout).seconds;
  };
  const [seconds, peerSeconds] = medianPair(() => [own(LARGE), jigsaw(LARGE)]);
  own(SMALL);
  jigsaw(SMALL);
  measureOrbmesh("grid", "delaunay", "--points", points, "--to", "mpas", "-o", theirs);
  const [mine, other] = [ours, theirs].map((file) => {
    const { faces, facesByCorners, quality } = JSON.parse(measureOrbmesh("info", file, "--json").stdout);
    const { l2 } = JSON.parse(measure(PYTHON, peer("trisk.py"), file).stdout);
    return { l2, irregular: 100 * (1 - facesByCorners[6] / faces), ratio: quality["dual-ratio"].min };
  });
  return [
    {
      figure: "graded, 36,000 cells with the MPAS file: time / JIGSAW",
      value: seconds / peerSeconds,
      atMost: 0.25,
      from: `${seconds.toFixed(2)} s for the whole command, and ${peerSeconds.toFixed(2)} s for JIGSAW alone`,
    },
    {
      figure: "graded, 480 km to 120 km: error of case 2 / JIGSAW's",
      value: mine.l2 / other.l2,
      atMost: 0.8,
      from: `${mine.l2.toExponential(2)} and ${other.l2.toExponential(2)}, by TRiSK at day 5`,
    },
    {
      figure: "graded, 480 km to 120 km: cells that are not hexagons, %",
      value: mine.irregular,
      atMost: 4,
      from: `JIGSAW has ${other.irregular.toFixed(1)}`,
    },
    {
      figure: "graded, 480 km to 120 km: least dvEdge/dcEdge",
      value: mine.ratio,
      atLeast: 0.2,
      from: `JIGSAW has ${other.ratio.toFixed(2)}`,
    },
  ];
}

export async function benchmark(path) {
  const file = path("graded.nc");
  const build = (spacing) => measureOrbmesh("grid", "graded", "--spacing", spacing, "-o", file);
  const [own, seconds, faces, angle] = medianPair(() => {
    const [, faces, seconds, angle] = /tris (\d+) cpu (\S+) min (\S+)/
      .exec(measure(PYTHON, peer("gmsh_sphere.py"), 6, 0.012, "geo").stdout)
      .map(Number);
    return [build("76km").seconds, seconds, faces, angle];
  });
  const report = JSON.parse(measureOrbmesh("info", file, "--json").stdout);
  const [small, large] = ["34.3km", "10.85km"].map(build);
  return [
    ...againstJigsaw(path),
    {
      figure: "graded --spacing 76km: time / Gmsh",
      value: own / seconds,
      atMost: 0.333,
      from: `${own.toFixed(2)} s for the whole command, and ${seconds} s of CPU for Gmsh's meshing alone`,
    },
    {
      figure: "graded --spacing 76km: least angle, degrees",
      value: report.minAngle,
      atLeast: Math.max(36, angle),
      from: `${report.faces} triangles; Gmsh has ${angle}° in ${faces}`,
    },
    {
      figure: "graded, 1e7 triangles / 1e6: time",
      value: large.seconds / small.seconds,
      atMost: 12,
      from: `${large.seconds.toFixed(1)} s and ${small.seconds.toFixed(1)} s`,
    },
    {
      figure: "graded, 1e7 triangles / 1e6: memory",
      value: large.bytes / small.bytes,
      atMost: 10,
      from: `${Math.round(large.bytes / 1e6)} MB and ${Math.round(small.bytes / 1e6)} MB`,
    },
  ];
}
