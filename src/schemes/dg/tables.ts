import { faceAreas } from "../../mesh/geometry.js";
import type { Setup } from "../../model/scheme.js";
import type { ValuesOf } from "../../runtime/kernels.js";
import { type ElementBlock, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { type FlowLayout, flowWriter } from "../../spaces/elements/flow-layout.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { storeOperator } from "../../spaces/elements/matrix.js";
import { filterOf, quadratureOf } from "../../spaces/elements/quadrature.js";
import { sideLinks } from "../../spaces/elements/tables.js";
import type { Vec3 } from "../../sphere/vector.js";
import type { DgArgs } from "./arguments.js";
import { coastScalars } from "./coast.js";
import { collocatedTables } from "./collocated.js";
import { emptyEnvelope } from "./envelope.js";
import { exactTables } from "./exact.js";
import { nodeTables, SIDE_DIRECTIONS } from "./geometry.js";
import { SCRATCH_LISTS } from "./layout.js";
import type { OpenBoundary } from "./open-boundary.js";
import type { DgSettings } from "./settings.js";

/** The degree of the cubature, over the order. The Coriolis term is a product of four polynomials. */
const DEGREES = { lgl: 0, gauss: 2, exact: 4 };

/** For each block, the arguments that all stages share. */
export function blockTables(
  setup: Setup,
  elements: ElementMesh,
  layout: FlowLayout,
  settings: DgSettings,
  open?: OpenBoundary,
): Omit<ValuesOf<typeof DgArgs>, "stage" | "limited" | "open">[] {
  const { pool, problem, viscosity } = setup;
  const { arena } = pool;
  const { stress, surface, equations } = problem;
  const { integration, form, limiter } = settings;
  const vectors = (vectorAt: (point: Vec3) => Vec3): Float64Array =>
    flowWriter(layout)(arena.doubles(layout.length), (point) => ({ h: 0, velocity: vectorAt(point) }));
  const terms = {
    ...{ advection: equations === "advection", linear: equations === "linear", weak: form === "weak" },
    ...{ gravity: problem.gravity, friction: problem.friction ?? 0, viscosity, forcing: null },
    ...{ ...coastScalars(setup), time: 0, inverseStep: 0 },
    envelope: problem.arrivalHeight ? emptyEnvelope(arena, layout) : null,
    stress: stress ? vectors(stress) : null,
    gradients: viscosity > 0 ? arena.doubles(layout.length) : null,
    upward: viscosity > 0 ? vectors((point) => (surface === "sphere" ? point : [0, 0, 1])) : null,
    meanSurface: limiter === "shocks" ? arena.doubles(layout.length) : null,
    filterWeight: settings.filter ?? (problem.cascades ? 0.2 : 0),
  };
  return elements.blocks.map((block, b) => {
    const { element, pairs, firstNode } = block;
    const [nodes, sides, sideNodes] = [element.size, element.sides.length, element.order + 1];
    const atNodes = nodeTables(arena, elements, block, problem);
    const rule = {
      degree: DEGREES[integration] * element.order,
      weighted: form === "strong" && problem.seaFloor === "uneven",
      rebalanced: form === "strong" && integration === "gauss",
    };
    // A cubature replaces `areas`, so it comes first. Viscosity and the limiters work at the nodes in either case.
    const cubature = rule.degree > 0 ? exactTables(pool, elements, block, problem, rule, atNodes.areas) : null;
    // A triangle's mean depth may vanish while its nodes stay wet, so the limiter watches a cubature's points too.
    const extra =
      !cubature && limiter !== "none" && element.shape === "triangle" ? quadratureOf(element, 2 * element.order) : null;
    const watchedPoints = cubature?.values.points ?? extra?.weights.length ?? 0;
    const listRecords = Math.max(nodes, watchedPoints, sides * (cubature?.values.sidePoints ?? sideNodes));
    const links = sideLinks(arena, elements, block);
    return {
      ...{ pairs, nodes, sides, sideNodes, firstNode, pairNodes: elements.pairNodes, listRecords, watchedPoints },
      ...{ ...terms, ...atNodes, ...links, cubature },
      exterior: open?.link(b, atNodes.walls, links.across) ?? links.across,
      ...collocatedTables(pool, block, atNodes.areas),
      sideDirections: arena.copyOf(Float64Array.from(SIDE_DIRECTIONS[sides])),
      scratch: arena.doubles((pool.threads * SCRATCH_LISTS * listRecords * RECORD) / 8),
      filter: storeOperator(pool, filterOf(element)),
      watched: cubature?.values.value ?? (extra && storeOperator(pool, extra.value)),
      thresholds: limiter === "shocks" ? arena.copyOf(thresholds(elements, block, settings.threshold)) : null,
    };
  });
}

/** The jump, as a share of the depth, that marks a discontinuity in each lane. A smooth flow's falls as size^(N + 1). */
function thresholds({ mesh, whole }: ElementMesh, block: ElementBlock, factor: number): Float64Array {
  const areas = faceAreas(mesh);
  const unit = Math.sqrt(whole().area);
  const table = new Float64Array(2 * block.pairs);
  forEachLane(block, (face, pair, lane) => {
    table[2 * pair + lane] = factor * (Math.sqrt(areas[face]) / unit) ** ((block.element.order + 1) / 2);
  });
  return table;
}
