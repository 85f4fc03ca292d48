import { InputError } from "../base/errors.js";
import { add, cross, normalise, scale } from "../sphere/vector.js";
import { between } from "./shapes.js";
import { bodiesOf, shoreLoop } from "./shore.js";
import { type ConstrainedDelaunay, OPEN } from "./triangulation.js";

/** A name, and the half-edges that have it. */
interface NamedShore {
  readonly name: string;
  readonly edges: number[];
}

interface ShoreLoop {
  readonly edges: number[];
  /** The diagonal of the box that holds it. */
  readonly extent: number;
}

/** The number of separate bodies of water. It refuses a mesh with none. */
export function countBodies(cdt: ConstrainedDelaunay): number {
  const { length } = bodiesOf(cdt);
  if (length > 0) return length;
  const check = cdt.isSphere ? "the polygons leave some water" : "the outline is in metres";
  throw new InputError(
    cdt.open
      ? "the region of --within has no water wide enough for a triangle. Check that it lies on the sea, with longitudes first, or ask for a finer spacing"
      : `no water is wide enough for a triangle. Ask for a finer spacing, and check that ${check}`,
  );
}

/**
 * Each stretch along the region's outline is `open-1` and so on, the longest first. The rest of such loops is `coast`,
 * as is the widest loop of each body of water. The others are `island-1` and so on, the widest first.
 */
export function nameShores(cdt: ConstrainedDelaunay): NamedShore[] {
  const [coast, open, islands]: [number[][], number[][], ShoreLoop[]] = [[], [], []];
  for (const body of bodiesOf(cdt)) {
    shoreLoopsOf(cdt, body).forEach((loop, k) => {
      const runs = runsOf(loop.edges, (edge) => isOpen(cdt, edge));
      if (k > 0 && !runs.some((run) => run.isOpen)) islands.push(loop);
      else for (const run of runs) (run.isOpen ? open : coast).push(run.edges);
    });
  }
  const lengthOf = (edges: number[]): number =>
    edges.reduce((total, edge) => total + cdt.distance(cdt.corners[edge], cdt.end(edge)), 0);
  return [
    ...open.sort((a, b) => lengthOf(b) - lengthOf(a)).map((edges, k) => ({ name: `open-${k + 1}`, edges })),
    ...(coast.length > 0 ? [{ name: "coast", edges: coast.flat() }] : []),
    ...widestFirst(islands).map(({ edges }, k) => ({ name: `island-${k + 1}`, edges })),
  ];
}

/** An edge between two points of the outline is a coast if there is only land beyond it, as across a corner. */
function isOpen(cdt: ConstrainedDelaunay, edge: number): boolean {
  const { open } = cdt;
  const [a, b] = [cdt.corners[edge], cdt.end(edge)];
  if (!open || !(cdt.marks[a] & cdt.marks[b] & OPEN)) return false;
  const outward = normalise(cross(cdt.point(b), cdt.point(a)));
  return [0.25, 0.5, 0.75].some((share) => {
    const point = normalise(between(cdt.point(a), cdt.point(b), share));
    return open.isSea(add(point, scale(outward, -open.distanceOutside(point) - 1e-3 * cdt.distance(a, b))));
  });
}

/** A loop in runs that are open or not, none of them cut at the loop's start. */
function runsOf(loop: number[], isOpen: (edge: number) => boolean): { isOpen: boolean; edges: number[] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const edge of loop) {
    const kind = isOpen(edge);
    if (runs.at(-1)?.isOpen !== kind) runs.push({ isOpen: kind, edges: [] });
    runs[runs.length - 1].edges.push(edge);
  }
  if (runs.length > 1 && runs.length % 2 === 1) runs[0].edges = (runs.pop()?.edges ?? []).concat(runs[0].edges);
  return runs;
}

function widestFirst(loops: ShoreLoop[]): ShoreLoop[] {
  return loops.sort((a, b) => b.extent - a.extent);
}

function shoreLoopsOf(cdt: ConstrainedDelaunay, triangles: readonly number[]): ShoreLoop[] {
  const isSeen = new Set<number>();
  const loops: ShoreLoop[] = [];
  for (const triangle of triangles) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!cdt.isShore(edge) || isSeen.has(edge)) continue;
      const edges = shoreLoop(cdt, cdt.corners[edge]);
      for (const one of edges) isSeen.add(one);
      const widths = [0, 1, 2].map((k) => {
        const values = Float64Array.from(edges, (one) => cdt.points[3 * cdt.corners[one] + k]).sort();
        return values[values.length - 1] - values[0];
      });
      loops.push({ edges, extent: Math.hypot(...widths) });
    }
  }
  return widestFirst(loops);
}
