import type { StaggeredFlow } from "../../model/staggered-flow.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { biCgStab, conjugateGradient, type Operator, unconverged } from "../../solvers/krylov/krylov.js";
import { type Conductivity, inverseHelmholtz } from "../../spaces/c-grid/helmholtz.js";
import { cosine } from "../../spaces/c-grid/stagger.js";
import type { Outflow } from "./fluxes.js";
import { Pass } from "./layout.js";
import type { ConservativeSettings } from "./settings.js";

/** Finds the correction to the surface that removes `excess`, the height of the water above it. */
export type SurfaceSolver = (excess: Float64Array, correction: Float64Array) => StepFailure | undefined;

/** The nine-point system (11), or if split the five-point (17). The preconditioner has a `profile` of depth by row. */
export function surfaceSolver(
  flow: StaggeredFlow,
  settings: ConservativeSettings,
  dt: number,
  addOutflow: Outflow,
  profile: Float64Array,
): SurfaceSolver {
  const { c, vectors } = flow;
  const isSplit = settings.theta1 !== undefined;
  const span = settings.theta * dt;
  const [zonal, meridional] = flow.coriolis.map((f) =>
    zonalMeans(f, c.nlon, (value) => (isSplit ? 1 : 1 / (1 + (span * value) ** 2))),
  );
  const depthNorthOf = (j: number): number => ((profile[j - 1] ?? 0) + (profile[j] ?? 0)) / 2;
  const precondition = preconditioners[settings.preconditioner](flow, flow.setup.problem.gravity * span * span, [
    zonal.map((share, j) => share * profile[j]),
    meridional.map((share, j) => share * depthNorthOf(j)),
  ]);
  const apply: Operator = (surface, out) => {
    vectors.combine(out, 1, surface);
    addOutflow(Pass.Try, surface, out, 1);
  };
  const system = { size: c.scalar.size, apply, precondition, weights: byRows(flow, (j) => c.scalar.areas[j]) };
  const solver = (isSplit ? conjugateGradient : biCgStab)(c.pool, system);
  const goal = { tolerance: settings.tolerance, iterations: settings.iterations, fromZero: true };

  return (excess, correction) => {
    const failure = unconverged(solver(excess, correction, goal), isSplit ? "CG" : "BiCGSTAB");
    return failure && { ...failure, remedy: "Try a shorter step, or raise --set iterations or --set tolerance" };
  };
}

export function zonalMeans(field: Float64Array, nlon: number, of = (value: number): number => value): Float64Array {
  const mean = (j: number): number => field.subarray(j * nlon, (j + 1) * nlon).reduce((a, b) => a + of(b), 0) / nlon;
  return Float64Array.from({ length: field.length / nlon }, (_, j) => mean(j));
}

type Preconditioner = (flow: StaggeredFlow, coefficient: number, mobility: Conductivity) => Operator;

const preconditioners: Record<ConservativeSettings["preconditioner"], Preconditioner> = {
  fft({ c }, coefficient, mobility) {
    const inverse = inverseHelmholtz(c, coefficient, mobility);
    return (residual, out) => inverse.apply(residual, out);
  },
  diagonal(flow, coefficient, [zonal, meridional]) {
    const { scalar, v, dlon, dlat, radius } = flow.c;
    const inverse = byRows(flow, (j) => {
      const across = ((meridional[j] * cosine(v, j) + meridional[j + 1] * cosine(v, j + 1)) * dlon) / dlat;
      const along = (2 * zonal[j] * dlat) / (cosine(scalar, j) * dlon);
      return 1 / (1 + (coefficient * (along + across)) / (scalar.areas[j] * radius ** 2));
    });
    return (residual, out) => flow.vectors.addProduct(out, 1, inverse, residual);
  },
};

function byRows({ c }: StaggeredFlow, value: (row: number) => number): Float64Array {
  const field = c.allocate(c.scalar);
  for (let j = 0; j < c.scalar.rows; j++) field.fill(value(j), j * c.nlon, (j + 1) * c.nlon);
  return field;
}
