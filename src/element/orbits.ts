/**
 * A fully symmetric set of points is stored as one point of each orbit, by its free barycentric coordinates:
 * [] is the centroid, [a] the 3 permutations of (a, a, 1 - 2a), and [a, b] the 6 of (a, b, 1 - a - b).
 */
export type Orbit = readonly number[];

/** One order or degree of a stored table. */
export interface OrbitEntry {
  /** The seed with which the optimiser finds it again. */
  readonly seed?: number;
  /** The best value of the family's parameter, if it has one. */
  readonly parameter?: number;
  /** In a cubature rule, each orbit starts with the weight of one of its points. */
  readonly orbits: readonly Orbit[];
}

/** The (r, s) pairs of an orbit. */
export function orbitPoints(orbit: Orbit): [number, number][] {
  if (orbit.length === 0) return [[1 / 3, 1 / 3]];
  const [a, b = a] = orbit;
  const c = 1 - (a + b);
  const turns: [number, number][] = [
    [a, b],
    [c, a],
    [b, c],
  ];
  return orbit.length === 1 ? turns : [...turns, ...turns.map(([r, s]): [number, number] => [s, r])];
}
