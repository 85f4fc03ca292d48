/** The stages of meshing, in order. */

import type { Note } from "../base/errors.js";
import { depthField } from "../mesh/depth.js";
import { type Mesh, vertexCount, withField } from "../mesh/mesh.js";
import type { Raster } from "../mesh/raster.js";
import { unitOf } from "../mesh/region/places.js";
import { spacingField } from "../mesh/size-field.js";
import type { Lines } from "../sphere/polygons.js";
import { normalise, pointAt, type Vec3 } from "../sphere/vector.js";
import { Bathymetry } from "./bathymetry.js";
import { centroidalMesh } from "./centroidal.js";
import { shoreAtSpacing } from "./coarsen.js";
import type { Corridor } from "./corridors.js";
import { holdCourant } from "./courant.js";
import { type DepthSizing, depthSizes, stepFloor } from "./depth-sizes.js";
import { estimateTriangles, GLOBE, type MeshingDomain, type Spacing } from "./domain.js";
import { removeEars } from "./ears.js";
import { fillWater } from "./front.js";
import { GradationLimiter } from "./gradation.js";
import { improve, repairPoor } from "./improve.js";
import { type Keep, keepBody } from "./keep.js";
import { refineThin } from "./refine.js";
import { checkRequest, DEFAULT_GRADIENT, type SpacingOptions } from "./request.js";
import { estimateLength, SAMPLES_PER_SPACING } from "./samples.js";
import { between, UNIT_AREA } from "./shapes.js";
import { checkTriangles } from "./size-function.js";
import { meshToSpacing } from "./sizing.js";
import { waterMesh, wholeSphere } from "./start.js";
import { earthCorridors } from "./straits.js";
import { countBodies, nameShores } from "./tags.js";
import type { ConstrainedDelaunay } from "./triangulation.js";
import { type ShoreSpacings, type Shores, sampleWaters, watersOf } from "./waters.js";

const [BYTES_PER_SAMPLE, OPTIMISER_BYTES_PER_TRIANGLE] = [350, 40];
/** In spacings: wide enough for a line to stay in its corridor while the shore is simplified. */
const CORRIDOR_HALF_WIDTH = 0.5;
const WHOLE_SPHERE: MeshingDomain = { bounds: GLOBE, isWater: () => true };

/** What a sea may ask for beyond its spacing. Lengths are metres. */
export interface SeaOptions extends DepthSizing {
  /** The spacing along the coasts, if it is to be finer there. */
  coastSpacing?: number;
  /** Heights or depths, which give the field `depth`. */
  bathymetry?: Raster;
  /** The least value of that field. */
  minDepth?: number;
  keep?: Keep;
  /** Lines that stay wet. */
  passages?: Lines;
  /** Lines that stay dry, but where a passage crosses them. */
  blockages?: Lines;
  /** Whether the land is the Earth's, so that its main straits are to stay open and its isthmuses shut. */
  earthStraits?: boolean;
}

export function meshSphere(options: SpacingOptions): Mesh {
  checkRequest(options, "sphere");
  return meshToSpacing(options, WHOLE_SPHERE, centroidalSphere);
}

export function centroidalSphere(spacingAt: Spacing, note?: Note): Mesh {
  const triangles = estimateTriangles(WHOLE_SPHERE, spacingAt);
  checkTriangles(triangles, OPTIMISER_BYTES_PER_TRIANGLE * triangles);
  const generate = (factor: number): Mesh => {
    const cdt = wholeSphere((point) => factor * spacingAt(point));
    fill(cdt, triangles / (factor * factor));
    return waterMesh(cdt, []);
  };
  return centroidalMesh(spacingAt, generate, note);
}

export function meshWater(shores: Shores, options: SpacingOptions, sea: SeaOptions = {}): Mesh {
  const { surface } = shores;
  const { gradient = DEFAULT_GRADIENT } = options;
  const { coastSpacing = Number.POSITIVE_INFINITY, minStep } = sea;
  checkRequest(options, surface);
  const waters = watersOf(shores, options.note);
  const bathymetry = sea.bathymetry && new Bathymetry(sea.bathymetry, waters, sea.minDepth, options.note);
  bathymetry?.checkCovers(waters);
  const floor = bathymetry && minStep ? stepFloor(bathymetry, minStep, waters, gradient) : undefined;
  const floored = (spacingAt: Spacing): Spacing =>
    floor ? (point) => Math.max(floor(point), spacingAt(point)) : spacingAt;
  const coast = coastSpacing / unitOf(surface);
  const build = (spacingAt: Spacing, note?: Note): Mesh => {
    const onCoast = floored((point) => Math.min(coast, spacingAt(point)));
    const offCoast = (limiter: GradationLimiter): Spacing => floored((point) => limiter.least(point, spacingAt(point)));
    const length = estimateLength(waters.coasts, surface, onCoast);
    const nearCoast = Number.isFinite(coast) ? length / (gradient * UNIT_AREA) : 0;
    const triangles = estimateTriangles(waters, floored(spacingAt)) + nearCoast;
    checkTriangles(triangles + length, BYTES_PER_SAMPLE * SAMPLES_PER_SPACING * length);
    const sampled = sampleWaters(waters, corridorsOf(sea, onCoast), { onCoast, offCoast, gradient });
    const cdt = shoreAtSpacing(sampled, waters.bounds, onCoast, note);
    if (sea.keep) keepBody(cdt, sea.keep, note);
    countBodies(cdt);
    if (Number.isFinite(coast)) gradeFromShore(cdt, offCoast, gradient);
    fill(cdt, triangles);
    if (shores.within || bathymetry) repairEars(cdt);
    const small = bathymetry && minStep ? holdCourant(cdt, (point) => bathymetry.depthAt(point), minStep) : 0;
    const [bodies, named] = [countBodies(cdt), nameShores(cdt)];
    if (named.length === 0 && shores.areLand) note?.("no land is large enough for the spacing, so all is water");
    if (bodies > 1) note?.(`the water is in ${bodies} separate bodies`);
    if (small > 0) {
      note?.(
        `${small} triangles in narrow water are too small for --min-step. orbmesh info shows the worst, as courant`,
      );
    }
    const mesh = waterMesh(cdt, named);
    const spacings = atVertices(mesh, ([x, y, z]) => unitOf(surface) * cdt.spacingAt([x, y, cdt.isSphere ? z : 1]));
    return withField(mesh, spacingField(spacings));
  };
  const mesh = meshToSpacing(options, waters, build, bathymetry && depthSizes(bathymetry, sea, waters));
  return bathymetry ? withDepths(mesh, bathymetry, options.note) : mesh;
}

function corridorsOf({ earthStraits, passages, blockages }: SeaOptions, spacingAt: Spacing): Corridor[] {
  return [
    ...(earthStraits ? earthCorridors(spacingAt) : []),
    ...(blockages ? [{ lines: blockages, isWater: false, halfWidth: CORRIDOR_HALF_WIDTH }] : []),
    ...(passages ? [{ lines: passages, isWater: true, halfWidth: CORRIDOR_HALF_WIDTH }] : []),
  ].filter(({ lines }) => lines.length > 0);
}

function atVertices(mesh: Mesh, valueAt: (point: Vec3) => number): Float64Array {
  return new Float64Array(vertexCount(mesh)).map((_, vertex) => valueAt(pointAt(mesh.vertices, vertex)));
}

function withDepths(mesh: Mesh, bathymetry: Bathymetry, note?: Note): Mesh {
  const depths = atVertices(mesh, (point) => bathymetry.requiredAt(point));
  const dry = depths.reduce((count, depth) => count + Number(depth <= 0), 0);
  if (dry > 0) note?.(`${dry} of ${depths.length} vertices have a depth of 0 or less. --min-depth keeps them wet`);
  return withField(mesh, depthField(depths));
}

function repairEars(cdt: ConstrainedDelaunay): void {
  removeEars(cdt);
  repairPoor(cdt);
  removeEars(cdt);
}

function fill(cdt: ConstrainedDelaunay, triangles: number): void {
  cdt.reserve(cdt.vertexSlots + Math.ceil(0.55 * triangles));
  fillWater(cdt);
  refineThin(cdt);
  improve(cdt);
}

/** Lets the spacing grow from that of the shore as it now is, which has neither seams nor islands that were left out. */
function gradeFromShore(cdt: ConstrainedDelaunay, offCoast: ShoreSpacings["offCoast"], gradient: number): void {
  const sources: number[] = [];
  for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) {
    if (!cdt.isShore(edge)) continue;
    const [from, to] = [cdt.point(cdt.corners[edge]), cdt.point(cdt.end(edge))];
    const spacing = cdt.spacings[cdt.corners[edge]];
    sources.push(...from, spacing, ...normalise(between(from, to, 0.5)), spacing);
  }
  cdt.spacingAt = offCoast(new GradationLimiter(sources, gradient, cdt.surface));
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    if (cdt.leaving[vertex] >= 0 && cdt.shoreFrom(vertex) < 0) cdt.spacings[vertex] = cdt.spacingAt(cdt.point(vertex));
  }
}
