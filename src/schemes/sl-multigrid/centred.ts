import { once } from "../../base/once.js";
import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";

/** A layer's wind and vorticity at the scalars' points. They hold until the next call. */
export type CentredFlow = (wind: Pair) => Record<"u" | "v" | "vorticity", Float64Array>;

export function centredFlow(flow: StaggeredFlow): CentredFlow {
  const { c } = flow;
  const room = once(() => ({
    fields: { u: c.allocate(c.scalar), v: c.allocate(c.scalar), vorticity: c.allocate(c.scalar) },
    corners: c.allocate(c.corner),
    fromCorners: c.average(c.corner, c.scalar, 4, "scalar"),
  }));
  return (wind) => {
    const { fields, corners, fromCorners } = room();
    flow.centre(wind, [fields.u, fields.v]);
    c.vorticity(...wind, corners);
    fromCorners(corners, fields.vorticity);
    return fields;
  };
}
