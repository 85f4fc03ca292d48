import type { KernelPlan } from "../../runtime/arena.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import type { ElementMesh } from "../../spaces/elements/element-mesh.js";
import { wavefront } from "../../spaces/elements/wavefront.js";
import { Fused, Plan } from "./layout.js";

/**
 * A function that takes all the stages of a step as one wavefront, with the same bits as one sweep after another. The
 * mesh has one shape, and nothing may need doing between stages. `setStage` fills `plan` for one of them.
 */
export function fusedStep(
  pool: ThreadPool,
  module: WebAssembly.Module,
  elements: ElementMesh,
  plan: KernelPlan,
  stages: number,
  setStage: (stage: number, dt: number) => void,
): (index: number, dt: number) => void {
  const { arena } = pool;
  const loop = pool.loop(module, "fused");
  const plans = Array.from({ length: stages }, () => arena.plan(Plan.Slots));
  const addresses = arena.store(Int32Array.from(plans, ({ address }) => address));
  // Steps sweep forward and backward by turns, so that each starts on what the last one left in the cache.
  const sweeps = [false, true].map((backward) =>
    wavefront(elements, stages, pool.threads, backward).map(({ offsets, tasks }) => ({
      lists: offsets.length - 1,
      plan: arena.plan(Fused.Slots, {
        [Fused.Stages]: stages,
        [Fused.Plans]: addresses,
        [Fused.Offsets]: arena.store(offsets),
        [Fused.Tasks]: arena.store(tasks),
      }),
    })),
  );
  let planned = Number.NaN;
  return (index, dt) => {
    for (let stage = 0; stage < stages && dt !== planned; stage++) {
      setStage(stage, dt);
      for (let slot = 0; slot < Plan.Slots; slot++) plans[stage].set(slot, plan.get(slot));
    }
    planned = dt;
    for (const phase of sweeps[index % 2]) loop(phase.plan, phase.lists);
  };
}
