/** The stages of meshing, in order. */

import { InputError } from "../base/errors.js";
import { type Mesh, type Surface, vertexCount, withField } from "../mesh/mesh.js";
import { loopsOf } from "../mesh/region/loops.js";
import { unitOf } from "../mesh/region/places.js";
import { PolygonIndex } from "../mesh/region/polygon-index.js";
import { spacingField } from "../mesh/size-field.js";
import type { Polygons } from "../sphere/polygons.js";
import { normalise, pointAt } from "../sphere/vector.js";
import { centroidalMesh } from "./centroidal.js";
import { shoreAtSpacing } from "./coarsen.js";
import { type Domain, estimateTriangles, GLOBE, type Spacing } from "./domain.js";
import { fillWater } from "./front.js";
import { GradationLimiter } from "./gradation.js";
import { improve } from "./improve.js";
import { noteRepairs } from "./notes.js";
import { refineThin } from "./refine.js";
import { checkRequest, DEFAULT_GRADIENT, type SpacingOptions } from "./request.js";
import { estimateLength, SAMPLES_PER_SPACING } from "./samples.js";
import { between, UNIT_AREA } from "./shapes.js";
import { shoreLoop } from "./shore.js";
import { checkTriangles } from "./size-function.js";
import { meshToSpacing } from "./sizing.js";
import { waterMesh, wholeSphere } from "./start.js";
import { nameShores } from "./tags.js";
import type { ConstrainedDelaunay } from "./triangulation.js";

const [BYTES_PER_SAMPLE, OPTIMISER_BYTES_PER_TRIANGLE] = [350, 40];

export interface Shores {
  readonly polygons: Polygons;
  readonly surface: Surface;
  /** Whether the polygons hold the land, and not the water. */
  readonly areLand: boolean;
  /** Metres. */
  readonly coastSpacing?: number;
}

export function meshSphere(options: SpacingOptions): Mesh {
  checkRequest(options, "sphere");
  const domain: Domain = { bounds: GLOBE, isWater: () => true };
  return meshToSpacing(options, domain, (spacingAt, note) => {
    const triangles = estimateTriangles(domain, spacingAt);
    checkTriangles(triangles, OPTIMISER_BYTES_PER_TRIANGLE * triangles);
    const generate = (factor: number): Mesh => {
      const cdt = wholeSphere((point) => factor * spacingAt(point));
      fill(cdt, triangles / (factor * factor));
      return waterMesh(cdt, []);
    };
    return centroidalMesh(spacingAt, generate, note);
  });
}

export function meshWater(shores: Shores, options: SpacingOptions): Mesh {
  const { surface, areLand, coastSpacing = Number.POSITIVE_INFINITY } = shores;
  const { gradient = DEFAULT_GRADIENT } = options;
  checkRequest(options, surface);
  const { loops, repairs } = loopsOf(shores.polygons, surface);
  const index = new PolygonIndex(loops, surface);
  const { x0, x1, y0, y1 } = index.bounds;
  if (!(x1 > x0 && y1 > y0))
    throw new InputError("no ring encloses anything. Give each three or more points, not in line");
  noteRepairs(repairs, index, options.note);
  const domain: Domain = { bounds: areLand ? GLOBE : index.bounds, isWater: (x, y) => index.holds(x, y) !== areLand };
  const coast = coastSpacing / unitOf(surface);
  return meshToSpacing(options, domain, (spacingAt, note) => {
    const onCoast: Spacing = (point) => Math.min(coast, spacingAt(point));
    const length = estimateLength(loops, surface, onCoast);
    const nearCoast = Number.isFinite(coast) ? length / (gradient * UNIT_AREA) : 0;
    const triangles = estimateTriangles(domain, spacingAt) + nearCoast;
    checkTriangles(triangles + length, BYTES_PER_SAMPLE * SAMPLES_PER_SPACING * length);
    const cdt = shoreAtSpacing(loops, domain, onCoast, note);
    const named = nameShores(cdt);
    if (areLand && named.shores.length === 0) note?.("no land is large enough for the spacing, so all is water");
    if (named.bodies > 1) note?.(`the water is in ${named.bodies} separate bodies`);
    if (Number.isFinite(coast)) gradeFromShore(cdt, spacingAt, gradient);
    fill(cdt, triangles);
    const mesh = waterMesh(
      cdt,
      named.shores.map(({ name, vertices }) => ({ name, edges: vertices.flatMap((vertex) => shoreLoop(cdt, vertex)) })),
    );
    const spacings = new Float64Array(vertexCount(mesh)).map((_, vertex) => {
      const [x, y, z] = pointAt(mesh.vertices, vertex);
      return unitOf(surface) * cdt.spacingAt([x, y, cdt.isSphere ? z : 1]);
    });
    return withField(mesh, spacingField(spacings));
  });
}

function fill(cdt: ConstrainedDelaunay, triangles: number): void {
  cdt.reserve(cdt.vertexSlots + Math.ceil(0.55 * triangles));
  fillWater(cdt);
  refineThin(cdt);
  improve(cdt);
}

/** Lets the spacing grow from that of the shore as it now is, which has neither seams nor islands that were left out. */
function gradeFromShore(cdt: ConstrainedDelaunay, spacingAt: Spacing, gradient: number): void {
  const sources: number[] = [];
  for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) {
    if (!cdt.isShore(edge)) continue;
    const [from, to] = [cdt.point(cdt.corners[edge]), cdt.point(cdt.end(edge))];
    const spacing = cdt.spacings[cdt.corners[edge]];
    sources.push(...from, spacing, ...normalise(between(from, to, 0.5)), spacing);
  }
  const limiter = new GradationLimiter(sources, gradient, cdt.surface);
  cdt.spacingAt = (point) => limiter.least(point, spacingAt(point));
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    if (cdt.leaving[vertex] >= 0 && cdt.shoreFrom(vertex) < 0) cdt.spacings[vertex] = cdt.spacingAt(cdt.point(vertex));
  }
}
