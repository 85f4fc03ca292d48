import type { BoundTo } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import type { ElementMesh } from "../../spaces/elements/element-mesh.js";
import { wavefront } from "../../spaces/elements/wavefront.js";
import { type DgArgs, kernels, WavefrontArgs } from "./arguments.js";

/**
 * A function that takes all the stages of a step as one wavefront, with the same bits as one sweep after another. The
 * mesh has one shape, and nothing may need doing between stages.
 */
export function fusedStep(
  pool: ThreadPool,
  elements: ElementMesh,
  stages: BoundTo<typeof DgArgs>[],
): (index: number) => void {
  const loop = kernels.loop(pool, "fused");
  // Steps sweep forward and backward by turns, so that each starts on what the last one left in the cache.
  const sweeps = [false, true].map((backward) =>
    wavefront(elements, stages.length, pool.threads, backward).map(({ offsets, tasks }) =>
      WavefrontArgs.bind(pool, {
        ...{ stages, stageCount: stages.length, lists: offsets.length - 1, taskCount: tasks.length },
        ...{ offsets: pool.arena.copyOf(offsets), tasks: pool.arena.copyOf(tasks) },
      }),
    ),
  );
  return (index) => {
    for (const phase of sweeps[index % 2]) loop(phase);
  };
}
