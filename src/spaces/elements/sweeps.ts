/** Kernels over the elements that a rank owns, with the exchange of its halo hidden behind the inner ones. */
import type { KernelPlan } from "../../runtime/arena.js";
import { VECTOR } from "../../runtime/layout.js";
import { Halo, type HaloLayout } from "../../runtime/mpi/halo.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { type Block, type ElementMesh, stateIndex } from "./element-mesh.js";
import { RECORD } from "./layout.js";

type Planned = Block & { readonly plan: KernelPlan };

/**
 * A sweep whose elements read the sides of their neighbours, in the copies of the state whose addresses are in these
 * `slots` of the plans. An earlier sweep must have written them.
 */
export function readingSweep(
  pool: ThreadPool,
  elements: ElementMesh,
  blocks: readonly Planned[],
  loop: Loop,
  slots: readonly number[],
): () => void {
  const { part } = elements;
  const layout: HaloLayout = {
    width: RECORD / VECTOR,
    stride: 2,
    at: (face, node) => stateIndex(elements, face, node),
  };
  const halos = part ? slots.map(() => new Halo(part.ranks, part.seams, layout)) : [];
  const poll = (): void => {
    for (const halo of halos) halo.poll();
  };
  return () => {
    const memory = new Float64Array(pool.arena.memory.buffer);
    for (const [k, halo] of halos.entries()) halo.start(memory, blocks[0].plan.get(slots[k]) / 8);
    for (const { plan, inner, pairs } of blocks) loop(plan, pairs, inner, poll);
    for (const [k, halo] of halos.entries()) halo.finish(memory, blocks[0].plan.get(slots[k]) / 8);
    for (const { plan, own, inner } of blocks) loop(plan, inner, own);
  };
}

/**
 * A function that runs sweeps whose elements each leave something at their sides, for their neighbours to find there
 * afterwards. `layout` says where, in doubles from the start of the memory.
 */
export function writingSweeps(
  pool: ThreadPool,
  { part }: ElementMesh,
  layout: HaloLayout,
): (loop: Loop, blocks: readonly Planned[]) => void {
  const halo = part && new Halo(part.ranks, part.seams, layout);
  return (loop, blocks) => {
    const memory = new Float64Array(pool.arena.memory.buffer);
    for (const { plan, own, inner } of blocks) loop(plan, inner, own);
    halo?.start(memory);
    for (const { plan, inner, pairs } of blocks) loop(plan, pairs, inner, halo?.poll);
    halo?.finish(memory);
  };
}
