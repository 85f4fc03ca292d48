import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";

/** The gradient of one layer of scalars, on the points of the wind and on its own. */
export class LayerGradient {
  readonly onFaces: StaggeredVector;
  readonly centred: StaggeredVector;

  constructor(private readonly flow: StaggeredFlow) {
    const { c } = flow;
    this.onFaces = flow.winds();
    this.centred = [c.allocate(c.scalar), c.allocate(c.scalar)];
  }

  of(scalar: Float64Array): this {
    const { flow, onFaces } = this;
    flow.c.gradient(scalar, ...onFaces);
    flow.c.fillPoles(...onFaces);
    flow.centre(onFaces, this.centred);
    return this;
  }

  /** Sets `out` to `keep` times itself and the product of the gradient with a wind at the scalars' points. */
  along([u, v]: StaggeredVector, out: Float64Array, keep = 0): void {
    this.flow.vectors.addProduct(out, 1, u, this.centred[0], keep);
    this.flow.vectors.addProduct(out, 1, v, this.centred[1], 1);
  }
}
