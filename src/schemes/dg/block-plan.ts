import { lineFilter, triangleFilter } from "../../element/filter.js";
import { faceAreas } from "../../mesh/geometry.js";
import type { Setup } from "../../model/scheme.js";
import type { Arena, KernelPlan } from "../../runtime/arena.js";
import { type Block, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { storeMatrix } from "../../spaces/elements/matrix.js";
import { quadratureOf } from "../../spaces/elements/quadrature.js";
import { collocatedTables } from "./collocated.js";
import { exactTables } from "./exact.js";
import { type NodeTables, nodeTables, sideTables } from "./geometry.js";
import { Plan, SCRATCH_LISTS } from "./layout.js";
import type { DgSettings } from "./scheme.js";

/** A block of elements with the kernels' tables for it. */
export interface PlannedBlock extends Block, NodeTables {
  readonly plan: KernelPlan;
}

/** The degree of the cubature, over the order. The Coriolis term is a product of four polynomials. */
const DEGREES = { lgl: 0, gauss: 2, exact: 4 };

export function planBlock(
  { pool, problem }: Setup,
  elements: ElementMesh,
  block: Block,
  settings: DgSettings,
): PlannedBlock {
  const { arena } = pool;
  const { element } = block;
  const { geometry, areas, orography } = nodeTables(arena, elements, block, problem);
  const degree = DEGREES[settings.integration] * element.order;
  const weighted = degree > 0 && settings.form === "strong" && problem.seaFloor === "uneven";
  // A cubature replaces `areas`, so it comes first. Viscosity and the limiters work at the nodes in either case.
  const tables: Record<number, number> = {
    ...(degree > 0 && exactTables(arena, elements, block, problem, { degree, weighted }, areas)),
    ...(degree === 0 && settings.limiter !== "none" && watchedPoints(arena, block)),
    ...collocatedTables(arena, block, areas),
  };
  const sidePoints = element.sides.length * (tables[Plan.SidePoints] ?? element.order + 1);
  const records = Math.max(element.size, tables[Plan.Points] ?? 0, sidePoints);
  const listBytes = records * RECORD;
  const filter = element.shape === "quad" ? lineFilter(element.line.points) : triangleFilter(element);
  const plan = arena.plan(Plan.Slots, {
    ...tables,
    ...sideTables(arena, elements, block),
    [Plan.Nodes]: element.size,
    [Plan.SideNodes]: element.order + 1,
    [Plan.Sides]: element.sides.length,
    [Plan.Advection]: Number(problem.equations === "advection"),
    [Plan.Linear]: Number(problem.equations === "linear"),
    [Plan.Rebalanced]: Number(settings.integration === "gauss" && settings.form === "strong"),
    [Plan.Thresholds]: settings.limiter === "shocks" ? arena.store(thresholds(elements, block, settings.threshold)) : 0,
    [Plan.Weak]: Number(settings.form === "weak"),
    [Plan.Gravity]: problem.gravity,
    [Plan.Offset]: block.firstNode * RECORD,
    [Plan.NodeGeometry]: geometry.byteOffset,
    [Plan.Orography]: orography.byteOffset,
    [Plan.Areas]: areas.byteOffset,
    [Plan.Scratch]: arena.doubles((pool.threads * SCRATCH_LISTS * listBytes) / 8).byteOffset,
    [Plan.ListBytes]: listBytes,
    [Plan.Filter]: storeMatrix(arena, filter, element.shape === "quad" ? filter : undefined),
    [Plan.FilterWeight]: settings.filter ?? (problem.cascades ? 0.2 : 0),
  });
  return { ...block, plan, geometry, areas, orography };
}

/** A triangle's mean depth may vanish while its nodes stay wet, so the limiter watches a cubature's points too. */
function watchedPoints(arena: Arena, { element }: Block): Record<number, number> {
  if (element.shape === "quad") return {};
  const { weights, value } = quadratureOf(element, 2 * element.order);
  return { [Plan.Points]: weights.length, [Plan.Value]: storeMatrix(arena, ...value) };
}

/** The jump, as a share of the depth, that marks a discontinuity in each lane. A smooth flow's falls as size^(N + 1). */
function thresholds({ mesh, whole }: ElementMesh, block: Block, factor: number): Float64Array {
  const areas = faceAreas(mesh);
  const unit = Math.sqrt(whole().area);
  const table = new Float64Array(2 * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    table[2 * pair + lane] = factor * (Math.sqrt(areas[face]) / unit) ** ((block.element.order + 1) / 2);
  });
  return table;
}
