/** The part of the library that needs nothing from Node, and so runs in a browser too. */

import {
  callback,
  doubles,
  isList,
  kind,
  listOf,
  maybe,
  metres,
  number,
  numeric,
  options,
  pick,
  record,
  sharing,
  string,
  unlisted,
} from "./base/arguments.js";
import { checked } from "./base/checked.js";
import { choice } from "./base/options.js";
import { triangleCubature as bareTriangleCubature } from "./element/cubature.js";
import { referenceElement as bareReferenceElement } from "./element/reference-element.js";
import { triangleNodes as bareTriangleNodes } from "./element/triangle-nodes.js";
import { box as bareBox, boxFamily } from "./grids/box.js";
import { cubedSphere as bareCubedSphere, cubedSphereFamily } from "./grids/cubed-sphere.js";
import { basin as bareBasin, graded as bareGraded, ocean as bareOcean } from "./grids/graded.js";
import { healpix as bareHealpix, healpixFamily } from "./grids/healpix.js";
import { icosahedral as bareIcosahedral, icosahedralFamily } from "./grids/icosahedral.js";
import { latlon as bareLatlon, latlonFamily } from "./grids/latlon.js";
import { platonic as barePlatonic } from "./grids/platonic.js";
import { reduced as bareReduced, reducedFamily } from "./grids/reduced.js";
import {
  field,
  fieldSource,
  geometry,
  location,
  mesh,
  meshOrGeometry,
  point,
  points,
  raster,
} from "./mesh/arguments.js";
import { buildMesh, type MeshParts } from "./mesh/build.js";
import { cut as bareCut } from "./mesh/cut/cut.js";
import { delaunay as bareDelaunay } from "./mesh/delaunay/delaunay.js";
import { dual as bareDual } from "./mesh/dual.js";
import { interpolant as bareInterpolant, pointsAt as barePointsAt } from "./mesh/evaluate.js";
import { faceAreas as bareFaceAreas } from "./mesh/geometry.js";
import { locator as bareLocator } from "./mesh/locate.js";
import { meshOptions } from "./mesh/mesh-options.js";
import { withNodes as bareWithNodes } from "./mesh/nodes.js";
import { meshReport as bareMeshReport } from "./mesh/quality/report.js";
import type { Region } from "./mesh/region/region.js";
import { relax as bareRelax } from "./mesh/relax/relax.js";
import { reorder as bareReorder } from "./mesh/reorder.js";
import { rotate as bareRotate, stretch as bareStretch } from "./mesh/stretch.js";
import { edgesOf as bareEdgesOf, neighboursOf as bareNeighboursOf } from "./mesh/topology.js";
import { triangulate as bareTriangulate } from "./mesh/triangulate.js";
import { improve as bareImprove } from "./mesher/remesh/improve.js";
import { refine as bareRefine } from "./mesher/remesh/refine.js";
import type { Band, Refinement, SpacingOptions } from "./mesher/request.js";
import { remapOptions } from "./regrid/choices.js";
import { staticOptions } from "./regrid/static/choices.js";
import { landFraction as bareLandFraction } from "./regrid/static/land-fraction.js";
import { normalWind as bareNormalWind } from "./regrid/static/normal-wind.js";
import { remap as bareRemap } from "./regrid/static/static-field.js";
import type { Lines, Polygons } from "./sphere/polygons.js";
import { fromLonLat as bareFromLonLat, toLonLat as bareToLonLat } from "./sphere/vector.js";

export type { Noting } from "./base/errors.js";
export { InputError, RunError } from "./base/errors.js";
export type { Reference as ReferenceElement } from "./element/reference.js";
export type { NodeFamily } from "./element/triangle-nodes.js";
export type { BoxOptions } from "./grids/box.js";
export type { CubedSphereOptions } from "./grids/cubed-sphere.js";
export type { OceanOptions } from "./grids/graded.js";
export type { HealpixOptions } from "./grids/healpix.js";
export type { IcosahedralOptions } from "./grids/icosahedral.js";
export type { LatLonOptions } from "./grids/latlon.js";
export type { ReducedOptions } from "./grids/reduced.js";
export type { MeshParts } from "./mesh/build.js";
export type { Locator, Place } from "./mesh/locate.js";
export type { Boundary, Field, Location, Mesh, Nodes, Rings, Surface } from "./mesh/mesh.js";
export type { NodeOptions } from "./mesh/nodes.js";
export type { Raster } from "./mesh/raster.js";
export type { RelaxOptions } from "./mesh/relax/relax.js";
export type { RotateOptions, StretchOptions } from "./mesh/stretch.js";
export type { Edges } from "./mesh/topology.js";
export type { Band, Refinement, SpacingOptions } from "./mesher/request.js";
export type { RemapSource } from "./regrid/remap.js";
export type { Polygons } from "./sphere/polygons.js";
export type { Vec3 } from "./sphere/vector.js";
export type RemapOptions = NonNullable<Parameters<typeof bareRemap>[2]>;
export type { MeshReport } from "./mesh/quality/report.js";
export type { Region } from "./mesh/region/region.js";
export type { Run } from "./mesh/run.js";

const polygons = kind<Polygons>("outline", "a list of polygons, such as readPolygons gives", Array.isArray);
const list = kind("list", "a list", isList);
const pair = listOf("pair", numeric("coordinate"), 2);
const [west, east, south, north] = ["west", "east", "south", "north"].map((name) => numeric(name));
const region = { centre: pair, radius: metres, west, east, south, north, polygons };
const refinement = record<Refinement>({ ...region, spacing: metres }, ["spacing"]);
const band = record<Band>({ south, north, spacing: metres }, ["south", "north", "spacing"]);
const spacingOptions = {
  spacing: kind("spacing", "a number of metres, or a function", (value) => /number|function/.test(typeof value)),
  refine: listOf("refine", refinement),
  bands: listOf("bands", band),
  raster,
  adapt: record<SpacingOptions["adapt"]>({ mesh, field: string("field") }, ["mesh", "field"]),
  elements: number("elements"),
  gradient: numeric("gradient"),
};
const lines = kind<Lines>("lines", "a list of lines, as in a GeoJSON MultiLineString", Array.isArray);
const seaOptions = {
  land: polygons,
  water: polygons,
  within: options<Region>(region),
  coastSpacing: metres,
  bathymetry: raster,
  minDepth: metres,
  perWavelength: numeric("perWavelength"),
  perSlope: numeric("perSlope"),
  minStep: number("minStep", "a number of seconds"),
  keep: kind(
    "keep",
    '"largest" or [lon, lat]',
    (value) => value === "largest" || (Array.isArray(value) && value.length === 2),
  ),
  passages: lines,
  blockages: lines,
  earthStraits: kind("earthStraits", "true or false", (value) => typeof value === "boolean"),
};
const spacingNames = { aliases: { band: "bands", spacingFile: "raster" } };
const sizing = sharing(options<SpacingOptions>(spacingOptions, spacingNames), "ocean", [
  "land",
  "water",
  "coastSpacing",
]);
/** The `nodes` of another mesh have an order, and so serve as options. */
const nodeParts = {
  line: unlisted,
  triangle: unlisted,
  positions: unlisted,
  faceNodes: unlisted,
  faceOffsets: unlisted,
};

export const createMesh = checked("createMesh", buildMesh, [
  {
    ...options<MeshParts>(
      { vertices: list, faces: list, surface: string("surface"), centres: list, fields: list, boundaries: list },
      { required: ["vertices"] },
    ),
    name: "parts",
  },
]);
export const icosahedral = checked("icosahedral", bareIcosahedral, [
  number("n"),
  options(pick(icosahedralFamily.options, "cells", "subdivision")),
]);
export const platonic = checked("platonic", barePlatonic, [string("solid"), maybe(number("n"))]);
export const cubedSphere = checked("cubedSphere", bareCubedSphere, [
  number("n"),
  options({ ...pick(cubedSphereFamily.options, "projection", "smoothing"), refine: spacingOptions.refine }),
]);
export const latlon = checked("latlon", bareLatlon, [
  number("nlon"),
  number("nlat"),
  options(pick(latlonFamily.options, "latitudes")),
]);
export const reduced = checked("reduced", bareReduced, [
  options({ ...pick(reducedFamily.options, "rule", "nlat", "nlon", "latitudes"), sizes: doubles("sizes") }),
]);
export const healpix = checked("healpix", bareHealpix, [
  number("nside"),
  options(pick(healpixFamily.options, "ordering")),
]);
export const box = checked("box", bareBox, [
  number("nx"),
  maybe(number("ny")),
  options(pick(boxFamily.options, "extent", "cells")),
]);
export const graded = checked("graded", bareGraded, [sizing]);
export const ocean = checked("ocean", bareOcean, [options({ ...spacingOptions, ...seaOptions }, spacingNames)]);
export const basin = checked("basin", bareBasin, [polygons, sizing]);
export const delaunay = checked("delaunay", bareDelaunay, [points, options({ secondThread: unlisted })]);

export const withNodes = checked("withNodes", bareWithNodes, [
  meshOrGeometry,
  options(
    { order: number("order"), family: meshOptions.nodes, ...nodeParts },
    { required: ["order"], aliases: { nodes: "family" } },
  ),
]);
export const stretch = checked("stretch", bareStretch, [
  geometry,
  options({ factor: numeric("factor"), focus: pair }, { required: ["factor"], aliases: { stretch: "factor" } }),
]);
export const rotate = checked("rotate", bareRotate, [
  geometry,
  options({ lon: number("lon"), lat: number("lat"), roll: number("roll") }),
]);
export const dual = checked("dual", bareDual, [mesh, options({})]);
export const triangulate = checked("triangulate", bareTriangulate, [mesh, options({})]);
export const relax = checked("relax", bareRelax, [
  meshOrGeometry,
  options(
    { method: meshOptions.relax, steps: meshOptions.relaxSteps },
    { aliases: { relax: "method", relaxSteps: "steps" } },
  ),
]);
export const refine = checked("refine", bareRefine, [
  mesh,
  options({ regions: listOf("regions", refinement) }, { required: ["regions"], aliases: { refine: "regions" } }),
]);
export const improve = checked("improve", bareImprove, [mesh, options({ minAngle: number("minAngle") })]);
export const cut = checked("cut", bareCut, [
  mesh,
  { ...options<Region>(region), name: "region" },
  options({ rim: meshOptions.rim }),
]);
export const reorder = checked("reorder", bareReorder, [mesh]);

export const meshReport = checked("meshReport", bareMeshReport, [mesh]);
export const faceAreas = checked("faceAreas", bareFaceAreas, [geometry]);
export const pointsAt = checked("pointsAt", barePointsAt, [geometry, location]);
export const edgesOf = checked("edgesOf", bareEdgesOf, [geometry]);
export const neighboursOf = checked("neighboursOf", bareNeighboursOf, [geometry]);
export const locator = checked("locator", bareLocator, [geometry], (locate) => checked("the locator", locate, [point]));
export const interpolant = checked("interpolant", bareInterpolant, [geometry, field, maybe(callback("locate"))], (at) =>
  checked("the interpolant", at, [point]),
);
const limits = listOf("limits", number("limit"), 2);
const remapKeys = { ...remapOptions, ...staticOptions, clip: limits, clipSource: limits };
export const remap = checked("remap", bareRemap, [fieldSource, mesh, options(remapKeys)]);
export const landFraction = checked("landFraction", bareLandFraction, [
  { ...polygons, name: "polygons" },
  mesh,
  options({
    ...pick(remapKeys, "at", "as", "scale", "units", "clip", "smoothCells"),
    method: choice("the share, or the mask", ["conservative", "majority"]),
  }),
]);
export const normalWind = checked("normalWind", bareNormalWind, [
  { ...fieldSource, name: "eastward" },
  { ...fieldSource, name: "northward" },
  mesh,
  options(pick(remapKeys, "as", "scale", "units", "fill")),
]);

export const referenceElement = checked("referenceElement", bareReferenceElement, [
  string("shape"),
  number("order"),
  maybe(string("family")),
]);
export const triangleNodes = checked("triangleNodes", bareTriangleNodes, [number("order"), maybe(string("family"))]);
export const triangleCubature = checked("triangleCubature", bareTriangleCubature, [number("degree")]);
export const fromLonLat = checked("fromLonLat", bareFromLonLat, [numeric("lon"), numeric("lat")]);
export const toLonLat = checked("toLonLat", bareToLonLat, [point]);
