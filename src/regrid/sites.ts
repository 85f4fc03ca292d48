/** Where the values of a field are, whether it is on a mesh or on a raster. */

import { BoxTree, boxesOf, type PointLists } from "../mesh/box-tree.js";
import { delaunay } from "../mesh/delaunay/delaunay.js";
import { countAt, pointsAt, type StencilAt, stencilsOf } from "../mesh/evaluate.js";
import { faceCentres } from "../mesh/geometry.js";
import { locator } from "../mesh/locate.js";
import {
  createMesh,
  evenOffsets,
  faceCount,
  type Location,
  type Mesh,
  type Nodes,
  type Surface,
  vertexCount,
} from "../mesh/mesh.js";
import { bilinearStencils, nearestStencils, type Raster } from "../mesh/raster.js";
import { edgesOf, fansOf } from "../mesh/topology.js";
import { fromLonLat, type Vec3 } from "../sphere/vector.js";
import { type Cells, cellsOf, latticeCells, rasterCells } from "./cells.js";
import type { LonLatLattice } from "./lattice-cutter.js";

/** The vertices, faces or nodes of a mesh. */
export interface MeshSites {
  readonly mesh: Mesh;
  readonly location: Location;
  /** The faces, if their sides are meridians and parallels. */
  readonly boxes?: LonLatLattice;
}

export type Sites = MeshSites | Raster;

export function surfaceOf(sites: Sites): Surface {
  return "mesh" in sites ? sites.mesh.surface : "sphere";
}

export function siteCount(sites: Sites): number {
  return "mesh" in sites ? countAt(sites.mesh, sites.location) : sites.values.length;
}

/** The high-order nodes, if they are the sites. */
export function nodesOf(sites: Sites): Nodes | undefined {
  return "mesh" in sites && sites.location === "node" ? sites.mesh.nodes : undefined;
}

/** A set of points has no cells. */
export function hasCells(sites: Sites): boolean {
  return !("mesh" in sites) || faceCount(sites.mesh) > 0;
}

export function cellsRound(sites: Sites): Cells {
  if ("boxes" in sites && sites.boxes) return latticeCells([sites.boxes], siteCount(sites));
  return "mesh" in sites ? cellsOf(sites.mesh, sites.location) : rasterCells(sites);
}

/** The xyz of each value. A raster's repeated column has none, and gets NaN. */
export function pointsOf(sites: Sites): Float64Array {
  if ("mesh" in sites) return pointsAt(sites.mesh, sites.location);
  const { longitudes: x, latitudes: y, values } = sites;
  const points = new Float64Array(3 * values.length).fill(Number.NaN);
  for (let j = 0; j < y.points.length; j++) {
    for (let i = 0; i < x.points.length; i++)
      points.set(fromLonLat(x.points[i], y.points[j]), 3 * (x.offsets[i] + y.offsets[j]));
  }
  return points;
}

/** Linear interpolation between the sites, or for nodes, their polynomial. */
export function linearStencils(sites: Sites): StencilAt {
  if (!("mesh" in sites)) return bilinearStencils(sites);
  const { mesh, location } = sites;
  if (faceCount(mesh) === 0) return scatteredStencils(mesh);
  const own = stencilsOf(mesh, location);
  if (location !== "face") return own;
  const between = stencilsOf(createMesh(betweenCentres(mesh)), "vertex");
  return (point) => between(point) ?? own(point);
}

/** Linear on the Delaunay triangles of a set of points, which may repeat some. */
function scatteredStencils(points: Mesh): StencilAt {
  const values = new Float64Array(vertexCount(points)).map((_, index) => index);
  const triangles = delaunay({ ...points, fields: [{ name: "index", location: "vertex", values }] });
  const stencilAt = stencilsOf(triangles, "vertex");
  return (point) => {
    const stencil = stencilAt(point);
    return (
      stencil && { ...stencil, indices: Array.from(stencil.indices, (vertex) => triangles.fields[0].values[vertex]) }
    );
  };
}

/** The polygon of face centres round each inner vertex. Unlike a dual's, these stop short of the boundary. */
function betweenCentres(mesh: Mesh): PointLists {
  const edges = edgesOf(mesh);
  const { offsets, sides, faces } = fansOf(mesh, edges);
  const faceOffsets = [0];
  const corners = new Int32Array(sides.length);
  for (let fan = 0, filled = 0; fan + 1 < offsets.length; fan++) {
    const isOpen = edges.faces[2 * edges.ofSide[sides[offsets[fan]]] + 1] < 0;
    if (isOpen || offsets[fan + 1] - offsets[fan] < 3) continue;
    for (let k = offsets[fan]; k < offsets[fan + 1]; k++) corners[filled++] = faces[sides[k]];
    faceOffsets.push(filled);
  }
  const faceVertices = corners.subarray(0, faceOffsets[faceOffsets.length - 1]);
  return {
    surface: mesh.surface,
    vertices: faceCentres(mesh),
    faceOffsets: Int32Array.from(faceOffsets),
    faceVertices,
  };
}

/** The nearest site to each point that the cells cover. A set of points reaches everywhere. */
export function nearestSiteStencils(sites: Sites): StencilAt {
  if (!("mesh" in sites)) return nearestStencils(sites);
  const nearest = nearestFinder(sites, () => true);
  const locate = hasCells(sites) ? locator(sites.mesh) : () => true;
  return (point) => (locate(point) ? { indices: [nearest(point)], weights: [1] } : undefined);
}

/** A function that gives the nearest of the sites that `include` takes. It must take one at least. */
export function nearestFinder(sites: Sites, include: (site: number) => boolean): (point: Vec3) => number {
  const [surface, vertices] = [surfaceOf(sites), pointsOf(sites)];
  const kept = new Int32Array(vertices.length / 3)
    .map((_, site) => site)
    .filter((site) => include(site) && !Number.isNaN(vertices[3 * site]));
  const tree = new BoxTree(
    surface,
    boxesOf({ surface, vertices, faceOffsets: evenOffsets(kept.length, 1), faceVertices: kept }),
  );
  return (point) => kept[tree.nearest(point)];
}
