/** How each stored table is made. scripts/tables.js runs these and writes the results; the package never loads them. */
import { collapsedCubature, cubatureFromOrbits } from "../cubature.js";
import { dubiner, triangleSize } from "../dubiner.js";
import { lebesgueConstant } from "../lebesgue.js";
import type { Orbit, OrbitEntry } from "../orbits.js";
import { triangleReference } from "../reference.js";
import { MAX_TRIANGLE_ORDER, nodesFromOrbits } from "../triangle-nodes.js";
import { sortOrbits, toAngles } from "./angles.js";
import { electrostatic } from "./electrostatic.js";
import { minimiseScalar } from "./minimise.js";
import { Moments } from "./moments.js";
import { feketeCeiling, findFekete, findLebesgue } from "./nodes.js";
import { Peaks } from "./peaks.js";
import { polish } from "./polish.js";
import { findRule, smallestSizes } from "./rules.js";
import { Vandermonde } from "./vandermonde.js";
import { warpBlend } from "./warp-blend.js";

export interface TableRecipe {
  /** What the table holds, for the head of its file. */
  readonly about: string;
  /** Whether the result depends on a seed. */
  readonly seeded: boolean;
  /** The first and last order or degree. */
  readonly range: readonly [number, number];
  at(level: number): Maker;
}

export interface Maker {
  /** What `seed` gives, if anything. It may skip a seed that cannot beat the figures `rival`. */
  make(seed: number, rival?: Figures): OrbitEntry | undefined;
  figures(orbits: readonly Orbit[]): Figures;
}

/** Measures by name, the one that matters most first. Less is better. */
export type Figures = Record<string, number>;

const ORDERS = [4, MAX_TRIANGLE_ORDER] as const;

export const RECIPES: Record<string, TableRecipe> = {
  lebesgue: searched("The interior orbits of the nodes with the least Lebesgue constant, by order.", findLebesgue),
  fekete: searched("The interior orbits of the Fekete nodes, by order.", findFekete, feketeFigures),
  electrostatic: tuned(
    "The sides' density of charge, and the interior orbits at rest, by order.",
    electrostatic,
    (order) => [0.6 * order, 1.4 * order],
  ),
  "warp-blend": tuned(
    "The blending parameter alpha, and the interior orbits that it gives, by order.",
    warpBlend,
    () => [0, 2.5],
  ),
  cubature: {
    about: "The orbits of the symmetric rules, by degree.",
    seeded: true,
    range: [1, 30],
    at(degree) {
      const moments = new Moments(degree);
      const sizes = smallestSizes(degree, 6);
      return {
        make(seed, rival) {
          const points = sizes[seed % sizes.length];
          const orbits = rival && rival.points < points ? undefined : findRule(moments, points, seed);
          return orbits && { seed, orbits: sortOrbits(polish(orbits, degree, moments.basis)) };
        },
        figures: (orbits) => ruleFigures(degree, orbits),
      };
    },
  },
};

/** A node family that `find` searches for. */
function searched(
  about: string,
  find: (system: Vandermonde, peaks: Peaks, seed: number) => Orbit[],
  figures = ({ order }: Vandermonde, orbits: readonly Orbit[]): Figures => ({ lebesgue: constantOf(order, orbits) }),
): TableRecipe {
  const at = (order: number): Maker => {
    const system = new Vandermonde(order);
    const peaks = new Peaks(system);
    return {
      make: (seed) => ({ seed, orbits: find(system, peaks, seed) }),
      figures: (orbits) => figures(system, orbits),
    };
  };
  return { about, seeded: true, range: ORDERS, at };
}

/** A node family whose one parameter is chosen within `bounds` for the least Lebesgue constant. */
function tuned(
  about: string,
  family: (order: number, parameter: number) => Orbit[] | undefined,
  bounds: (order: number) => [number, number],
): TableRecipe {
  const at = (order: number): Maker => ({
    make() {
      const constant = (parameter: number): number => {
        const orbits = family(order, parameter);
        return orbits ? constantOf(order, orbits) : Number.POSITIVE_INFINITY;
      };
      const parameter = minimiseScalar(constant, ...bounds(order));
      const orbits = family(order, parameter);
      return orbits && { parameter, orbits };
    },
    figures: (orbits) => ({ lebesgue: constantOf(order, orbits) }),
  });
  return { about, seeded: false, range: ORDERS, at };
}

function feketeFigures(system: Vandermonde, orbits: readonly Orbit[]): Figures {
  const x = Float64Array.from(orbits.flatMap(toAngles));
  const lebesgue = constantOf(system.order, orbits);
  const overCeiling = Math.max(0, lebesgue - feketeCeiling(system.order));
  return { overCeiling, minusLogDeterminant: system.logDeterminant(x, x.slice()), lebesgue };
}

function constantOf(order: number, orbits: readonly Orbit[]): number {
  return lebesgueConstant(triangleReference(order, nodesFromOrbits(order, orbits), collapsedCubature(0)));
}

/** Of two rules of one size, the better errs less in the two degrees above its own. */
function ruleFigures(degree: number, orbits: readonly Orbit[]): Figures {
  const { points, weights } = cubatureFromOrbits(degree, orbits);
  const moments = new Float64Array(triangleSize(degree + 2));
  weights.forEach((weight, k) => {
    const { values } = dubiner(degree + 2, points[2 * k], points[2 * k + 1]);
    for (let mode = 0; mode < moments.length; mode++) moments[mode] += weight * values[mode];
  });
  return { points: weights.length, errorBeyond: Math.hypot(...moments.subarray(triangleSize(degree))) };
}
