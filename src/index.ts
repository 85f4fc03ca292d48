export * from "./core.js";
export { plot } from "./figures/plot.js";
export { readRaster } from "./formats/gridded.js";
export { earthLand, readOutline, readPolygons } from "./formats/polygons.js";
export { readMesh } from "./formats/read.js";
export { copyRun } from "./formats/run-copy.js";
export { readRun } from "./formats/run-file.js";
export { writeMesh } from "./formats/write.js";
// This one takes the place of the core's, and uses a second thread on large sets.
export { delaunay } from "./pipeline/delaunay.js";
export { smooth } from "./pipeline/elliptic/smooth.js";
export { solveHelmholtz, solvePoisson } from "./pipeline/elliptic/solve.js";
export { makeGrid } from "./pipeline/make-grid.js";
export { openField } from "./pipeline/open-field.js";
export { partition } from "./pipeline/partition-mesh.js";
export { readGauges } from "./simulation/gauges.js";
export { resume, type Solution, type SolveOptions, solve } from "./simulation/solve.js";
export { writeView } from "./viewer/html.js";
