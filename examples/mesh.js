// A mesh of your own: the Voronoi cells of a Fibonacci spiral. It is written to spiral.nc, and given a first trial.
//
//     node mesh.js
import { createMesh, delaunay, dual, fromLonLat, locator, neighboursOf, solve, writeMesh } from "orbmesh";

const COUNT = 1000;
const GOLDEN_ANGLE = 180 * (3 - Math.sqrt(5));

const vertices = Array.from({ length: COUNT }, (_, k) =>
  fromLonLat(k * GOLDEN_ANGLE, (Math.asin(1 - (2 * k + 1) / COUNT) * 180) / Math.PI),
);
const cells = dual(delaunay(createMesh({ vertices })));
await writeMesh("spiral.nc", cells);

const { face } = locator(cells)(fromLonLat(10.7, 59.9));
const neighbours = neighboursOf(cells).subarray(cells.faceOffsets[face], cells.faceOffsets[face + 1]);
console.log(`Oslo is in cell ${face}, whose neighbours are ${neighbours.join(", ")}`);

const { scheme, errors } = await solve(cells, { case: "williamson2", days: 1 });
console.log(`After a day of case 2, the error of ${scheme} is ${errors.h.l2.toExponential(2)}`);
