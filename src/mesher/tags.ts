import { InputError } from "../base/errors.js";
import { bodiesOf, shoreLoop } from "./shore.js";
import type { ConstrainedDelaunay } from "./triangulation.js";

/** A name, and one vertex of each loop of shore that has it. */
interface NamedShore {
  readonly name: string;
  readonly vertices: number[];
}

interface ShoreLoop {
  readonly vertex: number;
  /** The diagonal of the box that holds it. */
  readonly extent: number;
}

/** The widest loop of each body of water is `coast`. The others are `island-1` and so on, the widest first. */
export function nameShores(cdt: ConstrainedDelaunay): { shores: NamedShore[]; bodies: number } {
  const bodies = bodiesOf(cdt).map((triangles) => shoreLoopsOf(cdt, triangles));
  if (bodies.length === 0) {
    const unit = cdt.isSphere ? "the polygons leave some water" : "the outline is in metres";
    throw new InputError(`no water is wide enough for a triangle. Ask for a finer spacing, and check that ${unit}`);
  }
  const coasts = bodies.flatMap((loops) => loops.slice(0, 1)).map(({ vertex }) => vertex);
  const islands = widestFirst(bodies.flatMap((loops) => loops.slice(1)));
  const shores = [
    ...(coasts.length > 0 ? [{ name: "coast", vertices: coasts }] : []),
    ...islands.map(({ vertex }, k) => ({ name: `island-${k + 1}`, vertices: [vertex] })),
  ];
  return { shores, bodies: bodies.length };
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
      loops.push({ vertex: cdt.corners[edge], extent: Math.hypot(...widths) });
    }
  }
  return widestFirst(loops);
}
