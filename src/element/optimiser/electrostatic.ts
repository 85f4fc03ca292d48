/**
 * Hesthaven (1998): in an equilateral triangle of unit side, each side is a line of charge, and the interior nodes are
 * unit charges that come to rest under Coulomb's law. The nodes of the sides stay at the LGL points and take no part.
 */
import { type Orbit, orbitPoints } from "../orbits.js";
import { ModeProbe, ORBIT_SIZES, sortOrbits, toAngles, toOrbit, unflatten } from "./angles.js";
import { LeastSquares, type Residuals } from "./least-squares.js";
import { warpBlend } from "./warp-blend.js";

const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
];

/**
 * The interior orbits at rest between sides with this density of charge, if they are found. Above order 11 the state
 * that keeps the rows of the lattice is a saddle of the energy, and the minima interpolate far worse. So this solves
 * for no force, and does not minimise.
 */
export function electrostatic(order: number, density: number): Orbit[] | undefined {
  const start = warpBlend(order, 1.6).map(toAngles);
  const x = Float64Array.from(start.flat());
  const forces = forcesOn(
    start.map((angles) => angles.length),
    density,
    1 / (order * order),
  );
  const step = 1e-7;
  const equations: Residuals = (angles, residual, jacobian) => {
    forces(angles, residual);
    // The forces are a gradient, so their Jacobian is symmetric and its columns serve as rows.
    angles.forEach((angle, k) => {
      const row = jacobian.subarray(k * x.length, (k + 1) * x.length);
      forces(angles.with(k, angle + step), row);
      for (let j = 0; j < row.length; j++) row[j] = (row[j] - residual[j]) / step;
    });
  };
  return new LeastSquares(x.length).solve(equations, x) < 1e-11
    ? sortOrbits(unflatten(x, start).map(toOrbit))
    : undefined;
}

/** The gradient of the energy, times `scale`, for orbits with these numbers of angles. */
function forcesOn(
  counts: readonly number[],
  density: number,
  scale: number,
): (x: Float64Array, gradient: Float64Array) => void {
  const probes = counts.map(() => new ModeProbe(0));
  const starts = counts.map((_, orbit) => counts.slice(0, orbit).reduce((a, b) => a + b, 0));
  return (x, gradient) => {
    const charges: number[] = [];
    probes.forEach((probe, orbit) => {
      probe.moveTo(x, starts[orbit], counts[orbit]);
      for (const [r, s] of orbitPoints([probe.r, probe.s].slice(0, counts[orbit]))) charges.push(r, s);
    });
    gradient.fill(0);
    probes.forEach((probe, orbit) => {
      const [lines, points] = [lineField(probe), pointField(probe, charges)];
      const [byR, byS] = [0, 1].map((k) => scale * ORBIT_SIZES[counts[orbit]] * (density * lines[k] + points[k]));
      probe.addGradient(byR, byS, gradient, starts[orbit], counts[orbit]);
    });
  };
}

/** The derivatives by r and s of the sides' potential. Each has log((d + 1) / (d - 1)), where d sums the distances to its ends. */
function lineField({ r, s }: ModeProbe): number[] {
  const distances = CORNERS.map(([cornerR, cornerS]) => {
    const [dr, ds] = [r - cornerR, s - cornerS];
    const distance = Math.sqrt(dr * dr + dr * ds + ds * ds);
    return [distance, (dr + ds / 2) / distance, (ds + dr / 2) / distance];
  });
  const derivatives = [0, 0];
  distances.forEach((from, side) => {
    const to = distances[(side + 1) % 3];
    const sum = from[0] + to[0];
    for (const k of [1, 2]) derivatives[k - 1] -= (2 * (from[k] + to[k])) / (sum * sum - 1);
  });
  return derivatives;
}

/** The same for unit charges at the (r, s) pairs `charges`, leaving out the probe's own. */
function pointField({ r, s }: ModeProbe, charges: readonly number[]): number[] {
  let byR = 0;
  let byS = 0;
  for (let k = 0; k < charges.length; k += 2) {
    const dr = r - charges[k];
    const ds = s - charges[k + 1];
    const square = dr * dr + dr * ds + ds * ds;
    if (square < 1e-28) continue;
    const inverseCube = 1 / (square * Math.sqrt(square));
    byR -= (dr + ds / 2) * inverseCube;
    byS -= (ds + dr / 2) * inverseCube;
  }
  return [byR, byS];
}
