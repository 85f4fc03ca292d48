import { InputError, type Noting } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import type { Mesh } from "../../mesh/mesh.js";
import { portableSinCos } from "../../numerics/portable.js";
import type { EditableMesh } from "./editable.js";
import { editable, finished, hasMoved, isAsGiven } from "./given.js";
import { repair } from "./repair.js";

/** Degrees. */
const [DEFAULT_ANGLE, MOST_ANGLE] = [30, 40];

export interface ImproveOptions extends Noting {
  /** Triangles with an angle below this many degrees are repaired. */
  readonly minAngle?: number;
}

/** Repairs poor triangles by flipping edges and by moving, adding and removing inner vertices. No boundary changes. */
export function improve(given: Mesh, { minAngle: angle = DEFAULT_ANGLE, note }: ImproveOptions = {}): Mesh {
  if (!(angle > 0 && angle <= MOST_ANGLE))
    throw new InputError(`the angle to improve to must be above 0 and at most ${MOST_ANGLE} degrees, not ${angle}`);
  const notes: string[] = [];
  const mesh = editable(given, "improving", (text) => notes.push(text));
  const [wanted] = portableSinCos(angle);
  const before = poorSines(mesh, wanted);
  if (before.length === 0) {
    note?.(`no triangle has an angle below ${angle}°, so there is nothing to improve`);
    return given;
  }
  repair(mesh, { wanted, isDue: () => true, firstFree: 0 });
  const after = poorSines(mesh, wanted);
  const vertices = [...mesh.points.keys()];
  const isUsed = (vertex: number): boolean => mesh.around[vertex].length > 0;
  const [old, added] = [
    vertices.slice(0, mesh.givenVertices),
    vertices.slice(mesh.givenVertices).filter(isUsed).length,
  ];
  const moved = old.filter((vertex) => isUsed(vertex) && hasMoved(mesh, vertex)).length;
  const removed = old.filter((vertex) => !isUsed(vertex)).length;
  const least = (sines: number[]): string => (Math.asin(sines.reduce((a, b) => Math.min(a, b))) / DEGREE).toFixed(1);
  if (moved === 0 && mesh.faces.every((_, face) => isAsGiven(mesh, face))) {
    note?.(`none of the ${before.length} triangles below ${angle}° can be repaired without changing a boundary`);
    return given;
  }
  for (const text of notes) note?.(text);
  note?.(
    `${before.length} triangles had an angle below ${angle}°, the least ${least(before)}°. ` +
      `${after.length > 0 ? `${after.length} remain, the least ${least(after)}°` : "None remains"}. ` +
      `${moved} vertices were moved, ${added} added and ${removed} removed`,
  );
  if (added + removed > 0) note?.("files with a value for each node, such as fort.13, must be made again");
  return finished(mesh);
}

function poorSines(mesh: EditableMesh, wanted: number): number[] {
  return mesh.faces.flatMap((corners) =>
    corners.length === 3 && mesh.sineOf(corners) < wanted ? mesh.sineOf(corners) : [],
  );
}
