import { writeFileSync } from "node:fs";

/** Good arguments for the library's functions, with every option that the first release had in some call. */
export async function goodCalls(library, path) {
  const { icosahedral, latlon, solve, readRun, withNodes, writeMesh } = library;
  const on = (mesh) => ({ name: "f", location: "vertex", values: mesh.vertices.filter((_, k) => k % 3 === 2) });
  const [triangles, rings] = [icosahedral(2), latlon(16, 8, { latitudes: "gaussian" })];
  const mesh = { ...triangles, fields: [on(triangles)] };
  const square = [
    [
      [
        [0, 0],
        [40, 0],
        [40, 40],
        [0, 40],
        [0, 0],
      ],
    ],
  ];
  const note = () => {};
  const reading = { coordinates: "degrees", note };
  writeFileSync(path("square.geojson"), JSON.stringify({ type: "MultiPolygon", coordinates: square }));
  await writeMesh(path("mesh.nc"), mesh);
  const gauged = { case: "williamson2", until: 1200, dt: 600, every: 600, gauges: [[10, 20]], gaugeEvery: 600 };
  await solve(rings, { ...gauged, output: path("run.nc") });
  const spacing = { spacing: 4e6, gradient: 0.3, note };
  return [
    ["icosahedral", 2, { cells: "quad", subdivision: "bisection" }],
    ["platonic", "octahedron", 2],
    ["cubedSphere", 2, { projection: "equidistant" }],
    ["latlon", 8, 4, { latitudes: "offset" }],
    ["reduced", { rule: "thin", nlat: 5, nlon: 8, latitudes: "poles" }],
    ["reduced", { sizes: [4, 8, 8, 4] }],
    ["healpix", 2, { ordering: "nested" }],
    ["box", 2, 3, { extent: [0, 2, 0, 3], cells: "quad" }],
    [
      "graded",
      {
        ...spacing,
        refine: [{ centre: [0, 10], radius: 1e6, spacing: 3e6 }],
        bands: [{ south: 70, north: 80, spacing: 3e6 }],
      },
    ],
    ["graded", { elements: 60, adapt: { mesh, field: "f" } }],
    ["ocean", { ...spacing, land: square, coastSpacing: 3e6 }],
    ["basin", square, { spacing: 20 }],
    ["delaunay", mesh.vertices, { note }],
    ["withNodes", mesh, { order: 2, family: "fekete", note }],
    ["stretch", mesh, { factor: 1.5, focus: [10, 20], note }],
    ["rotate", mesh, { lon: 10, lat: 20, roll: 30 }],
    ["dual", mesh, { note }],
    ["triangulate", rings, { note }],
    ["relax", mesh, { method: "spring", steps: 2, note }],
    ["reorder", mesh],
    ["cut", mesh, { centre: [0, 0], radius: 2e6 }, { rim: 0, note }],
    ["meshReport", mesh],
    ["faceAreas", mesh],
    ["interpolant", mesh, on(mesh)],
    [
      "remap",
      { mesh, field: on(mesh) },
      rings,
      { method: "conservative", at: "face", normalisation: "destarea", fill: true },
    ],
    ["remap", { mesh, field: on(mesh) }, rings, { as: "a", scale: 2, units: "m", variance: true, smoothCells: 3 }],
    [
      "landFraction",
      [
        [
          [
            [0, 0],
            [9, 0],
            [0, 9],
          ],
        ],
      ],
      mesh,
      { method: "majority", at: "face", as: "a" },
    ],
    ["normalWind", { mesh, field: on(mesh) }, { mesh, field: on(mesh) }, mesh, { as: "u", fill: true }],
    ["triangleNodes", 3, "fekete"],
    ["triangleCubature", 3],
    ["fromLonLat", 10, 20],
    ["toLonLat", [0, 1, 0]],
    ["makeGrid", "cubed-sphere", { n: 2, order: 2, rotate: [10, 20], reorder: true }, { note }],
    ["partition", mesh, 2, { method: "curve", at: "face", halo: 2 }],
    ["smooth", rings, on(rings), { wavelength: 5e6, order: 2, fill: true }],
    ["smooth", rings, on(rings), { gamma: 1e-3 }],
    ["solvePoisson", rings, on(rings), { note }],
    ["solveHelmholtz", rings, on(rings), { epsilon: 2 }],
    ["readMesh", path("mesh.nc"), { note }],
    ["writeMesh", path("out.nc"), mesh, { format: "ugrid", compress: false, note }],
    ["readRun", path("run.nc")],
    ["openField", path("run.nc"), "h", { time: 600 }],
    ["writeWeights", "ne1", "90deg", path("map.nc"), { method: "linear", weightsFormat: "esmf" }],
    [
      "regrid",
      path("run.nc"),
      path("regridded.nc"),
      { onto: "90deg", field: ["u"], vector: [["u", "v"]], select: { time: "last" } },
    ],
    ["readPolygons", path("square.geojson"), reading],
    ["readOutline", path("square.geojson"), { note }],
    [
      "solve",
      withNodes(icosahedral(1), { order: 2 }),
      {
        case: "williamson2",
        scheme: "dg",
        days: 0.01,
        dt: 432,
        alpha: 0.5,
        viscosity: 1,
        set: { filter: 0 },
        threads: 1,
        progress: note,
      },
    ],
    ["resume", path("run.nc"), { until: 1200, threads: 1, signal: new AbortController().signal }],
    ["readGauges", path("run.nc")],
    [
      "plot",
      path("a.svg"),
      mesh,
      { field: "f", centre: [10, 20], hide: ["coastlines"], width: 200, name: "a", title: "A" },
    ],
    ["writeView", path("a.html"), { title: "A run", source: await readRun(path("run.nc")) }, { note }],
  ];
}
