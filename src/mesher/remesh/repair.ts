/** Raising the least angles by a local search, which tries the gentlest edits first. */
import type { EditableMesh, Trial, TriangleQuality } from "./editable.js";
import { canSplit, collapse, flip, flipAbout, shortfall, smooth, split } from "./edits.js";

const [PASSES, SWEEPS] = [12, 3];
/** Vertices aim this far above the sine that is wanted, since the search slows as it nears its aim. */
const MARGIN = 0.02;
/** The squared share of the shortest side that an edit must leave, since that side sets a model's time step. */
const SHORTEST = 0.8 ** 2;

export interface RepairOptions {
  /** The sine of the least angle that is wanted. */
  readonly wanted: number;
  isDue(face: number): boolean;
  /** Vertices with lower numbers stay as they are. */
  readonly firstFree: number;
}

export function repair(mesh: EditableMesh, options: RepairOptions): void {
  const isPoor = (face: number): boolean =>
    mesh.faces[face].length === 3 && mesh.sineOf(mesh.faces[face]) < options.wanted && options.isDue(face);
  // A triangle that could not be repaired is tried again only once its shape has changed.
  const failed = new Map<number, number>();
  for (let pass = 0; pass < PASSES; pass++) {
    const poor = [...mesh.faces.keys()].filter(isPoor).map((face) => ({ face, sine: mesh.sineOf(mesh.faces[face]) }));
    let count = 0;
    for (const { face, sine } of poor.sort((a, b) => a.sine - b.sine)) {
      if (failed.get(face) === sine || !isPoor(face)) continue;
      if (repairTriangle(mesh, face, options)) count++;
      else failed.set(face, sine);
    }
    if (count === 0) return;
  }
}

function repairTriangle(mesh: EditableMesh, face: number, { wanted, firstFree }: RepairOptions): boolean {
  const corners = mesh.faces[face];
  const sides = corners.map((a, k) => [a, corners[(k + 1) % 3]]);
  sides.sort(([a, b], [c, d]) => mesh.squared(c, d) - mesh.squared(a, b));
  // An edit returns the vertices that are to be smoothed after it, or nothing if it declines.
  const tries = (edit: () => readonly number[] | false, gain: number): boolean =>
    mesh.attempt((trial) => {
      const vertices = edit();
      if (!vertices) return false;
      const free = vertices.filter((vertex) => vertex >= firstFree);
      for (let sweep = 0; sweep < SWEEPS; sweep++) for (const vertex of free) smooth(mesh, vertex, wanted + MARGIN);
      return isBetter(mesh, trial, wanted, gain);
    });
  const star = (vertex: number): number[] => [vertex, ...mesh.neighbours(vertex)];
  const ring = (): number[] => [...new Set(corners.flatMap(star))];
  const bisected = (a: number, b: number): number[] | false => {
    if (mesh.isFixed(a, b) || !canSplit(mesh, a, b)) return false;
    const vertex = split(mesh, a, b);
    flipAbout(mesh, vertex);
    return star(vertex);
  };
  const merged = (a: number, b: number): number[] | false => a >= firstFree && collapse(mesh, a, b) && star(b);
  return (
    sides.some(([a, b]) => tries(() => flip(mesh, a, b, true) && [], 0.97)) ||
    tries(() => corners, 0.5) ||
    sides.some(([a, b]) => tries(() => flip(mesh, a, b) && ring(), 0.5)) ||
    tries(ring, 0.7) ||
    sides.some(([a, b]) => tries(() => bisected(a, b), 0.7)) ||
    sides.reverse().some(([a, b]) => tries(() => merged(a, b), 0.7) || tries(() => merged(b, a), 0.7)) ||
    tries(ring, 0.97)
  );
}

/** Whether the shortfall has fallen to the share `gain`, with no angle smaller than before and no new ear. */
function isBetter(mesh: EditableMesh, trial: Trial, wanted: number, gain: number): boolean {
  const summary = (
    shapes: (TriangleQuality | undefined)[],
  ): { total: number; sine: number; shortest: number; ears: number } => {
    const found = shapes.filter((shape) => shape !== undefined);
    return {
      total: found.reduce((sum, { sine }) => sum + shortfall(sine, wanted), 0),
      sine: Math.min(...found.map(({ sine }) => sine)),
      shortest: Math.min(...found.map(({ shortest }) => shortest)),
      ears: found.filter(({ isEar }) => isEar).length,
    };
  };
  const before = summary([...trial.faces.values()]);
  const after = summary([...trial.faces.keys()].map((face) => mesh.shapeOf(face)));
  return (
    after.total < gain * before.total &&
    after.sine >= before.sine &&
    after.shortest >= SHORTEST * before.shortest &&
    after.ears <= before.ears
  );
}
