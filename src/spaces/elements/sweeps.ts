/** Kernels over the elements that a rank owns, with the exchange of its halo hidden behind the inner ones. */
import { VECTOR } from "../../runtime/layout.js";
import { Halo, type HaloLayout } from "../../runtime/mpi/halo.js";
import { type ElementMesh, stateIndex } from "./element-mesh.js";
import { RECORD } from "./layout.js";

type PairLoop<Args> = (args: Args, end: number, begin: number, between?: () => void) => void;

/**
 * A sweep, with arguments for each block, whose elements read the sides of their neighbours in `count` arrays that
 * are laid out as the state. An earlier sweep must have written them.
 */
export function readingSweep<Args>(
  elements: ElementMesh,
  loop: PairLoop<Args>,
  count = 1,
): (args: readonly Args[], ...read: Float64Array[]) => void {
  const { part, blocks } = elements;
  const layout: HaloLayout = { width: RECORD / VECTOR, stride: 2, at: stateIndex.bind(null, elements) };
  const halos = part ? Array.from({ length: count }, () => new Halo(part.ranks, part.seams, layout)) : [];
  const poll = (): void => {
    for (const halo of halos) halo.poll();
  };
  return (args, ...read) => {
    for (const [k, halo] of halos.entries()) halo.start(read[k]);
    for (const [b, { inner, pairs }] of blocks.entries()) loop(args[b], pairs, inner, poll);
    for (const [k, halo] of halos.entries()) halo.finish(read[k]);
    if (part) for (const [b, { own, inner }] of blocks.entries()) loop(args[b], inner, own);
  };
}

export type WritingSweep = <Args>(loop: PairLoop<Args>, args: readonly Args[]) => void;

/** Runs sweeps whose elements each leave something at their sides, in `values`, for their neighbours to find there. */
export function writingSweep({ part, blocks }: ElementMesh, values: Float64Array, layout: HaloLayout): WritingSweep {
  const halo = part && new Halo(part.ranks, part.seams, layout);
  return (loop, args) => {
    if (part) for (const [b, { own, inner }] of blocks.entries()) loop(args[b], inner, own);
    halo?.start(values);
    for (const [b, { inner, pairs }] of blocks.entries()) loop(args[b], pairs, inner, halo?.poll);
    halo?.finish(values);
  };
}
