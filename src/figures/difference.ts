import { InputError, type Note } from "../base/errors.js";
import { formatTime } from "../base/units.js";

import { faceCount, type Mesh } from "../mesh/mesh.js";
import type { Subtrahend } from "./field-marks.js";
import { levelAt } from "./levels.js";
import { isRun, meshOf, type PlotSource, type PlottedField, quantityNames, quantityOf } from "./quantities.js";

/**
 * `own` less the field of its name in `other`, at the same `time` if that is a run. On one mesh the values are
 * subtracted. On two, the other field is left to be subtracted wherever the figure needs it.
 */
export function differenceOf(
  mesh: Mesh,
  own: PlottedField,
  other: PlotSource,
  time?: number,
  note?: Note,
): { quantity: PlottedField; minus?: Subtrahend } {
  const otherMesh = meshOf(other);
  if (otherMesh.surface !== mesh.surface)
    throw new InputError(
      `--minus is on the ${otherMesh.surface}, and cannot be taken from a field on the ${mesh.surface}`,
    );
  const names = quantityNames(other);
  if (!names.includes(own.name))
    throw new InputError(`--minus has no field "${own.name}". It has: ${names.join(", ")}`);
  const theirs = quantityOf(other, own.name, sameLevel(other, time));
  if (own.units && theirs.units && own.units !== theirs.units)
    note?.(
      `"${own.name}" is in ${own.units}, but in ${theirs.units} for --minus. The numbers are subtracted as they are`,
    );
  const named = {
    ...own,
    name: `Δ${own.name}`,
    longName: `difference in ${own.longName ?? own.name}`,
    categorical: false,
  };
  if (own.location === theirs.location && isSame(mesh, otherMesh))
    return { quantity: { ...named, values: own.values.map((value, i) => value - theirs.values[i]) } };
  if (faceCount(otherMesh) === 0)
    throw new InputError("--minus is a set of points, with no values between them: triangulate it first");
  return { quantity: named, minus: { mesh: otherMesh, field: theirs } };
}

/** The nearest level will not do here: the flow's own change would pass for a difference between the runs. */
function sameLevel(other: PlotSource, time?: number): number | undefined {
  if (!isRun(other) || time === undefined) return levelAt(other);
  const level = other.times.findIndex((t) => Math.abs(t - time) <= 1e-9 * time);
  if (level >= 0) return level;
  const times = [...other.times].map(formatTime);
  const listed = times.length > 6 ? [...times.slice(0, 4), "…", times[times.length - 1]] : times;
  throw new InputError(
    `--minus has no output at ${formatTime(time)}: give a --time that both have. It has ${listed.join(", ")}`,
  );
}

function isSame(a: Mesh, b: Mesh): boolean {
  const parts = ({ vertices, faceVertices, nodes }: Mesh): ArrayLike<number>[] => [
    vertices,
    faceVertices,
    nodes?.positions ?? [],
  ];
  const others = parts(b);
  return parts(a).every((part, k) => {
    if (part.length !== others[k].length) return false;
    for (let i = 0; i < part.length; i++) if (part[i] !== others[k][i]) return false;
    return true;
  });
}
