import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import { dense } from "../../numerics/dense.js";
import type { LayeredFields } from "./fields.js";
import { LayerGradient } from "./gradient.js";
import type { EquationSet } from "./step.js";
import { type LayerTransport, layerTransport } from "./transport.js";
import type { LinearWaves } from "./waves.js";

/** Shallow water. Its scalar is the height of the free surface, which is smooth over mountains, as l' of (17) is. */
export class ShallowWater implements EquationSet {
  readonly transport: LayerTransport;
  readonly accelerates: boolean;
  /** The greatest depth at the start, whose waves are implicit. */
  readonly reference: Float64Array;
  private readonly centred: StaggeredVector;
  private readonly work: Float64Array;
  private readonly orographyGradient?: LayerGradient;

  constructor(
    private readonly flow: StaggeredFlow,
    iterations: number,
  ) {
    const { c, h, orography, setup } = flow;
    this.transport = layerTransport(flow, 1, iterations);
    this.accelerates = setup.problem.forcing !== undefined;
    this.reference = Float64Array.of(h.reduce((most, depth) => Math.max(most, depth)));
    this.centred = [c.allocate(c.scalar), c.allocate(c.scalar)];
    this.work = c.allocate(c.scalar);
    if (orography.some((height) => height !== orography[0]))
      this.orographyGradient = new LayerGradient(flow).of(orography);
  }

  get waves(): LinearWaves {
    return {
      potential: dense(1, 1, () => this.flow.setup.problem.gravity),
      compression: dense(1, 1, () => this.reference[0]),
    };
  }

  depth({ scalars }: LayeredFields): Float64Array {
    const { h, orography, vectors } = this.flow;
    vectors.combine(h, 1, scalars, -1, orography);
    return h;
  }

  explicit(now: LayeredFields, time: number, dt: number, tendencies: LayeredFields): void {
    const { flow, centred, work } = this;
    const { c, vectors, centres, faces } = flow;
    flow.centre(now.wind, centred);
    this.transport.trace(dt, centred);
    c.divergence(...now.wind, work);
    vectors.addProduct(tendencies.scalars, -1, this.depth(now), work, this.reference[0], work);
    this.orographyGradient?.along(centred, tendencies.scalars, 1);
    if (!this.accelerates) return;
    centres.problem.forcing(time, work, undefined, undefined);
    faces[0].problem.forcing(time, undefined, tendencies.wind[0], undefined);
    faces[1].problem.forcing(time, undefined, undefined, tendencies.wind[1]);
    vectors.combine(tendencies.scalars, 1, tendencies.scalars, 1, work);
  }

  advect(input: Float64Array, output: Float64Array, keep: number): void {
    this.transport.advectScalar(input, output, keep);
  }
}
