/** The part of a wind that crosses each edge, as a C grid holds it. */
import { InputError } from "../../base/errors.js";
import { edgeGeometry } from "../../mesh/c-grid/geometry.js";
import { edgeMidpoints } from "../../mesh/edge-fields.js";
import { applyStencil } from "../../mesh/evaluate.js";
import { type Field, faceCount, type Mesh, withField } from "../../mesh/mesh.js";
import { windInterpolant } from "../../mesh/raster.js";
import { edgesOf } from "../../mesh/topology.js";
import { cross, dot, eastNorth, normalise, pointAt, subtract, type Vec3 } from "../../sphere/vector.js";
import { type RemapSource, sideOf } from "../remap.js";
import { linearStencils, nearestFinder, pointsOf, surfaceOf } from "../sites.js";
import { type Finishing, finished } from "./static-field.js";

export interface NormalOptions extends Omit<Finishing, "smoothCells" | "clip"> {
  /** Gives each edge that the wind does not reach the nearest wind. */
  fill?: boolean;
}

/** `mesh` with the field `normalVelocity` on its edges, positive out of each edge's first face. */
export function normalWind(
  eastward: RemapSource,
  northward: RemapSource,
  mesh: Mesh,
  options: NormalOptions = {},
): Mesh {
  const [u, v] = [eastward, northward].map((source) => ("mesh" in source ? source.field : source));
  if (faceCount(mesh) === 0)
    throw new InputError("a set of points has no edges for the wind to cross. Add them with --triangulate");
  if (u.units && v.units && u.units !== v.units)
    throw new InputError(`"${u.name}" is in ${u.units} and "${v.name}" in ${v.units}. Bring them to one unit`);
  const windAt = windOf(eastward, northward, mesh, options);
  const edges = edgesOf(mesh);
  const points = mesh.centres ? edgeGeometry(mesh, mesh.centres, edges).points : edgeMidpoints(mesh);
  const values = new Float64Array(edges.count).map((_, edge) => {
    const [from, to] = [0, 1].map((end) => pointAt(mesh.vertices, edges.vertices[2 * edge + end]));
    const normal = normalise(cross(subtract(to, from), mesh.surface === "sphere" ? from : [0, 0, 1]));
    return dot(windAt(pointAt(points, edge)), normal);
  });
  const missing = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (missing > 0)
    options.note?.(`the wind does not reach ${missing} of ${edges.count} edges: --fill gives them the nearest value`);
  const field: Field = {
    name: "normalVelocity",
    location: "edge",
    values,
    units: u.units,
    longName: "velocity normal to the edge",
    oriented: true,
  };
  return withField(mesh, finished(mesh, field, options));
}

/** The wind is interpolated as a vector in space, which unlike its two parts is smooth at the poles. */
function windOf(
  eastward: RemapSource,
  northward: RemapSource,
  mesh: Mesh,
  { fill }: NormalOptions,
): (point: Vec3) => Vec3 {
  const [u, v] = [eastward, northward].map(sideOf);
  const surface = surfaceOf(u.sites);
  if (surface !== mesh.surface)
    throw new InputError(`the wind is on a ${surface} and the mesh is on a ${mesh.surface}. Bring both to one surface`);
  const [points, others] = [pointsOf(u.sites), pointsOf(v.sites)];
  if (points.length !== others.length || points.some((x, k) => !Object.is(x, others[k])))
    throw new InputError("the two parts of the wind are at different points. Put them on one grid");
  const isKnown = (site: number): boolean => !Number.isNaN(u.values[site] + v.values[site]);
  if (!u.values.some((_, site) => isKnown(site)))
    throw new InputError("every value of the wind is missing. Choose other fields or another level");
  const vectorAt = (site: number): Vec3 => {
    if (surface === "plane") return [u.values[site], v.values[site], 0];
    const [east, north] = eastNorth(pointAt(points, site));
    return east.map((x, k) => x * u.values[site] + north[k] * v.values[site]) as Vec3;
  };
  const linear = (): ((point: Vec3) => Vec3) => {
    if (!("mesh" in eastward || "mesh" in northward)) return windInterpolant(eastward, northward);
    const parts = [0, 1, 2].map((k) => u.values.map((_, site) => vectorAt(site)[k]));
    const stencilAt = linearStencils(u.sites);
    return (point) => {
      const stencil = stencilAt(point);
      return parts.map((part) => applyStencil(stencil, part)) as Vec3;
    };
  };
  const windAt = linear();
  if (!fill) return windAt;
  const nearest = nearestFinder(u.sites, isKnown);
  return (point) => {
    const wind = windAt(point);
    return wind.some(Number.isNaN) ? vectorAt(nearest(point)) : wind;
  };
}
