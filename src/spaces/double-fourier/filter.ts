import { HarmonicFilterArgs, kernels } from "./arguments.js";
import type { CheongOperators } from "./cheong.js";
import { FilterRoot, FilterRow } from "./layout.js";

/** A filter changes nothing, to rounding, if it adds this little to 1 / response at an eigenvalue of 1. */
const WEAKEST_SCALE = 1e-40;

/**
 * A function that replaces each of `fields` by (1 + γ(-∇²)^q)⁻¹ of it, on the unit sphere (Cheong et al. 2002).
 *
 * They split the operator into real quadratics in ∇², which are pentadiagonal once multiplied by sin⁴θ. Here it is split
 * down to its complex roots, which need only sin²θ, and so are better conditioned near the poles. In partial fractions
 * it is 1 + Σ (σ - ∇²)⁻¹ ∇² / q, over the q numbers σ with (-σ)^q = -1 / γ. Two conjugates share one solve.
 */
export function harmonicFilter(
  operators: CheongOperators,
  fields: readonly Float64Array[],
  order: number,
  gamma: number,
): () => void {
  const scale = gamma ** (1 / order);
  if (scale < WEAKEST_SCALE) return () => {};
  const { pool, dfs } = operators.algebra;
  const roots = Array.from({ length: Math.ceil(order / 2) }, (_, k) => {
    const angle = (Math.PI * (order - 1 - 2 * k)) / order;
    return [Math.cos(angle) / scale, Math.sin(angle) / scale, (angle === 0 ? 1 : 2) / order];
  }).flat();
  const degrees = operators.truncation + 1;
  const args = HarmonicFilterArgs.bind(pool, {
    ...dfs.shapeArgs,
    degrees,
    fields: fields.length,
    coefficients: fields,
    mass: operators.mass.kinds,
    stiffness: operators.meridional.kinds,
    rootCount: roots.length / FilterRoot.Size,
    roots: pool.arena.copyOf(Float64Array.from(roots)),
    scratch: pool.arena.doubles(2 * pool.threads * (degrees + 4) * (FilterRow.Sides + fields.length)),
  });
  const loop = kernels.loop(pool, "filterOrders");
  return () => {
    const means = fields.map((field) => operators.mean(field));
    loop(args);
    for (const [k, field] of fields.entries()) operators.setMean(field, means[k]);
  };
}
