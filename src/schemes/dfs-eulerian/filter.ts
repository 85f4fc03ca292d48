import { kernelModule } from "../../runtime/kernel-module.js";
import { VECTOR } from "../../runtime/layout.js";
import { Filter, Root, Row } from "./layout.js";
import type { Operators } from "./operators.js";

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
  operators: Operators,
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
  const scratchBytes = (degrees + 4) * (Row.Sides + fields.length) * VECTOR;
  const plan = pool.arena.plan(Filter.Slots, {
    [Filter.Count]: fields.length,
    [Filter.Fields]: pool.arena.store(Int32Array.from(fields, (field) => field.byteOffset)),
    [Filter.Degrees]: degrees,
    [Filter.OrderBytes]: 8 * dfs.orderStep,
    [Filter.Mass]: operators.mass.address,
    [Filter.Stiffness]: operators.meridional.address,
    [Filter.RootCount]: roots.length / Root.Size,
    [Filter.Roots]: pool.arena.store(Float64Array.from(roots)),
    [Filter.Scratch]: pool.arena.doubles((pool.threads * scratchBytes) / 8).byteOffset,
    [Filter.ScratchBytes]: scratchBytes,
  });
  const loop = pool.loop(kernelModule(import.meta.url), "filterOrders");
  return () => {
    const means = fields.map((field) => operators.mean(field));
    loop(plan, dfs.orders);
    for (const [k, field] of fields.entries()) operators.setMean(field, means[k]);
  };
}
