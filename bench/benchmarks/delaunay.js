// Delaunay triangles of random points, beside CGAL. Run as a program, this file times one library call.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { writeMesh } from "../../dist/formats/write.js";
import { createMesh } from "../../dist/mesh/mesh.js";
import { delaunay } from "../../dist/pipeline/delaunay.js";
import { scattered } from "../../test/support/points.js";
import { fastest, leastInTurns, measure, measureOrbmesh, peer } from "../measure.js";

const self = fileURLToPath(import.meta.url);
const both = (ours, theirs) => `${ours.seconds.toFixed(2)} s against ${theirs.seconds.toFixed(2)} s`;

/** Each call is the first of its process, so the time includes compiling. */
function libraryCall(file) {
  const run = measure(process.execPath, self, file);
  return { ...run, seconds: Number(run.stdout) };
}

export async function benchmark(path) {
  const vertices = scattered(1e6, 1);
  writeFileSync(path("million.f64"), vertices);
  writeFileSync(path("ten-million.f64"), scattered(1e7, 2));
  await writeMesh(
    path("points.nc"),
    createMesh({ vertices, faceOffsets: new Int32Array(1), faceVertices: new Int32Array(0) }),
  );
  measure("g++", "-O2", "-DNDEBUG", "-std=c++17", peer("cgal_sphere.cpp"), "-o", path("cgal"), "-lgmp", "-lmpfr");

  const round = (k) => [
    measure(path("cgal"), path("million.f64")),
    libraryCall(path("million.f64")),
    measureOrbmesh("grid", "delaunay", "--points", path("points.nc"), "-o", path(`delaunay${k}.nc`)),
  ];
  const [cgal, library, command] = leastInTurns(5, round, ({ seconds }) => seconds);
  // CGAL prints processor time. Its share of the wall time leaves out reading the points and freeing them.
  const insertion = { seconds: (cgal.seconds * Number(/cpu ([\d.]+)/.exec(cgal.stdout)[1])) / cgal.cpu };
  const large = fastest(3, () => libraryCall(path("ten-million.f64")));
  return [
    {
      figure: "Delaunay of 1e6 points, library: time / CGAL's",
      value: library.seconds / insertion.seconds,
      atMost: 1,
      from: both(library, insertion),
    },
    {
      figure: "Delaunay of 1e6 points, command: time / CGAL's",
      value: command.seconds / cgal.seconds,
      atMost: 1.5,
      from: both(command, cgal),
    },
    {
      figure: "Delaunay, time at 1e7 / 1e6 points",
      value: large.seconds / library.seconds,
      atMost: 11.7,
      from: both(large, library),
    },
    {
      figure: "Delaunay, memory at 1e7 / 1e6 points",
      value: large.bytes / library.bytes,
      atMost: 10,
      from: `${Math.round(large.bytes / 1e6)} MB against ${Math.round(library.bytes / 1e6)} MB`,
    },
  ];
}

if (process.argv[1] === self) {
  const points = new Float64Array(readFileSync(process.argv[2]).buffer);
  const start = performance.now();
  delaunay(points);
  console.log((performance.now() - start) / 1000);
}
