/** The explicit terms of the primitive equations: (10), (13) and (18) of Barros and Garcia (2007). */
import type { Atmosphere } from "../../cases/case.js";
import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import { dense } from "../../numerics/dense.js";
import type { Average } from "../../spaces/c-grid/grid.js";
import { dot, pointAt } from "../../sphere/vector.js";
import { type ColumnProduct, columnProduct, layersOf } from "./columns.js";
import type { LayeredFields } from "./fields.js";
import { LayerGradient } from "./gradient.js";
import { type SigmaLayers, sigmaLayers, REFERENCE_TEMPERATURE as T0 } from "./sigma.js";
import type { EquationSet } from "./step.js";
import { type LayerTransport, layerTransport } from "./transport.js";

export class PrimitiveEquations implements EquationSet {
  readonly accelerates = true;
  readonly waves: SigmaLayers;
  readonly transport: LayerTransport;
  /** The trajectories of the mean wind of each column, which advect l'. */
  private readonly meanTransport: LayerTransport;
  /** Φs / RT₀, and its gradient. */
  private readonly relief: Float64Array;
  private readonly reliefGradient: LayerGradient;
  private readonly pressure: LayerGradient;
  private readonly mean: ColumnProduct;
  private readonly cooling: ColumnProduct;
  private readonly sigmaDot: ColumnProduct;
  private readonly toFaces: Average[];
  private readonly centred: StaggeredVector;
  private readonly meanWind: StaggeredVector;
  private readonly onFaces: StaggeredVector;
  private readonly work: Float64Array[];

  constructor(
    private readonly flow: StaggeredFlow,
    readonly gas: Atmosphere,
    private readonly layers: number,
    iterations: number,
  ) {
    const { c, orography, vectors, setup } = flow;
    this.waves = sigmaLayers(layers, gas);
    this.transport = layerTransport(flow, layers, iterations);
    this.meanTransport = layerTransport(flow, 1, iterations);
    this.relief = c.allocate(c.scalar);
    vectors.combine(this.relief, setup.problem.gravity / (gas.gasConstant * T0), orography);
    this.reliefGradient = new LayerGradient(flow).of(this.relief);
    this.pressure = new LayerGradient(flow);
    const matrices = [dense(1, layers, () => 1 / layers), this.waves.cooling, this.waves.sigmaDot];
    [this.mean, this.cooling, this.sigmaDot] = matrices.map((matrix) => columnProduct(c, matrix));
    this.toFaces = [c.u, c.v].map((on) => c.average(c.scalar, on, 2, "scalar"));
    this.centred = [c.allocate(c.scalar, layers), c.allocate(c.scalar, layers)];
    this.meanWind = [c.allocate(c.scalar), c.allocate(c.scalar)];
    this.onFaces = flow.winds();
    this.work = [0, 1, 2].map(() => c.allocate(c.scalar, layers));
  }

  /** The pressure at the ground falls with its height as in air of the temperature that it has there. */
  initial({ wind, winds, sheets }: LayeredFields): void {
    const { flow, gas, relief } = this;
    const { c } = flow;
    const [centres, ...faces] = [c.scalar, c.u, c.v].map((on) => c.grid.toWorld(c.points(on)));
    const axes = [c.easts(c.u), c.norths(c.v)];
    for (const [k, sigma] of this.waves.sigmas.entries()) {
      for (let i = 0; i < c.scalar.size; i++) sheets[k][i] = gas.initial(pointAt(centres, i), sigma).temperature;
      for (const [axis, part] of winds[k].entries()) {
        for (let i = 0; i < part.length; i++) {
          part[i] = dot(gas.initial(pointAt(faces[axis], i), sigma).velocity, pointAt(axes[axis], i));
        }
      }
    }
    c.fillPoles(...wind);
    for (let i = 0; i < relief.length; i++) {
      sheets[this.layers][i] = relief[i] * (1 - T0 / gas.initial(pointAt(centres, i), 1).temperature);
    }
  }

  /** The logarithm of the pressure at the ground, over that of the atmosphere's sea level. */
  logPressure({ sheets }: LayeredFields, out: Float64Array): void {
    this.flow.vectors.combine(out, 1, sheets[this.layers], -1, this.relief);
  }

  /** With a = V·∇ ln ps, (13) is dT/dt = κTa - (T/T₀) B (a + D), of which -BD is implicit. */
  explicit(now: LayeredFields, _time: number, dt: number, tendencies: LayeredFields): void {
    const { flow, centred, meanWind, pressure, onFaces, layers } = this;
    const { c, vectors } = flow;
    const { gasConstant, kappa } = this.gas;
    const [outflow, advection, product] = this.work;
    const [east, north, advections] = [...centred, advection].map((field) => layersOf(field, c.scalar));
    const [temperature, warming] = [now, tendencies].map(({ scalars }) => scalars.subarray(0, outflow.length));

    this.logPressure(now, meanWind[0]);
    pressure.of(meanWind[0]);
    for (const [k, wind] of now.winds.entries()) {
      flow.centre(wind, [east[k], north[k]]);
      pressure.along([east[k], north[k]], advections[k]);
      for (const [axis, gradient] of pressure.onFaces.entries()) {
        this.toFaces[axis](now.sheets[k], onFaces[axis]);
        vectors.addProduct(
          tendencies.winds[k][axis],
          -gasConstant,
          onFaces[axis],
          gradient,
          gasConstant * T0,
          gradient,
        );
      }
    }

    c.divergence(...now.wind, outflow);
    this.cooling(outflow, warming);
    vectors.combine(outflow, 1, outflow, 1, advection);
    this.cooling(outflow, advection, -1 / T0, kappa);
    vectors.addProduct(warming, 1, temperature, advection, 1);
    this.sigmaDot(outflow, product);
    this.transport.trace(dt, centred, product);

    for (const axis of [0, 1]) this.mean(centred[axis], meanWind[axis]);
    this.reliefGradient.along(meanWind, tendencies.sheets[layers]);
    this.meanTransport.trace(dt, meanWind);
  }

  advect(input: Float64Array, output: Float64Array, keep: number): void {
    const last = this.layers * this.flow.c.scalar.size;
    this.transport.advectScalar(input, output, keep);
    this.meanTransport.advectScalar(input.subarray(last), output.subarray(last), keep);
  }
}
