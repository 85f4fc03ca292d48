import { InputError } from "../../base/errors.js";
import { transpose } from "../../numerics/dense.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { ownFaces } from "../../spaces/elements/element-mesh.js";
import { storeDerivative } from "../../spaces/elements/matrix.js";
import { quadratureOf } from "../../spaces/elements/quadrature.js";
import { kernels, LaplacianArgs } from "./arguments.js";
import type { Dss } from "./dss.js";
import type { SeBlock } from "./tables.js";

/** A function that has the elements write the integrals of a level's weak Laplacian, for the mass solver. */
export function weakLaplacian(pool: ThreadPool, dss: Dss, blocks: readonly SeBlock[]): (level: Float64Array) => void {
  const { mesh, across, ranks } = dss.elements;
  const hasWall = (face: number): boolean =>
    across.subarray(mesh.faceOffsets[face], mesh.faceOffsets[face + 1]).includes(-1);
  // The weak form would hold the divergence at 0 on a wall, where it is the normal velocity that must vanish.
  if (ranks.max(Number(blocks.some((block) => ownFaces(block).some(hasWall)))) > 0) {
    throw new InputError(
      "se has viscosity and hyperviscosity only on a mesh without walls. For viscosity, use --scheme dg",
    );
  }
  const transposedDerivative = ({ element, args }: SeBlock) => {
    if (element.shape === "quad") return storeDerivative(pool, transpose(element.derivative));
    const atNodes = { byR: [element.derivativeR], byS: [element.derivativeS] };
    const { byR, byS } = args.values.diagonal ? atNodes : quadratureOf(element, 2 * element.order);
    return storeDerivative(pool, transpose(byR[0]), transpose(byS[0]));
  };
  const bound = blocks.map((block) =>
    LaplacianArgs.bind(pool, { pairs: block.pairs, block: block.args, test: transposedDerivative(block) }),
  );
  const integrate = kernels.loop(pool, "integrateLaplacian");
  return (input) => {
    for (const { args } of blocks) args.set({ input });
    dss.sweep(integrate, bound);
  };
}
