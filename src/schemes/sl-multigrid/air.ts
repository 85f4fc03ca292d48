/** The explicit terms of the primitive equations: (10), (13) and (18) of Barros and Garcia (2007). */
import type { Atmosphere } from "../../cases/case.js";
import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import { dense } from "../../numerics/dense.js";
import type { Average } from "../../spaces/c-grid/grid.js";
import { dot, pointAt } from "../../sphere/vector.js";
import { type ColumnProduct, columnProduct, layersOf } from "./columns.js";
import type { Fluid } from "./leapfrog.js";
import type { Level } from "./level.js";
import { type SigmaLayers, sigmaLayers, REFERENCE_TEMPERATURE as T0 } from "./sigma.js";
import { Slope } from "./slope.js";
import { Transport } from "./transport.js";

export class Air implements Fluid {
  readonly accelerates = true;
  readonly waves: SigmaLayers;
  readonly transport: Transport;
  /** The trajectories of the mean wind of each column, which carry l'. */
  private readonly meanTransport: Transport;
  /** Φs / RT₀, and its gradient. */
  private readonly relief: Float64Array;
  private readonly ground: Slope;
  private readonly pressure: Slope;
  private readonly mean: ColumnProduct;
  private readonly cooling: ColumnProduct;
  private readonly climb: ColumnProduct;
  private readonly toFaces: Average[];
  private readonly centred: Pair;
  private readonly meanWind: Pair;
  private readonly onFaces: Pair;
  private readonly work: Float64Array[];

  constructor(
    private readonly flow: StaggeredFlow,
    readonly gas: Atmosphere,
    private readonly layers: number,
    iterations: number,
  ) {
    const { c, ground, pointwise, setup } = flow;
    this.waves = sigmaLayers(layers, gas);
    this.transport = new Transport(flow, layers, iterations);
    this.meanTransport = new Transport(flow, 1, iterations);
    this.relief = c.allocate(c.scalar);
    pointwise.combine(this.relief, setup.problem.gravity / (gas.gasConstant * T0), ground);
    this.ground = new Slope(flow).of(this.relief);
    this.pressure = new Slope(flow);
    const matrices = [dense(1, layers, () => 1 / layers), this.waves.cooling, this.waves.climb];
    [this.mean, this.cooling, this.climb] = matrices.map((matrix) => columnProduct(c, matrix));
    this.toFaces = [c.u, c.v].map((on) => c.average(c.scalar, on, 2, "scalar"));
    this.centred = [c.allocate(c.scalar, layers), c.allocate(c.scalar, layers)];
    this.meanWind = [c.allocate(c.scalar), c.allocate(c.scalar)];
    this.onFaces = flow.winds();
    this.work = [0, 1, 2].map(() => c.allocate(c.scalar, layers));
  }

  /** The pressure at the ground falls with its height as in air of the temperature that it has there. */
  initial({ wind, winds, sheets }: Level): void {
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
  logPressure({ sheets }: Level, out: Float64Array): void {
    this.flow.pointwise.combine(out, 1, sheets[this.layers], -1, this.relief);
  }

  /** With a = V·∇ ln ps, (13) is dT/dt = κTa - (T/T₀) B (a + D), of which -BD is implicit. */
  explicit(now: Level, _time: number, dt: number, rates: Level): void {
    const { flow, centred, meanWind, pressure, onFaces, layers } = this;
    const { c, pointwise } = flow;
    const { gasConstant, kappa } = this.gas;
    const [outflow, advection, product] = this.work;
    const [east, north, advections] = [...centred, advection].map((field) => layersOf(field, c.scalar));
    const [temperature, warming] = [now, rates].map(({ scalars }) => scalars.subarray(0, outflow.length));

    this.logPressure(now, meanWind[0]);
    pressure.of(meanWind[0]);
    for (const [k, wind] of now.winds.entries()) {
      flow.centre(wind, [east[k], north[k]]);
      pressure.along([east[k], north[k]], advections[k]);
      for (const [axis, slope] of pressure.onFaces.entries()) {
        this.toFaces[axis](now.sheets[k], onFaces[axis]);
        pointwise.addProduct(rates.winds[k][axis], -gasConstant, onFaces[axis], slope, gasConstant * T0, slope);
      }
    }

    c.divergence(...now.wind, outflow);
    this.cooling(outflow, warming);
    pointwise.combine(outflow, 1, outflow, 1, advection);
    this.cooling(outflow, advection, -1 / T0, kappa);
    pointwise.addProduct(warming, 1, temperature, advection, 1);
    this.climb(outflow, product);
    this.transport.trace(dt, centred, product);

    for (const axis of [0, 1]) this.mean(centred[axis], meanWind[axis]);
    this.ground.along(meanWind, rates.sheets[layers]);
    this.meanTransport.trace(dt, meanWind);
  }

  carry(input: Float64Array, output: Float64Array, keep: number): void {
    const last = this.layers * this.flow.c.scalar.size;
    this.transport.carryScalar(input, output, keep);
    this.meanTransport.carryScalar(input.subarray(last), output.subarray(last), keep);
  }
}
