import { exactAt, type Problem } from "../cases/case.js";
import type { Model } from "../model/scheme.js";
import { Sum } from "../numerics/sum.js";
import { ALONE, type Reductions } from "../runtime/mpi/ranks.js";
import { dot, norm, pointAt, subtract } from "../sphere/vector.js";

/** The relative norms of Williamson et al. (1992). Where the exact field is zero throughout, they are absolute. */
export type Norms = {
  l1: number;
  l2: number;
  linf: number;
};

export interface Invariants {
  mass: number;
  energy: number;
  enstrophy: number;
}

export interface Diagnostics {
  /** The integrals of h, of h u²/2 + g h (h/2 + hs), and of (ζ + f)²/2h, over the surface in m². */
  invariants: Invariants;
  /** The error of the relative vorticity is given for the vorticity equation, whose h has none. */
  errors?: { h: Norms; velocity: Norms; vorticity?: Norms };
}

const UNKNOWN: Norms = { l1: Number.NaN, l2: Number.NaN, linf: Number.NaN };

/** With errors that are NaN, at a time when the case's exact solution is not known. */
export function withEveryNorm(diagnostics: Diagnostics, { exactEvery, equations }: Problem): Diagnostics {
  if (diagnostics.errors || !exactEvery) return diagnostics;
  const errors = { h: UNKNOWN, velocity: UNKNOWN, ...(equations === "vorticity" && { vorticity: UNKNOWN }) };
  return { ...diagnostics, errors };
}

class NormSums {
  private readonly sums = { area: 0, error1: 0, exact1: 0, error2: 0, exact2: 0, errorMax: 0, exactMax: 0 };

  add(weight: number, error: number, exact: number): void {
    const { sums } = this;
    sums.area += weight;
    sums.error1 += weight * error;
    sums.exact1 += weight * exact;
    sums.error2 += weight * error * error;
    sums.exact2 += weight * exact * exact;
    sums.errorMax = Math.max(sums.errorMax, error);
    sums.exactMax = Math.max(sums.exactMax, exact);
  }

  norms(ranks: Reductions): Norms {
    const { sums } = this;
    const [area, error1, exact1, error2, exact2] = ranks.sum(
      Float64Array.of(sums.area, sums.error1, sums.exact1, sums.error2, sums.exact2),
    );
    const [errorMax, exactMax] = [ranks.max(sums.errorMax), ranks.max(sums.exactMax)];
    return {
      l1: error1 / (exact1 || area),
      l2: Math.sqrt(error2 / (exact2 || area)),
      linf: errorMax / (exactMax || 1),
    };
  }
}

/**
 * Measures a model by its own quadrature. In advection h may vanish, so the energy is that of h alone, g h²/2, and the
 * enstrophy that of the wind alone, (ζ + f)²/2. The linearised equations have their own, with the depth at rest H and the
 * free surface η: H u²/2 + g η²/2, and (ζ + f - f η/H)²/2H. Their error in h is relative to η. The vorticity equation
 * keeps h u²/2 and ζ²/2h, in which nothing constant hides a drift.
 */
export function diagnose(model: Model, problem: Problem, time: number, ranks: Reductions = ALONE): Diagnostics {
  if (model.layers) return { invariants: model.layers.invariants() };
  const [mass, energy, enstrophy] = [new Sum(), new Sum(), new Sum()];
  const [heightErrors, velocityErrors, vorticityErrors] = [new NormSums(), new NormSums(), new NormSums()];
  const advection = problem.equations === "advection";
  const linear = problem.equations === "linear";
  const barotropic = problem.equations === "vorticity";
  const solution = exactAt(problem, time);
  for (const patch of model.patches()) {
    for (let i = 0; i < patch.weights.length; i++) {
      const weight = patch.weights[i];
      const h = patch.h[i];
      const point = pointAt(patch.points, i);
      const velocity = pointAt(patch.velocity, i);
      const kinetic = advection ? 0 : dot(velocity, velocity) / 2;
      mass.add(weight * h);
      const hs = patch.hs[i];
      const f = problem.coriolis(point);
      if (linear) {
        energy.add(weight * (-hs * kinetic + (problem.gravity * (h + hs) ** 2) / 2));
        enstrophy.add((weight * (patch.vorticity[i] + f + (f * (h + hs)) / hs) ** 2) / (-2 * hs));
      } else if (barotropic) {
        energy.add(weight * h * kinetic);
        enstrophy.add((weight * patch.vorticity[i] ** 2) / (2 * h));
      } else {
        energy.add(weight * h * (kinetic + problem.gravity * (h / 2 + hs)));
        enstrophy.add((weight * (patch.vorticity[i] + f) ** 2) / (advection ? 2 : 2 * h));
      }
      const exact = solution?.(point);
      if (!exact) continue;
      // The error is that of the free surface: between its points, a scheme's orography is only an interpolant.
      // Where land may be dry it is that of the depth.
      const orography = problem.dryDepth ? hs : problem.orography(point);
      heightErrors.add(weight, Math.abs(h - exact.h + (hs - orography)), Math.abs(exact.h + (linear ? orography : 0)));
      velocityErrors.add(weight, norm(subtract(velocity, exact.velocity)), norm(exact.velocity));
      const { vorticity = 0 } = exact;
      if (barotropic) vorticityErrors.add(weight, Math.abs(patch.vorticity[i] - vorticity), Math.abs(vorticity));
    }
  }
  const area = problem.radius ** 2;
  const own = model.invariants?.() ?? { energy: energy.value, enstrophy: enstrophy.value };
  const totals = ranks.sum(Float64Array.of(model.mass?.() ?? mass.value, own.energy, own.enstrophy));
  return {
    invariants: { mass: area * totals[0], energy: area * totals[1], enstrophy: area * totals[2] },
    ...(solution && {
      errors: {
        h: heightErrors.norms(ranks),
        velocity: velocityErrors.norms(ranks),
        ...(barotropic && { vorticity: vorticityErrors.norms(ranks) }),
      },
    }),
  };
}

/** The relative change of each invariant. One that started at zero has its absolute change. */
export function driftOf(now: Invariants, start: Invariants): Invariants {
  const change = (key: keyof Invariants): number => (now[key] - start[key]) / (Math.abs(start[key]) || 1);
  return { mass: change("mass"), energy: change("energy"), enstrophy: change("enstrophy") };
}
