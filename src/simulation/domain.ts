/** Whether a mesh suits a problem, and what a case may know of it. */
import { InputError } from "../base/errors.js";
import type { Domain, Problem } from "../cases/case.js";
import { OBSERVED } from "../cases/observed.js";
import { regionOf } from "../grids/stereographic.js";
import { describePlace, faceAreas } from "../mesh/geometry.js";
import { locator } from "../mesh/locate.js";
import { faceCount, type Mesh } from "../mesh/mesh.js";
import { type FaultKind, findFaults } from "../mesh/quality/faults.js";
import { boundaryEdges, edgesOf } from "../mesh/topology.js";
import { sum } from "../numerics/sum.js";
import { pointAt, type Vec3 } from "../sphere/vector.js";

export function domainOf(mesh: Mesh): Domain {
  if (faceCount(mesh) === 0) {
    throw new InputError(
      "the mesh has points but no faces. Join them: orbmesh grid delaunay --points FILE --order 4 -o out.nc",
    );
  }
  const { surface, vertices } = mesh;
  const extent = [vertices[0], vertices[0], vertices[1], vertices[1]];
  for (let at = 0; at < vertices.length; at += 3) {
    for (let k = 0; k < 4; k++) extent[k] = (k % 2 ? Math.max : Math.min)(extent[k], vertices[at + (k >> 1)]);
  }
  const box = (extent[1] - extent[0]) * (extent[3] - extent[2]);
  const rectangular = surface === "plane" && Math.abs(sum(faceAreas(mesh)) - box) < 1e-9 * box;
  const boundaries = [...new Set(mesh.boundaries.filter(({ edges }) => edges.length > 0).map(({ name }) => name))];
  const contains = (point: Vec3): boolean => locator(mesh)(point) !== undefined;
  return { surface, extent, rectangular, boundaries, order: mesh.nodes?.order, contains };
}

/** Whether the mesh ends at coasts, and not at the edge of a regional scheme's grid. */
export function hasCoast(mesh: Mesh): boolean {
  return !mesh.rings && !regionOf(mesh) && boundaryEdges(edgesOf(mesh)).length > 0;
}

/** A `regional` scheme gives the edge of the mesh its values, and judges the mesh itself. */
export function checkDomain(mesh: Mesh, problem: Problem, name: string, remedy: string, regional = false): void {
  if (mesh.surface !== problem.surface) {
    throw new InputError(
      `${name} is a case on the ${problem.surface}, and the mesh is on the ${mesh.surface}. ${remedy}`,
    );
  }
  if (mesh.rings || regional) return;
  if (problem.global) checkGlobal(mesh, name);
  else checkWalls(mesh);
}

function checkGlobal(mesh: Mesh, name: string): void {
  const edges = edgesOf(mesh);
  const open = boundaryEdges(edges);
  const cover = sum(faceAreas(mesh)) / (4 * Math.PI);
  if (open.length === 0 && Math.abs(cover - 1) < 1e-6) return;
  const place = (): string => describePlace("sphere", pointAt(mesh.vertices, edges.vertices[2 * open[0]]));
  const cause =
    open.length > 0
      ? `has ${open.length} edges with no neighbour, the first at ${place()}`
      : `covers it ${cover.toPrecision(4)} times`;
  const sea = name === OBSERVED ? ", or give a sea its depths with --depth" : "";
  const remedy = regionOf(mesh) ? ", or --scheme sl-split on this one" : `${sea}; orbmesh info lists faults`;
  throw new InputError(`${name} needs the whole sphere, and the mesh ${cause}. Use a global mesh${remedy}`);
}

const SEAMS: readonly FaultKind[] = ["non-conforming", "duplicate", "overlap"];

/** Every edge with no neighbour becomes a wall, so none may lie within the water. */
function checkWalls(mesh: Mesh): void {
  if (boundaryEdges(edgesOf(mesh)).length === 0) return;
  const seam = findFaults(mesh).find(({ kind }) => SEAMS.includes(kind));
  if (!seam) return;
  throw new InputError(
    `the mesh is not conforming, and its seams would act as walls: ${seam.message}. Repair it; orbmesh info lists faults`,
  );
}
