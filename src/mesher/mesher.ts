/** The stages of meshing, in order. */
import { InputError } from "../base/errors.js";
import type { Mesh, Surface } from "../mesh/mesh.js";
import type { Polygons } from "../sphere/polygons.js";
import { normalise } from "../sphere/vector.js";
import { shoreAtSpacing } from "./coarsen.js";
import { Cones } from "./cones.js";
import { fillWater } from "./front.js";
import { improve } from "./improve.js";
import { noteRepairs } from "./notes.js";
import { refineThin } from "./refine.js";
import { Region } from "./region.js";
import { checkRequest, DEFAULT_GRADIENT, type SpacingOptions } from "./request.js";
import { loopsOf } from "./rings.js";
import { estimateLength, SAMPLES_PER_SPACING } from "./samples.js";
import { between, UNIT_AREA } from "./shapes.js";
import { shoreLoop } from "./shore.js";
import { meshToSpacing } from "./sizing.js";
import { checkTriangles, unitOf } from "./spacing.js";
import { waterMesh, wholeSphere } from "./start.js";
import { type Domain, estimateTriangles, GLOBE, type Spacing } from "./survey.js";
import { nameShores } from "./tags.js";
import type { Triangulation } from "./triangulation.js";

const BYTES_PER_SAMPLE = 350;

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
  const domain: Domain = { patch: GLOBE, isWater: () => true };
  return meshToSpacing(options, domain, (spacingAt) => {
    const triangles = estimateTriangles(domain, spacingAt);
    checkTriangles(triangles);
    const net = wholeSphere(spacingAt);
    fill(net, triangles);
    return waterMesh(net, []);
  });
}

export function meshWater(shores: Shores, options: SpacingOptions): Mesh {
  const { surface, areLand, coastSpacing = Number.POSITIVE_INFINITY } = shores;
  const { gradient = DEFAULT_GRADIENT } = options;
  checkRequest(options, surface);
  const { loops, repairs } = loopsOf(shores.polygons, surface);
  const region = new Region(loops, surface);
  const { x0, x1, y0, y1 } = region.bounds;
  if (!(x1 > x0 && y1 > y0))
    throw new InputError("no ring encloses anything. Give each three or more points, not in line");
  noteRepairs(repairs, region, options.note);
  const domain: Domain = { patch: areLand ? GLOBE : region.bounds, isWater: (x, y) => region.holds(x, y) !== areLand };
  const coast = coastSpacing / unitOf(surface);
  return meshToSpacing(options, domain, (spacingAt, note) => {
    const onCoast: Spacing = (point) => Math.min(coast, spacingAt(point));
    const length = estimateLength(loops, surface, onCoast);
    const nearCoast = Number.isFinite(coast) ? length / (gradient * UNIT_AREA) : 0;
    const triangles = estimateTriangles(domain, spacingAt) + nearCoast;
    checkTriangles(triangles + length, BYTES_PER_SAMPLE * SAMPLES_PER_SPACING * length);
    const net = shoreAtSpacing(loops, domain, onCoast, note);
    const named = nameShores(net);
    if (areLand && named.shores.length === 0) note?.("no land is large enough for the spacing, so all is water");
    if (named.bodies > 1) note?.(`the water is in ${named.bodies} separate bodies`);
    if (Number.isFinite(coast)) gradeFromShore(net, spacingAt, gradient);
    fill(net, triangles);
    return waterMesh(
      net,
      named.shores.map(({ name, vertices }) => ({ name, edges: vertices.flatMap((vertex) => shoreLoop(net, vertex)) })),
    );
  });
}

function fill(net: Triangulation, triangles: number): void {
  net.reserve(net.vertexSlots + Math.ceil(0.55 * triangles));
  fillWater(net);
  refineThin(net);
  improve(net);
}

/** Lets the spacing grow from that of the shore as it now is, which has neither seams nor islands that were left out. */
function gradeFromShore(net: Triangulation, spacingAt: Spacing, gradient: number): void {
  const sources: number[] = [];
  for (let edge = 0; edge < 3 * net.triangleSlots; edge++) {
    if (!net.isShore(edge)) continue;
    const [from, to] = [net.point(net.corners[edge]), net.point(net.end(edge))];
    const spacing = net.spacings[net.corners[edge]];
    sources.push(...from, spacing, ...normalise(between(from, to, 0.5)), spacing);
  }
  const cones = new Cones(sources, gradient, net.surface);
  net.spacingAt = (point) => cones.least(point, spacingAt(point));
  for (let vertex = 0; vertex < net.vertexSlots; vertex++) {
    if (net.leaving[vertex] >= 0 && net.shoreFrom(vertex) < 0) net.spacings[vertex] = net.spacingAt(net.point(vertex));
  }
}
