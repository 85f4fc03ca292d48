/** A few numbers by which a run file knows a user's case again, whatever becomes of the text of its module. */
import { InputError } from "../base/errors.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Flow, Problem } from "./case.js";

/** Run files hold it as JSON, so its keys, and the way in which it is taken, never change. */
export interface Signature {
  readonly radius: number;
  readonly gravity: number;
  readonly omega: Vec3;
  /** The seconds over which the forcing was looked at. */
  readonly duration: number;
  readonly cascades: boolean;
  readonly exact: boolean;
  /** For each component, a weighted sum of its values and the sum of their sizes. */
  readonly initial: readonly number[];
  readonly orography: readonly number[];
  readonly forcing: readonly number[];
}

const POINTS = 4000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Engines differ in the last bits of their sines. */
const TOLERANCE = 1e-11;

/** Points spread evenly over the sphere, about three degrees apart. */
export function probePoints(): Vec3[] {
  return Array.from({ length: POINTS }, (_, k) => {
    const z = 1 - (2 * k + 1) / POINTS;
    const radius = Math.sqrt(1 - z * z);
    return [radius * Math.cos(k * GOLDEN_ANGLE), radius * Math.sin(k * GOLDEN_ANGLE), z];
  });
}

function sumsOf(valuesAt: (point: Vec3, k: number) => number[]): number[] {
  const sums: number[] = [];
  probePoints().forEach((point, k) => {
    valuesAt(point, k).forEach((value, part) => {
      sums[2 * part] = (sums[2 * part] ?? 0) + (2 + Math.sin(k * k)) * value;
      sums[2 * part + 1] = (sums[2 * part + 1] ?? 0) + Math.abs(value);
    });
  });
  return sums;
}

export function signatureOf(problem: Problem, duration = problem.duration): Signature {
  const { radius, gravity, omega, cascades, forcing } = problem;
  const partsOf = ({ h, velocity: [x, y, z] }: Flow): number[] => [h, x + Math.SQRT2 * y + Math.PI * z];
  return {
    ...{ radius, gravity, omega, duration, cascades, exact: problem.exact !== undefined },
    initial: sumsOf((point) => partsOf(problem.initial(point))),
    orography: sumsOf((point) => [problem.orography(point)]),
    forcing: forcing ? sumsOf((point, k) => partsOf(forcing(point, duration * ((k * Math.SQRT2) % 1)))) : [],
  };
}

/** The part in which a problem differs from the one that had this signature, if any does. */
export function differingPart(problem: Problem, known: Signature): string | undefined {
  const own = signatureOf(problem, known.duration);
  const plain = (["radius", "gravity", "omega", "exact", "cascades"] as const).find(
    (key) => String(own[key]) !== String(known[key]),
  );
  const isSame = (ours: readonly number[], theirs: readonly number[]): boolean =>
    ours.length === theirs?.length && ours.every((sum, k) => Math.abs(sum - theirs[k]) <= TOLERANCE * ours[k | 1]);
  return plain ?? (["orography", "forcing", "initial"] as const).find((key) => !isSame(own[key], known[key]));
}

/** The signature of a problem, which is refused if it has another a moment later. */
export function steadySignature(name: string, problem: Problem): Signature {
  const signature = signatureOf(problem);
  const part = differingPart(problem, signature);
  if (!part) return signature;
  throw new InputError(
    `${part} of the case ${name} gives other values each time that it is called, and schemes call it more than once. ` +
      "For noise, use a function of the position in place of Math.random",
  );
}
